import numpy as np
import pytest

from rocstata.core import linear_algebra


@pytest.mark.parametrize("definite", [True, False])
def test_the_factored_inverse_is_the_swept_one(definite, monkeypatch):
    columns = np.random.default_rng(1).normal(size=(200, 70))
    columns[:, 40] = columns[:, 3] - columns[:, 9]
    matrix = columns.T @ columns
    if not definite:
        matrix[55, 55] *= -1
    inverse, kept = linear_algebra.sweep_inverse(matrix[None])
    monkeypatch.setattr(linear_algebra, "_LARGEST_SWEPT", 100)
    swept, swept_kept = linear_algebra.sweep_inverse(matrix[None])
    assert np.flatnonzero(~kept).tolist() == np.flatnonzero(~swept_kept).tolist() == [40, 55][: 2 - definite]
    assert inverse == pytest.approx(swept, abs=1e-14)
