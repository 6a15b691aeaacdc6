"""What a Dataset keeps track of as it changes: its order, whether it is saved, and what is unknown about it."""

from dataclasses import replace

import numpy as np
import pytest

from rocstata.data.by_groups import ByGroups
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.origin import Origin
from rocstata.data.variable import PredictionSource, Variable
from rocstata.errors import StataError
from rocstata.unknown import Cause, Unknown
from tests.running import dataset

CAUSE = Cause("mi")


def saved():
    data = dataset(a=[1, 2, 2], b=[6, 5, 4], c=[7, 8, 9])
    data.unsaved = False
    return data


def column(name, *values, **fields):
    return Variable(name, np.array(values, dtype=float), **fields)


@pytest.mark.parametrize("bounds", [[0, 3], [0, 1, 4, 6], [0, 2, 30, 31, 40]])
def test_each_row_is_bounded_by_its_group_and_a_row_outside_by_the_nearest(bounds):
    groups, count = ByGroups(("g",), np.array(bounds)), bounds[-1]
    for rows in [
        [],
        range(count),
        range(count + 1),
        [-1] * (count > 8),
        *([row] for row in range(count + 2)),
    ]:
        nearest = np.clip(rows, 0, count - 1)
        firsts, ends = groups.bounds_around(np.array(rows, dtype=int))
        assert firsts.tolist() == [max(bound for bound in bounds if bound <= row) for row in nearest]
        assert ends.tolist() == [min(bound for bound in bounds if bound > row) for row in nearest]


def test_an_empty_dataset_has_no_rows_and_nothing_to_save():
    data = Dataset()
    assert (data.row_count, data.unsaved, data.may_only_be_padded) == (0, False, False)


@pytest.mark.parametrize("count", [2, 4])
def test_a_column_must_be_as_long_as_the_first(count):
    with pytest.raises(ValueError, match=f"b has {count} rows, not 3"):
        dataset(a=[1, 2, 3], b=range(count))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.put(column("d", 1, 2, 3)),
        lambda data: data.drop("a"),
        lambda data: data.annotate("a", label="Age"),
    ],
)
def test_a_change_of_a_variable_is_unsaved(change):
    change(data := saved())
    assert data.unsaved


@pytest.mark.parametrize(("rows", "is_unsaved"), [([2, 0, 1], False), ([0, 1], True), ([0, 1, 2, 2], True)])
def test_another_number_of_rows_is_unsaved_but_another_order_is_not(rows, is_unsaved):
    data = saved()
    assert data.with_rows(np.array(rows)).unsaved == is_unsaved
    data.unsaved = True
    assert data.with_rows(np.array(rows)).unsaved


@pytest.mark.parametrize(
    ("rows", "keys"), [([0, 0, 2], ("c",)), ([0, 1], ("c",)), ([0, 2, 1], ()), ([2, 0], ())]
)
def test_rows_stay_sorted_unless_one_moves_before_another(rows, keys):
    assert saved().sorted(["c"]).with_rows(np.array(rows)).sorted_by == keys


def test_added_rows_end_the_sort_order():
    data = saved().sorted(["c"])
    assert (data.lengthened(3).sorted_by, data.lengthened(4).sorted_by) == (("c",), ())


@pytest.mark.parametrize("earlier", ["a", "c"])
def test_sorting_replaces_any_earlier_order(earlier):
    data = saved().sorted([earlier])
    assert not data.is_in_order(["b"])
    assert data.sorted(["b"])["b"].values.tolist() == [4, 5, 6]


@pytest.mark.parametrize(("key", "is_known"), [("a", False), ("b", True)])
def test_only_a_sort_without_ties_makes_the_order_known_again(key, is_known):
    (data := saved()).mark(Aspect.ORDER, CAUSE)
    assert (Aspect.ORDER not in data.sorted([key]).unknown) == is_known


@pytest.mark.parametrize("aspect", Aspect)
def test_a_doubt_about_the_rows_or_their_order_ends_the_sort_order(aspect):
    (data := saved().sorted(["c"])).mark(aspect, CAUSE)
    assert data.sorted_by == (() if aspect in (Aspect.ROWS, Aspect.ORDER) else ("c",))


def test_rows_are_in_order_only_by_variables_that_are_known():
    data = saved()
    data.mark_changed("c", CAUSE)
    assert [data.is_in_order([name]) for name in "abcd"] == [True, False, False, False]
    data.mark(Aspect.ORDER, CAUSE)
    assert not data.is_in_order(["a"])


def test_the_rows_and_the_doubts_about_them_go_with_the_last_variable():
    data = saved()
    for aspect in (Aspect.ROWS, Aspect.ORDER, Aspect.TIMING, Aspect.SAMPLE, Aspect.VALUE_LABELS):
        data.mark(aspect, CAUSE)
    data.keep([])
    assert (data.row_count, list(data.unknown)) == (0, [Aspect.VALUE_LABELS])


def test_rows_may_only_be_padded_until_another_line_may_have_changed_them():
    (data := saved()).mark_padded(CAUSE)
    for aspect in set(Aspect) - {Aspect.ROWS}:
        data.mark(aspect, CAUSE)
    assert data.may_only_be_padded
    data.mark(Aspect.ROWS, CAUSE)
    data.mark_padded(CAUSE)
    assert not data.may_only_be_padded


