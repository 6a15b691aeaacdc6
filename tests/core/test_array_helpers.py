"""Distributions, grouping and small algebra at their edges, against SciPy and NumPy."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rocstata.core.bordered import Bordered, entry_places, from_entries
from rocstata.core.categories import Categories, merged_by_quantiles
from rocstata.core.distributions import chi2_tail, normal_quantile
from rocstata.core.grouping import ascending_order, group_codes, group_has
from rocstata.core.linear_algebra import sweep_inverse


def test_the_chi_squared_tail_is_scipy_s_and_never_above_1():
    statistics = [-1, 0, 1e-9, 1e-4, 0.01, 0.5, 7, 90, math.inf]
    for df in range(1, 30):
        tails = [chi2_tail(each, df) for each in statistics]
        assert tails == approx(stats.chi2.sf(statistics, df), rel=1e-12, abs=0)
        assert max(chi2_tail(each / 50, df) for each in range(50)) == 1
    assert math.isnan(chi2_tail(3, 0)) and math.isnan(chi2_tail(3, -1))


def test_the_normal_quantile_is_missing_outside_0_to_1():
    found = [normal_quantile(p) for p in (-0.5, 0, 1, 1.5)]
    assert found == approx([math.nan, -math.inf, math.inf, math.nan], nan_ok=True)


@pytest.mark.parametrize("count", [4, 5, 7])
def test_sorting_by_more_combinations_than_an_integer_can_number(count):
    random = np.random.default_rng(count)
    columns = [np.tile(random.permutation(10_000), 2) for _ in range(count)]
    expected = np.lexsort(columns[::-1])
    assert (ascending_order(columns, 20_000) == expected).all()
    assert (group_codes(columns, 20_000)[expected] == np.arange(20_000) // 2).all()


@pytest.mark.parametrize(
    "values",
    [[-0.5, -0.25, -1, 0], [0.5, 0.25, 1, 0], [1e15, 0, 3], [1e19, 1e19], [-1e19, -1e19], [2, -math.inf, 1]],
)
def test_groups_are_numbered_in_the_order_of_any_numbers(values):
    expected = [sorted(set(values)).index(each) for each in values]
    assert group_codes([np.array(values, dtype=float)], len(values)).tolist() == expected


def test_one_marked_row_marks_its_group():
    marked = np.array([0, 0, 1, 1, 1], dtype=bool)
    assert group_has(np.array([0, 1, 0, 2, 2]), marked).tolist() == [True, False, True, True, True]


def test_a_stack_of_stacks_of_matrices_is_inverted_one_by_one():
    columns = np.random.default_rng(0).normal(size=(2, 5, 3, 8))
    matrices = columns @ columns.swapaxes(-1, -2)
    assert sweep_inverse(matrices)[0] == approx(np.linalg.inv(matrices))


def test_each_eigenvalue_of_a_bordered_matrix_is_counted_as_the_bound_passes_it():
    entries = np.random.default_rng(2).normal(size=len(entry_places(6)[0]))
    entries[:6] = 1, -1, 1, 1, -1, 1
    matrix = from_entries(entries, 6)
    for place, eigenvalue in enumerate(np.linalg.eigvalsh(matrix)):
        counts = [Bordered(matrix).eigenvalues_below(eigenvalue + each) for each in (-1e-6, 1e-6)]
        assert counts == [place, place + 1]


def test_an_eigenvalue_at_the_bound_is_not_below_it():
    matrix = np.eye(4)
    matrix[0, 1] = matrix[1, 0] = 1
    assert Bordered(matrix).eigenvalues_below(0) == 0


def test_quantile_groups_of_a_table_are_numbered_as_by_xtile():
    # The quartiles of 1, 2, 2, 2, 2, 3, 4, 5 are 2, 2 and 3.5, so the second group is empty.
    table = Categories(np.arange(1.0, 6), np.array([1.0, 3, 0, 1, 0]), np.array([0.0, 1, 1, 0, 1]))
    merged = merged_by_quantiles(table, 4)
    assert merged.values.tolist() == [1, 3, 4]
    assert (merged.controls.tolist(), merged.cases.tolist()) == ([4, 0, 1], [1, 1, 1])
    assert merged_by_quantiles(table, 8).values.tolist() == [1, 2, 6, 7, 8]
