"""Reading a sheet of a workbook. As with Stata's import excel, decimals are kept as doubles."""

import datetime
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.origin import Loading
from rocstata.data.readers.columns import Surroundings, check_column_numbers, decimal_marks, is_forced_string
from rocstata.data.readers.error_cells import ErrorCell, error_cells
from rocstata.data.readers.header_forms import with_whole_header
from rocstata.data.readers.layout import SAMPLE_ROWS, Layout, find_layout
from rocstata.data.readers.libraries import ask_library, protected
from rocstata.data.readers.loading_lines import changing_lines, naming_lines, quoted
from rocstata.data.readers.names import Wanted, cleaned, column_letters, legal_headings, with_notes
from rocstata.data.readers.numbers import MISSING_WORDS
from rocstata.data.readers.options import ReadOptions, within
from rocstata.data.readers.remedies import LAST_ROWS
from rocstata.data.readers.source import Source
from rocstata.data.readers.storage import date_variable
from rocstata.data.readers.table import Table, passed_over_note
from rocstata.data.variable import Variable
from rocstata.errors import StataError


@dataclass(frozen=True)
class _Sheet:
    """The rows of a sheet that hold anything. Rows and columns are numbered as in a spreadsheet, from 1."""

    name: str
    is_first: bool
    rows: list[list[object]]
    row_numbers: list[int]
    column_numbers: list[int]
    errors: Sequence[ErrorCell]
    others: dict[str, list[str]]  # the words at the top of each other sheet
    note: str

    def texts(self, rows: slice) -> list[list[str]]:
        return [[_text(cell) for cell in row] for row in self.rows[rows]]

    def letters(self, column: int) -> str:
        return column_letters(self.column_numbers[column])


@dataclass(frozen=True)
class _SheetCells:
    """The `Cells` of one column of a sheet."""

    sheet: _Sheet
    first_row: int
    column: int

    def __len__(self) -> int:
        return len(self.sheet.rows) - self.first_row

    def objects(self) -> list[object]:
        return [row[self.column] for row in islice(self.sheet.rows, self.first_row, None)]

    def plain_values(self, mark: str) -> Floats:
        values = np.array(
            [cell if isinstance(cell, int | float) else np.nan for cell in self.objects()], float
        )
        return np.where(np.abs(values) >= MISSING, np.inf, values)

    def texts(self, rows: Integers) -> list[str]:
        return [_text(self.sheet.rows[self.first_row + row][self.column]) for row in rows.tolist()]

    def place(self, row: int) -> str:
        cell = f"{self.sheet.letters(self.column)}{self.sheet.row_numbers[self.first_row + row]}"
        return f"row {row + 1} (cell {cell})"


def read_workbook(source: Source, options: ReadOptions, wanted: Wanted, *, tidy: bool) -> Dataset:
    sheet = _sheet(source, options)
    header_row = _header_row(sheet, options, source.name)
    opening = sheet.texts(slice(SAMPLE_ROWS + (header_row or 0)))
    layout = found = find_layout(opening, header_row, source.name)
    if tidy:
        layout = with_whole_header(opening, layout, is_stated=header_row is not None)
    check_column_numbers(options, len(layout.headings))
    table = _table(sheet, layout, options, tidy)
    passed_over = passed_over_note(
        [sheet.row_numbers[row] for row in layout.passed_over], [opening[row] for row in layout.passed_over]
    )
    data = table.dataset(
        lambda column: with_notes(_variable(sheet, table, column), passed_over, sheet.note),
        wanted,
        table.kept,
    )
    headings = {
        name: frozenset(spelling.casefold() for word in words for spelling in (word.strip(), cleaned(word)))
        for name, words in sheet.others.items()
    }
    data.origin = data.origin._replace(other_sheets=headings)
    if tidy:
        is_usual = header_row is None and layout.header_rows == found.header_rows == (0,)
        data.origin = data.origin._replace(loading=partial(_loading, sheet, table, data.copy(), is_usual))
    return data


def _sheet(source: Source, options: ReadOptions) -> _Sheet:
    """The cells of the sheet that is meant, within any cellrange()."""
    found = ask_library("sheet_cells", source, "a workbook", options.sheet)
    if "protected" in found:
        raise protected(source.name)
    if options.sheet is not None and not found["found"]:
        raise StataError(
            f"worksheet {options.sheet} not found", 601, f"the sheets are {_listed(found['names'])}"
        )
    notes = []
    if found["others"]:
        notes.append(f"sheet {_listed([found['name']])} was read; --sheet chooses {_listed(found['others'])}")
    if found["has_unsaved_formulas"]:
        notes.append(
            "formulas saved without their values are read as missing; save the workbook from a spreadsheet"
        )
    rows, columns = found["rows"], found["columns"]
    if options.rows or options.columns:
        chosen = [place for place, number in enumerate(columns) if within(number, options.columns)]
        cut = {
            number: [row[place] for place in chosen]
            for number, row in rows.items()
            if within(number, options.rows)
        }
        rows = {number: row for number, row in cut.items() if any(map(_text, row))}
        columns = [columns[place] for place in chosen]
        if not rows:
            raise StataError("cellrange() is out of range: it holds no data")
    errors = found["errors"]
    if errors is None:
        errors = (
            error_cells(source.whole(), found["name"], found["names"].index(found["name"])) if rows else []
        )
    is_first = found["names"][:1] == [found["name"]]
    return _Sheet(
        found["name"],
        is_first,
        list(rows.values()),
        list(rows),
        columns,
        errors,
        found["others"],
        "; ".join(notes),
    )


