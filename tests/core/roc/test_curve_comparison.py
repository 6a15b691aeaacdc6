"""The area between two curves, and the p-value of a permutation test, worked by hand."""

import numpy as np
import pytest

from rocstata.core.roc.venkatraman import CurveComparison, CurveData, p_value
from rocstata.core.sampling.generators import MersenneTwister64


def curve(ranked):
    """The curve of cases (x) and controls (o), listed from the highest value down."""
    return CurveData(np.array([each == "x" for each in ranked]), -np.arange(float(len(ranked))))


def test_curves_that_cross_along_their_sides_enclose_an_area_on_each_side():
    diagonal = CurveData(np.array([True, False]), np.zeros(2))
    # The steps rise to a third, run right across the diagonal, and rise again: two triangles.
    assert CurveComparison(curve("xoxx"), diagonal, paired=False).area == pytest.approx(1 / 18 + 2 / 9)


@pytest.mark.parametrize("permutations", [3, 4])
def test_the_data_count_as_one_of_the_permutations_and_a_tie_within_rounding_reaches_them(permutations):
    areas = np.array([[0.3, 0.3 - 1e-12], [0.3, 0.3 - 1e-9], [0.2, 0.25], [0.3, 0.1]])
    assert p_value(areas[:permutations]) == 3 / (1 + permutations)


def test_a_permutation_of_large_groups_keeps_each_ones_cases():
    design = CurveComparison(curve("xoo" * 400), curve("xxo" * 333), paired=False).design
    counts = design.counts(design.draw(MersenneTwister64(1), 3))
    assert counts[:, :, :1200].sum(axis=2).tolist() == [[400, 400]] * 3


def test_the_second_group_is_dealt_the_cases_and_the_controls_with_the_lowest_draws():
    design = CurveComparison(curve("xo" * 300), curve("xo" * 301), paired=False).design
    draws = design.draw(MersenneTwister64(1), 20)
    is_case, ranked = np.arange(1202) % 2 == 0, draws.copy()
    for members in (is_case, ~is_case):
        exchanging = draws[:, 1, members]
        ranked[:, 1, members] = exchanging > np.sort(exchanging)[:, [300]]
    np.testing.assert_array_equal(design.counts(draws), design.counts(ranked))


@pytest.mark.parametrize(("toss", "is_exchanged"), [(0.4999, True), (0.5, False)])
def test_paired_markers_change_places_on_a_toss_under_a_half(toss, is_exchanged):
    first = curve("xxoo")
    design = CurveComparison(first, first._replace(marker=-first.marker), paired=True).design
    observed, permuted = design.counts(np.full((1, 3, 8), toss))[0].tolist()
    assert observed == [1, 1, 0, 0, 0, 0, 1, 1]
    assert permuted == (observed[4:] + observed[:4] if is_exchanged else observed)
