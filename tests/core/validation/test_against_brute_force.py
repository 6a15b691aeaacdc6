"""The fast smoothers and the recalibration fits, beside the plain computations that they stand for."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import expit

from rocstata.core.categories import tabulate, tabulate_rows
from rocstata.core.validation.calibration_curve import calibration_errors, observed_risks
from rocstata.core.validation.lowess import lowess, running_line
from rocstata.core.validation.outcomes import Sampling
from rocstata.core.validation.recalibration import calibration_in_the_large, calibration_slope

POINTS = st.lists(st.tuples(st.integers(-6, 6), st.integers(-3, 3)), min_size=1, max_size=40)


def line_weights(x, at, weights):
    """What each y contributes to the weighted least-squares line at a point."""
    weights, offsets = weights / weights.sum(), x - at
    centre = weights @ offsets
    variance = weights @ (offsets - centre) ** 2
    return weights * (1 - centre * (offsets - centre) / variance) if np.ptp(x[weights > 0]) else weights


def lowess_row_by_row(x, y, bandwidth, means=False, weighted=True):
    order, half = np.argsort(x, kind="stable"), max(math.floor((len(x) * bandwidth - 0.5) / 2), 0)
    smooth = np.empty(len(x))
    for place, row in enumerate(order):
        window = order[max(place - half, 0) : place + half + 1]
        distances = np.abs(x[window] - x[row])
        weights = (1 - (distances / (1.0001 * distances.max() or 1)) ** 3) ** (3 * weighted)
        shares = weights / weights.sum() if means else line_weights(x[window], x[row], weights)
        smooth[row] = shares @ y[window]
    return smooth


@settings(max_examples=150)
@given(POINTS, st.sampled_from([0.05, 0.3, 0.8, 0.99]), st.booleans(), st.booleans())
def test_lowess_with_ties(points, bandwidth, means, weighted):
    x, y = np.array(points, dtype=float).T
    expected = lowess_row_by_row(x, y, bandwidth, means, weighted)
    assert lowess(x, y, bandwidth, means=means, weighted=weighted) == approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    "spread",
    [
        lambda z: z,
        lambda z: 1e9 + z,
        lambda z: np.exp(3 * z),
        lambda z: np.exp(40 * z),
        lambda z: np.append(z[1:], 1e4),
    ],
    ids=["normal", "far from 0", "skewed", "many magnitudes", "outlier"],
)
@pytest.mark.parametrize("bandwidth", [0.1, 0.8])
def test_lowess_keeps_its_digits(spread, bandwidth):
    z, noise = np.random.RandomState(1).normal(size=(2, 400))
    x, y = spread(z), np.sin(z) + noise
    assert lowess(x, y, bandwidth) == approx(lowess_row_by_row(x, y, bandwidth), abs=1e-7)


@pytest.mark.parametrize("span", [0.3, 1])
def test_the_running_line(span):
    x, y = np.random.RandomState(2).random_sample((2, 50))
    at, smooth, errors = running_line(x, y, span)
    y, half = y[np.argsort(x)], {0.3: 7, 1: 25}[span]
    for row in range(50):
        window = slice(max(row - half, 0), row + half + 1)
        shares = line_weights(at[window], at[row], np.ones(len(y[window])))
        variance = ((y - smooth)[window] ** 2).sum() / (len(shares) - 2)
        assert (smooth[row], errors[row]) == approx(
            (shares @ y[window], math.sqrt(variance * shares @ shares))
        )


def test_the_running_line_does_not_depend_on_the_order_of_tied_rows():
    x, y = np.repeat([0.1, 0.2, 0.4, 0.7], 5), np.random.RandomState(3).random_sample(20)
    assert running_line(x, y, 0.4)[1] == approx(running_line(x[::-1], y[::-1], 0.4)[1])


def loess_weights(x, at):
    distances = np.abs(x - at)
    reach = np.sort(distances)[math.ceil(0.75 * len(x)) - 1]
    return line_weights(x, at, np.clip(1 - (distances / reach) ** 3, 0, 1) ** 3)


def test_binning_hardly_moves_the_calibration_curve():
    random = np.random.RandomState(4)
    risks = random.beta(1, 12, 30_000)
    y, at = random.random_sample(len(risks)) < risks**0.8, np.linspace(0.002, 0.35, 12)
    expected = [loess_weights(risks, each) @ y for each in at]
    assert observed_risks(tabulate(y, risks), at) == approx(expected, abs=3e-4)


def test_the_band_is_the_sandwich_of_the_smoother():
    random = np.random.RandomState(5)
    risks, clusters = random.random_sample(80), np.arange(80) // 4
    y, at = random.random_sample(80) < risks, np.array([0.2, 0.7])
    residuals = y - np.array([loess_weights(risks, each) @ y for each in risks])
    parts = np.array([loess_weights(risks, each) * residuals for each in at])
    table, category = tabulate_rows(y, risks, None)
    errors = calibration_errors(table, category, y, Sampling(np.ones(80)), at)
    assert errors == approx(np.linalg.norm(parts, axis=1))
    errors = calibration_errors(table, category, y, Sampling(np.ones(80), clusters=clusters), at)
    assert errors == approx(np.linalg.norm(parts.reshape(2, 20, 4).sum(axis=2), axis=1) * math.sqrt(20 / 19))


def test_a_risk_that_most_rows_share_gets_their_rate():
    risks, y = np.repeat([0.1, 0.6], [16, 4]), np.arange(20) % 4 == 0
    assert observed_risks(tabulate(y, risks), np.array([0.1, 0.12])) == approx([0.25, 0.25])


@pytest.mark.parametrize(
    ("shift", "scale"), [(0, 1), (0, -1), (0, 1e-6), (0, 150), (-600, 1), (30, 0.01), (7, 3.5)]
)
def test_the_recalibration_fits_reach_their_maximum_from_afar(shift, scale):
    random = np.random.RandomState(6)
    z = random.normal(size=200)
    y, index = random.random_sample(200) < expit(z - 1), shift + scale * z
    slope = calibration_slope(tabulate(y, index))
    assert slope.estimate * scale == approx(calibration_slope(tabulate(y, z)).estimate, rel=1e-8)
    intercept = calibration_in_the_large(tabulate(y, index)).estimate
    assert expit(intercept + index).sum() == approx(y.sum(), abs=1e-8)
