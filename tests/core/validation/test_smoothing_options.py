"""The options of lowess, and the edges of the smoothers."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import logit

from rocstata.core.validation.lowess import Smoothing, lowess, running_line

X, Y = np.random.default_rng(3).random((2, 23))


def test_lowess_fits_weighted_lines_to_four_fifths_of_the_rows_unless_told_otherwise():
    expected = lowess(X, Y, 0.8, means=False, weighted=True)
    assert Smoothing().of(X, Y) == approx(expected)
    assert lowess(X, Y, 0.8) == approx(expected)


@pytest.mark.parametrize(
    ("asked", "used"), [(-0.5, 0.8), (0, 0.8), (0.01, 0.01), (0.99, 0.99), (1, 0.8), (1.5, 0.8)]
)
def test_a_bandwidth_outside_0_to_1_becomes_the_usual_one(asked, used):
    assert Smoothing(asked).share == used


def test_adjusting_rescales_the_smooth_to_the_mean_of_y():
    plain = Smoothing().of(X, Y)
    assert Smoothing(adjusted=True).of(X, Y) == approx(plain * Y.mean() / plain.mean())
    assert not Smoothing(adjusted=True).of(X, 0 * Y).any()


def test_log_odds_replace_what_is_nearly_certain_by_one_row_in_all():
    y = np.array([-0.2, 0.00009, 0.00011, 0.3, 0.99989, 0.99991, 1.2])
    smooth = Smoothing(0.01, as_log_odds=True).of(np.arange(7.0), y)  # each window is one row
    assert smooth == approx(logit([1 / 7, 1 / 7, 0.00011, 0.3, 0.99989, 6 / 7, 6 / 7]))


def test_a_window_of_one_row_leaves_y_as_it_is_and_the_unit_of_x_does_not_matter():
    assert lowess(X, Y, 0.01, means=True, weighted=False) == approx(Y)
    assert lowess(X, Y, 0.5) == approx(lowess(1000 * X, Y, 0.5))


@pytest.mark.parametrize("origin", [0, 1e9])
def test_a_running_line_over_all_the_rows_is_least_squares(origin):
    _, smooth, errors = running_line(origin + np.array([0.0, 0, 1]), np.array([0.0, 1, 2]), 2)
    assert smooth == approx([0.5, 2])
    assert errors**2 == approx([0.5 / 2, 0.5])
