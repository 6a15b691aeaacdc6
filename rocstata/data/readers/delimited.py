"""Reading delimited text as Stata's import delimited does, in the many forms that programs save it."""

import io
import re
from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Integers
from rocstata.data.dataset import Dataset
from rocstata.data.readers.columns import Surroundings, check_column_numbers, column_variable, decimal_marks
from rocstata.data.readers.decoding import ENCODING_HINT, as_utf8
from rocstata.data.readers.layout import (
    LAST_ROWS,
    SAMPLE_ROWS,
    Layout,
    doubts,
    extent,
    find_layout,
    is_number,
)
from rocstata.data.readers.names import Wanted, assemble, legal_headings, with_notes
from rocstata.data.readers.options import ReadOptions, delimiter_character
from rocstata.data.readers.source import Source
from rocstata.data.readers.splitter import Records, TextCells, lenient_records
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.limits import CELLS, OBSERVATIONS, TEXT_COLUMNS

_DELIMITER_NAMES = {",": "commas", "\t": "tabs", ";": "semicolons", "|": "bars", " ": "spaces"}
_SEP_LINE = re.compile(rb'"?sep=([^\n"])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_SAMPLE_CELLS = 20_000
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}")


class _Sample(NamedTuple):
    """The opening of the file as one delimiter cuts it."""

    delimiter: str
    layout: Layout
    rows: list[list[str]]  # of data

    @property
    def fits(self) -> bool:
        most, fewest = len(self.layout.headings), self.layout.named_width
        return all(extent(row) <= most and len(row) >= fewest for row in self.rows)

    @property
    def share_of_numbers(self) -> float:
        cells = list(islice(chain.from_iterable(self.rows), 1000))
        return sum(map(is_number, cells)) / max(sum(map(bool, cells)), 1)


def read_delimited(source: Source, options: ReadOptions, wanted: Wanted) -> Dataset:
    records, sample, encoding_assumed = _split(source, options)
    spellings = sample.layout.headings
    check_column_numbers(options, len(spellings))
    rows = records.filled(sample.layout.first_row)
    OBSERVATIONS.check(len(rows))
    CELLS.check(len(rows) * len(spellings))
    _check_rows(records, rows, sample, source.name)
    columns = [TextCells(records, rows, column) for column in range(len(spellings))]
    headings = legal_headings(spellings, options.case or "lower")
    kept = [column for column, cells in enumerate(columns) if spellings[column] or cells.filled().any()]
    surroundings = Surroundings(sample.delimiter, decimal_marks(chain.from_iterable(sample.rows)))
    last_rows = [records.cells(record) for record in rows[-LAST_ROWS:]]

    def variable(position: int) -> Variable:
        column = kept[position]
        made = column_variable(columns[column], headings[column], column + 1, options, surroundings)
        notes = doubts(sample.layout, column, last_rows)
        if encoding_assumed and made.is_string and not all(map(str.isascii, made.values)):
            notes.append(f"the text was taken for Windows-1252: if it looks wrong, {ENCODING_HINT}")
        return with_notes(made, *notes)

    return assemble([headings[column] for column in kept], len(rows), variable, wanted)


def _split(source: Source, options: ReadOptions) -> tuple[Records, _Sample, bool]:
    """The file's records, their layout, and whether its encoding had to be assumed."""
    content, encoding_assumed = as_utf8(source.whole(), source.name, options.encoding)
    delimiter = None if options.delimiter is None else delimiter_character(options.delimiter)
    if declared := _SEP_LINE.match(content):
        delimiter = delimiter or declared[1].decode()
        content = content[declared.end() :]
    name = source.name
    sample = _sample(content, delimiter, options, name) if delimiter else _best(content, options, name)
    if encoding_assumed and _NOT_WESTERN.search(" ".join(sample.layout.headings)):
        raise StataError(f"file {name} is neither UTF-8 nor Windows-1252 text", 610, ENCODING_HINT)
    records = Records(content, sample.delimiter, name)
    TEXT_COLUMNS.check(records.cell_counts.max())
    return records, sample, encoding_assumed


