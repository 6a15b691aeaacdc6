"""The fits with random intercepts: their starts, variances of zero, the test against logit, and their limits."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rocstata.core.models.binary_fit import fit_binary
from rocstata.core.models.estimate import ModelData
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.newton_step import newton_step
from rocstata.core.multilevel.fits import InterceptModel, fit_at_modes, fit_panel, fit_variances
from rocstata.core.multilevel.likelihood import VarianceLikelihood, quadratures_for
from rocstata.core.multilevel.nesting import Grouping, blocks_of
from rocstata.errors import StataError

ALIKE, SLIGHTLY_UNLIKE, UNLIKE = [2, 2, 2, 2, 2, 3], [0, 0, 0, 0, 1, 2], [0, 0, 1, 4, 4, 5]


def groups_of_five(successes, levels=1, points=7, success=1.0):
    """A model of the constant alone. With two levels, the groups lie in pairs within those of the top."""
    outcome = (np.arange(5) < np.array(successes)[:, None]).ravel() * success
    rows, ones = np.arange(len(outcome)), np.ones(len(outcome))
    data = ModelData(np.empty((0, len(rows))), np.zeros(0, dtype=bool), outcome, ones)
    groupings = [Grouping(rows // size, ones) for size in (10, 5)[-levels:]]
    return InterceptModel(data, groupings, points, fit_binary(data, "logit", Convergence()))


def likelihood_of(model):
    return VarianceLikelihood(model.estimable, model.groupings, model.points)


@pytest.mark.parametrize(
    ("successes", "levels", "share"), [(UNLIKE, 1, 0.5), ([1, 1, 2, 3, 4, 4], 1, 0.5), (UNLIKE, 2, 1)]
)
def test_the_test_against_logit_takes_half_the_tail_for_one_variance(successes, levels, share):
    model = groups_of_five(successes, levels)
    fit = fit_variances(model, Convergence())
    chi2 = 2 * (fit.log_likelihood - model.plain.log_likelihood)
    assert chi2 > 0.01
    assert (fit.figures["chi2_c"], fit.figures["p_c"]) == approx((chi2, share * stats.chi2.sf(chi2, levels)))


@pytest.mark.parametrize("levels", [1, 2])
def test_groups_that_are_too_alike_have_variances_of_0(levels):
    fit = fit_variances(groups_of_five(ALIKE, levels), Convergence())
    assert fit.converged and fit.coefficients[0] == approx(math.log(13 / 17), abs=1e-6)
    assert not fit.coefficients[1:].any() and not fit.inverse_information[1:].any()
    assert (fit.figures["chi2_c"], fit.figures["p_c"]) == (0, 1)
    assert [each.number for each in fit.walk.iterations] == list(range(len(fit.walk.iterations)))


def test_a_variance_at_0_is_let_go_only_if_its_slope_and_the_joint_step_both_raise_it():
    kinds = set()
    for successes in (ALIKE, SLIGHTLY_UNLIKE, UNLIKE):
        likelihood = likelihood_of(groups_of_five(successes))
        for constant in np.linspace(-2.4, 0.6, 31):
            gradient, hessian = likelihood.derivatives(np.array([constant, 1e-8]))
            kinds.add(rises := (gradient[1] > 0, newton_step(gradient, hessian).direction[1] > 0))
            assert likelihood.derivatives(np.array([constant, 9e-9]))[0] == approx(gradient * [1, all(rises)])
            assert gradient[1] != 0
    assert kinds >= {(True, True), (True, False), (False, False)}


@pytest.mark.parametrize("variance", [0, -0.5])
def test_a_variance_that_is_not_positive_has_no_likelihood(variance):
    assert math.isnan(likelihood_of(groups_of_five(UNLIKE)).value(np.array([0.0, variance])))


def test_a_negative_outcome_is_a_success():
    values = [likelihood_of(groups_of_five(UNLIKE, success=each)).value(np.ones(2)) for each in (1.0, -2.0)]
    assert values[0] == values[1]


def test_adapted_nodes_lie_at_the_posterior_moments_that_they_give():
    model, index, deviations = groups_of_five(UNLIKE), np.zeros(30), np.array([2.0])
    (quadrature,) = quadratures_for(model.data.outcome, model.data.weights, model.groupings, 5)
    quadrature.adapt_to_means(index, deviations)
    _, (nodes,), (shares,), _ = quadrature.integral(index, deviations)
    means = (shares * nodes).sum(axis=0)
    assert quadrature.layouts[0].centres == approx(means, abs=1e-7)
    assert quadrature.layouts[0].spreads ** 2 == approx((shares * (nodes - means) ** 2).sum(axis=0), abs=1e-7)


def test_xtlogit_tries_tau_in_tenths_up_to_eight():
    tried = fit_panel(groups_of_five([0, 0, 0, 5, 5, 5]), Convergence(0)).other_walks["tau"]
    assert [each.number for each in tried] == list(range(9))
    assert [1 / (1 + math.exp(-each.theta[1])) for each in tried[1:]] == approx(np.arange(1, 9) / 10)


def test_meqrlogit_starts_from_the_fit_with_seven_points():
    constant, variance = fit_variances(groups_of_five(UNLIKE), Convergence()).coefficients
    start = fit_at_modes(groups_of_five(UNLIKE, points=3), Convergence(0)).coefficients
    assert start == approx([constant, math.log(math.sqrt(variance))], rel=1e-10)


def test_meqrlogit_leaves_a_variance_of_0_where_it_is():
    fit = fit_at_modes(groups_of_five(ALIKE), Convergence())
    assert fit.converged and math.exp(2 * fit.coefficients[1]) < 1e-15
    assert not fit.walk.last.gradient[1] and not fit.walk.last.hessian[1].any()
    assert fit.inverse_information[0, 0] == approx(1 / 13 + 1 / 17, rel=1e-5)


def test_blocks_hold_whole_groups_of_about_the_size_asked_for():
    grouping = Grouping(np.array([3, 0, 0, 1, 1, 2, 2, 2]), np.ones(8))
    assert [block.rows.tolist() for block in blocks_of([grouping], 3)] == [[1, 2, 3, 4], [5, 6, 7], [0]]


ROWS, ONES = np.arange(1000), np.ones(1000)
PAIRS_IN_ONE_GROUP = [Grouping(0 * ROWS, ONES), Grouping(ROWS // 2, ONES)]


def test_the_rows_of_a_top_group_times_the_nodes_may_reach_30_million():
    assert quadratures_for(ROWS % 2, ONES, PAIRS_IN_ONE_GROUP, 173)
    with pytest.raises(StataError, match="rows in one group times quadrature nodes"):
        quadratures_for(ROWS % 2, ONES, PAIRS_IN_ONE_GROUP, 174)


def test_the_derivatives_of_a_top_group_may_take_1400_megabytes():
    # Each node takes 6 doubles for a row and 18 for a pair, which is 0.12 megabytes.
    data = ModelData(np.ones((3, 1000)), np.zeros(3, dtype=bool), ROWS % 2, ONES)
    assert VarianceLikelihood(data, PAIRS_IN_ONE_GROUP, 108).quadratures
    with pytest.raises(StataError, match="megabytes"):
        VarianceLikelihood(data, PAIRS_IN_ONE_GROUP, 109)
