"""Reading the columns of a large text file with pandas, whose import is repaid only at that size.

pandas pads a short row without a word, and ignores the end of a long one when it reads only some columns.
So it is given only text in which every row is known to have the same cells.
"""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.data.missing import MISSING
from rocstata.data.readers.cells import FIRST_ROWS
from rocstata.data.readers.numbers import EXACT_WHOLE_NUMBERS, MISSING_WORDS
from rocstata.data.readers.records import TextFile, lenient_records, lines_of

# Before 3.1, pandas rounds decimals correctly only when asked to. From then on, asking is deprecated.
_PANDAS_RELEASE = tuple(map(int, re.findall("[0-9]+", pd.__version__)[:2]))
_CORRECT_ROUNDING: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS_RELEASE < (3, 1) else {}
# Bytes above 127 may be spaces of other kinds, and quotes may hold nothing.
_MAYBE_NOTHING = b'\t\x0b\x0c\x1c\x1d\x1e\x1f "' + bytes(range(128, 256))
_BLOCK_BYTES = 1 << 22
_CACHED_BYTES = 1 << 16
_FEWEST_BLOCK_ROWS = 1000


class _Body(NamedTuple):
    """The rows of data in a file. They are `text` from `start` on, which spares a copy of it."""

    text: bytes
    start: int
    delimiter: str
    row_count: int


