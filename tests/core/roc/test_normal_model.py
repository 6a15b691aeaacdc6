"""The normal model of a marker whose variables lie far from zero, or come in extreme units."""

import numpy as np
import pytest
from scipy import stats

from rocstata.core.models.covariance import VarianceRequest
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.techniques import Maximization
from rocstata.core.roc.normal_model import NormalModel, curve_estimates

RANDOM = np.random.default_rng(4)
IS_CASE = np.arange(40) % 5 < 2
X, Z = RANDOM.normal(size=(2, 40, 2))
Y = Z @ [0.5, -0.3] + IS_CASE * (1 + X @ [0.4, 0.7]) + RANDOM.normal(size=40) * (1 + IS_CASE)
ONES = np.ones(40)
TIGHT = Maximization(Convergence(coefficient_tolerance=1e-12, likelihood_tolerance=1e-14))


def fitted(y, x, z, maximization=TIGHT):
    model = NormalModel(y, IS_CASE, x, z, ONES)
    return model, model.maximized(model.start(y[~IS_CASE], y[IS_CASE]), maximization)


def test_the_start_is_each_groups_mean_and_deviation():
    model = NormalModel(Y, IS_CASE, X, Z, ONES)
    start = model.start(np.array([1.0, 2, 6]), np.array([4.0, 10]))
    assert start == pytest.approx([0, 0, 4, 18**0.5, 0, 0, 3, 7**0.5])
    assert np.isnan(model.start(np.array([1.0]), np.array([4.0]))[[3, 7]]).all()


def test_variables_far_from_zero_change_only_the_constants():
    far_model, far_maximum = fitted(Y + 5e4, X + np.array([2e4, -3e4]), Z + np.array([-4e4, 1e4]))
    model, maximum = fitted(Y, X, Z)
    shift = np.eye(8)
    shift[2, :2], shift[6, 4:6] = [-2e4, 3e4], [4e4, -1e4]
    far = far_model.reported(far_maximum)
    np.testing.assert_allclose(far.theta, shift @ maximum.theta + 5e4 * np.eye(8)[6], rtol=1e-6)
    np.testing.assert_allclose(far.covariance, shift @ maximum.covariance @ shift.T, rtol=1e-5)
    np.testing.assert_allclose(
        far_model.influence(far_maximum), model.influence(maximum) @ shift.T, rtol=1e-4
    )
    plain, robust = (
        curve_estimates([far_model], [far_maximum], VarianceRequest(robust)) for robust in (False, True)
    )
    to_curve = np.eye(4)
    to_curve[0, 1:3] = -2e4, 3e4
    for found, variance in ((plain, VarianceRequest()), (robust, VarianceRequest(robust=True))):
        near = curve_estimates([model], [maximum], variance)
        np.testing.assert_allclose(found.estimates, to_curve @ near.estimates, rtol=1e-6)
        np.testing.assert_allclose(found.covariance, to_curve @ near.covariance @ to_curve.T, rtol=1e-5)


def test_the_path_of_a_centred_fit_is_reported_for_the_variables_as_given():
    y, x, z = Y + 5e3, X + 2e3, Z - 3e3
    model, maximum = fitted(y, x, z, Maximization(Convergence(iterations=2)))
    reported = model.reported(maximum)
    np.testing.assert_allclose(reported.iterations[0].theta, model.start(y[~IS_CASE], y[IS_CASE]), atol=1e-9)
    design = np.column_stack([x * IS_CASE[:, None], IS_CASE, z, ONES])
    slopes = [0, 1, 2, 4, 5, 6]
    for each in reported.iterations:
        mean, sigma = design @ each.theta[slopes], np.where(IS_CASE, each.theta[3], each.theta[7])
        assert each.log_likelihood == pytest.approx(stats.norm.logpdf(y, mean, sigma).sum())
        np.testing.assert_allclose(each.gradient[slopes], design.T @ ((y - mean) / sigma**2), atol=1e-5)
        np.testing.assert_allclose(each.hessian[np.ix_(slopes, slopes)], -(design.T / sigma**2) @ design)
    assert reported.gradient.tolist() == reported.iterations[2].gradient.tolist()


@pytest.mark.parametrize(("mean", "origin"), [(4000, 0), (4002, 4002), (-4002, -4002), (-3990, 0)])
def test_a_covariate_is_centred_once_its_mean_is_over_a_thousand_deviations(mean, origin):
    z = mean + 4 * (-1.0) ** np.arange(40)[:, None]
    assert NormalModel(Y, IS_CASE, X[:, :0], z, ONES).uncentred[3].tolist() == [0, 0, -origin, 1, 0]


def test_a_collinear_covariate_is_not_free():
    model = NormalModel(Y, IS_CASE, X[:, [0, 0]], Z[:, [0, 1, 1]], ONES)
    assert np.flatnonzero(~model.free).tolist() == [1, 6]


@pytest.mark.parametrize(
    ("spread", "is_usual"), [(1e-7, False), (9e-4, False), (1.1e-3, True), (9e5, True), (1.1e6, False)]
)
def test_a_marker_in_extreme_units_is_fitted_until_its_parameters_settle(spread, is_usual):
    # Any change in the likelihood, and any gradient, would do for Stata's rule.
    rules = Convergence(coefficient_tolerance=1e-4, likelihood_tolerance=1e9, gradient_tolerance=1e9)
    _, maximum = fitted(Y * spread / Y.std(), X, Z, Maximization(rules))
    changes = [each.coefficient_change for each in maximum.iterations]
    if is_usual:
        assert len(changes) == 2
    else:
        assert changes[-1] < 1e-4 * min(spread, 1) <= min(changes[:-1])


@pytest.mark.parametrize(("tolerance", "iterations"), [(1.01, 1), (0.99, 2)])
def test_huge_units_leave_the_tolerance_of_the_parameters_as_it_is(tolerance, iterations):
    first = fitted(Y * 1e7, X[:, :0], Z[:, :0], Maximization(Convergence(1)))[1].iterations[1]
    rules = Convergence(2, tolerance * first.coefficient_change, gradient_tolerance=1e9)
    assert fitted(Y * 1e7, X[:, :0], Z[:, :0], Maximization(rules))[1].iterations[-1].number == iterations
