"""The measures of a validation: their ranges, how folds combine them, and data on which they are undefined."""

import math

import numpy as np
import pytest
from pytest import approx

from rocstata.core.categories import Categories
from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.core.survival.censoring import CensoredOutcome
from rocstata.core.validation.binary import BINARY_MEASURES, BinaryOutcome, prediction_of_risks
from rocstata.core.validation.brier import decompose_brier
from rocstata.core.validation.calibration_curve import observed_risks
from rocstata.core.validation.estimates import with_intervals
from rocstata.core.validation.internal import (
    Development,
    HeldOut,
    RefitError,
    RefittedModel,
    correct_by_bootstrap,
    correct_by_holding_out,
    random_folds,
)
from rocstata.core.validation.net_benefit import interventions_avoided
from rocstata.core.validation.outcomes import CurveGrid, Sampling
from rocstata.core.validation.recalibration import calibration_slope
from rocstata.core.validation.timed import TIMED_MEASURES, TimedOutcome
from tests.running import Lab, dataset

Z = 1.959963984540054
HAD_EVENT, RISKS = np.array([True, False, True, False]), np.array([0.2, 0.1, 0.9, 0.8])
OUTCOMES = [
    BinaryOutcome(HAD_EVENT),
    TimedOutcome(CensoredOutcome.of(np.array([1.0, 3, 1, 3]), HAD_EVENT), 2),
]


@pytest.mark.parametrize("measures", [BINARY_MEASURES, TIMED_MEASURES], ids=["binary", "timed"])
def test_a_wide_interval_is_cut_to_the_values_that_its_measure_can_take(measures):
    found = with_intervals(measures, np.full(6, 0.5), np.full(6, 2.0), 95)
    lower, upper = 0.5 - 2 * Z, 0.5 + 2 * Z
    expected = {
        **dict.fromkeys(["C", "area", "brier"], (0, 1)),
        **dict.fromkeys(["slope", "citl"], (lower, upper)),
        "oe": (0.5 * math.exp(-4 * Z), 0.5 * math.exp(4 * Z)),
        "brier_scaled": (lower, 1),
    }
    for measure, *limits in zip(measures, found.lower, found.upper, strict=True):
        assert limits == approx(expected[measure.name])


@pytest.mark.parametrize("outcome", OUTCOMES, ids=["binary", "timed"])
def test_cross_validation_ranks_rows_only_against_their_own_fold(outcome):
    held_out = HeldOut(prediction_of_risks(RISKS), np.ones(4), np.array([0, 0, 1, 1]), [np.ones(1)] * 2, [])
    values = correct_by_holding_out(outcome, [held_out]).corrected
    found = {measure.name: value for measure, value in zip(outcome.measures, values, strict=True)}
    assert found["area"] == found.get("C", 1) == 1


def test_cross_validation_in_which_every_fit_fails_has_no_figures():
    failed = HeldOut(prediction_of_risks(RISKS), np.zeros(4), np.array([0, 0, 1, 1]), [], ["no fit"] * 2)
    found = correct_by_holding_out(OUTCOMES[0], [failed])
    assert np.isnan(found.corrected).all() and (found.failures, len(found.selected)) == ({"no fit": 2}, 0)


def test_clusters_with_an_event_are_dealt_evenly_to_the_folds():
    had_event, clusters = np.isin(np.arange(80), np.arange(0, 80, 8)), np.arange(80) // 2
    development = Development(BinaryOutcome(had_event), Sampling(np.ones(80), True, clusters), None, None)
    assert sorted(random_folds(development, 10, MersenneTwister64(1))[had_event]) == list(range(10))


def test_corrected_curves_take_at_most_200_replicates():
    tried = []

    def refit(rows):
        tried.append(rows)
        raise RefitError("no fit")

    original = RefittedModel(prediction_of_risks(RISKS), np.ones(1, dtype=bool))
    development = Development(OUTCOMES[0], Sampling(np.ones(4)), original, refit)
    correct_by_bootstrap(development, 210, MersenneTwister64(1)).curves(CurveGrid(RISKS, RISKS, RISKS))
    assert np.array_equal(tried[210:], tried[:200])


@pytest.mark.parametrize("had_event", [False, True])
def test_an_outcome_that_does_not_vary_has_no_scaled_brier_score(had_event):
    values = BinaryOutcome(np.full(4, had_event)).values(prediction_of_risks(RISKS), np.ones(4))
    assert values[-2:] == approx([np.mean((RISKS - had_event) ** 2), math.nan], nan_ok=True)


def test_one_forecast_for_all_has_no_variance():
    assert decompose_brier(HAD_EVENT, np.full(4, 0.3), np.zeros(4, dtype=int)).forecast_variance == 0