def _best(content: bytes, options: ReadOptions, name: str) -> _Sample:
    """The delimiter that gives even rows, and of those the one that leaves most numbers."""
    usual = "\t;|" if options.decimal == "," and b'"' not in content else ",\t;|"
    present = [delimiter for delimiter in usual if delimiter.encode() in content]
    samples = [_sample(content, delimiter, options, name) for delimiter in present]
    samples = [sample for sample in samples if len(sample.layout.headings) > 1]
    if not samples:
        return _without_usual_delimiter(content, usual[0], options, name)
    if len(samples) == 1:
        return samples[0]
    scores = [(sample.fits, sample.share_of_numbers) for sample in samples]
    best = [sample for sample, score in zip(samples, scores, strict=True) if score == max(scores)]
    if len(best) > 1 and best[0].fits and best[0].rows:
        either = " or by ".join(_DELIMITER_NAMES[sample.delimiter] for sample in best)
        raise StataError(f"file {name} could be delimited by {either}", 610, "say which with --delimiter")
    return best[0]


def _without_usual_delimiter(content: bytes, usual: str, options: ReadOptions, name: str) -> _Sample:
    """Columns of numbers set apart by spaces, or else a single column."""
    single = _sample(content, usual, options, name)
    spaced = _sample(content, " ", options, name)
    if len(spaced.layout.headings) > 1 and spaced.fits and spaced.share_of_numbers > single.share_of_numbers:
        return spaced
    return single


def _opening_rows(content: bytes, delimiter: str, options: ReadOptions) -> list[list[str]]:
    lines = (line.decode() for line in io.BytesIO(content))
    rows: list[list[str]] = []
    filled = cells = 0
    for record in lenient_records(lines, delimiter):
        rows.append([cell.strip() for cell in record])
        if any(rows[-1]) and len(rows) > (options.header_row or 0):
            filled, cells = filled + 1, cells + len(record)
        if filled == SAMPLE_ROWS or (cells > _SAMPLE_CELLS and filled >= 5):
            break
    return rows


def _sample(content: bytes, delimiter: str, options: ReadOptions, name: str) -> _Sample:
    rows = _opening_rows(content, delimiter, options)
    layout = find_layout(rows, options.header_row, name)
    data = [row for row in rows[layout.first_row :] if any(row)]
    if _has_row_names(content, layout, data):
        layout = Layout(["", *layout.headings], layout.first_row)
    return _Sample(delimiter, layout, data)


def _has_row_names(content: bytes, layout: Layout, data: Sequence[Sequence[str]]) -> bool:
    """R's write.table starts each row with its quoted name, and gives that column no heading at all."""
    width = len(layout.headings) + 1
    if not data or not all(layout.headings) or any(len(row) != width for row in data):
        return False
    lines = islice(io.BytesIO(content), layout.first_row, layout.first_row + 1)
    quoted = all(line.startswith(b'"') for line in lines)
    return quoted and any(row[-1] for row in data) and len({row[0] for row in data}) == len(data)


def _check_rows(records: Records, rows: Integers, sample: _Sample, name: str) -> None:
    """Refuse a row with too few cells or too many, since its values may be in the wrong columns."""
    width, counts = len(sample.layout.headings), records.cell_counts[rows]
    wrong = counts < sample.layout.named_width
    longer = np.flatnonzero(counts > width)
    for column in range(width, TEXT_COLUMNS.most):
        longer = longer[(counts[longer] > column) & ~wrong[longer]]
        if not len(longer):
            break
        wrong[longer] = TextCells(records, rows[longer], column).filled()
    if not wrong.any():
        return
    row = int(np.argmax(wrong))
    count, line = int(counts[row]), records.line_of(int(rows[row]))
    delimiters = _DELIMITER_NAMES.get(sample.delimiter, sample.delimiter)
    if count < width:
        hint = "give the line all its cells, even empty ones, or delete it if it is not data"
    elif sample.delimiter == ",":
        hint = "a cell with a comma in it, a decimal comma too, needs quotes"
    else:
        hint = "a cell with the delimiter in it needs quotes"
    raise StataError(
        f"file {name}: line {line} has {count} {'cell' if count == 1 else 'cells'} instead of {width}",
        610,
        f"{hint}; if the delimiters are not {delimiters}, use --delimiter",
    )
