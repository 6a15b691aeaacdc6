"""Cutting delimited text into rows of cells with the csv module, and refusing rows that may be cut wrongly."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.data.readers.layout import Layout
from rocstata.errors import StataError
from rocstata.limits import TEXT_COLUMNS

DELIMITER_NAMES = {",": "commas", "\t": "tabs", ";": "semicolons", "|": "bars", " ": "spaces"}

_LONGEST_CELL = 2**31 - 1
_PLAIN_NUMBERS = {mark: re.compile(rf"-?[0-9]{{1,15}}(?:[{mark}][0-9]*)?") for mark in ".,"}


def lenient_records(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """The csv module's reading, which forgives padding around quotes and quotes within a cell."""
    csv.field_size_limit(_LONGEST_CELL)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def lines_of(content: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(content), "utf-8", newline="\n")


@dataclass(frozen=True)
class TextFile:
    """UTF-8 text that ends in a line end. Its data are the records from `layout.first_row` up to `end`."""

    name: str
    content: bytes
    delimiter: str
    layout: Layout
    end: int | None = None

    def rows(self) -> Iterator[list[str]]:
        return (cells for _, cells in self.numbered_rows())

    def numbered_rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row of data that holds anything, with its line and an untrimmed cell for every heading."""
        width = len(self.layout.headings)
        for line, cells in islice(self._records(), self.layout.first_row, self.end):
            if "".join(cells).strip():
                yield line, cells if len(cells) == width else self._evened(cells, line)

    def place(self, row: int) -> str:
        line, _ = next(islice(self.numbered_rows(), row, None))
        return f"row {row + 1} (line {line} of the file)"

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        has_quotes = b'"' in self.content
        as_written, passed = lines_of(self.content), 0  # follows behind, to look at records of several lines
        line = 1
        for cells in lenient_records(lines_of(self.content), self.delimiter):
            breaks = "".join(cells).count("\n") if has_quotes else 0
            if breaks:
                record = "".join(islice(as_written, line - 1 - passed, line + breaks - passed))
                passed = line + breaks
                if not _is_well_quoted(record, self.delimiter):
                    hint = 'close the quote; within a quoted cell, write a quote twice ("")'
                    raise StataError(f"file {self.name}: a quote on line {line} is never closed", 610, hint)
            yield line, cells
            line += breaks + 1

    def _evened(self, cells: list[str], line: int) -> list[str]:
        """The row at full width. Only cells without a heading may be absent, and only empty ones may be extra."""
        count, width = len(cells), len(self.layout.headings)
        TEXT_COLUMNS.check(count)
        if count >= self.layout.named_width and not "".join(cells[width:]).strip():
            return cells[:width] + [""] * (width - count)
        if count < width:
            hint = "give the line all its cells, even empty ones, or delete it if it is not data"
        elif self.delimiter == ",":
            hint = "a cell with a comma in it, a decimal comma too, needs quotes"
        else:
            hint = "a cell with the delimiter in it needs quotes"
        delimiters = DELIMITER_NAMES.get(self.delimiter, self.delimiter)
        raise StataError(
            f"file {self.name}: line {line} has {count} {'cell' if count == 1 else 'cells'} instead of {width}",
            610,
            f"{hint}; if the delimiters are not {delimiters}, use --delimiter",
        )


@dataclass(frozen=True)
class ListedCells:
    """One column of a file that is small enough to be held as rows of strings."""

    file: TextFile
    rows: Sequence[Sequence[str]]
    column: int

    def __len__(self) -> int:
        return len(self.rows)

    def plain_values(self, mark: str) -> Floats:
        is_plain, cells = _PLAIN_NUMBERS[mark].fullmatch, [row[self.column] for row in self.rows]
        return np.array([float(cell.replace(",", ".")) if is_plain(cell) else np.nan for cell in cells])

    def texts(self, rows: Integers) -> list[str]:
        return [self.rows[row][self.column].strip() for row in rows.tolist()]

    def place(self, row: int) -> str:
        return self.file.place(row)


def _is_well_quoted(record: str, delimiter: str) -> bool:
    """Whether a record of several lines closes its quotes. If not, a stray one has swallowed other rows."""
    separator = re.escape(delimiter)
    cell = rf'(?> *+"(?:[^"]|"")*+"{"" if delimiter == " " else " *+"}|(?! *")[^{separator}\n]*+)'
    return re.fullmatch(rf"{cell}(?:{separator}{cell})*+\n", record) is not None
