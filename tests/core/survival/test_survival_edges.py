"""Survival computations at their edges: tied and rounded times, odd weights and units, and limits on iterations."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rocstata.core.models.estimate import ModelData
from rocstata.core.survival.baseline import baseline_survival, log_hazards_by
from rocstata.core.survival.censoring import CensoredOutcome, as_recorded
from rocstata.core.survival.concordance import Ranking
from rocstata.core.survival.cox import CoxLikelihood
from rocstata.core.survival.cox_fit import fit_cox
from rocstata.core.survival.cox_model import estimate_cox
from rocstata.core.survival.intervals import Measurer
from rocstata.core.survival.kaplan_meier import survival_at_exits
from rocstata.core.survival.records import Exclusion, Records, spans_at_risk
from rocstata.core.survival.risk_sets import FollowUp
from rocstata.core.survival.timed_area import times_to_draw

TIMES, ALL = np.array([1.0, 2, 3]), np.ones(3, dtype=bool)
# The partial likelihood of this covariate is r/((r + 2)(r + 1)), which is highest at r = √2.
X, BEST = np.array([[0.0], [1], [0]]), math.log(2) / 2


@pytest.mark.parametrize(
    ("time", "expected"), [(0.5, -math.inf), (1, math.log(math.log(3 / 2))), (2, math.log(math.log(3)))]
)
def test_the_baseline_by_a_time_takes_in_the_failures_at_that_time(time, expected):
    found = log_hazards_by(time, FollowUp(TIMES, ALL), np.zeros(3), 2)
    assert found == approx([expected, math.nan], nan_ok=True)


def test_the_baseline_falls_to_0_if_the_survivors_risk_is_lost_in_rounding():
    follow_up = FollowUp(TIMES[:2], np.array([True, False]))
    assert baseline_survival(follow_up, np.array([0.0, -800])).tolist() == [0, 0]


def test_rounding_in_the_weights_of_late_entries_never_makes_survival_negative():
    for weights in np.random.default_rng(0).random((20, 3)):
        follow_up = FollowUp(TIMES, ALL, np.array([0, 1.5, 1.5]), weights)
        assert 0 <= survival_at_exits(follow_up)[0] < 1e-12


def test_a_time_is_rounded_up_to_a_float_only_if_the_data_hold_that_float():
    floats = np.array([0.7, 1.1], dtype=np.float32).astype(float)
    assert as_recorded(1.1, floats) == floats[1] > 1.1
    assert as_recorded(0.7, floats) == 0.7 > floats[0]
    assert as_recorded(1.1, TIMES) == 1.1


def test_censoring_weights_do_not_depend_on_the_unit_of_the_weights():
    outcome = CensoredOutcome.of(TIMES, np.array([False, True, False]), weights=np.array([1, 2, 3]) / 100)
    assert outcome.followed_to == approx([0.06, 0.05, 0.03, 0])
    assert outcome.at(2.5).inflation == approx([0, 6 / 5, 6 / 5])


def test_the_sign_of_the_censoring_says_on_which_side_a_value_is_unknown():
    ranking = Ranking.of(TIMES, np.array([-0.5, 0, 0.5]))
    assert ranking.can_be_below.tolist() == [True, True, False]
    assert ranking.can_be_above.tolist() == [False, True, True]


def test_many_copies_of_each_row_give_the_information_of_weights():
    copies = CoxLikelihood(np.tile(X, (12_000, 1)), FollowUp(np.tile(TIMES, 12_000), np.tile(ALL, 12_000)))
    assert copies.at(np.zeros(1)).information[0, 0] == approx(12_000 * (2 / 9 + 1 / 4))


@pytest.mark.parametrize("unit", [1e-14, 1, 1e14])
def test_the_unit_of_a_covariate_does_not_matter(unit):
    fit = fit_cox(CoxLikelihood(X * unit, FollowUp(TIMES, ALL)))
    assert fit.coefficients * unit == approx([BEST], rel=1e-12)


def test_at_the_iteration_limit_the_estimate_is_that_of_the_last_iteration():
    fit = fit_cox(CoxLikelihood(X, FollowUp(TIMES, ALL)), most_iterations=1)
    assert fit.walk.iterations[0].hessian[0, 0] == approx(-17 / 36)
    assert fit.coefficients == approx([(1 / 6) / (17 / 36)])
    assert (fit.walk.converged, fit.walk.last.number) == (False, 1)


def test_with_tiny_weights_the_estimate_is_refined_and_not_taken_for_infinite():
    fit = fit_cox(CoxLikelihood(X, FollowUp(TIMES, ALL, weights=np.full(3, 1e-8))))
    assert fit.walk.last.number == 0 and not fit.infinite[0]
    assert fit.coefficients == approx([BEST], abs=1e-5)


def cox_estimate(regressors, is_base, entries):
    columns = {"failed": np.ones(3), "entry": np.array(entries, dtype=float)}
    data = ModelData(np.array(regressors, dtype=float), np.array(is_base), TIMES, np.ones(3), columns=columns)
    return estimate_cox(data, efron=False, scales_weights=False, most_iterations=300)


def test_a_cox_model_leaves_out_its_base_and_those_who_have_not_yet_entered():
    estimate = cox_estimate([[1, 0, 1], [0, 1, 0]], [True, False], [0, 0, 1.5])
    assert estimate.kept.tolist() == [False, True]
    assert estimate.log_likelihood == approx(math.log(1 / 4))


def test_a_cox_model_marks_a_coefficient_that_has_no_maximum():
    assert cox_estimate([[1, 0, 0]], [False], [0, 0, 0]).figures["infinite0"] == 1


def test_the_error_of_a_mean_under_frequencies_and_under_sampling_weights():
    values, weights = np.array([1.0, 2, 6]), np.array([3, 1, 2])
    influence = (values - weights @ values / 6) / 6
    assert Measurer(weights, True, 95).error(influence) == approx(stats.sem(np.repeat(values, weights)))
    assert Measurer(weights, False, 95).error(influence) == approx(3 * stats.sem(weights * influence))


def test_an_area_s_limits_stay_within_0_and_1_and_a_share_of_0_or_1_has_none():
    measurer, influence = Measurer(np.ones(2), True, 95), np.array([-0.2, 0.2])
    assert measurer.area((0.5, influence))[2:] == (0, 1)
    assert np.isnan([measurer.share((share, influence))[1:] for share in (0.0, 1.0)]).all()


def test_records_without_a_positive_weight_are_left_out():
    spans = spans_at_risk(Records(TIMES, ALL, ALL, np.zeros(3), weights=np.array([0, -0.5, 0.5])))
    assert spans.excluded == {Exclusion.BAD_WEIGHT: 2} and spans.used.tolist() == [False, False, True]


def test_a_record_without_a_subject_has_no_origin():
    spans = spans_at_risk(Records(TIMES, ~ALL, ALL, np.full(3, 0.5), np.array([0, -1, 1])))
    assert spans.origins == approx([0.5, math.nan, 0.5], nan_ok=True)


@pytest.mark.parametrize(
    ("times", "cases", "first", "last"),
    [
        (range(1, 41), 40, 10, 20),  # from the tenth case until twenty remain
        ([*range(1, 21), *[30] * 25], 45, 10, 20),
        (range(1, 32), 31, 10, 15),
        (range(1, 31), 30, 14, 15),
        (range(1, 41), 9, 14, 15),
        (range(1, 21), 20, 14, 15),
    ],
)
def test_areas_are_drawn_at_sixty_times_that_have_enough_cases_and_enough_at_risk(times, cases, first, last):
    outcome = CensoredOutcome.of(np.array(times, dtype=float), np.arange(len(times)) < cases)
    assert times_to_draw(outcome, [14, 15]) == approx(np.union1d(np.linspace(first, last, 60), [14, 15]))
