import itertools

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rocstata.core.categories import Categories, equal_width_groups
from rocstata.core.roc.binormal import binormal_indices
from rocstata.core.roc.rating_differences import DifferencedRatingModel
from rocstata.core.roc.rating_model import RatingModel


@st.composite
def tables_and_parameters(draw):
    cells = draw(st.lists(st.tuples(st.integers(1, 30), st.integers(0, 30)), min_size=3, max_size=7))
    gaps = draw(st.lists(st.floats(0.1, 0.7), min_size=len(cells) - 1, max_size=len(cells) - 1))
    theta = np.append([draw(st.floats(-2, 2)), draw(st.floats(0.5, 2))], np.cumsum(gaps) - 1.2)
    return Categories(np.arange(len(cells)), *np.array(cells, dtype=float).T), theta


def by_moving_each_pair(value, theta, widths):
    moves, here = np.diag(widths), value(theta)
    gradient = np.array([value(theta + move) - value(theta - move) for move in moves]) / (2 * widths)
    bends = [value(theta + move) + value(theta - move) - 2 * here for move in moves]
    hessian = np.diag(bends)
    for i, k in itertools.permutations(range(len(theta)), 2):
        both = value(theta + moves[i] + moves[k]) + value(theta - moves[i] - moves[k]) - 2 * here
        hessian[i, k] = (both - bends[i] - bends[k]) / 2
    return gradient, hessian / np.outer(widths, widths)


@given(tables_and_parameters())
def test_differences_taken_together_equal_those_taken_one_by_one(drawn):
    table, theta = drawn
    model = DifferencedRatingModel(table)
    gradient, hessian = model.derivatives(theta)
    if model.widths.any():
        slow_gradient, slow_hessian = by_moving_each_pair(model.value, theta, model.widths)
        rounding = 1e-14 * abs(model.value(theta))
        assert np.abs((gradient - slow_gradient) * model.widths).max() < rounding
        assert np.abs((hessian - slow_hessian) * np.outer(model.widths, model.widths)).max() < rounding
    assert gradient == approx(RatingModel(table).derivatives(theta)[0], abs=1e-2)


@given(tables_and_parameters())
def test_exact_derivatives_against_differences(drawn):
    table, theta = drawn
    model = RatingModel(table)
    gradient, hessian = model.derivatives(theta)
    slow_gradient, slow_hessian = by_moving_each_pair(model.value, theta, np.full(len(theta), 1e-4))
    assert gradient == approx(slow_gradient, abs=1e-3)
    assert hessian == approx(slow_hessian, rel=1e-4, abs=1e-2)
    assert np.einsum("gk,gkp->p", model.counts, model.scores(theta)) == approx(gradient, abs=1e-8)


@given(st.floats(-3, 3), st.floats(0.2, 3))
def test_derivatives_of_the_indices(a, b):
    theta = np.array([a, b])
    slopes = [
        binormal_indices(theta + h).values - binormal_indices(theta - h).values for h in 1e-6 * np.eye(2)
    ]
    assert binormal_indices(theta).jacobian == approx(np.array(slopes).T / 2e-6, abs=1e-6)


@given(st.lists(st.integers(-30, 30), min_size=2), st.integers(3, 12))
def test_groups_against_stepping_through_the_edges(tenths, count):
    values = np.array(tenths) / 10

    def group(value):
        edge = values.min()
        for number in range(1, count):
            edge += (values.max() - values.min()) / count
            if value <= edge:
                return number
        return count

    assert equal_width_groups(values, count).tolist() == [group(value) for value in values]
