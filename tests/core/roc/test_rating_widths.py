"""The steps of rocfit's numerical derivatives, against a literal search for one parameter at a time."""

import math

import numpy as np
import pytest
from scipy.interpolate import lagrange

from rocstata.core.categories import Categories
from rocstata.core.roc.rating_differences import DifferencedRatingModel
from rocstata.core.roc.rating_model import RatingModel

HANLEY = Categories(np.arange(5.0), np.array([33.0, 6, 6, 11, 2]), np.array([3.0, 2, 2, 11, 33]))
TOP = np.array([1.656782, 0.713002, 0.169768, 0.463215, 0.766860, 1.797938])
PLACES = {
    "the top": TOP,
    "just above the top": TOP + 3e-4,
    "just below the top": TOP - 3e-4,
    "near the top": TOP * [1.001, 0.998, 1.004, 0.999, 1.0005, 1.002],
    "a slope and a bend that cancel": np.array([1.6566, 0.713, 0.1698, 0.4634, 0.7669, 1.7978]),
    "others that cancel": np.array([1.6569, 0.7131, 0.1701, 0.4634, 0.7666, 1.7973]),
    "a step that must be halved": np.array([1.658, 0.7142, 0.1705, 0.4638, 0.7656, 1.7968]),
    "cuts a hair apart": np.array([1.6, 0.7, 0.2, 0.7, 0.700036, 1.8]),
    "parameters of zero": np.array([0, 1, -0.4, 0, 0.3, 0.9]),
    "tiny parameters": np.array([1e-5, 0.6, -0.4, 2e-3, 0.3, 1.5]),
    "cuts that nearly meet": np.array([1.6, 0.7, 0.2, 0.7, 0.70002, 1.8]),
    "far from the top": np.array([-2, 2.5, -1.5, -0.2, 1.1, 1.3]),
}


@pytest.fixture(autouse=True)
def steps_may_cross_a_cut():
    with np.errstate(all="ignore"):
        yield


def searched(theta, index, scale):
    """The width of one parameter's step, and the scale that gave it. It is 0 if the search goes round in circles."""
    value, tried = RatingModel(HANLEY).value, [(0, 0)]
    for _ in range(60):
        width = float(np.float32(scale * 1e-4 * (abs(theta[index]) + 1e-4)))
        share = abs(value(theta - width * np.eye(len(theta))[index]) / value(theta) - 1)
        if 1e-8 <= share <= 1e-7:
            return width, scale
        if not math.isfinite(share):
            scale /= 2
            continue
        tried.append((share * 1e8, scale))
        guess = lagrange(*zip(*tried[-3:], strict=True))(5.5) if share >= 1e-10 else math.nan
        low, high, otherwise = (scale, math.inf, 2 * scale) if share < 1e-8 else (0, scale, scale / 2)
        scale = guess if low < guess < high else otherwise
    return 0, 1


@pytest.mark.parametrize("place", PLACES)
def test_each_step_is_searched_for_from_where_the_last_search_ended(place):
    model, scales = DifferencedRatingModel(HANLEY), np.ones(6)
    for theta in (PLACES[place], TOP + 1e-3):
        model.derivatives(theta)
        widths, scales = np.transpose([searched(theta, index, scale) for index, scale in enumerate(scales)])
        if not widths.all():
            widths, scales = np.zeros(6), np.ones(6)
        # Extrapolating from a tiny change in the likelihood magnifies its rounding error.
        np.testing.assert_allclose(model.widths, widths, rtol=5e-3)


@pytest.mark.parametrize("place", PLACES)
def test_a_second_difference_that_would_be_mostly_noise_gives_way_to_the_exact_derivative(place):
    model, theta = DifferencedRatingModel(HANLEY), PLACES[place]
    found, exact = model.derivatives(theta)[1], RatingModel(HANLEY).derivatives(theta)[1]
    reach = model.widths * np.sqrt(np.abs(exact.diagonal()))
    is_noise = np.outer(reach, reach) / abs(model.value(theta)) < 3e-9
    np.testing.assert_array_equal((found == exact)[exact != 0], is_noise[exact != 0])


def test_a_search_that_fails_leaves_no_trace_in_the_next():
    model, fresh = DifferencedRatingModel(HANLEY), DifferencedRatingModel(HANLEY)
    model.derivatives(PLACES["far from the top"])
    model.derivatives(TOP[[0, 1, 3, 2, 4, 5]])  # cuts out of order
    assert model.widths.tolist() == fresh.widths.tolist() == [0] * 6
    for each in (model, fresh):
        each.derivatives(TOP)
    assert model.widths.tolist() == fresh.widths.tolist()


def test_a_cut_that_changes_nothing_leaves_only_the_exact_derivatives():
    table = Categories(np.arange(5.0), np.array([9.0, 0, 0, 5, 2]), np.array([3.0, 0, 0, 4, 8]))
    model = DifferencedRatingModel(table)
    for found, exact in zip(model.derivatives(TOP), RatingModel(table).derivatives(TOP), strict=True):
        np.testing.assert_array_equal(found, exact)
    assert not model.widths.any()


@pytest.mark.parametrize("place", ["cuts that nearly meet", "cuts a hair apart"])
def test_a_step_that_crosses_the_next_cut_is_halved(place):
    model = DifferencedRatingModel(HANLEY)
    model.derivatives(PLACES[place])
    assert model.widths[4] == pytest.approx(searched(PLACES[place], 4, 1)[0], rel=1e-5, abs=0)
