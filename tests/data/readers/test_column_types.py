"""Whether a column of a text file becomes numbers, with which decimal mark, and in which storage type."""

import pytest

from rocstata.data.missing import MISSING
from tests.data.readers.checking import refused
from tests.data.readers.test_delimited import column


@pytest.mark.parametrize("option", ["string_columns", "numeric_columns"])
@pytest.mark.parametrize("number", [0, 3])
def test_a_column_number_outside_the_file_is_refused(read, option, number):
    error = refused(read, column(1, 2), **{option: (number,)})
    assert (error.code, error.message[-40:]) == (125, " is out of range: the file has 2 columns")


def test_a_forced_column_that_could_be_read_two_ways_is_refused(read):
    error = refused(read, "d;y\n0;1,234\n1;none\n", numeric_columns=(2,))
    assert (error.message, error.code) == ("column y is ambiguous", 610)


@pytest.mark.parametrize(
    ("others", "decimal", "expected"),
    [
        ("1", None, [1.5, MISSING, MISSING, MISSING]),
        ("1", ".", [1.5, MISSING, MISSING, MISSING]),
        ("1", ",", [MISSING, 2.5, MISSING, MISSING]),
    ],
)
def test_a_forced_column_with_both_marks_keeps_the_numbers_of_one(read, others, decimal, expected):
    text = "d;y\n" + "".join(f"{others};{cell}\n" for cell in ("1.5", "2,5", "none", "1e999"))
    assert read(text, numeric_columns=(2,), decimal=decimal)["y"].values.tolist() == expected


def test_a_forced_column_follows_the_decimal_commas_of_the_opening_rows(read):
    text = "d;y\n" + "0;2,5\n" * 200 + "1;1.5\n"
    assert read(text, numeric_columns=(2,))["y"].values[-2:].tolist() == [2.5, MISSING]


@pytest.mark.parametrize(("heading", "named"), [("CA 19-9", "CA 19-9"), ("", "v2")])
def test_the_first_infinite_cell_is_named_with_its_heading(read, heading, named):
    error = refused(read, f"d,{heading}\n0,1\n1,1e999\n1,2e999\n", header=1)
    assert error.message == (
        f'"1e999" in row 2 (line 3 of the file), column {named}, is infinite or too large to store'
    )
    assert error.code == 610


@pytest.mark.parametrize("delimiter", ["\t", "|"])
def test_a_point_before_three_digits_is_decimal_unless_commas_are_likely(read, delimiter):
    assert read(column("1.125", "2.250", delimiter=delimiter))["y"].values.tolist() == [1.125, 2.25]


@pytest.mark.parametrize("delimiter", ["\t", ";", "|"])
def test_columns_may_differ_in_their_mark_if_commas_are_not_the_delimiter(read, delimiter):
    data = read("x y\n0.5 1,5\n1.5 2,5\n".replace(" ", delimiter), delimiter=delimiter)
    assert (data["x"].values.tolist(), data["y"].values.tolist()) == ([0.5, 1.5], [1.5, 2.5])


@pytest.mark.parametrize(
    ("cell", "readings"),
    [("1,234", "1234 or 1.234"), ("1.234", "1.234 or 1234"), ("-1,234", "-1234 or -1.234")],
)
def test_a_file_with_both_marks_does_not_settle_a_doubtful_cell(read, cell, readings):
    variable = read(f"a;b;y\n0.5;0,5;7\n1.5;1,5;{cell}\n")["y"]
    assert variable.is_string
    assert f'"{cell}" in row 2 (line 3 of the file) could be {readings};' in variable.reading_note


@pytest.mark.parametrize(("length", "shown"), [(40, "x" * 40), (41, "x" * 40 + "...")])
def test_a_note_quotes_forty_characters_of_a_cell(read, length, shown):
    assert f'"{shown}" in row 3' in read(column(1, 2, "x" * length))["y"].reading_note


@pytest.mark.parametrize(
    ("cells", "storage"),
    [
        (["0.1", "-0.1", "0.7", "-0.7"], "float"),
        (["0.5", "16777216"], "float"),
        (["0.5", "16777217"], "double"),  # float would round it down
        (["0.5", "16777219"], "double"),  # and this one up
        (["4294967296", "1"], "double"),
        (["0.5", repr(2.0**126)], "float"),
        (["0.5", repr(2.0**127)], "double"),
        (["0.5", repr(-(2.0**127))], "double"),
        (["0.5", "1e-40"], "double"),
        (["0.5", repr(2.0**-126 * (1 + 2.0**-30))], "float"),  # it rounds to the smallest full float
    ],
)
def test_decimals_are_floats_unless_that_would_lose_more_than_digits(read, cells, storage):
    assert read(column(*cells))["y"].storage == storage


@pytest.mark.parametrize(
    ("cells", "tied"),
    [
        (["0.5", "9.0000001", "9.0000002", "9.5"], "9.0000001 and 9.0000002"),
        (["0.5", "-900000.01", "-900000.02"], "-900000.02 and -900000.01"),
        (["0.00001", "-900000.01", "-900000.02"], "-900000.02 and -900000.01"),
        (["-0.5", "900000.01", "900000.02"], "900000.01 and 900000.02"),
        ([f"0.000976562{digit}" for digit in range(5, 10)], "0.000976562"),  # seven digits are too many
        (["0.123456789", "0.123456789", "0.223456789"], ""),
    ],
)
def test_a_note_names_the_first_two_values_that_float_makes_equal(read, cells, tied):
    note = read(column(*cells))["y"].reading_note
    assert f"made ties ({tied}" in note if tied else not note