def _header_row(sheet: _Sheet, options: ReadOptions, name: str) -> int | None:
    """Which of the rows that hold anything has the headings, counted from 1; 0 for none, None if unknown."""
    if not sheet.rows or options.header == 0:
        return options.header
    if options.header is not None:
        number = options.header
    elif options.header_row:
        # Stata's first row is the first that holds anything.
        number = sheet.row_numbers[0] + options.header_row - 1
    elif options.header_row is None and options.rows:
        return int(sheet.row_numbers[0] == options.rows[0])
    else:
        return options.header_row
    if number not in sheet.row_numbers:
        raise StataError(f"file {name} has no names in row {number}")
    return bisect_left(sheet.row_numbers, number) + 1


def _table(sheet: _Sheet, layout: Layout, options: ReadOptions, tidy: bool) -> Table:
    first = layout.first_row
    typed = (
        cell.strip() for row in sheet.rows[first:][:SAMPLE_ROWS] for cell in row if isinstance(cell, str)
    )
    last_above = sheet.row_numbers[first - 1] if first else 0
    errors: dict[int, Counter[str]] = defaultdict(Counter)
    for row, column, word in sheet.errors:
        if row > last_above and within(row, options.rows):
            errors[column][word] += 1
    return Table(
        layout,
        legal_headings(layout.headings, options.case or "preserve", lambda number: sheet.letters(number - 1)),
        [_SheetCells(sheet, first, column) for column in range(len(layout.headings))],
        sheet.texts(slice(max(first, len(sheet.rows) - LAST_ROWS), None)),
        replace(options, as_double=True),
        Surroundings(decimal_marks=decimal_marks(typed)),
        tidy,
        error_cells={place: errors[number] for place, number in enumerate(sheet.column_numbers)},
    )


def _variable(sheet: _Sheet, table: Table, column: int) -> Variable:
    dates = None if is_forced_string(column + 1, table.options) else _dates(sheet, table, column)
    return dates or table.variable(column)


def _dates(sheet: _Sheet, table: Table, column: int) -> Variable | None:
    """The column as dates, if every cell is one: a date among numbers is a number that the spreadsheet spoiled."""
    cells = _SheetCells(sheet, table.layout.first_row, column).objects()
    moments = [cell if isinstance(cell, datetime.date) else None for cell in cells]
    if not any(moments):
        return None
    others = np.array([row for row, moment in enumerate(moments) if moment is None], dtype=np.intp)
    if not MISSING_WORDS.issuperset(table.cells(column).texts(others)):
        return None
    return date_variable(table.headings[column].name, np.array(moments, dtype="datetime64[ms]"))


def _loading(sheet: _Sheet, table: Table, data: Dataset, is_usual: bool) -> Loading:
    """How `import excel` is to read what the shell read. `is_usual`: it finds the headings by itself."""
    layout, start = table.layout, table.layout.first_row
    options = [] if sheet.is_first and table.options.sheet is None else [f"sheet({quoted(sheet.name)})"]
    options += [f"case({table.options.case})"] if table.options.case else []
    lines = []
    # Under a row of units, import excel reads strings, and destring makes no dates of those.
    has_dates = bool(layout.passed_over) and any(_dates(sheet, table, column) for column in table.kept)
    if len(layout.header_rows) > 1 or has_dates:
        options.append(f"cellrange(A{sheet.row_numbers[start]})")
        old_names = [sheet.letters(column) if table.is_filled(column) else None for column in table.kept]
        lines = naming_lines(old_names, list(data))
    elif layout.header_rows:
        start = layout.header_rows[0] + 1
        options += ["firstrow"] if is_usual else [f"cellrange(A{sheet.row_numbers[start - 1]})", "firstrow"]
        if count := len(layout.passed_over):
            lines = [f"quietly drop in 1/{count}" if count > 1 else "quietly drop in 1"]
    unflagged = replace(table.options, missing=(), decimal=None)
    imported = _table(sheet, replace(layout, first_row=start), unflagged, tidy=False)
    if unfilled := [imported.headings[column].name for column in imported.kept if column not in table.kept]:
        lines.append(f"drop {' '.join(unfilled)}")
    changes = []
    for column in table.kept:
        old = _variable(sheet, imported, column)
        old.values = old.values[layout.first_row - start :]
        changes.append((old, _variable(sheet, table, column)))
    return Loading(options, lines + changing_lines(changes))


def _text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell).strip()


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)
