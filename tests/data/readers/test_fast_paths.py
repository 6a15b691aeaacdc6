"""The NumPy code for text against plain Python."""

import csv
import io
from decimal import Decimal

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rocstata.data.readers.numbers import cell_value
from rocstata.data.readers.splitter import Records, TextCells

NUMBER_LIKE = st.one_of(
    st.text("0123456789.,-+eE _", max_size=8),
    st.builds(
        "{}{}{}".format, st.integers(-(10**20), 10**20), st.sampled_from([".", ",", ".00"]), st.integers(0)
    ),
    st.floats().map(repr),
)


def first_column(cells):
    records = Records("".join(f"{cell};x\n" for cell in cells).encode(), ";", "test")
    return TextCells(records, np.arange(len(cells)), 0)


@settings(max_examples=300)
@given(st.lists(NUMBER_LIKE, min_size=1, max_size=4), st.sampled_from(".,"))
@example(["9007199254740993", "9007199254740993.0", "0." + "0" * 22 + "1", "1" * 257, "-0", "1.5e999"], ".")
def test_bulk_conversion_agrees_with_the_rule_for_one_cell(cells, mark):
    for cell, value in zip(cells, first_column(cells).plain_values(slice(None), mark), strict=True):
        assert np.isnan(value) or value == cell_value(cell.strip(), mark)


def test_decimals_of_any_length_are_correctly_rounded_in_bulk():
    numbers = np.random.default_rng(2).lognormal(0, 5, 1000) * np.resize([1, -1], 1000)
    cells = [f"{number:.{digits}f}" for number in numbers for digits in (1, 4, 9, 13, 15, 17, 20)]
    assert first_column(cells).plain_values(slice(None), ".").tolist() == [float(cell) for cell in cells]


def test_long_decimals_at_and_beside_a_tie_are_correctly_rounded():
    starts = np.random.default_rng(3).uniform(1, 2, 300) * 2.0 ** np.resize(np.arange(-3, 57), 300)
    ties = [(Decimal(low) + Decimal(np.nextafter(low, np.inf))) / 2 for low in starts]
    cells = [f"{tie:.{max(digits - tie.adjusted(), 1)}f}" for tie in ties for digits in (16, 17, 18, 22)]
    assert first_column(cells).plain_values(slice(None), ".").tolist() == [float(cell) for cell in cells]


@settings(max_examples=200)
@given(
    st.lists(st.lists(st.text('ab1 ,;"\né', max_size=5), min_size=1, max_size=4), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.booleans(),
)
def test_splitting_undoes_the_csv_module(rows, delimiter, quoting, irregular):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(rows)
    ending = '5" nail\n' if irregular else ""  # which sends the whole text through the csv module first
    records = Records((text.getvalue() + ending).encode(), delimiter, "test")
    assert records.cell_counts[: len(rows)].tolist() == [len(row) for row in rows]
    for column in range(4):
        expected = [row[column].strip() if column < len(row) else "" for row in rows]
        assert TextCells(records, np.arange(len(rows)), column).texts(np.arange(len(rows))) == expected
