"""Controls that hardly vary, and the size of the regression that fits a curve."""

import numpy as np
import pytest
from scipy import stats

from rocstata import limits
from rocstata.core.models.maximizer import Convergence
from rocstata.core.roc.placements import Marker, Placements
from rocstata.core.roc.roc_glm import ControlPoints, CurveRegression, FixedPoints
from rocstata.errors import StataError

RANDOM = np.random.default_rng(2)
IS_CASE = np.arange(60) % 2 == 1
Y, X = RANDOM.normal(size=60) + IS_CASE, RANDOM.integers(0, 3, (60, 8)).astype(float)
PLACEMENTS = Placements(Marker(Y, IS_CASE, np.arange(60)))
POINTS = np.array([0.2, 0.4, 0.7])


def test_a_replicate_of_one_control_drawn_again_and_again_places_nobody():
    placements = Placements(Marker(Y, IS_CASE, np.arange(60), normal=True))
    counts = np.vstack([times * np.eye(60, dtype=int)[~IS_CASE] + IS_CASE for times in (3, 7)])
    assert np.isnan(placements(counts).percentiles).all()


def test_controls_that_differ_in_their_sixth_digit_still_have_a_spread():
    values = np.array([0, 0, 0, 1, 1 + 2e-6, 1 + 3e-6])
    placements = Placements(Marker(values, np.arange(6) == 5, np.arange(6), normal=True))
    assert placements(np.array([[0, 0, 0, 1, 1, 1]])).percentiles[0] == pytest.approx(
        stats.norm.cdf(2**0.5), abs=1e-4
    )


@pytest.mark.parametrize(("covariates", "per_row"), [(0, 1), (3, 1), (4, 2), (8, 3)])
def test_a_replicate_claims_more_room_for_every_four_covariates(covariates, per_row):
    marker = Marker(Y, IS_CASE, np.arange(60), covariates=X[:, :covariates] if covariates else None)
    assert Placements(marker).cells == 60 * per_row


def regression(intercept_columns, slope_columns):
    covariates = X[:, intercept_columns], X[:, slope_columns]
    return CurveRegression(PLACEMENTS, FixedPoints(POINTS, PLACEMENTS), *covariates, "probit", Convergence())


def test_a_slope_covariate_multiplies_the_quantile_of_the_rate():
    rates = PLACEMENTS.sample_rates()[IS_CASE]
    records = np.array(
        [
            (x[0], stats.norm.ppf(point), x[1] * stats.norm.ppf(point), 1, 1 if rate <= point else -1)
            for rate, x in zip(rates, X[IS_CASE], strict=True)
            for point in POINTS
        ]
    )
    signed = records[:, :4] * records[:, 4:]
    index = signed @ regression([0], [1])(np.ones((1, 60), dtype=np.int8)).coefficients[0]
    assert signed.T @ (stats.norm.pdf(index) / stats.norm.cdf(index)) == pytest.approx(np.zeros(4), abs=1e-4)


def test_the_limit_on_a_curves_regression_counts_patterns_times_points_times_terms(monkeypatch):
    # Three patterns, each with a cell beyond its three points; two covariates, the quantile and the constant.
    monkeypatch.setattr(limits, "FIT_RECORDS", limits.FIT_RECORDS._replace(most=3 * 4 * 4))
    regression([0], [0])
    monkeypatch.setattr(limits, "FIT_RECORDS", limits.FIT_RECORDS._replace(most=3 * 4 * 4 - 1))
    with pytest.raises(StataError, match="too many covariate patterns"):
        regression([0], [0])


def test_a_control_whose_rate_is_zero_or_one_is_no_fitting_point():
    values = np.array([-1.0, 0, 1] * 20 + [-500, 500, 0.5])
    is_case = np.arange(63) == 62
    placements = Placements(Marker(values, is_case, np.arange(63), normal=True), with_controls=True)
    points, placed = ControlPoints(np.zeros(63, dtype=int), placements), placements.in_sample()
    # As if the two far controls lay beyond the reach of double precision.
    placed = placed._replace(percentiles=placed.percentiles.round(6))
    located = points.locate(np.array([[0.5]]), placed)
    assert located.rates[0, [0, -1]].tolist() == [0, 1]
    assert located.in_use.tolist() == [[False, True, True, True, False]]


@pytest.mark.parametrize("normal", [False, True])
def test_constant_controls_place_nobody_after_adjusting_for_a_covariate(normal):
    marker = Marker(np.where(IS_CASE, Y, 0), IS_CASE, np.arange(60), normal, covariates=X[:, :1])
    with np.errstate(all="ignore"):
        assert np.isnan(Placements(marker).in_sample().percentiles).all()
