"""Binormal and empirical curves at their corners, at their steps, and where rounding could move them."""

import numpy as np
import pytest
from scipy import stats

from rocstata.core.roc import binormal
from rocstata.core.roc.area_comparison import pairwise_differences
from rocstata.core.roc.curve_parts import (
    Curves,
    RankedSubjects,
    partial_areas,
    sensitivities_at,
    standardized,
)

INTERCEPTS, SLOPES = np.array([1.3, -0.4]), np.array([0.7, 0.0])


@pytest.mark.parametrize("rate", [0.0, 1.0])
def test_every_binormal_curve_passes_through_the_corners(rate):
    assert np.array(binormal.roc(INTERCEPTS, SLOPES, np.array(rate))).tolist() == [[rate] * 2, [0, 0], [0, 0]]


def test_a_missing_binormal_curve_has_no_corners():
    assert np.isnan(binormal.roc(np.array([np.nan]), np.array([1.0]), np.array([0.0, 1.0])).value).all()


@pytest.mark.parametrize(("limit", "points"), [(0.3, 4), (1.0, 6), (1.0, 50)])
def test_a_binormal_partial_area_is_a_sum_of_trapezoids(limit, points):
    heights = stats.norm.cdf(1.3 + 0.7 * stats.norm.ppf(np.arange(points) * (limit / (points - 1))))
    expected = (heights[:-1] + heights[1:]).mean() / 2 * limit
    assert binormal.partial_area(INTERCEPTS, SLOPES, np.array(limit), points).value[0] == pytest.approx(
        expected
    )


@pytest.mark.parametrize("scale", [1e-9, 1e-3, 50])
def test_a_variance_counts_as_rounding_error_only_beside_those_of_the_two_areas(scale):
    for share, expected in ((5e-12, 0), (2e-11, 4e-11 * scale)):
        covariance = scale * np.array([[1, 1 - share], [1 - share, 1]])
        assert pairwise_differences(np.zeros(2), covariance)[2] == pytest.approx([expected], rel=1e-3, abs=0)


def test_a_curve_has_a_point_for_each_value_and_one_for_none():
    ranked = RankedSubjects(np.array([True, False, True, False]), np.array([5.0, 5, 9, 1]))
    assert np.array(ranked.curves(np.array([[1, 2, 3, 4]]))).tolist() == [[[0, 0, 2, 6]], [[0, 3, 4, 4]]]


def test_the_height_across_a_tie_of_one_control_is_on_a_straight_line():
    curves = Curves(np.array([[0.0, 1, 4], [0, 3, 4]]), np.array([[0.0, 6, 10], [0, 3, 10]]))
    expected = [[0, 0.3, 0.6, 0.8, 1], [0, 0.05, 0.1, 0.25, 1]]
    np.testing.assert_allclose(sensitivities_at(curves, np.array([0, 0.125, 0.25, 0.625, 1])), expected)


def test_a_rate_that_rounding_leaves_short_of_a_step_is_at_its_very_top():
    curves = Curves(np.array([[0.0, 29, 29, 30, 100]]), np.array([[0.0, 0, 1, 8, 8]]))
    assert 0.29 * 100 < 29
    assert sensitivities_at(curves, np.array([0.29 - 1e-12, 0.29])).tolist() == [[0, 0.125]]


def test_a_partial_area_is_over_false_positive_rates_unless_it_is_over_sensitivities():
    curves = Curves(np.array([[0.0, 1, 4]]), np.array([[0.0, 3, 4]]))
    assert partial_areas(curves, 0, 0.25) == pytest.approx([3 / 32])
    assert partial_areas(curves, 0, 0.25, over_sensitivity=True) == pytest.approx([23 / 96])
    assert standardized(np.array([1 / 32, 1 / 4]), 0, 0.25) == pytest.approx([0.5, 1])
    assert standardized(np.array([7 / 32, 1 / 4]), 0, 0.25, over_sensitivity=True) == pytest.approx([0.5, 1])
