"""Moments, percentiles and ranks of small samples, against the binomial distribution and by hand."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from rocstata.core.summaries.centiles import centile
from rocstata.core.summaries.descriptives import describe
from rocstata.core.summaries.group_statistics import GroupStatistics, ranks_in_groups
from rocstata.core.summaries.quantiles import group_quantiles, quantiles, share_of


@pytest.mark.parametrize("size", [2, 5, 6, 8, 13, 40])
@pytest.mark.parametrize("percent", [0.1, 25, 50, 99.9])
def test_a_centiles_limits_are_where_the_binomial_tails_reach_their_share(size, percent):
    ordered = np.arange(1.0, size + 1) ** 2
    at_most = stats.binom.cdf(np.arange(size), size, percent / 100)
    found = centile(ordered, percent, 95, conservative=False)
    assert (found.lower, found.upper) == pytest.approx(np.interp([0.025, 0.975], at_most, ordered), rel=1e-9)
    assert found.is_held == (at_most[0] > 0.025 or at_most[-1] < 0.975)


def test_a_first_value_whose_tail_is_just_the_levels_is_a_true_limit():
    assert centile(np.array([1.0, 4]), 50, 50, conservative=True) == (50, 2.5, 1, 4, False)


def test_a_typed_percentage_is_exact_to_seven_decimals():
    assert share_of(12.3456789) == Fraction(123456789, 10**9)
    assert share_of(100 / 3) == Fraction(1, 3)


def test_weights_are_frequencies_and_there_is_no_detail_unless_asked():
    found = describe(np.array([1.0, 4]), np.array([2.0, 1]))
    assert (found.count, found.variance, found.detail) == (3, 3, None)


def test_ranks_ascend_within_each_group_by_default():
    assert ranks_in_groups(np.array([5.0, 9, 1, 7, 8]), np.array([0, 1, 0, 1, 1]), "min").tolist() == [
        2,
        3,
        1,
        1,
        2,
    ]


@pytest.mark.parametrize("weights", [None, np.array([1.0, 2, 1, 2, 3, 1])])
@pytest.mark.parametrize(("share", "expected"), [(0, [1, 4, 8]), (1, [3, 6, 9])])
def test_the_lowest_and_highest_quantiles_of_a_group_are_its_own_extremes(share, expected, weights):
    values, groups = np.array([1.0, 3, 4, 6, 8, 9]), np.array([0, 0, 1, 1, 2, 2])
    assert group_quantiles(values, groups, 3, Fraction(share), weights).tolist() == expected


def test_rounding_in_a_long_sum_of_weights_does_not_move_the_median():
    for half in range(400, 420):
        weights = np.array([1e-9, 1e-9, *[0.1] * 2 * half, 1e-9, 1e-9])
        assert quantiles(np.arange(2.0 * half + 4), [Fraction(1, 2)], weights).tolist() == [half + 1.5]


def test_no_values_have_no_weight_and_two_have_a_variance():
    none, two = describe(np.zeros(0)), describe(np.array([1.0, 7]))
    assert (none.count, none.weight, none.total, two.variance) == (0, 0, 0, 18)


def test_less_than_one_subject_has_no_spread():
    values, weights = np.array([1.0, 1]), np.array([0.25, 0.25])
    assert np.isnan(describe(values, weights).variance)
    assert np.isnan(GroupStatistics(values, np.array([0, 0]), 1, weights).deviation()).all()


def test_analytic_totals_are_scaled_to_the_rows_and_an_empty_group_has_none():
    groups = GroupStatistics(
        np.array([2.0, 6, np.nan]), np.array([0, 0, 1]), 2, np.array([3.0, 1, 5]), analytic=True
    )
    with np.errstate(invalid="ignore"):
        assert groups.total().tolist() == [6, 0]


def test_one_value_out_of_range_spoils_a_groups_binomial_or_poisson_error():
    values = np.array([[0, 1, 1, 1], [0, 0.5, 0, 1], [-0.5, 3, 4, 5]])
    groups = GroupStatistics(values.ravel(), np.arange(12) // 4, 3)
    with np.errstate(invalid="ignore"):
        np.testing.assert_allclose(groups.binomial_error(), [(3 / 64) ** 0.5, np.nan, np.nan])
    np.testing.assert_allclose(groups.poisson_error(), [(3 / 16) ** 0.5, (3 / 32) ** 0.5, np.nan])


def test_frequency_weights_count_as_copies_of_their_rows():
    groups = GroupStatistics(np.array([2.0, 7, 5]), np.array([0, 0, 1]), 2, np.array([3.0, 2, 4]))
    assert [each().tolist() for each in (groups.count, groups.total, groups.mean)] == [
        [5, 4],
        [20, 20],
        [4, 5],
    ]
