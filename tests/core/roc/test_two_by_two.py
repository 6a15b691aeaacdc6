"""The measures of a 2×2 table, against their definitions."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from rocstata.core.roc.accuracy import TwoByTwo, cornfield_odds_ratio, with_limits_from_test

WIDE = stats.norm.ppf(0.975)


def test_a_table_is_a_marker_of_zeros_and_ones():
    table = TwoByTwo(12, 5, 7, 20).as_categories()
    assert [each.tolist() for each in (table.values, table.controls, table.cases)] == [
        [0, 1],
        [20, 7],
        [5, 12],
    ]


def test_a_weak_association_still_has_limits_from_its_test():
    chi = math.sqrt(stats.chi2_contingency([[6, 5], [7, 8]], correction=False).statistic * 25 / 26)
    assert chi < 1
    found = with_limits_from_test(1.2, TwoByTwo(6, 5, 7, 8), 95)
    assert found == pytest.approx([1.2, 1.2 ** (1 - WIDE / chi), 1.2 ** (1 + WIDE / chi)])


def test_a_ratio_that_is_missing_has_no_limits_from_a_test():
    assert np.isnan(with_limits_from_test(math.nan, TwoByTwo(6, 5, 0, 8), 95)).all()


def moved(cells, shift):
    return np.array(cells) + shift * np.array([1, -1, -1, 1])


def cross_ratio(cells):
    return cells[0] * cells[3] / (cells[1] * cells[2])


@pytest.mark.parametrize("level", [20, 95, 99.99])
@pytest.mark.parametrize("cells", [(12, 5, 7, 20), (2, 30, 9, 1), (40, 1, 3, 25), (900, 4000, 3000, 7000)])
def test_cornfields_exact_limits_lie_z_standard_errors_away(cells, level):
    a, b, c, d = cells
    _, *limits = cornfield_odds_ratio(TwoByTwo(*cells), level, exact=True)
    for ratio, z in zip(limits, stats.norm.interval(level / 100), strict=True):
        shifts = np.roots([1 - ratio, a + d + ratio * (b + c), a * d - ratio * b * c])
        (shift,) = (each for each in shifts if moved(cells, each).min() > 0)
        assert shift * math.sqrt((1 / moved(cells, shift)).sum()) == pytest.approx(z, rel=1e-9)


def searched_limit(cells, z):
    """Iterate until the shift moves by under .001, starting one count further out whenever a cell is emptied."""
    for start in range(int(max(cells)) + 1):
        shift, previous = math.copysign(start, z), math.inf
        while (table := moved(cells, shift)).min() > 0:
            if abs(shift - previous) < 0.001:
                return cross_ratio(table)
            shift, previous = z / math.sqrt((1 / table).sum()), shift
    return math.nan


def test_the_search_for_cornfields_limits_in_small_tables():
    for cells in itertools.product((0, 2, 3, 9), (1, 4, 30), (0, 2, 5), (3, 40)):
        expected = [searched_limit(cells, z) for z in (-WIDE, WIDE)]
        np.testing.assert_allclose(cornfield_odds_ratio(TwoByTwo(*cells), 95)[1:], expected, rtol=1e-10)
