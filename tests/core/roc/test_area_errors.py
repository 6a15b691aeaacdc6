"""An area's standard errors and limits where they stop being defined, or leave the range from 0 to 1."""

import math

import numpy as np
import pytest
from scipy import stats

from rocstata.core.categories import Categories
from rocstata.core.roc.lorenz import lorenz_curve
from rocstata.core.roc.trapezoid import (
    bamber_error,
    empirical_curve,
    exact_limits,
    hanley_error,
    normal_estimate,
    pair_count,
)


def table_of(controls, cases):
    return Categories(np.arange(float(len(cases))), np.array(controls, float), np.array(cases, float))


def test_fewer_than_two_observations_make_no_pair():
    np.testing.assert_array_equal([pair_count(size) for size in (0, 1, 2, 5)], [math.nan, math.nan, 2, 20])


def test_a_variance_that_rounding_leaves_below_zero_is_zero():
    assert bamber_error(table_of([3, 0], [0, 4]), 1 + 1e-9) == 0


@pytest.mark.parametrize(("area", "cut"), [(0.9, (0.704, 1)), (0.1, (0, 0.296))])
def test_normal_limits_are_cut_to_the_range_of_an_area_unless_told_not_to(area, cut):
    assert normal_estimate(9, area, 0.1, 95)[3:] == pytest.approx(cut, abs=1e-5)
    assert normal_estimate(9, area, 0.1, 95, cut=False)[3:] == pytest.approx(
        stats.norm.interval(0.95, area, 0.1)
    )


def test_exact_limits_against_scipy():
    expected = [stats.binomtest(successes, 6).proportion_ci(0.9) for successes in range(7)]
    np.testing.assert_allclose(np.transpose(exact_limits(np.arange(7.0), 6, 90)), expected, atol=1e-10)


def test_normal_limits_stand_in_where_an_older_scipy_gives_no_exact_ones(monkeypatch):
    monkeypatch.setattr("scipy.special.betaincinv", lambda a, b, tail: np.full(np.shape(a), np.nan))
    lower, upper = exact_limits(np.array([0, 3e15, 1e16]), 1e16, 95)
    margin = stats.norm.ppf(0.975) * math.sqrt(0.3 * 0.7 / 1e16)
    assert lower.tolist() == pytest.approx([0, 0.3 - margin, 1], abs=1e-15)
    assert upper.tolist() == pytest.approx([0, 0.3 + margin, 1], abs=1e-15)


def test_the_curve_and_hanleys_error_pass_through_floats_unless_they_are_exact():
    table = table_of([33, 6, 6, 11, 2], [3, 2, 2, 11, 33])
    assert empirical_curve(table).area == pytest.approx(0.8931710673, abs=1e-10)
    assert empirical_curve(table, exact=True).area == pytest.approx(0.8931710615, abs=1e-10)
    assert 0 < abs(hanley_error(table, 0.89) - hanley_error(table, 0.89, exact=True)) < 1e-7


def test_statas_lorenz_curve_of_groups_that_share_no_value_is_only_the_origin():
    curve = lorenz_curve(table_of([3, 0], [0, 4]), exact=False)
    assert (curve.controls.tolist(), curve.cases.tolist(), curve.gini) == ([0], [0], 0)
    assert math.isnan(curve.pietra)