class LargeText:
    """The cells of a large file. The `wanted` columns are read in one pass, with this `mark`; others on demand."""

    def __init__(self, file: TextFile, wanted: Collection[int], mark: str) -> None:
        self.file = file
        self.first_rows = list(islice(file.rows(), FIRST_ROWS))
        self._width = len(file.layout.headings)
        self._text, self._start, self._delimiter, self.row_count = _as_it_stands(file) or _rewritten(file)
        self._whole: dict[int, AnyArray] = {}  # columns of bare whole numbers, which either mark reads alike
        self._numbers = {
            each: _Columns(partial(self._read_numbers, each), self._width, wanted if each == mark else ())
            for each in ".,"
        }
        self.texts = _Columns(self._read_texts, self._width, ())

    def numbers(self, column: int, mark: str) -> Floats:
        return (self._whole if column in self._whole else self._numbers[mark])[column].copy()

    def last_rows(self, count: int) -> list[list[str]]:
        start = len(self._text)
        for _ in range(count + 1):
            start = self._text.rfind(b"\n", 0, max(start, 0))
        return list(lenient_records(lines_of(self._text[max(start + 1, self._start) :]), self._delimiter))

    def _read_numbers(self, mark: str, columns: list[int]) -> dict[int, AnyArray]:
        """The columns as numbers, with NaN for each block in which pandas finds a cell that is not one."""
        words = sorted(MISSING_WORDS)
        found = {column: np.full(self.row_count, np.nan) for column in columns}
        whole = set(columns)
        for rows, block in self._blocks(columns, na_values=words, decimal=mark, **_CORRECT_ROUNDING):
            for column, series in block.items():
                if series.dtype.kind != "i":
                    whole.discard(column)
                if series.dtype.kind in "bif":
                    values = found[column][rows]
                    values[:] = series.to_numpy()
                    # Beyond this size a whole number may have been rounded, which `cell_value` looks into.
                    doubtful = np.flatnonzero(~(np.abs(values) < EXACT_WHOLE_NUMBERS))
                    values[doubtful] = np.where(np.isnan(values[doubtful]), MISSING, np.nan)
        self._whole |= {column: found[column] for column in whole}
        return dict(found)

    def _read_texts(self, columns: list[int]) -> dict[int, AnyArray]:
        found = {column: np.empty(self.row_count, object) for column in columns}
        for rows, block in self._blocks(columns, dtype=object, na_filter=False):
            for column, series in block.items():
                found[column][rows] = series.to_numpy()
        return dict(found)

    def _blocks(self, columns: list[int], **how: Any) -> Iterator[tuple[slice, Any]]:
        if not self.row_count:
            return
        size = max(self.row_count * _BLOCK_BYTES // len(self._text), _FEWEST_BLOCK_ROWS)
        stream = io.BytesIO(self._text)
        stream.seek(self._start)
        with pd.read_csv(
            stream,
            sep=self._delimiter,
            header=None,
            usecols=columns,
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
            chunksize=size,
            **how,
        ) as blocks:
            for number, block in enumerate(blocks):
                yield slice(number * size, (number + 1) * size), block


@dataclass(frozen=True)
class LargeCells:
    """One column of a large file."""

    text: LargeText
    column: int

    def __len__(self) -> int:
        return self.text.row_count

    def plain_values(self, mark: str) -> Floats:
        return self.text.numbers(self.column, mark)

    def texts(self, rows: Integers) -> list[str]:
        if rows.max(initial=0) < len(self.text.first_rows):
            return [self.text.first_rows[row][self.column].strip() for row in rows.tolist()]
        return [text.strip() for text in self.text.texts[self.column][rows].tolist()]

    def place(self, row: int) -> str:
        return self.text.file.place(row)


class _Columns:
    """Columns that are read when first asked for. Each pass takes twice as many, so the passes stay few."""

    def __init__(
        self, read: Callable[[list[int]], dict[int, AnyArray]], width: int, wanted: Collection[int]
    ) -> None:
        self._read, self._width, self._wanted = read, width, set(wanted)
        self._held: dict[int, AnyArray] = {}
        self._batch = 1

    def __getitem__(self, column: int) -> AnyArray:
        if column not in self._held:
            unread = (later for later in range(column, self._width) if later not in self._held)
            self._held |= self._read(sorted(self._wanted | set(islice(unread, self._batch))))
            self._wanted, self._batch = set(), self._batch * 2
        return self._held[column]


def _as_it_stands(file: TextFile) -> _Body | None:
    """The file's own text, if pandas will cut it as the csv module does."""
    first = next(file.numbered_rows(), None)
    if first is None or file.end is not None or file.delimiter == " " or not file.delimiter.isascii():
        return None
    text, start = file.content, sum(map(len, islice(io.BytesIO(file.content), first[0] - 1)))
    delimiter = file.delimiter.encode()
    if _may_have_empty_rows(text, start, delimiter):
        pieces = re.split(rb"(\n[%s]*+)(?=\n)" % re.escape(_MAYBE_NOTHING + delimiter), text[start:])
        if any(maybe_empty.strip(b"\n\t " + delimiter) for maybe_empty in pieces[1::2]):
            return None  # the csv module judges those
        text, start = b"".join(pieces[::2]), 0
    row_count = _even_rows(text, start, delimiter, len(file.layout.headings))
    return _Body(text, start, file.delimiter, row_count) if row_count else None


def _may_have_empty_rows(text: bytes, start: int, delimiter: bytes) -> bool:
    """Whether any line starts as an empty row would. That is quicker to see than whether one is empty."""
    codes = np.frombuffer(text, np.uint8)
    for first in range(start, len(codes), _CACHED_BYTES):
        block = codes[first : first + _CACHED_BYTES + 1]
        first_bytes = block[1:][np.flatnonzero(block[:-1] == ord("\n"))].tobytes()
        if len(first_bytes.translate(None, _MAYBE_NOTHING + delimiter + b"\n")) < len(first_bytes):
            return True
    return False


def _even_rows(text: bytes, start: int, delimiter: bytes, width: int) -> int:
    """The number of lines from `start`, if each is a row of `width` cells; otherwise 0."""
    others = bytes(set(range(256)) - {*delimiter, *b'"\n'})
    skeleton = text.translate(None, others)[len(text[:start].translate(None, others)) :].replace(b'""', b"")
    row_count = skeleton.count(b"\n")
    if b'"' not in skeleton:  # so no quotes enclose a delimiter or a line end
        return row_count if skeleton == (delimiter * (width - 1) + b"\n") * row_count else 0
    separator = re.escape(delimiter)
    cell = rb'(?>"[^"\n]*+(?:""[^"\n]*+)*+"|[^"\n%s]*+)' % separator
    rows = re.compile(rb"(?:%s(?:%s%s){%d}+\n)*+" % (cell, separator, cell, width - 1))
    return row_count if rows.fullmatch(text, start) else 0


def _rewritten(file: TextFile) -> _Body:
    """The rows that the csv module finds and checks, with tabs and regular quotes."""
    text, row_count = io.StringIO(), 0
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in file.rows():
        writer.writerow(row)
        row_count += 1
    return _Body(text.getvalue().encode(), 0, "\t", row_count)
