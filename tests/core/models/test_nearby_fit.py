"""The quick fit from a nearby index, beside Stata's walk."""

import numpy as np
import pytest
from pytest import approx

from rocstata.core.models.binary_fit import BinaryRows, fit_binary
from rocstata.core.models.covariance import VarianceRequest, covariance_of
from rocstata.core.models.estimate import ModelData
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.nearby_fit import fit_from_nearby

RANDOM = np.random.RandomState(1)
X = RANDOM.normal(size=(3, 150)) * [[1], [1e4], [1e-3]] + [[0], [1e5], [0]]
Y = (RANDOM.logistic(size=150) < X[0]).astype(float)
DATA = ModelData(X, np.zeros(3, dtype=bool), Y, RANDOM.uniform(0.5, 2, 150))


def quick_fit(data, link="logit", index=0.4 * X[0]):
    return fit_from_nearby(data._replace(nearby_index=index), BinaryRows(data.outcome != 0, link))


@pytest.mark.parametrize("link", ["logit", "probit"])
@pytest.mark.parametrize(
    "changes",
    [{}, {"has_constant": False}, {"offset": X[2] * 300}, {"is_base": np.array([True, False, False])}],
    ids=["plain", "no constant", "offset", "base"],
)
def test_it_reaches_the_walks_maximum(link, changes):
    data = DATA._replace(**changes)
    quick, walked = quick_fit(data, link), fit_binary(data, link, Convergence(gradient_tolerance=1e-12))
    assert quick.all_coefficients == approx(walked.all_coefficients, rel=1e-6, abs=0)
    assert quick.log_likelihood == approx(walked.log_likelihood, abs=1e-10)
    for variance in (VarianceRequest(), VarianceRequest(True, np.arange(150) // 5, False)):
        expected = covariance_of(walked, variance).matrix
        assert covariance_of(quick, variance).matrix == approx(expected, rel=1e-4, abs=0)


def test_a_fit_uses_it_only_when_given_a_start():
    assert fit_binary(DATA, "logit", Convergence()).walk is not None
    assert fit_binary(DATA._replace(nearby_index=X[0]), "logit", Convergence()).walk is None


@pytest.mark.parametrize("link", ["logit", "probit"])
@pytest.mark.parametrize(
    "third",
    [X[0] * 3 - X[1], np.full(150, 0.1), Y * (X[2] > 0), Y - X[0]],
    ids=["collinear", "constant", "partly", "wholly"],
)
def test_it_gives_up_on_collinearity_and_separation(link, third):
    with np.errstate(all="ignore"):
        assert quick_fit(DATA._replace(regressors=np.array([X[0], X[1], third])), link) is None
