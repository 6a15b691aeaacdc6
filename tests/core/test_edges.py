"""The statistics where they stop being defined, and where a rule changes. Values follow from the definitions."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from rocstata.core.categories import tabulate
from rocstata.core.roc.accuracy import TwoByTwo, with_limits_from_test, woolf_odds_ratio
from rocstata.core.sampling.intervals import acceleration_of, corrected_limits, median_bias, quantile
from rocstata.core.summaries.quantiles import group_quantiles, interpolated_quantiles, quantiles
from rocstata.core.validation.recalibration import calibration_in_the_large, calibration_slope
from tests.interpreter.running import DoFile
from tests.running import dataset


def test_limits_from_the_mantel_haenszel_test_reach_one_at_its_p_value():
    table = TwoByTwo(12, 5, 7, 20)
    chi2 = stats.chi2_contingency([[12, 5], [7, 20]], correction=False).statistic * 43 / 44
    assert with_limits_from_test(3.0, table, 100 * stats.chi2.cdf(chi2, 1)) == pytest.approx((3, 1, 9))
    assert with_limits_from_test(0.5, table, 100 * stats.chi2.cdf(chi2, 1)) == pytest.approx((0.5, 0.25, 1))


def test_a_ratio_of_zero_or_a_table_with_no_association_has_no_limits():
    empty_cell = TwoByTwo(0, 5, 7, 20)
    np.testing.assert_array_equal(woolf_odds_ratio(empty_cell, 95), [0, math.nan, math.nan])
    np.testing.assert_array_equal(with_limits_from_test(0, empty_cell, 95), [0, math.nan, math.nan])
    np.testing.assert_array_equal(with_limits_from_test(1, TwoByTwo(1, 2, 3, 6), 95), [1, math.nan, math.nan])


@pytest.mark.parametrize("rule", [quantiles, interpolated_quantiles])
def test_the_quantiles_of_nothing_are_missing(rule):
    np.testing.assert_array_equal(rule(np.zeros(0), [Fraction(1, 2)] * 3), [math.nan] * 3, strict=True)


def test_whole_weights_are_added_without_slack():
    values, weights, half = np.array([1.0, 3.0]), np.array([2.0**51, 2.0**51 + 2]), Fraction(1, 2)
    assert quantiles(values, [half], weights) == [3]
    assert group_quantiles(values, np.zeros(2, dtype=int), 1, half, weights) == [3]


@pytest.mark.parametrize(
    ("share", "expected"), [(0, 1), (0.2, 1), (0.25, 1.5), (0.26, 2), (0.75, 6), (1, 8), (math.nan, math.nan)]
)
def test_the_quantile_of_replicates_averages_only_between_two_of_them(share, expected):
    np.testing.assert_equal(quantile(np.array([1.0, 2, 4, 8]), share), expected)


def test_the_bias_correction_needs_replicates_on_both_sides():
    ordered = np.array([1.0, 2, 2, 8])
    found = [median_bias(ordered, estimate, 4) for estimate in (0, 2, 8)]
    np.testing.assert_allclose(found, [math.nan, stats.norm.ppf(0.75), math.nan])
    assert median_bias(ordered, 2, 4, halves_ties=True) == 0


def test_an_acceleration_can_leave_one_limit_undefined():
    lower, upper = corrected_limits(np.arange(1.0, 101), 0, 95, 0.6)
    assert lower == math.ceil(100 * stats.norm.cdf(-1.96 / (1 + 0.6 * 1.96)))
    assert math.isnan(upper)


def test_the_acceleration_is_a_sixth_of_the_skewness_of_the_complete_rows():
    values = np.array([[1, 5], [2, 5], [7, 5], [9, math.nan]])
    np.testing.assert_allclose(acceleration_of(values), [-stats.skew([1, 2, 7]) / 6 / 3**0.5, math.nan])
    np.testing.assert_array_equal(acceleration_of(values[3:]), [math.nan] * 2, strict=True)


@pytest.mark.parametrize("events", [[0, 0, 1, 1], [1, 1, 0, 0], [0, 0, 0, 0], [1, 1, 1, 1]])
def test_there_is_no_calibration_slope_if_the_log_odds_of_the_classes_only_touch(events):
    table = tabulate(np.array(events) == 1, np.array([-1.0, 0, 0, 1]))
    assert calibration_slope(table) is None
    assert (calibration_in_the_large(table) is None) == (len(set(events)) == 1)


@pytest.mark.parametrize("low", [-1.0, 300.0])
def test_the_calibration_slope_of_two_values_is_their_log_odds_ratio(low):
    table = tabulate(np.array([0, 0, 0, 1, 0, 1, 1]) == 1, np.array([low] * 4 + [low + 20] * 3))
    assert calibration_slope(table)[:2] == pytest.approx((math.log(6) / 20, math.sqrt(17 / 6) / 20), rel=1e-6)


def test_percentiles_of_no_rows_are_missing():
    do = DoFile(dataset(x=[1, 2]))
    do("_pctile x if 0, percentiles(10 90)")
    np.testing.assert_equal(dict(do.context.r.scalars), {"r1": math.nan, "r2": math.nan})
