"""One column: the widths and formats of strings, the limits of floats, and the rows that informed a score."""

from pathlib import Path

import numpy as np
import pytest

from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.readers.read import read_dataset
from rocstata.data.storage_types import exact_storage, promoted, type_name
from rocstata.data.variable import PredictionSource, Variable, as_bytes, as_stored, needed_width, wide_enough
from tests.interpreter.running import DoFile
from tests.running import dataset


def texts(*values):
    return np.array(values, dtype=object)


@pytest.mark.parametrize(
    ("declared", "length", "expected"),
    [
        ("", 0, ("str1", "%9s")),
        ("str", 10, ("str10", "%10s")),
        ("", 2045, ("str2045", "%2045s")),
        ("", 2046, ("strL", "%9s")),
        ("str2045", 1, ("str2045", "%2045s")),
        ("strL", 1, ("strL", "%9s")),
    ],
)
def test_the_type_and_format_of_a_new_string(declared, length, expected):
    do = DoFile(dataset(x=[1]))
    do(f'generate {declared} s = "a" * {length}')
    assert (type_name(do.context.data["s"]), do.context.data["s"].format) == expected


def test_no_string_is_narrower_than_one_byte():
    assert [needed_width(each) for each in (texts(), texts(""), texts("é", "a"))] == [1, 1, 2]


@pytest.mark.parametrize(
    ("width", "before", "after"),
    [(0, "%30s", "%30s"), (12, "%30s", "%30s"), (11, "%30s", "%12s"), (11, "%-30s", "%-12s")],
)
def test_a_format_changes_only_when_a_string_outgrows_its_width(width, before, after):
    widened = wide_enough(Variable("s", texts("a" * 12), "str", display_format=before, width=width))
    assert (widened.width, widened.format) == (12, after)


def test_half_of_a_surrogate_pair_has_no_bytes_and_becomes_a_question_mark():
    assert (as_bytes("a\ud83d"), as_bytes("a\udcff")) == (b"a?", b"a\xff")


LARGEST_FLOAT = 2.0**127 - 2.0**103


def test_a_float_ends_below_two_to_the_127():
    values = np.array([LARGEST_FLOAT, -LARGEST_FLOAT, 2.0**127, -(2.0**127), 3e38])
    assert as_stored(values, "float").tolist() == [LARGEST_FLOAT, -LARGEST_FLOAT, *[MISSING] * 3]
    assert [promoted("float", values[[row]]) for row in range(5)] == ["float"] * 2 + ["double"] * 3


@pytest.mark.parametrize(("text", "storage"), [("1.18e-38", "float"), ("1.17e-38", "double")])
def test_a_number_is_read_as_a_float_only_where_floats_have_all_their_digits(text, storage):
    Path("a.csv").write_text(f"x,y\n{text},1\n")
    assert read_dataset("a.csv")["x"].storage == storage


@pytest.mark.parametrize(
    ("declared", "size", "display_format"),
    [
        ("byte", 1, "%8.0g"),
        ("int", 2, "%8.0g"),
        ("long", 4, "%12.0g"),
        ("float", 4, "%9.0g"),
        ("double", 8, "%10.0g"),
        ("strL", 8, "%9s"),
    ],
)
def test_each_type_has_its_size_and_default_format(declared, size, display_format):
    do = DoFile()
    blank = '""' if declared == "strL" else "."
    do(f"set obs 1\ngenerate {declared} x = {blank}\ndescribe")
    assert (do.context.r.scalars["width"], do.context.data["x"].format) == (size, display_format)


@pytest.mark.parametrize("length", [80, 81])
def test_a_label_is_cut_at_80_characters(length):
    do = DoFile(dataset(x=[1]))
    printed = do(f'label variable x "{"a" * length}"')
    assert (len(do.context.data["x"].label), "truncated" in printed) == (80, length > 80)


@pytest.mark.parametrize("storage", ["byte", "float", "double"])
def test_every_type_keeps_a_lettered_missing_value_but_no_infinity(storage):
    values = np.array([MISSING_VALUES[".b"], np.inf, -np.inf, np.nan])
    assert as_stored(values, storage).tolist() == [MISSING_VALUES[".b"], *[MISSING] * 3]


def test_a_missing_value_needs_no_wider_type():
    assert exact_storage(np.array([1, MISSING_VALUES[".a"]])) == "byte"


@pytest.mark.parametrize(("storage", "wider"), [("byte", "float"), ("int", "float"), ("long", "double")])
def test_a_negative_fraction_widens_an_integer_type(storage, wider):
    assert promoted(storage, np.array([-0.5])) == wider


FIRST_OF_THREE = np.array([True, False, False])


@pytest.mark.parametrize(
    ("informing", "outcome", "rows", "expected"),
    [
        (FIRST_OF_THREE, "ill", [1, 1, 0], True),
        (FIRST_OF_THREE, "ill", [0, 1, 1], False),
        (FIRST_OF_THREE, "dead", [1, 1, 0], False),
        (FIRST_OF_THREE, "well", [1, 1, 0], False),
        (FIRST_OF_THREE, "ill", [0, 1], True),
        (FIRST_OF_THREE, "ill", [0, 1, 1, 1], True),
        (None, "ill", [0, 1, 1], True),
    ],
)
def test_a_score_is_informed_by_its_outcome_unless_the_rows_are_known_to_be_others(
    informing, outcome, rows, expected
):
    source = PredictionSource(informed_by="ill", informing_rows=informing)
    assert source.is_informed_by(outcome, np.array(rows, dtype=bool)) == expected


@pytest.mark.parametrize(("row_count", "place"), [(3, 2), (2, 0), (4, 0)])
def test_the_informing_rows_move_with_the_values_while_they_match_in_number(row_count, place):
    score = Variable("p", np.zeros(row_count), prediction=PredictionSource(informing_rows=FIRST_OF_THREE))
    assert np.flatnonzero(score.with_rows(np.flip).prediction.informing_rows).tolist() == [place]
