"""Sample sizes and power where a variance vanishes, or where any study would do."""

import math

import pytest
from scipy import stats

from rocstata.core.roc.sample_sizes import AreaTest, exponential_variance, two_area_test


def test_a_power_that_any_study_has_needs_no_cases():
    assert AreaTest(0.1, 0.2, 0.3).cases_needed(0.4, 0.1) == 0


@pytest.mark.parametrize(("tail", "cases", "power"), [(0.025, 96, 0), (0.025, 97, 1), (0.5, 0, 0)])
def test_without_variance_a_study_rejects_always_or_never(tail, cases, power):
    assert 96 < (stats.norm.ppf(0.975) * 0.5 / 0.1) ** 2 < 97
    assert AreaTest(0.1, 0.25, 0).power(tail, cases) == power


@pytest.mark.parametrize("area", [0.05, 0.3, 0.8])
def test_the_exponential_variance_is_that_of_the_placements(area):
    # A case's placement follows a beta distribution, and so does a control's.
    odds = area / (1 - area)
    expected = stats.beta(1 / odds, 1).var() + stats.beta(odds, 1).var() / 3
    assert exponential_variance(area, 3) == pytest.approx(expected)


def test_rounding_never_makes_a_variance_negative():
    assert min(exponential_variance(1 - step * 2**-53, 0.01) for step in range(200)) == 0


def test_perfectly_correlated_areas_that_are_equal_have_a_difference_without_variance():
    areas = [0.7 + step * 1e-15 for step in range(200)]
    variances = [
        two_area_test(0.7, (0.7, each), 1, 2, exponential_variance).alternative_variance for each in areas
    ]
    assert min(variances) == 0 and math.fsum(variances) < 1e-13
