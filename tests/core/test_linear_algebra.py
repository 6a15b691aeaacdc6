import numpy as np
import pytest

from rocstata.core import linear_algebra
from rocstata.core.linear_algebra import equality_test, sweep_inverse

X = np.random.default_rng(5).normal(size=(80, 2))


@pytest.mark.parametrize("definite", [True, False])
def test_a_sweep_in_panels_is_the_sweep_of_the_whole(definite, monkeypatch):
    columns = np.random.default_rng(1).normal(size=(200, 70))
    columns[:, 40] = columns[:, 3] - columns[:, 9]
    matrix = columns.T @ columns
    if not definite:
        matrix[55, 55] *= -1
    inverse, kept = linear_algebra.sweep_inverse(matrix[None])
    monkeypatch.setattr(linear_algebra, "_PANEL", 100)
    swept, swept_kept = linear_algebra.sweep_inverse(matrix[None])
    assert np.flatnonzero(~kept).tolist() == np.flatnonzero(~swept_kept).tolist() == [40, 55][: 2 - definite]
    assert inverse == pytest.approx(swept, abs=1e-14)


def test_sweep_gives_zeros_to_later_dependent_columns():
    columns = np.column_stack([X[:, 0], 3 * X[:, 0], X[:, 1]])
    inverse, kept = sweep_inverse(columns.T @ columns)
    assert kept.tolist() == [True, False, True]
    assert not inverse[1].any()
    np.testing.assert_allclose(inverse[np.ix_(kept, kept)], np.linalg.inv(X.T @ X))


def test_an_estimate_and_its_copy_leave_nothing_to_test():
    assert equality_test(np.array([0.7, 0.7]), np.full((2, 2), 0.01))[:2] == (0, 0)
