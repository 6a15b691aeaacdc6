"""Least squares, binary regression and the maximizer."""

import numpy as np
import pytest
from scipy import stats

from rocstata.core.models.binary_block import BinaryRecords, fit_binary_block
from rocstata.core.models.binary_separation import screen
from rocstata.core.models.least_squares import regress
from rocstata.core.models.maximizer import Convergence, maximize
from rocstata.core.models.techniques import Maximization, maximize_by_technique
from rocstata.core.roc.normal_model import NormalModel

RANDOM = np.random.default_rng(5)
X = RANDOM.normal(size=(80, 2))
Y = 1 + X @ [2, -1] + RANDOM.normal(size=80)
IS_CASE = np.arange(80) % 3 == 0


def test_regression_against_the_textbook_formulas():
    design, cluster = np.column_stack([X, np.ones(80)]), np.arange(80) // 4
    bread = np.linalg.inv(design.T @ design)
    errors = Y - design @ bread @ design.T @ Y
    np.testing.assert_allclose(regress(Y, X).coefficients, bread @ design.T @ Y)
    np.testing.assert_allclose(regress(Y, X).covariance, bread * (errors @ errors) / 77)
    sums = (design * errors[:, None]).reshape(20, 4, 3).sum(axis=1)
    np.testing.assert_allclose(
        regress(Y, X, cluster).covariance, bread @ sums.T @ sums @ bread * 79 / 77 * 20 / 19
    )


def test_a_huge_mean_or_size_does_not_move_the_slopes():
    slopes = regress(Y, X).coefficients[:2]
    np.testing.assert_allclose(regress(Y + 1e9, X + 1e9).coefficients[:2], slopes, rtol=1e-6)
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(regress(Y * 1e300, X).coefficients[:2], slopes * 1e300)


def fitted(x, success, weights):
    return fit_binary_block(
        BinaryRecords(np.array([[x]], float), np.array([success], bool), np.array([weights], float)),
        "probit",
        Convergence(),
    )


@pytest.mark.parametrize("success", [[1, 1, 1, 1], [0, 0, 1, 1], [1, 0, 0, 0]])
def test_a_constant_or_separated_outcome_has_no_fit(success):
    fit = fitted([1, 2, 3, 4], success, [1, 1, 1, 1])
    assert not fit.estimable[0]
    assert np.isnan(fit.coefficients).all()


def test_separation_except_at_one_value_is_fitted_on_that_value_alone():
    fit = fitted([1, 2, 2, 3], [0, 0, 1, 1], [5, 1, 3, 5])
    assert (fit.converged[0], fit.separates[0, 0]) == (True, True)
    np.testing.assert_allclose(fit.coefficients[0], [0, stats.norm.ppf(0.75)])


def test_a_block_sets_aside_the_rows_that_one_model_does():
    random = np.random.default_rng(0)
    regressors, success = random.integers(0, 3, (400, 3, 9)).astype(float), random.random((400, 9)) < 0.4
    block = fit_binary_block(
        BinaryRecords(regressors, success, np.ones(success.shape)), "logit", Convergence()
    )
    assert (block.estimable & block.separates.any(axis=1)).sum() > 50
    for index in range(400):
        alone = screen(regressors[index], success[index])
        assert block.estimable[index] == (not alone.complete and len(set(success[index, alone.rows])) == 2)
        assert (block.weights[index] > 0).tolist() == alone.rows.tolist()
        assert set(np.flatnonzero(block.separates[index])) == {each.regressor for each in alone.separations}


def test_a_saturated_probit_against_theory():
    low, high = stats.norm.ppf([0.2, 0.7])
    np.testing.assert_allclose(
        fitted([0, 0, 1, 1], [0, 1, 0, 1], [8, 2, 3, 7]).coefficients[0], [high - low, low], atol=1e-6
    )


MODEL = NormalModel(Y, IS_CASE, X[:, :1], X[:, 1:], RANDOM.uniform(0.5, 2, 80))
START = MODEL.start(Y[~IS_CASE], Y[IS_CASE])


def test_normal_model_derivatives_against_differences():
    gradient, hessian = MODEL.derivatives(START)
    steps = 1e-5 * np.eye(len(START))
    np.testing.assert_allclose(
        gradient, [(MODEL.value(START + h) - MODEL.value(START - h)) / 2e-5 for h in steps], atol=1e-6
    )
    slopes = [(MODEL.derivatives(START + h)[0] - MODEL.derivatives(START - h)[0]) / 2e-5 for h in steps]
    np.testing.assert_allclose(hessian, slopes, atol=1e-6)


@pytest.mark.parametrize("technique", ["bhhh", "bfgs", "dfp", "nr"])
@pytest.mark.parametrize("difficult", [False, True])
def test_every_technique_reaches_the_same_top_from_a_convex_place(technique, difficult):
    far = maximize_by_technique(
        MODEL, START * 6, Maximization(Convergence(difficult=difficult), ((technique, 5),))
    )
    assert far.converged
    assert technique != "nr" or not far.iterations[0].concave
    np.testing.assert_allclose(
        far.theta, maximize_by_technique(MODEL, START, Maximization()).theta, atol=1e-4
    )


class Saddle:
    """−(x² − 4)² − (y − x)² − 10, which is convex along x near 0."""

    def value(self, theta):
        x, y = theta
        return -((x * x - 4) ** 2) - (y - x) ** 2 - 10

    def derivatives(self, theta):
        x, y = theta
        gradient = np.array([-4 * x * (x * x - 4) + 2 * (y - x), -2 * (y - x)])
        return gradient, np.array([[14 - 12 * x * x, 2], [2, -2]])


def test_where_it_is_not_concave_the_step_is_damped_and_aims_at_a_hundredth_of_the_likelihood():
    start = np.array([0.5, 0.0])
    walk = maximize(Saddle(), start, Convergence())
    gradient, information = np.array([6.5, 1]), np.array([[-11.0, -2], [-2, 2]])
    for damping in (1.1, 2.2):  # the first leaves [[1.1, -2], [-2, 4.2]], which is positive definite
        if np.linalg.eigvalsh(information).min() <= 0:
            information += damping * np.diag(np.abs(np.diag(information)))
    step = np.linalg.solve(information, gradient)
    step *= 0.01 * 24.3125 / (gradient @ step)
    first = walk.iterations[1]
    assert not walk.iterations[0].concave
    assert [length for length, _ in first.trials[:4]] == [1, 1, 2, 4]
    assert first.trials[0][1] == pytest.approx(Saddle().value(start + step), rel=1e-12)
    assert walk.converged and walk.last.theta == pytest.approx([2, 2])


def test_an_approximate_likelihood_is_adapted_before_each_iteration():
    seen = []
    walk = maximize(Saddle(), np.array([3.0, 1.0]), Convergence(), adapt=seen.append)
    assert [each.tolist() for each in seen] == [each.theta.tolist() for each in walk.iterations]


def test_the_iteration_limit_stops_the_walk():
    stopped = maximize_by_technique(MODEL, START, Maximization(Convergence(iterations=1)))
    assert (stopped.converged, len(stopped.iterations)) == (False, 2)
