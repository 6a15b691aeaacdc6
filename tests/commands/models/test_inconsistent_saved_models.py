"""A saved model whose file is whole, but whose parts do not agree, is refused."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from rocstata.errors import StataError
from rocstata.results.estimates_file import SavedEstimates, estimates_bytes
from tests.running import Lab


@pytest.mark.parametrize(
    "change",
    [
        lambda model: {"postestimation": model.postestimation._replace(predict="regres_p")},
        lambda model: {"postestimation": model.postestimation._replace(predict="glim_p")},
        lambda model: {"postestimation": model.postestimation._replace(goodness_of_fit="logit")},
        lambda model: {"estimates": np.ones(3), "covariance": model.covariance._replace(matrix=np.eye(3))},
        lambda model: {"covariance": model.covariance._replace(matrix=np.eye(3))},
        lambda model: {"covariance": model.covariance._replace(matrix=np.eye(1))},
    ],
)
def test_a_model_whose_parts_disagree_is_refused(change):
    lab = Lab()
    lab("logit d y1")
    model = replace(lab.context.fit, **change(lab.context.fit))
    Path("model.ster").write_bytes(estimates_bytes(SavedEstimates(lab.context.e, model, None)))
    with pytest.raises(StataError) as raised:
        lab("estimates use model")
    assert raised.value.code == 610
