"""The notes about the file behind an analysis: codes for missing values, a case weight, a footer, an empty sample."""

from contextlib import suppress
from math import nan

import pytest

from rocstata.data.file_notes import source_name
from rocstata.data.origin import Origin
from rocstata.errors import StataError
from tests.running import Lab, dataset

CODES = [-9, -77, -88, -98, -99, -888, -999, -9999, -99999, 99, 888, 999, 9999, 99999]


def notes(line, origin, file_kind="", **columns):
    """The notes of a line, which may fail."""
    lab = Lab(dataset(**columns))
    lab.context.data.origin, lab.context.data.file_kind = origin, file_kind
    with suppress(StataError):
        lab(*line.split("\n"))
    return [note.removeprefix("note: ") for note in lab.notes if note.startswith("note: ")]


def code_notes(y, line="roctab d y", is_tidied=True, file_kind=""):
    return notes(line, Origin(is_tidied=is_tidied), file_kind, d=[row % 2 for row in range(len(y))], y=y)


def code_note(code, rows="1 row"):
    return (
        f"y is {code} in {rows}, far from its other values, and was used so; "
        f"if that is a code for a missing value, add --missing {code}"
    )


@pytest.mark.parametrize("code", CODES)
def test_a_usual_code_far_from_the_other_values_is_noted(code):
    assert code_notes([0, 1, 2, 3, 4, code]) == [code_note(code)]


def test_the_note_counts_the_rows_with_the_code():
    assert code_notes([1, 2, 3, 4, 5, *[999] * 6]) == [code_note(999, "6 rows")]


@pytest.mark.parametrize(
    ("y", "is_noted"),
    [
        ([1, 2, 3, 4, 99], False),
        ([1, 2, 3, 4, 19.7, 99], True),
        ([1, 2, 3, 4, 19.8, 99], False),
        ([1, 2, 3, 4, 30, 99], False),
        ([-0.5, 2, 3, 4, 5, -99], False),
        ([1, 2, 3, 4, 5, 998], False),
    ],
)
def test_a_code_needs_five_other_values_that_are_far_from_it(y, is_noted):
    assert bool(code_notes(y)) == is_noted


def test_a_code_outside_the_sample_is_not_noted():
    assert code_notes([1, 2, 3, 4, 5, 99], "roctab d y in 1/5") == []


@pytest.mark.parametrize(("file_kind", "is_noted"), [("", False), ("dta", False), ("sav", True)])
def test_codes_are_not_looked_for_in_statas_own_data(file_kind, is_noted):
    assert bool(code_notes([1, 2, 3, 4, 5, 99], is_tidied=False, file_kind=file_kind)) == is_noted


def test_codes_are_looked_for_only_in_the_variables_that_follow_an_outcome():
    y = [1, 2, 3, 4, 5, 99]
    assert code_notes(y, "correlate d y") == code_notes(y, "roctab y d") == []
    assert code_notes([*y, 7], "generate t = _n\ntsset t\nlogit d L.y") == []


@pytest.mark.parametrize(
    ("line", "weights", "remedy"),
    [
        ("roctab d y", [1, 2, 1, 1], "add [fw=w] to use it"),
        ("roctab d y", [0, 1, 1, 1], "add [fw=w] to use it"),
        ("rocfit d y", [1, 1.5, 1, 1], "it would be [pw=w], which this command does not take"),
        ("logit d y", [1, 1.5, 1, 1], "add [pw=w] to use it"),
        ("roctab d y", [1, 1, 1, 1], None),
        ("roctab d y in 2/4", [2, 1, 1, 1], None),
        ("roctab d y [fw=w]", [1, 2, 1, 1], None),
        ("roctab d y", ["a", "b", "c", "d"], None),
    ],
)
def test_a_case_weight_that_is_not_used_is_noted(line, weights, remedy):
    expected = [f"the file names w as its case weight, but each row counts once here; {remedy}"]
    found = notes(line, Origin(case_weight="w"), d=[0, 1, 0, 1], y=[1, 2, 3, 4], w=weights)
    assert [note for note in found if "case weight" in note] == (expected if remedy else [])


@pytest.mark.parametrize(
    ("line", "is_noted"),
    [
        ("roctab d y", True),
        ("roctab d y in 1/4", True),
        ("roctab d y in 1/3", False),
        ("sort y\nroctab d y in 1/3", True),
        ("drop in 1\nroctab d y", False),
        ("expand 2\nroctab d y", False),
    ],
)
def test_a_footer_is_noted_if_its_rows_may_be_in_the_sample(line, is_noted):
    origin = Origin(row_count=5, footer_start=3, footer_note="a total")
    assert notes(line, origin, d=[0, 1, 0, 1, 1], y=[1, 2, 3, 4, 5]) == ["a total"] * is_noted


APART = "no row has both d and y: 2 have only d, and 1 only y; put each subject's values on one row"


def test_an_outcome_and_a_marker_in_different_rows_are_noted_before_statas_error():
    columns = {"d": [0, 1, nan], "y": [nan, nan, 3]}
    assert notes("roctab d y", Origin(), **columns) == [APART]
    (note,) = notes("roctab d y", Origin(), id=[1, 2, 1], **columns, z=[1, 2, 3])
    assert note.startswith(f"{APART}; to take the first values of each id, add --first ")
    assert "collapse (firstnm) d y, by(id)" in note


@pytest.mark.parametrize(
    ("line", "d", "y"),
    [
        ("roctab d y", [nan, nan], [1, 2]),
        ("roctab d y", [0, 1], [nan, nan]),
        ("roctab d y if 0", [0, 1], [1, 2]),
    ],
)
def test_a_sample_that_is_empty_for_a_plainer_reason_gets_no_note(line, d, y):
    assert notes(line, Origin(), d=d, y=y) == []


def test_only_a_file_that_was_read_without_rows_is_said_to_have_none():
    assert notes("roctab d y", Origin(row_count=0), d=[], y=[]) == ["the file has headings but no rows"]
    assert notes("roctab d y", Origin(row_count=2), d=[], y=[]) == []
    assert notes("roctab d y if 0", Origin(row_count=2), d=[0, 1], y=[1, 2]) == []


def test_a_variable_that_a_flag_made_is_called_by_the_name_of_its_source():
    data = dataset(y=[1], neg_y=[1], case_y=[1], neg_z=[1])
    data.file_spellings = {"Case y": "case_y"}
    assert [source_name(name, data) for name in data.names] == ["y", "y", "case_y", "neg_z"]
