"""Finding the headings and the first row of data among the opening rows of a table."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from rocstata.data.missing import MISSING
from rocstata.data.readers.numbers import cell_value
from rocstata.errors import StataError

SAMPLE_ROWS = 200
LAST_ROWS = 20
_ROWS_BELOW = 30  # how many rows are asked whether a column holds numbers

_CENSORED = re.compile(r"[<>≤≥]=? *[0-9.,]+")
_SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average|median):?", re.IGNORECASE)

Row = Sequence[str]


@dataclass(frozen=True)
class Layout:
    headings: list[str]  # all empty if the table has none
    first_row: int  # of the data, counted from 0

    @property
    def named_width(self) -> int:
        """The columns up to the last that has a heading; every row must have these."""
        return extent(self.headings) or len(self.headings)


def find_layout(rows: Sequence[Row], header_row: int | None, name: str) -> Layout:
    """`rows` are trimmed and include the empty ones. `header_row` counts from 1, and 0 is none."""
    filled = [number for number, row in enumerate(rows) if any(row)]
    if not filled:
        raise StataError(f"file {name} holds no data", 610)
    if header_row:
        if header_row - 1 not in filled:
            raise StataError(f"file {name} has no names in row {header_row}")
        return Layout(list(rows[header_row - 1]), header_row)
    table = [rows[number] for number in filled]
    header = None if header_row == 0 else _header_position(table)
    if header is None:
        return Layout([""] * usual_length(table), 0)
    return Layout(list(table[header]), filled[header] + 1)


def doubts(layout: Layout, column: int, last_rows: Sequence[Row]) -> list[str]:
    """Notes for a column whose first or last row may not be what it was taken for."""
    notes = []
    heading = layout.headings[column]
    if is_number(heading) and not heading.isalpha():
        notes.append(f"the row with {heading} in it was taken for the headings; if it is data, add a header")
    openers = [next(filter(None, row), "") for row in last_rows]
    if openers and _SUMMARY.fullmatch(openers[-1]) and openers.count(openers[-1]) == 1:
        notes.append(f'the last row, "{openers[-1]}", was read as data; if it is not, delete it')
    return notes


def is_number(cell: str) -> bool:
    value = _value(cell)
    return value is not None and not MISSING <= value < float("inf")


def extent(row: Row) -> int:
    return next((end for end in range(len(row), 0, -1) if row[end - 1]), 0)


def usual_length(rows: Sequence[Row]) -> int:
    """The commonest number of cells; the larger, if two are as common."""
    counts = Counter(len(row) for row in rows if any(row))
    return max(counts, key=lambda length: (counts[length], length), default=0)


def _value(cell: str) -> float | None:
    value = cell_value(cell, ".")
    return cell_value(cell, ",") if value is None else value


def _is_word(cell: str) -> bool:
    """Whether the cell could be a heading: not a number, a missing value or a result such as <0.5."""
    return _value(cell) is None and not _CENSORED.fullmatch(cell)


def _header_position(table: Sequence[Row]) -> int | None:
    """The fullest of the rows above the data, so that titles and notes are passed over."""
    length = usual_length(table)
    data = next((number for number in range(len(table)) if _is_data(table, number, length)), None)
    if data is None:  # nothing but text, so only a lone cell is surely a title
        return next((number for number, row in enumerate(table) if any(row[1:])), 0)
    above = [number for number in range(data) if not _is_comment(table[number])] or range(data)
    return max(above, key=lambda number: _fullness(table[number], length), default=None)


def _fullness(row: Row, length: int) -> tuple[bool, int]:
    return extent(row) <= length, sum(map(bool, row)) + (not row[0])  # R leaves the first heading out


def _is_comment(row: Row) -> bool:
    return row[0].startswith("#") and row[0] != "#"


def _is_data(table: Sequence[Row], number: int, length: int) -> bool:
    """A row with a number in it is data, unless it has a word above a column of numbers: `d,2019,2020`."""
    row, below = table[number], table[number + 1 : number + 1 + _ROWS_BELOW]
    if len(row) * 2 <= length and any(map(_is_word, row)):
        return False
    if all(_is_word(cell) for cell in row if cell):
        return False
    if number and not any(map(_is_word, row)):
        return True
    if not number and not any(map(is_number, row)) and any(map(_is_word, row)):
        return False  # a heading such as Na
    return not any(_is_word(cell) and _holds_numbers(below, column) for column, cell in enumerate(row))


def _holds_numbers(rows: Sequence[Row], column: int) -> bool:
    cells = [row[column] for row in rows if column < len(row)]
    return sum(map(is_number, cells)) > sum(map(_is_word, cells))
