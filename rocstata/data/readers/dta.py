"""Reading Stata's .dta files."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rocstata.core.arrays import AnyArray
from rocstata.data.dataset import Dataset
from rocstata.data.readers.dta_format import decode_numbers
from rocstata.data.readers.dta_header import Column, DtaParser
from rocstata.data.readers.names import Heading, Wanted, assemble, legal_headings
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.source import Source
from rocstata.data.readers.text_encodings import decode_leniently
from rocstata.data.variable import STRL, Variable
from rocstata.errors import StataError
from rocstata.limits import CELLS, OBSERVATIONS
from rocstata.syntax.varlists import is_legal_name

_BLOCK_BYTES = 1 << 20
_FEWEST_BLOCK_ROWS = 256  # so that a very wide file is not read a few cells at a time


def read_dta(source: Source, options: ReadOptions, wanted: Wanted) -> Dataset:
    file = _DtaFile(source, options.encoding)
    header = file.header
    OBSERVATIONS.check(header.row_count)
    headings = _headings([column.name for column in header.columns])
    chosen = [position for position, heading in enumerate(headings) if heading.is_wanted(wanted)]
    CELLS.check(header.row_count * len(chosen))
    ready = file.values(chosen)

    def variable(position: int) -> Variable:
        column = header.columns[position]
        return Variable(
            headings[position].name,
            ready.pop(position) if position in ready else file.values([position])[position],
            column.storage,
            column.label,
            column.value_label,
            column.display_format,
            dict(header.characteristics.get(column.name, {})),
            width=STRL if column.is_strl else column.width if column.storage == "str" else 0,
        )

    dataset = assemble(headings, header.row_count, variable, wanted)
    # Stata's own names are exact: another letter case must not find them.
    dataset.file_spellings = {old: new for old, new in dataset.file_spellings.items() if old != new}
    dataset.label, dataset.timestamp, dataset.unsaved = header.label, header.timestamp, False
    dataset.value_labels = header.value_labels
    dataset.characteristics = header.characteristics.get("_dta", {})
    dataset.sorted_by = tuple(headings[position].name for position in header.sorted_by)
    return dataset


def _headings(names: Sequence[str]) -> list[Heading]:
    """The file's names, made legal if another program wrote some that Stata could not."""
    if len(set(names)) == len(names) and all(map(is_legal_name, names)):
        return [Heading(name, name) for name in names]
    return legal_headings(names)


class _DtaFile:
    """A .dta file whose header has been read, and whose columns are read on demand."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self._source, self._encoding = source, encoding
        with source.open() as file:
            self.header = DtaParser(file, source.name, encoding).header()
        self._offsets = np.cumsum([0, *(column.width for column in self.header.columns)]).tolist()

    def values(self, positions: Sequence[int]) -> dict[int, AnyArray]:
        """These columns, in one pass that holds only a block of the file at a time."""
        if not positions:
            return {}
        header, row_width = self.header, self._offsets[-1]
        columns = {position: header.columns[position] for position in positions}
        found = {
            position: np.empty(header.row_count, object if column.storage == "str" else np.float64)
            for position, column in columns.items()
        }
        block_rows = max(_BLOCK_BYTES // row_width, _FEWEST_BLOCK_ROWS)
        with self._source.open() as file:
            file.seek(header.rows_start)
            for first in range(0, header.row_count, block_rows):
                count = min(block_rows, header.row_count - first)
                block = file.read(count * row_width)
                if len(block) < count * row_width:
                    raise StataError(f"file {self._source.name} changed while it was being read", 692)
                for position, column in columns.items():
                    dtype, offset = header.dtype(column.code), self._offsets[position]
                    stored: AnyArray = np.ndarray(count, dtype, block, offset, (row_width,))
                    found[position][first : first + count] = self._decoded(stored, column)
        return found

    def _decoded(self, stored: AnyArray, column: Column) -> AnyArray:
        if column.storage != "str":
            return decode_numbers(stored, column.storage, self.header.release)
        cells = stored.tolist()
        if column.is_strl:
            texts = self._long_strings
            if not all(cell in texts for cell in cells):
                cause = f"a strL of {column.name} is lost"
                raise StataError(f"file {self._source.name} not Stata format: {cause}", 610)
        else:
            texts = {cell: decode_leniently(cell.partition(b"\0")[0], self._encoding) for cell in set(cells)}
        return np.array([texts[cell] for cell in cells], dtype=object)

    @cached_property
    def _long_strings(self) -> dict[int, str]:
        with self._source.open() as file:
            return DtaParser(file, self._source.name, self._encoding, self.header).long_strings()
