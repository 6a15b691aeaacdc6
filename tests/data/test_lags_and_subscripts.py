"""Reading a variable in other rows: subscripts, and the lags, leads and differences of declared data."""

from math import nan

import numpy as np
import pytest

from rocstata.data.by_groups import ByGroups
from rocstata.data.missing import MISSING
from rocstata.data.subscripts import inside, values_at
from rocstata.data.time_series import Declaration, Timeline, declaration_in
from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.mark.parametrize("rows", [[], [0, 1], [-1, 0], [0, 2], [1, 3], [-2, 1, 5]])
@pytest.mark.parametrize(
    ("values", "blank"),
    [(np.array([5.0, 6.0]), MISSING), (np.array([5, 6]), -1), (np.array(["a", "b"], dtype=object), "")],
)
def test_a_row_outside_the_data_is_blank(values, blank, rows):
    expected = [values[row] if row in (0, 1) else blank for row in rows]
    assert values_at(values, np.array(rows, dtype=int)).tolist() == expected


def test_a_row_outside_its_group_is_no_row():
    assert inside(np.arange(7), 2, 4).tolist() == [-1, -1, 2, 3, -1, -1, -1]


@pytest.mark.parametrize("rows", [[0], [9], [10], [39], [0, 9, 10, 11, 39]])
def test_few_rows_and_many_find_the_same_groups(rows):
    firsts, ends = ByGroups(("g",), np.array([0, 10, 40])).bounds_around(np.array(rows))
    assert list(zip(firsts, ends, strict=True)) == [(0, 10) if row < 10 else (10, 40) for row in rows]


@pytest.mark.parametrize(
    ("subscript", "expected"),
    [
        ("_n - 1.5", [None, None, 1, 4]),
        ("_n + 1.5", [4, 9, 16, None]),
        ("_n + 2", [9, 16, None, None]),
        ("_n + 1e30", [None] * 4),
        ("_n - 1e30", [None] * 4),
        ("_n * 1e30", [None] * 4),
        ("-_n", [None] * 4),
    ],
)
def test_a_subscript_is_cut_to_a_whole_number_and_may_be_far_outside_the_data(subscript, expected):
    do = DoFile(dataset(x=[1, 4, 9, 16]))
    do(f"generate y = x[{subscript}]")
    assert do.column("y") == expected


def declared(panel="", **columns):
    """Data whose settings came with their file, and so were not checked by tsset."""
    data = dataset(**columns)
    data.characteristics = {"_TStvar": "t", "_TSpanel": panel}
    return data


@pytest.mark.parametrize("key", ["_TSpanel", "iis"])
def test_either_characteristic_names_the_panel(key):
    assert declaration_in({key: "id", "_TStvar": "t"}) == Declaration("id", "t", 1)


@pytest.mark.parametrize(
    ("text", "delta"), [("+1.4997000000000X+01a", 86_400_000), ("+1.0000000000000X-001", 0.5), ("7", 7)]
)
def test_the_period_is_read_from_hexadecimal(text, delta):
    assert declaration_in({"_TSdelta": text}).delta == delta


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (declared("id", id=["a", "b"], t=[1, 2]), 109),
        (declared("id", id=[1, 2], t=["a", "b"]), 109),
        (declared(t=[2, 1]), 5),
        (declared(t=[1, 2, 3, 3]), 451),
        (declared("id", t=[1, 2]), 111),
    ],
)
def test_settings_that_do_not_fit_the_data_allow_no_lags(data, code):
    with pytest.raises(StataError) as raised:
        Timeline(data)
    assert raised.value.code == code


def test_a_row_without_a_panel_or_a_time_has_no_neighbours():
    timeline = Timeline(declared("id", id=[1, 1, 1, 1, nan, nan, nan], t=[1, 2, nan, nan, 1, 2, 2]))
    assert timeline.rows_before(1).tolist() == [-1, 0, -1, -1, -1, -1, -1]


def test_the_last_row_has_no_lead():
    assert Timeline(declared(t=[1, 2, 4, 5])).rows_before(-1).tolist() == [1, -1, 3, -1]


def test_a_difference_of_a_seasonal_difference():
    do = DoFile(declared(t=[1, 2, 3, 4, 5], x=[1, 8, 27, 64, 125]))
    do("generate y = DS2.x")
    assert do.column("y") == [None, None, None, (64 - 8) - (27 - 1), (125 - 27) - (64 - 8)]


def test_a_lag_keeps_the_type_and_labels_of_its_variable_but_a_difference_does_not():
    do = DoFile(declared(t=[1, 2]))
    do("generate byte x = t\nlabel values x grade\nformat x %3.0f")
    lag, difference = do.context.data.varlist("L.x D.x")
    assert (lag.storage, lag.value_label, lag.format) == ("byte", "grade", "%3.0f")
    assert (difference.storage, difference.value_label, difference.format) == ("double", "", "%10.0g")


@pytest.mark.parametrize("line", ["list L.s", "generate y = L.s"])
def test_a_string_has_no_lag(line):
    assert DoFile(declared(t=[1, 2], s=["a", "b"])).error(line).code == 109


def test_the_settings_follow_renamed_variables_and_leave_nothing_when_cleared():
    do = DoFile(dataset(id=[1, 1], t=[1, 2]))
    do("xtset id t\nrename id patient\nrename t visit")
    held = do.context.data.characteristics
    assert [held[key] for key in ("_TSpanel", "iis", "_TStvar", "tis")] == ["patient"] * 2 + ["visit"] * 2
    do("xtset, clear")
    assert do.context.data.characteristics == {}
