"""Finding the headings and the first row of data among the opening rows of a table."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rocstata.data.readers.numbers import CENSORED, ERROR_WORD, either_value, is_number
from rocstata.errors import StataError

SAMPLE_ROWS = 200
ROWS_BELOW = 30  # how many rows are asked whether a column holds numbers

_NO_RESULT = re.compile(r"[-–—?*/_.]+|n\.[ad]\.?|n/d|missing|unknown|not done", re.IGNORECASE)

Row = Sequence[str]


@dataclass(frozen=True)
class Layout:
    """Where a table's headings are, what they say, and where its data start."""

    headings: list[str]  # all empty if the table has none
    first_row: int  # of the data, counted from 0
    header_rows: tuple[int, ...] = ()  # where the headings are, counted from 0
    passed_over: tuple[int, ...] = ()  # rows between the headings and the data, such as one of units
    other_spellings: Mapping[str, int] = field(default_factory=dict)  # more ways to name a column
    has_row_names: bool = False  # the header has no cell for the first column
    note: str = ""  # what the user should be told, if the layout is a guess

    @property
    def named_width(self) -> int:
        """The columns up to the last that has a heading; every row must have these."""
        return extent(self.headings) or len(self.headings)


def find_layout(rows: Sequence[Row], header_row: int | None, name: str) -> Layout:
    """The layout of trimmed rows, empty ones included. `header_row` counts from 1; 0 is none, None unknown."""
    filled = [number for number, row in enumerate(rows) if any(row)]
    if not filled:
        raise StataError(f"file {name} holds no data", 610)
    if header_row:
        if header_row - 1 not in filled:
            raise StataError(f"file {name} has no names in row {header_row}")
        return Layout(list(rows[header_row - 1]), header_row, (header_row - 1,))
    table = [rows[number] for number in filled]
    header = None if header_row == 0 else _header_position(table)
    if header is None:
        return Layout([""] * usual_length(table), 0)
    return Layout(list(table[header]), filled[header] + 1, (filled[header],))


def extent(row: Row) -> int:
    return next((end for end in range(len(row), 0, -1) if row[end - 1]), 0)


def usual_length(rows: Sequence[Row]) -> int:
    """The commonest number of cells; the larger, if two are as common."""
    counts = Counter(len(row) for row in rows if any(row))
    return max(counts, key=lambda length: (counts[length], length), default=0)


def is_word(cell: str) -> bool:
    """Whether the cell could be a heading: not a number, a missing value or a result such as <0.5."""
    return either_value(cell) is None and not CENSORED.fullmatch(cell)


def _header_position(table: Sequence[Row]) -> int | None:
    """The fullest of the rows above the data, so that titles and notes are passed over."""
    length = usual_length(table)
    data = next((number for number in range(len(table)) if _is_data(table, number, length)), None)
    if data is None:  # nothing but text, so only a lone cell is surely a title
        return next((number for number, row in enumerate(table) if any(row[1:])), 0)
    above = [number for number in range(data) if not is_comment(table[number])] or range(data)
    return max(above, key=lambda number: _fullness(table[number], length), default=None)


def _fullness(row: Row, length: int) -> tuple[bool, int]:
    return extent(row) <= length, sum(map(bool, row)) + (not row[0])  # R leaves the first heading out


def is_comment(row: Row) -> bool:
    return row[0].startswith("#") and row[0] != "#"


def _is_data(table: Sequence[Row], number: int, length: int) -> bool:
    """Whether a row is data and not a header.

    A row with a number in it is data, unless it has a word above a column of numbers: `d,2019,2020`.
    """
    row, below = table[number], table[number + 1 : number + 1 + ROWS_BELOW]
    if len(row) * 2 <= length and any(map(is_word, row)):
        return False
    if all(is_word(cell) for cell in row if cell):
        return False
    if number and not any(map(is_word, row)):
        return True
    if not number and not any(map(is_number, row)) and any(map(is_word, row)):
        return False  # a heading such as Na
    return not any(_heads_numbers(cell, column, below) for column, cell in enumerate(row))


def _heads_numbers(cell: str, column: int, below: Sequence[Row]) -> bool:
    """Whether the cell is the heading of a column of numbers, and not a sign for a missing one, such as `?`."""
    is_sign = _NO_RESULT.fullmatch(cell) or ERROR_WORD.fullmatch(cell)
    recurs = any(cell in row[column : column + 1] and any(map(is_number, row)) for row in below)
    return is_word(cell) and not is_sign and not recurs and holds_numbers(below, column)


def holds_numbers(rows: Sequence[Row], column: int) -> bool:
    cells = [row[column] for row in rows if column < len(row)]
    return sum(map(is_number, cells)) > sum(map(is_word, cells))
