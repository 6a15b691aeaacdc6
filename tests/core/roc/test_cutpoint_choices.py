"""Which cutpoints a criterion chooses, in tables small enough to work by hand."""

import numpy as np
import pytest

from rocstata.core.categories import Categories
from rocstata.core.roc.cutpoints import chosen_cutpoints, first_choices
from rocstata.core.roc.optimism import optimism_statistic
from rocstata.core.roc.thresholds import counts_at_thresholds


def table_of(controls, cases):
    return Categories(np.arange(float(len(cases))), np.array(controls, float), np.array(cases, float))


@pytest.mark.parametrize(("criterion", "optimum"), [("youden", 0.3), ("liu", 0.42), ("nearest", 0.5)])
def test_the_optimum_is_the_criterions_value_at_the_cutpoint(criterion, optimum):
    chosen = chosen_cutpoints(table_of([6, 4], [3, 7]), criterion)
    assert (chosen.values.tolist(), chosen.optimum) == ([1], pytest.approx(optimum))


@pytest.mark.parametrize(("of_controls", "of_cases"), [(1, 1), (0.3, 1), (1, 0.3), (0.7, 0.3)])
def test_a_tie_survives_weights_that_are_not_whole_in_either_group(of_controls, of_cases):
    table = table_of(of_controls * np.array([3, 2, 1]), of_cases * np.array([1, 2, 3]))
    assert chosen_cutpoints(table, "youden").values.tolist() == [1, 2]


@pytest.mark.parametrize("extra", [0, 1])
def test_whole_counts_break_a_tie_that_is_too_close_for_floating_point(extra):
    # The middle value has n of 3n + 1 cases, and n + 1 of 3n + 4 controls: the shares differ by 1/(9n²).
    n = 2 * 10**7 + extra
    table = table_of([2 * n + 2, n + 1, 1], [1, n, 2 * n])
    assert chosen_cutpoints(table, "youden").values.tolist() == [2]


@pytest.mark.parametrize(
    ("relation", "cases", "controls"),
    [
        (">=", [7, 6, 4], [9, 4, 1]),
        (">", [6, 4, 0], [4, 1, 0]),
        ("<=", [1, 3, 7], [5, 8, 9]),
        ("<", [0, 1, 3], [0, 5, 8]),
    ],
)
def test_the_counts_at_each_threshold_by_its_relation(relation, cases, controls):
    expected = [cases, 7 - np.array(cases), controls, 9 - np.array(controls)]
    np.testing.assert_array_equal(counts_at_thresholds(table_of([5, 3, 1], [1, 2, 4]), relation), expected)


def test_a_replicate_without_a_control_has_no_optimism_in_either_rate():
    statistic = optimism_statistic(
        np.arange(4) > 1, np.array([1.0, 3, 2, 4]), np.arange(4), "sensitivity", 0.5
    )
    with np.errstate(invalid="ignore"):
        found = statistic.compute(np.array([[0, 0, 2, 2], [2, 0, 2, 0]]))
    np.testing.assert_array_equal(found, [[np.nan, np.nan], [0, 0.5]])


@pytest.mark.parametrize("criterion", ["youden", "liu", "nearest"])
def test_a_replicate_takes_the_lowest_of_its_tied_cutpoints(criterion):
    sensitivity, specificity = np.array([[1, 0.8, 0.6, 0.1]]), np.array([[0, 0.6, 0.8, 0.9]])
    chosen, exists = first_choices(sensitivity, specificity, np.ones((1, 4), dtype=bool), criterion, None)
    assert (chosen.tolist(), exists.tolist()) == ([1], [True])


def test_a_replicate_measures_the_distance_from_the_top_left_corner():
    sensitivity, specificity = np.array([[1, 0.9, 0.7, 0.2]]), np.array([[0, 0.52, 0.7, 1]])
    assert first_choices(sensitivity, specificity, np.ones((1, 4), dtype=bool), "nearest", None)[0] == [2]
