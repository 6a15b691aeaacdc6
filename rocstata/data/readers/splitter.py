"""Cutting delimited text into cells, without making a Python object of each."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask
from rocstata.data.readers.numbers import LONGEST_PLAIN_CELL, plain_values
from rocstata.errors import StataError
from rocstata.limits import BYTES_IN_MEMORY

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_BLOCK_BYTES = 1 << 20
_LONGEST_CELL = 2**31 - 1


def lenient_records(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """The csv module's reading, which forgives padding around quotes and quotes within a cell."""
    csv.field_size_limit(_LONGEST_CELL)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


class Records:
    """Where each record and cell of a UTF-8 text lies."""

    def __init__(self, content: bytes, delimiter: str, name: str) -> None:
        self._load(content)
        if delimiter == " " or not delimiter.isascii() or not self._quotes_are_regular(delimiter):
            self._load(_rewritten(content, delimiter, name))
            delimiter = ","
        self._delimiter = delimiter
        # Cell i lies between bounds[i] and bounds[i + 1].
        self._bounds = np.concatenate(list(self._separators()))
        newlines = np.flatnonzero(self.bytes[self._bounds] == _NEWLINE).astype(np.int32)
        self._first_cells = newlines[:-1]
        self.cell_counts = np.diff(newlines)

    def filled(self, first: int) -> Integers:
        """The records from this one on that hold anything."""
        blanks = f' \t\n"{self._delimiter}\u00a0'
        is_blank = np.zeros(256, bool)
        is_blank[list(blanks.encode())] = True
        first_cells = self._first_cells[first:]
        starts, ends = self._bounds[first_cells] + 1, self._bounds[first_cells + self.cell_counts[first:]]
        doubtful = np.flatnonzero(is_blank[self.bytes[starts]] & is_blank[self.bytes[ends - 1]])
        doubtful = doubtful[is_blank[self.bytes[np.minimum(starts[doubtful] + 1, ends[doubtful])]]]
        keep = np.ones(len(starts), bool)
        spans = zip(starts[doubtful].tolist(), ends[doubtful].tolist(), strict=True)
        keep[doubtful] = [bool(self.content[start:end].decode().strip(blanks)) for start, end in spans]
        return np.flatnonzero(keep) + first

    def spans(self, records: Integers, column: int) -> tuple[Integers, Integers]:
        """Where these records' cells start and end, within any quotes and padding."""
        counts = self.cell_counts[records]
        cells = self._first_cells[records].astype(np.intp) + np.minimum(counts - 1, column)
        starts, ends = self._bounds[cells].astype(np.intp) + 1, self._bounds[cells + 1].astype(np.intp)
        np.copyto(starts, ends, where=counts <= column)
        if len(self._quotes):
            quoted = self.bytes[starts] == _QUOTE
            starts, ends = starts + quoted, ends - quoted
        for _ in range(LONGEST_PLAIN_CELL if self._has_spaces else 0):
            leading = (self.bytes[starts] == _SPACE) & (starts < ends)
            starts += leading
            trailing = (self.bytes[ends - 1] == _SPACE) & (starts < ends)
            ends -= trailing
            if not (leading.any() or trailing.any()):
                break
        return starts, ends

    def cells(self, record: int) -> list[str]:
        first = self._first_cells[record]
        text = self.content[self._bounds[first] + 1 : self._bounds[first + self.cell_counts[record]]].decode()
        return [cell.strip() for cell in next(lenient_records([text], self._delimiter))]

    def line_of(self, record: int) -> int:
        return self.content.count(b"\n", 0, int(self._bounds[self._first_cells[record]]) + 1)

    def _load(self, content: bytes) -> None:
        BYTES_IN_MEMORY.check(len(content))  # positions are 32-bit
        # A line end before the first record and after the last, and room to look past any cell's start.
        self.content = b"".join([b"\n", content, b"\n", bytes(LONGEST_PLAIN_CELL)])
        self.bytes = np.frombuffer(self.content, np.uint8)
        self._quotes = np.flatnonzero(self.bytes == _QUOTE) if b'"' in content else np.empty(0, np.intp)
        self._has_spaces = b" " in content

    def _quotes_are_regular(self, delimiter: str) -> bool:
        """Whether every quote opens a cell, closes one or is doubled within one."""
        outside = np.concatenate([self.bytes[self._quotes[0::2] - 1], self.bytes[self._quotes[1::2] + 1]])
        allowed = (outside == ord(delimiter)) | (outside == _NEWLINE) | (outside == _QUOTE)
        return len(self._quotes) % 2 == 0 and bool(allowed.all())

    def _separators(self) -> Iterator[AnyArray]:
        for start in range(0, len(self.bytes), _BLOCK_BYTES):
            block = self.bytes[start : start + _BLOCK_BYTES]
            found = (block == ord(self._delimiter)) | (block == _NEWLINE)
            if len(self._quotes):
                opens_inside = bool(np.searchsorted(self._quotes, start) % 2)
                found &= np.logical_xor.accumulate(block == _QUOTE) == opens_inside
            yield (np.flatnonzero(found) + start).astype(np.int32)


@dataclass(frozen=True)
class TextCells:
    """One column of some records."""

    records: Records
    rows: Integers
    column: int

    def __len__(self) -> int:
        return len(self.rows)

    def plain_values(self, rows: slice, mark: str) -> Floats:
        starts, ends = self.records.spans(self.rows[rows], self.column)
        lengths = ends - starts
        width = int(np.clip(lengths.max(), 1, LONGEST_PLAIN_CELL))
        return plain_values(sliding_window_view(self.records.bytes, width)[starts], lengths, mark)

    def texts(self, rows: Integers) -> list[str]:
        starts, ends = self.records.spans(self.rows[rows], self.column)
        content = self.records.content
        cells = [content[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
        decoded = {cell: cell.decode().replace('""', '"').strip() for cell in set(cells)}
        return [decoded[cell] for cell in cells]

    def filled(self) -> Mask:
        starts, ends = self.records.spans(self.rows, self.column)
        return starts < ends

    def place(self, row: int) -> str:
        return f"row {row + 1} (line {self.records.line_of(int(self.rows[row]))} of the file)"


def _rewritten(content: bytes, delimiter: str, name: str) -> bytes:
    """The same records on the same lines, with commas and regular quotes."""
    lines = io.StringIO(content.decode() + "\n").readlines()
    rewritten = io.StringIO()
    writer = csv.writer(rewritten, lineterminator="\n")
    line = 0
    for record in lenient_records(lines, delimiter):
        breaks = "".join(record).count("\n")
        if breaks and not _is_well_quoted("".join(lines[line : line + breaks + 1]), delimiter):
            hint = 'close the quote; within a quoted cell, write a quote twice ("")'
            raise StataError(f"file {name}: a quote on line {line + 1} is never closed", 610, hint)
        writer.writerow(record)
        line += breaks + 1
    return rewritten.getvalue().encode()


def _is_well_quoted(record: str, delimiter: str) -> bool:
    """A record may run over several lines only so; otherwise a stray quote has swallowed other rows."""
    separator = re.escape(delimiter)
    cell = rf'(?> *+"(?:[^"]|"")*+"{"" if delimiter == " " else " *+"}|(?! *")[^{separator}\n]*+)'
    return re.fullmatch(rf"{cell}(?:{separator}{cell})*+\n", record) is not None
