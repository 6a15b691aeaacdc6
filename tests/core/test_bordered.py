"""The linear-time algebra of large rating tables, against the dense algebra of small ones."""

from unittest import mock

import numpy as np
import pytest

from rocstata.core.bordered import Bordered, entry_places, from_entries
from rocstata.core.categories import tabulate
from rocstata.core.models import newton_step
from rocstata.core.models.techniques import Maximization
from rocstata.core.roc import rating_model
from rocstata.core.roc.rating_fit import fit_ratings
from rocstata.core.roc.rating_start import diagonal_start, usual_start

SIZE = 40


def hessian_of(seed, diagonal):
    random = np.random.default_rng(seed)
    entries = random.normal(size=len(entry_places(SIZE)[0])) / 4
    entries[:SIZE] += diagonal
    units = 10 ** random.uniform(-3, 3, SIZE)
    return random.normal(size=SIZE) * units, from_entries(entries, SIZE) * np.outer(units, units)


@pytest.mark.parametrize("difficult", [False, True])
@pytest.mark.parametrize("diagonal", [-5, -1, 0, 5])
@pytest.mark.parametrize("seed", range(3))
def test_steps_are_those_of_the_dense_algebra(seed, diagonal, difficult):
    gradient, hessian = hessian_of(seed, diagonal)
    assert Bordered.fits(hessian)
    dense = newton_step.newton_step(gradient, hessian, difficult)
    with mock.patch.object(newton_step, "MOST_TAKEN_AS_DENSE", 0):
        step = newton_step.newton_step(gradient, hessian, difficult)
    assert step.concave == dense.concave == (diagonal == -5)
    np.testing.assert_allclose(step.direction, dense.direction, rtol=1e-8)


@pytest.mark.parametrize("bound", [-1.5, -1e-8, 0.3, 1])
def test_eigenvalues_are_counted(bound):
    hessian = hessian_of(0, -0.2)[1]
    matrix, scale = Bordered(hessian), np.sqrt(np.abs(hessian.diagonal()))
    eigenvalues = np.linalg.eigvalsh(hessian / np.outer(scale, scale))
    assert matrix.eigenvalues_below(bound) == (eigenvalues < bound).sum()


@pytest.mark.parametrize(("row", "column", "entry"), [(3, 9, 1), (4, 4, 0), (0, 7, np.nan)])
def test_other_matrices_are_left_to_the_dense_algebra(row, column, entry):
    hessian = hessian_of(0, -5)[1]
    hessian[row, column] = hessian[column, row] = entry
    assert not Bordered.fits(hessian)


def test_the_derivatives_are_the_dense_ones():
    random = np.random.default_rng(1)
    table = tabulate(random.random(90) < 0.5, random.integers(0, SIZE, 90).astype(float), None)
    model, theta = rating_model.RatingModel(table), diagonal_start(table)
    theta[:2] = 0.7, 1.3
    dense = model.derivatives(theta)
    with mock.patch.object(rating_model, "MOST_TAKEN_AS_DENSE", 0):
        for found, expected in zip(model.derivatives(theta), dense, strict=True):
            np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-9)


def test_a_fit_of_many_categories_has_the_covariance_of_the_exact_hessian():
    random = np.random.default_rng(1)
    is_case = random.random(640) < 0.5
    table = tabulate(is_case, is_case + random.normal(size=640), None)
    maximum = fit_ratings(table, usual_start(table), Maximization()).maximum
    with mock.patch.object(rating_model, "MOST_TAKEN_AS_DENSE", 1000):
        gradient, hessian = rating_model.RatingModel(table).derivatives(maximum.theta)
    covariance = np.linalg.inv(-hessian)
    assert maximum.converged and gradient @ covariance @ gradient < 1e-5
    np.testing.assert_allclose(maximum.covariance.diagonal(), covariance.diagonal(), rtol=1e-6)
