"""The points and the ranges of the three panels of the validation figure."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rocstata.core.validation.binary import BinaryOutcome, prediction_of_risks
from rocstata.core.validation.outcomes import RiskCurves, Sampling
from rocstata.core.validation.panels import panels_of


class GivenCurves:
    """An outcome whose calibration curve is flat at a given height, with a given standard error."""

    def __init__(self, size, rate=0.0, observed=0.0, error=0.0):
        self.had_event, self.rate, self.observed, self.error = np.arange(size) % 3 == 0, rate, observed, error

    def event_rate(self, weights):
        return self.rate

    def curves(self, prediction, weights, grid):
        return RiskCurves(grid.false_positive, np.full(len(grid.risks), self.observed), grid.thresholds)

    def calibration_errors(self, prediction, sampling, risks):
        return np.full(len(risks), self.error)


def panels(risks, *others, weights=None, threshold=None, corrected=None, **given):
    predictions = [prediction_of_risks(np.array(each, dtype=float)) for each in (risks, *others)]
    sampling = Sampling(np.ones(len(risks)) if weights is None else np.array(weights, dtype=float))
    return panels_of(GivenCurves(len(risks), **given), predictions, sampling, 90, threshold, corrected)


def test_the_panels_end_at_the_next_round_value():
    limits = [0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0]
    for below, limit in pairwise(limits):
        for risk in (below + 0.001, limit):
            found = panels([risk])
            assert (found.highest_risk, found.highest_threshold) == (limit, limit)
    assert [panels([risk]).highest_risk for risk in (1e-9, 2.4e-6, 0.0031)] == [1.5e-6, 2.5e-6, 0.004]


@pytest.mark.parametrize(("high_rows", "end"), [(24, 0.1), (26, 0.5)])
def test_the_decision_curve_covers_the_risks_of_all_but_a_fortieth(high_rows, end):
    assert panels([0.09, 0.45], weights=[1000 - high_rows, high_rows]).highest_threshold == end


def test_the_decision_curve_covers_every_model_and_one_and_a_half_times_the_event_rate():
    assert panels([0.09], [0.45]).highest_threshold == 0.5
    assert [panels([0.09], rate=rate).highest_threshold for rate in (0.199, 0.201)] == [0.3, 0.4]


@pytest.mark.parametrize(("asked", "last"), [(0.35, 0.35), (1, 0.99)])
def test_treating_all_is_drawn_at_a_hundred_steps_that_stop_short_of_1(asked, last):
    found, thresholds = panels([0.1], threshold=asked, rate=0.2), np.arange(101) * last / 100
    assert found.models[0].grid.thresholds == approx(thresholds)
    assert found.treating_all == approx(0.2 - 0.8 * thresholds / (1 - thresholds))
    assert found.models[0].grid.false_positive == approx(np.arange(1001) / 1000)


def test_up_to_ten_distinct_risks_are_drawn_as_they_are_with_room_for_their_intervals():
    risks = np.arange(1, 12) ** 2 / 1000
    few, many = (panels(each, observed=0.22, error=0.1) for each in (risks[:10], risks))
    assert few.models[0].grid.risks == approx(risks[:10])
    assert many.models[0].grid.risks == approx(np.linspace(0.001, 0.121, 60))
    assert (few.highest_risk, many.highest_risk) == (0.4, 0.25)
    assert panels(risks[:2], observed=0.22, error=0.1).highest_risk == 0.4


def test_a_calibration_curve_leaves_out_a_two_hundredth_of_each_tail():
    shown = panels(np.arange(1, 1000) / 1000).models[0].grid.risks
    assert shown == approx(np.linspace(0.005, 0.995, 60))


@pytest.mark.parametrize("observed", [-0.3, 0.1, 0.5, 0.9, 1.3])
def test_the_calibration_curve_and_its_band_are_cut_to_the_range_of_a_risk(observed):
    model, margin = panels([0.2], observed=observed, error=0.1).models[0], 0.1 * stats.norm.ppf(0.95)
    expected = [min(max(observed + each, 0), 1) for each in (0, -margin, margin)]
    assert [*model.heights.observed, *model.band[:, 0]] == approx(expected)


def test_a_corrected_roc_curve_never_falls_and_shares_the_first_model_s_grid():
    def corrected(grid):
        return RiskCurves(np.array([-0.1, 0.5, 0.4, 1.2]), grid.risks + 0.35, grid.thresholds)

    found = panels([0.1, 0.2], [0.3, 0.4], corrected=corrected)
    last = found.models[2]
    assert last.heights.sensitivity.tolist() == [0, 0.4, 0.5, 1]
    assert last.grid.risks == approx([0.1, 0.2]) and last.heights.observed == approx([0.45, 0.55])
    assert last.band is None and found.highest_risk == 0.6


def test_the_histogram_has_the_first_model_s_risks_by_outcome_in_eighty_bars():
    found = panels([0.005, 0.015, 0.795, 0.405], [0.1] * 4, weights=[2, 3, 5, 7])
    expected = np.zeros((2, 80))
    expected[0, [0, 40]], expected[1, [1, 79]] = (2, 7), (3, 5)
    assert found.bar_risks == approx(np.arange(80) / 100 + 0.005)
    assert found.bar_weights == approx(expected)


def test_the_curves_of_a_binary_outcome_by_hand():
    # At the risks 0.2 and 0.6 there are 1 and 3 cases, and 4 and 2 controls.
    outcome, risks = BinaryOutcome(np.array([1, 1, 0, 0], dtype=bool)), np.array([0.2, 0.6, 0.2, 0.6])
    found = panels_of(outcome, [prediction_of_risks(risks)], Sampling(np.array([1.0, 3, 4, 2])), 95, 0.9)
    grid, heights, _ = found.models[0]
    assert found.event_rate == approx(0.4)
    assert heights.sensitivity == approx(np.interp(grid.false_positive, [0, 1 / 3, 1], [0, 3 / 4, 1]))
    assert heights.observed == approx([1 / 5, 3 / 5])
    odds = grid.thresholds / (1 - grid.thresholds)
    stretches = [grid.thresholds <= 0.2, grid.thresholds <= 0.6]
    assert heights.net_benefit == approx(np.select(stretches, [0.4 - 0.6 * odds, 0.3 - 0.2 * odds], 0))
