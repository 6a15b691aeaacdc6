"""From the cells of a text file or a sheet to a Dataset."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.origin import Origin
from rocstata.data.readers.cells import FIRST_ROWS, Blanked, Cells
from rocstata.data.readers.columns import Surroundings, column_variable
from rocstata.data.readers.layout import Layout, Row
from rocstata.data.readers.names import Heading, Wanted, assemble, with_notes
from rocstata.data.readers.numbers import ERROR_WORD, is_no_number, is_number
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.remedies import footer
from rocstata.data.variable import Variable


@dataclass(frozen=True)
class Table:
    """The columns of a table's data, each with its heading.

    tidy: words such as #DIV/0! are missing values, as in the shell; `import` leaves them, as Stata does.
    error_cells: for some columns, a count of the errors that a workbook holds, which come as empty cells.
    """

    layout: Layout
    headings: Sequence[Heading]
    columns: Sequence[Cells]
    last_rows: Sequence[Row]
    options: ReadOptions
    surroundings: Surroundings
    tidy: bool
    may_have_error_words: bool = True
    error_cells: Mapping[int, Counter[str]] = field(default_factory=dict)

    @property
    def row_count(self) -> int:
        return len(self.columns[0])

    @property
    def blanks_words(self) -> bool:
        """Whether any cell may be missing here that `import` would keep as a word."""
        return bool(self._codes) or (self.tidy and self.may_have_error_words)

    @cached_property
    def kept(self) -> list[int]:
        """The columns that have a heading or a value."""
        return [
            column
            for column, heading in enumerate(self.headings)
            if heading.spelling or self.is_filled(column)
        ]

    def is_filled(self, column: int) -> bool:
        counts = (min(self.row_count, FIRST_ROWS), self.row_count)
        return any(any(self.columns[column].texts(np.arange(count))) for count in counts)

    def dataset(self, variable: Callable[[int], Variable], wanted: Wanted, columns: Sequence[int]) -> Dataset:
        """These columns, of which `variable` reads each."""
        headings = [self.headings[column] for column in columns]
        data = assemble(headings, self.row_count, lambda position: variable(columns[position]), wanted)
        for spelling, column in self.layout.other_spellings.items():
            data.file_spellings.setdefault(spelling, self.headings[column].name)
        start, note = footer(self.last_rows, self.row_count)
        data.origin = Origin(
            row_count=self.row_count, is_tidied=self.tidy, footer_start=start, footer_note=note
        )
        return data

    def cells(self, column: int) -> Cells:
        """A column in which the codes for missing values are empty."""
        return Blanked(self.columns[column], self._is_code) if self.blanks_words else self.columns[column]

    def variable(self, column: int) -> Variable:
        made = column_variable(
            self.cells(column), self.headings[column], column + 1, self.options, self.surroundings
        )
        return with_notes(made, self._errors_note(column, made), self._heading_note(column))

    def as_imported(self) -> "Table":
        """The same cells as `import` reads them."""
        return replace(self, options=replace(self.options, missing=()), tidy=False)

    @cached_property
    def _codes(self) -> frozenset[str]:
        """The codes for missing that are words. Those that are numbers are dealt with once the column is read."""
        return frozenset(filter(is_no_number, self.options.missing))

    def _is_code(self, text: str) -> bool:
        return text in self._codes or (self.tidy and ERROR_WORD.fullmatch(text) is not None)

    def _errors_note(self, column: int, variable: Variable) -> str:
        errors = Counter(self.error_cells.get(column, {}))
        if self.may_have_error_words:
            absent = np.flatnonzero(variable.values == ("" if variable.is_string else MISSING))
            errors.update(filter(ERROR_WORD.fullmatch, self.columns[column].texts(absent)))
        errors = Counter({word: count for word, count in errors.items() if word not in self._codes})
        if not errors:
            return ""
        words = ", ".join(word for word, _ in errors.most_common(3))
        cells = (
            "cell holds a spreadsheet's error" if errors.total() == 1 else "cells hold a spreadsheet's errors"
        )
        return f"in {variable.name}, {errors.total():,} {cells} ({words}), read as missing"

    def _heading_note(self, column: int) -> str:
        heading = self.layout.headings[column]
        if is_number(heading) and not heading.isalpha() and self.options.header is None:
            return f"the row with {heading} in it was taken for the headings; if it is data, add --header 0"
        return ""


def passed_over_note(row_numbers: Sequence[int], rows: Sequence[Row]) -> str:
    """A note on the rows under the header that were not taken for data."""
    if not rows:
        return ""
    cells = ", ".join(f'"{cell[:20]}"' for cell in list(filter(None, rows[0]))[:3])
    if len(rows) == 1:
        return f"row {row_numbers[0]} ({cells}) describes the columns, and was passed over"
    return f"rows {row_numbers[0]} to {row_numbers[-1]} ({cells}) describe the columns, and were passed over"
