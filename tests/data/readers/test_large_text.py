"""pandas, which reads large text files, against the csv module and Python's float, which read small ones."""

import csv
import io
from decimal import Decimal
from unittest import mock

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rocstata.data.readers import delimited, large_text
from rocstata.errors import StataError
from tests.data.readers.test_delimited import EXPECTED, SAME_TABLE, column, values

WORDS = ["", "NA", "nan", "-nan", "inf", "TRUE", "false", ".a", "#N/A", "#REF!", " 1", "1 ", "1d2", "\xa0"]
NUMBER_LIKE = st.one_of(
    st.text("0123456789.,-+eE _", max_size=8),
    st.builds(
        "{}{}{}".format, st.integers(-(10**20), 10**20), st.sampled_from([".", ",", ""]), st.integers(0)
    ),
    st.floats().map(repr),
    st.sampled_from(WORDS),
)


def as_large():
    return mock.patch.object(delimited, "_LARGE_FILE_BYTES", 0)


def outcome(read, text, **options):
    try:
        data = read(text, **options)
        return [(each.name, each.storage, each.values.tolist(), each.reading_note) for each in data]
    except StataError as error:
        return error.args


def assert_same_either_way(read, text, **options):
    small = outcome(read, text, **options)
    # With one first row, later cells are left to pandas.
    with (
        as_large(),
        mock.patch.object(large_text, "FIRST_ROWS", 1),
        mock.patch("rocstata.data.readers.columns.FIRST_ROWS", 1),
    ):
        assert outcome(read, text, **options) == small


@pytest.mark.parametrize("variant", SAME_TABLE)
def test_a_variant_gives_the_clean_table(read, variant):
    with as_large():
        assert values(read(SAME_TABLE[variant])) == EXPECTED


@settings(max_examples=150)
@given(st.lists(NUMBER_LIKE, min_size=1, max_size=3), st.sampled_from([".", ",", None]))
@example(["9007199254740993", "1.5"], ".")
@example(["0." + "0" * 22 + "1", "-0", "1e-400"], ".")
@example(["1" * 257], ".")
@example(["-nan"], ".")
def test_numbers_are_the_same(read, cells, mark):
    assert_same_either_way(
        read, column("1", *cells, delimiter=";"), decimal=mark, as_double=True, delimiter=";"
    )


@settings(max_examples=150)
@given(st.lists(st.text('a1 ,,"\né\t', max_size=7), max_size=4))
@example(['5" a,6" b,c'])
@example(["1", "1,2,3"])
@example(['"a"a"a", "1"', " ,", '"""",a"a"'])
@example(['"a', "", '1",2'])
def test_cells_and_refusals_are_the_same(read, lines):
    assert_same_either_way(read, "\n".join(["a,b", "1,2", *lines]), delimiter=",", header=1)


@settings(max_examples=60)
@given(
    st.lists(st.lists(st.text('ab1 ,;"\né', max_size=5), min_size=2, max_size=2), max_size=4),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_reading_undoes_the_csv_modules_writing(read, rows, delimiter, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows([["a", "b"], *rows])
    filled = [[cell.strip() for cell in row] for row in rows if "".join(row).strip()]
    with as_large():
        found = values(
            read(text.getvalue(), kind="delimited", delimiter=delimiter, header=1, string_columns="all")
        )
    assert found == {"a": [row[0] for row in filled], "b": [row[1] for row in filled]}


@pytest.mark.parametrize("large_bytes", [0, 10**9], ids=["pandas", "csv"])
def test_decimals_are_correctly_rounded_at_any_length_and_beside_a_tie(read, monkeypatch, large_bytes):
    monkeypatch.setattr(delimited, "_LARGE_FILE_BYTES", large_bytes)
    numbers = np.random.default_rng(2).lognormal(0, 5, 1000) * np.resize([1, -1], 1000)
    cells = [f"{number:.{digits}f}" for number in numbers for digits in (1, 4, 9, 13, 15, 17, 20)]
    starts = np.random.default_rng(3).uniform(1, 2, 300) * 2.0 ** np.resize(np.arange(-3, 57), 300)
    ties = [(Decimal(low) + Decimal(np.nextafter(low, np.inf))) / 2 for low in starts]
    cells += [f"{tie:.{max(digits - tie.adjusted(), 1)}f}" for tie in ties for digits in (16, 17, 18, 22)]
    assert read(column(*cells), as_double=True)["y"].values.tolist() == [float(cell) for cell in cells]


def test_a_word_in_a_late_block_and_columns_that_are_read_late(read, monkeypatch):
    monkeypatch.setattr(large_text, "_BLOCK_BYTES", 1)
    text = "a,b,c,d\n" + "".join(f"{row},{row}.5,x,1\n" for row in range(2500)) + "Total,.a,y,late\n"
    with as_large():
        data = read(text, wanted="b".__eq__)
    assert data["b"].values[:-1].tolist() == [row + 0.5 for row in range(2500)]
    assert '"late" in row 2501 (line 2502 of the file)' in data["d"].reading_note
    assert (data["c"].values[-2:].tolist(), data.origin.footer_start) == (["x", "y"], 2500)
