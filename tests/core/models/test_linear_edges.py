"""Least squares, generalized linear models and robust variances at their edges."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rocstata.core.models.covariance import VarianceRequest, covariance_of, sandwich
from rocstata.core.models.estimate import Estimate, ModelData, Scores
from rocstata.core.models.families import BINOMIAL, GAUSSIAN, IDENTITY, LOG
from rocstata.core.models.glm import GlmRows, fit_glm
from rocstata.core.models.least_squares import fit_least_squares, normal_log_likelihood, regress, rescaled
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.poisson import fit_poisson

X, Y = np.array([1.0, 2, 4, 5, 8]), np.array([2.0, 1, 5, 4, 9])


def model_data(outcome, *regressors, **fields):
    columns = np.array(regressors, dtype=float).reshape(len(regressors), len(outcome))
    data = ModelData(columns, np.zeros(len(columns), dtype=bool), np.array(outcome), np.ones(len(outcome)))
    return data._replace(**fields)


def test_the_f_test_of_one_slope_is_its_t_test():
    fit, line = regress(Y, X[:, None]), stats.linregress(X, Y)
    assert (fit.f, fit.f_p_value) == approx(((line.slope / line.stderr) ** 2, line.pvalue))


def test_weights_count_as_rows_only_if_they_are_frequencies():
    assert regress(Y, X[:, None], weights=X).rows == 5
    assert regress(Y, X[:, None], weights=X, counts_rows=True).rows == 20


def test_a_line_through_two_points_has_no_degrees_of_freedom():
    fit = regress(Y[:2], X[:2, None])
    assert fit.test_df == 0 and math.isnan(fit.f)


def test_a_model_of_the_constant_alone_explains_and_tests_nothing():
    for outcome, weights in np.random.default_rng(0).random((20, 2, 7)):
        fit = regress(outcome, np.empty((7, 0)), weights=weights)
        assert (fit.figures["mss"], fit.tested_df) == (0, 0)
        assert math.isnan(fit.f_p_value)


def test_rounding_never_makes_the_explained_share_negative():
    for x, y in np.random.default_rng(0).random((30, 2, 5)):
        figures = fit_least_squares(model_data([*y, *y], [*x, *(-x - 1e-8 * x * x)])).figures
        assert 0 <= figures["mss"] < 1e-14 and 0 <= figures["r2"] < 1e-14


def test_a_base_is_left_out_of_a_model_without_a_constant():
    fit = fit_least_squares(model_data(Y, X > 3, X, is_base=np.array([True, False]), has_constant=False))
    assert fit.all_coefficients == approx([0, X @ Y / (X @ X)])


def test_the_largest_doubles_can_be_rescaled():
    found = rescaled(np.array([1.7e308, 1.1e308]))
    assert (found.values + found.centre) * found.unit == approx([1.7e308, 1.1e308])


def test_the_normal_log_likelihood_of_small_errors_in_an_odd_number_of_rows():
    errors = np.array([0.1, -0.3, 0.2])
    assert normal_log_likelihood(0.14, 3) == approx(stats.norm.logpdf(errors, 0, errors.std()).sum())
    assert math.isnan(normal_log_likelihood(0, 3))


SCORES, WEIGHTS = np.array([[1.0, 0], [0, 1], [2, 5]]), np.array([2.0, 3, 1])


def estimate_with(scores):
    return Estimate(np.ones(2, dtype=bool), np.zeros(2), 0, np.eye(2), lambda: scores)


def test_a_group_with_one_score_is_one_unit_whatever_its_weight():
    found = covariance_of(estimate_with(Scores(SCORES, WEIGHTS, np.array([0, 2, 4]))), VarianceRequest(True))
    assert found.matrix == approx(np.array([[8, 10], [10, 34]]) * 3 / 2)


def test_the_rank_of_a_clustered_covariance_is_below_the_number_of_clusters():
    request = VarianceRequest(True, np.array([0, 0, 1]))
    assert covariance_of(estimate_with(Scores(SCORES, WEIGHTS)), request).rank == 1


@pytest.mark.parametrize("total", [0.3, 1])
def test_fewer_than_two_units_give_no_robust_variance(total):
    assert np.isnan(sandwich(np.eye(2), SCORES, np.full(3, total / 3), VarianceRequest(True))).all()


def test_a_binomial_mean_is_kept_just_inside_0_and_1():
    means = GlmRows(np.ones(3), np.ones(3), BINOMIAL, IDENTITY).means(np.array([-1, 0.5, 2]))
    assert means == approx([1e-8, 0.5, 1 - 1e-8], rel=1e-12, abs=0)


def test_means_beyond_either_end_of_their_range_are_counted():
    offset = np.array([0, 0, 0, 0, -3, 3, 4])
    data = model_data([0.0, 1, 0, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 0], offset=offset, has_constant=False)
    assert fit_glm(data, BINOMIAL, IDENTITY, Convergence(0)).figures["N_inadmissible"] == 3
    at_the_ends = data._replace(offset=np.array([0, 0, 0, 0, 0, 1, 1]))
    assert fit_glm(at_the_ends, BINOMIAL, IDENTITY, Convergence(0)).figures["N_inadmissible"] == 0


def test_linear_regression_as_a_glm_has_one_iteration():
    walk = fit_glm(model_data(Y, X), GAUSSIAN, IDENTITY, Convergence()).walk
    assert walk.converged and len(walk.iterations) == 1


def test_a_log_link_starts_without_the_rows_whose_first_mean_is_negative():
    outcome = np.array([-4.0, 3, 7])
    means = (outcome[1:] + 2) / 2
    start = np.average(np.log(means) + outcome[1:] / means - 1, weights=means**2)
    with np.errstate(invalid="ignore"):  # as when a command runs
        assert fit_glm(model_data(outcome), GAUSSIAN, LOG, Convergence(0)).coefficients == approx([start])


def test_poisson_keeps_its_start_if_a_newton_step_from_there_is_worse():
    data = model_data([90.0, 110], [1, 1], has_constant=False)
    assert fit_poisson(data, Convergence(0)).coefficients == approx([1])
