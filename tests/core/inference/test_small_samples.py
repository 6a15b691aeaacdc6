"""Tests and intervals in the smallest samples that have them, against SciPy."""

import math

import numpy as np
import pytest
from scipy import stats

from rocstata.core.inference.means import MeanEstimate, Moments, combined, t_test
from rocstata.core.inference.proportions import proportion_limits


def test_two_values_have_a_deviation_and_one_or_none_have_no_squares():
    none, one, two = (Moments.of(np.array([1.0, 7])[:size]) for size in range(3))
    assert two == pytest.approx((2, 4, 18**0.5))
    assert [none.squares, one.squares, two.squares] == pytest.approx([0, 0, 18])
    assert combined(two, one) == pytest.approx((3, 3, 12**0.5))


@pytest.mark.parametrize("t", [-3, -0.4, 0, 0.4])
def test_the_one_sided_p_values_are_the_tails_of_t(t):
    expected = t, stats.t.cdf(t, 5), 2 * stats.t.sf(abs(t), 5), stats.t.sf(t, 5)
    assert t_test(MeanEstimate(1 + 2 * t, 2, 5), 1) == pytest.approx(expected)


@pytest.mark.parametrize("successes", range(8))
def test_approximate_limits_of_a_proportion_stay_between_zero_and_one(successes):
    z = stats.norm.ppf(0.975)
    for method, added in (("wald", 0), ("agresti", z * z)):
        share = (successes + added / 2) / (7 + added)
        margin = z * math.sqrt(share * (1 - share) / (7 + added))
        expected = np.clip([share - margin, share + margin], 0, 1)
        assert proportion_limits(successes, 7, 95, method) == pytest.approx(expected)


def test_wilsons_limits_reach_a_proportion_of_zero_or_one_exactly():
    for trials in range(1, 60):
        assert proportion_limits(0, trials, 95, "wilson")[0] == 0
        assert proportion_limits(trials, trials, 95, "wilson")[1] == 1


def test_a_mean_is_tested_against_zero_by_default():
    assert t_test(MeanEstimate(3, 2, 5)).t == 1.5