def test_forecasts_that_depend_on_the_outcome_alone_have_no_excess_variance():
    is_case = np.arange(13) < 6
    for risks in np.random.default_rng(0).random((20, 2)):
        found = decompose_brier(is_case, np.where(is_case, *risks), np.zeros(13, dtype=int))
        assert 0 <= found.excess_variance < 1e-15


def loess(risks, sizes, cases, at):
    """A weighted line through the three quarters of the rows that are nearest."""
    distances = np.abs(risks - at)
    reach = np.sort(np.repeat(distances, sizes))[math.ceil(0.75 * sizes.sum()) - 1]
    weights = sizes * np.maximum(1 - (distances / reach) ** 3, 0) ** 3
    return np.polyfit(risks - at, cases / sizes, 1, w=np.sqrt(weights))[1]


@pytest.mark.parametrize("count", [500, 501])
def test_over_500_risks_are_merged_into_bins_of_a_250th_of_the_rows_and_the_range_together(count):
    random = np.random.default_rng(0)
    risks, cases = np.sort(0.1 + 0.6 * random.beta(4, 4, count)), random.integers(0, 2, count)
    places = np.arange(1, count + 1) / count + (risks - risks.min()) / np.ptp(risks)
    bins = np.unique(places if count == 500 else np.floor(250 * places), return_inverse=True)[1]
    sizes, at = np.bincount(bins), [0.25, 0.4, 0.55]
    expected = [loess(np.bincount(bins, risks) / sizes, sizes, np.bincount(bins, cases), each) for each in at]
    assert observed_risks(Categories(risks, 1.0 - cases, 1.0 * cases), np.array(at)) == approx(
        expected, rel=1e-9
    )


def test_a_risk_that_fills_the_span_alone_does_not_disturb_the_curve_elsewhere():
    risks, sizes, cases = np.array([0.1, 0.4, 0.5, 0.6]), np.array([80, 5, 10, 5]), np.array([8.0, 1, 7, 3])
    found = observed_risks(Categories(risks, sizes - cases, cases), np.array([0.1, 0.45]))
    assert found == approx([0.1, loess(risks, sizes, cases, 0.45)])


def test_the_calibration_slope_exists_if_only_the_highest_case_passes_a_control():
    log_odds, cases = np.arange(5.0), np.array([1.0, 1, 0, 1, 0])
    fit = calibration_slope(Categories(log_odds, 1 - cases, cases))
    assert [(cases - fit.fitted).sum(), (cases - fit.fitted) @ log_odds] == approx([0, 0], abs=1e-5)


@pytest.mark.parametrize(("time", "rate"), [(0.5, math.nan), (1, 0.5), (3, math.nan)])
def test_measures_at_a_time_need_an_event_by_then_and_someone_followed_beyond_it(time, rate):
    outcome = TimedOutcome(OUTCOMES[1].follow_up, time)
    assert outcome.event_rate(np.ones(4)) == approx(rate, nan_ok=True)
    values = outcome.values(prediction_of_risks(RISKS), np.ones(4))
    assert values[0] == 0.75 and np.isnan(values[[1, 3, 4, 5]]).tolist() == [math.isnan(rate)] * 4


def test_risks_that_put_the_events_in_their_exact_order_have_no_slope():
    risks = prediction_of_risks(np.array([0.9, 0.1, 0.9, 0.1]))
    assert math.isnan(OUTCOMES[1].values(risks, np.ones(4))[2])


def test_a_frequency_repeats_a_row_and_a_sampling_weight_enlarges_it():
    weights, influence = np.array([1.5, 0.5]), np.array([-1.0, 3])
    assert Sampling(weights).standard_error(influence) == approx(math.sqrt(1.5 + 4.5))
    assert Sampling(weights, False).standard_error(influence) == approx(math.hypot(1.5, 1.5))
    assert not Sampling(weights, False).is_simple and not Sampling(weights, True, np.arange(2)).is_simple


def test_no_interventions_are_avoided_at_a_threshold_of_0():
    found = interventions_avoided(np.full(2, 0.3), np.full(2, 0.2), np.array([0, 0.2]))
    assert found == approx([math.nan, 0.4], nan_ok=True)


@pytest.mark.parametrize(
    "lines",
    [
        ["logit d x", "rocvalidate, site(site)"],
        ["stset t, failure(d)", "stcox x", "rocvalidate, at(.5) site(site)"],
    ],
    ids=["binary", "timed"],
)
def test_the_table_of_sites_has_the_area_the_slope_and_observed_over_expected(lines):
    x, t, chance = np.random.default_rng(0).random((3, 90))
    printed = Lab(dataset(x=x, t=t, d=chance < x, site=np.arange(90) % 3))(*lines)
    (heading,) = (line for line in printed.splitlines() if "slope" in line and "area" in line)
    assert "Observed / expected" in heading and "Brier" not in heading