def test_an_abbreviation_follows_the_names():
    data = dataset(weight=[1])
    assert (data.is_abbreviation("we"), data.is_abbreviation("x")) == (True, False)
    data.add(column("week", 2))
    assert not data.is_abbreviation("we")


def test_what_predict_said_lasts_until_the_values_are_replaced():
    old, new = PredictionSource(from_survey=True), PredictionSource(informed_by="d")
    data = Dataset([column("p", 1, prediction=old)])
    data.put(replace(data["p"], label="Risk"))
    assert data["p"].prediction == old
    data.put(column("p", 2, prediction=new))
    assert data["p"].prediction == new
    data.put(replace(data["p"], values=np.ones(1)))
    assert data["p"].prediction is None


def test_a_value_label_knows_its_own_variables():
    data = Dataset([column(name, 1, value_label=f"{name}s") for name in "abc"])
    assert data.labelled_by("bs") == ["b"]


def test_a_label_that_we_lack_is_unknown_with_the_variable_of_its_name():
    data = saved()
    data.define_label("a", {1: "one"})
    data.mark_changed("a", CAUSE)
    data.mark_changed("b", CAUSE)
    assert (data.label_called("a"), data.label_called("c")) == ({1: "one"}, {})
    with pytest.raises(Unknown, match="value label b"):
        data.label_called("b")


@pytest.mark.parametrize("aspect", Aspect)
def test_reading_the_data_whole_needs_all_but_the_sample_and_the_file(aspect):
    (data := saved()).mark(aspect, CAUSE)
    if aspect in (Aspect.SAMPLE, Aspect.FILE):
        data.require_all()
    else:
        with pytest.raises(Unknown, match="may have been changed by mi"):
            data.require_all()


@pytest.mark.parametrize("name", ["a", "new", "new*"])
def test_reading_the_data_whole_needs_every_variable(name):
    (data := saved()).mark_made(name, CAUSE)
    with pytest.raises(Unknown) as raised:
        data.require_all()
    assert raised.value.what == f"variable {name}"


def with_possible_variables():
    """Stata may have variables that start with dose or z, which stand between `dz` and `late`."""
    data = dataset(Age=[1], beta=[2], dz=[3])
    data.mark_made("dose*x", CAUSE)
    data.add(column("late", 4))
    data.mark_made("z?", Cause("xi"))
    return data


def test_a_name_is_in_doubt_if_it_is_marked_or_fits_a_pattern():
    data = with_possible_variables()
    data.mark_made("new", Cause("egen"))
    assert data.names == ["Age", "beta", "dz", "late", "new"]
    doubts = [data.doubt_about(name) for name in ("dz", "new", "dose1x", "z1", "other")]
    assert doubts == [None, Cause("egen"), CAUSE, Cause("xi"), None]


@pytest.mark.parametrize("typed", ["_all", "*", "d*", "do", "dose1x", "z1", "beta-late", "d~z"])
def test_a_varlist_that_may_take_in_a_variable_of_statas_is_unknown(typed):
    with pytest.raises(Unknown):
        with_possible_variables().names_in(typed)


@pytest.mark.parametrize(
    ("typed", "names"), [("A*", "Age"), ("b*", "beta"), ("l*", "late"), ("Age-dz", "Age beta dz")]
)
def test_a_varlist_that_cannot_is_known(typed, names):
    assert with_possible_variables().names_in(typed) == names.split()


def test_a_variable_that_is_dropped_and_made_again_stands_after_the_possible_ones():
    data = with_possible_variables()
    data.drop("dz")
    data.add(column("dz", 3))
    assert data.names_in("Age-beta") == ["Age", "beta"]
    with pytest.raises(Unknown):
        data.names_in("Age-dz")


def test_only_a_range_needs_the_order_of_the_variables():
    (data := saved()).mark(Aspect.POSITIONS, CAUSE)
    assert data.names_in("a*") == ["a"]
    with pytest.raises(Unknown, match="order of the variables"):
        data.names_in("a-c")


def with_headings(is_tidied):
    data = dataset(crp=[1], max=[2], crpmax=[3], v4=[4], v5=[5])
    data.file_spellings = {"CRP": "crp", "crp max": "crpmax", "c*": "v4", "crpm ma": "v5"}
    data.origin = Origin(is_tidied=is_tidied)
    return data


@pytest.mark.parametrize(("is_tidied", "names"), [(True, "v4 v5"), (False, "crp crpmax crpmax max")])
def test_a_heading_wins_over_a_varlist_unless_stata_read_the_file(is_tidied, names):
    assert with_headings(is_tidied).names_in("c* crpm ma") == names.split()


def test_where_one_variable_is_wanted_several_words_are_a_heading():
    data = with_headings(is_tidied=False)
    assert data.names_in("crp max") == ["crp", "max"]
    assert data.variable("crp max").name == "crpmax"
    assert data.without_heading("c*") == "c*"


def test_a_name_that_is_no_variable_is_not_read_as_an_operator():
    with pytest.raises(KeyError):
        saved()["d"]
    with pytest.raises(StataError, match="time variable not set"):
        saved().varlist("L.a")
