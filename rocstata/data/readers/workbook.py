"""Reading a sheet of a workbook. As with Stata's import excel, decimals are kept as doubles."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.readers.columns import (
    Surroundings,
    check_column_numbers,
    column_variable,
    decimal_marks,
    is_forced_string,
)
from rocstata.data.readers.layout import LAST_ROWS, SAMPLE_ROWS, Layout, doubts, find_layout
from rocstata.data.readers.libraries import ask_library
from rocstata.data.readers.names import Wanted, assemble, legal_headings, with_notes
from rocstata.data.readers.numbers import MISSING_WORDS
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.source import Source
from rocstata.data.readers.storage import date_variable
from rocstata.data.variable import Variable
from rocstata.errors import StataError


@dataclass(frozen=True)
class _SheetCells:
    cells: Sequence[object]
    sheet_rows: Sequence[int]
    column: int

    def __len__(self) -> int:
        return len(self.cells)

    def plain_values(self, rows: slice, mark: str) -> Floats:
        values = np.array(
            [cell if isinstance(cell, int | float) else np.nan for cell in self.cells[rows]], float
        )
        return np.where(np.abs(values) >= MISSING, np.inf, values)

    def texts(self, rows: Integers) -> list[str]:
        return [_text(self.cells[row]) for row in rows.tolist()]

    def place(self, row: int) -> str:
        return f"row {row + 1} (cell {_column_letters(self.column + 1)}{self.sheet_rows[row] + 1})"


def read_workbook(source: Source, options: ReadOptions, wanted: Wanted) -> Dataset:
    rows, sheet_note = _sheet(source, options.sheet)
    filled = [number for number, row in enumerate(rows) if any(map(_is_filled, row))]
    layout = _layout(rows, filled, options.header_row, source.name)
    check_column_numbers(options, len(layout.headings))
    data = [number for number in filled if number >= layout.first_row]
    headings = legal_headings(layout.headings, options.case or "preserve", _column_letters)
    kept = [
        column
        for column, spelling in enumerate(layout.headings)
        if spelling or any(_is_filled(rows[number][column]) for number in data)
    ]
    typed = (cell.strip() for number in data[:SAMPLE_ROWS] for cell in rows[number] if isinstance(cell, str))
    surroundings = Surroundings(decimal_marks=decimal_marks(typed))
    last_rows = [[_text(cell) for cell in rows[number]] for number in data[-LAST_ROWS:]]
    options = replace(options, as_double=True)

    def variable(position: int) -> Variable:
        column = kept[position]
        cells = _SheetCells([rows[number][column] for number in data], data, column)
        made = None if is_forced_string(column + 1, options) else _dates(cells.cells, headings[column].name)
        made = made or column_variable(cells, headings[column], column + 1, options, surroundings)
        return with_notes(made, *doubts(layout, column, last_rows), sheet_note)

    return assemble([headings[column] for column in kept], len(data), variable, wanted)


def _sheet(source: Source, chosen: str | None) -> tuple[list[list[object]], str]:
    """The sheet's rows, and a note if another sheet might have been meant or some cells have no value."""
    sheet = ask_library("sheet_cells", source, "a workbook", chosen)
    if chosen is not None and not sheet["found"]:
        raise StataError(f"worksheet {chosen} not found", 601, f"the sheets are {_listed(sheet['names'])}")
    notes = []
    if sheet["others"]:
        notes.append(f"sheet {_listed([sheet['name']])} was read; --sheet chooses {_listed(sheet['others'])}")
    if sheet["has_unsaved_formulas"]:
        notes.append(
            "formulas saved without their values are read as missing; save the workbook from a spreadsheet"
        )
    return sheet["rows"], "; ".join(notes)


def _layout(rows: list[list[object]], filled: list[int], header_row: int | None, name: str) -> Layout:
    if header_row and filled:
        header_row += filled[0]  # Stata's first row is the first that holds anything
    opening = rows[: max(filled[:SAMPLE_ROWS], default=0) + 1 + (header_row or 0)]
    return find_layout([[_text(cell) for cell in row] for row in opening], header_row, name)


def _dates(cells: Sequence[object], name: str) -> Variable | None:
    """Only if every cell is one: a date among numbers is a number that the spreadsheet spoiled."""
    if not any(isinstance(cell, datetime.date) for cell in cells):
        return None
    if not all(isinstance(cell, datetime.date) or _text(cell) in MISSING_WORDS for cell in cells):
        return None
    moments = [cell if isinstance(cell, datetime.date) else None for cell in cells]
    return date_variable(name, np.array(moments, dtype="datetime64[ms]"))


def _is_filled(cell: object) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell).strip()


def _column_letters(number: int) -> str:
    """A for 1, Z for 26, AA for 27."""
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before else "") + chr(ord("A") + last)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)
