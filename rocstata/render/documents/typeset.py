"""A table with its cells turned into text and its footnotes lettered."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from string import ascii_lowercase
from typing import NamedTuple

from rocstata.render.documents.cells import cell_pieces, needs_spelt_range
from rocstata.render.printable import one_line
from rocstata.results.document import Cell, ResultTable, Subheading, as_cell

_WORD = re.compile(r"\([^()]{1,10}\)(?!\S)|\S+")  # a short bracket such as (95% CI) counts as one


class TypesetCell(NamedTuple):
    """A cell as text. `pieces` are what must each stay on one line: words, or an estimate and its interval.

    `is_stacked` puts the interval under its estimate, as is done throughout a column that is too narrow for one.
    """

    pieces: tuple[str, ...]
    letter: str
    has_numbers: bool = False
    is_stacked: bool = False

    @property
    def lines(self) -> tuple[str, ...]:
        return self.pieces if self.is_stacked else (self.text,)

    @property
    def text(self) -> str:
        return " ".join(self.pieces)


@dataclass(frozen=True)
class TypesetTable:
    """A table whose cells are text, ready for any writer.

    A row that is a string is a subheading. Each note comes with its letter, which is empty for a general one.
    """

    title: str
    headings: list[TypesetCell]
    rows: list[list[TypesetCell] | str]
    notes: list[tuple[str, str]]
    is_numeric: list[bool]
    label_columns: int

    @property
    def has_subheadings(self) -> bool:
        return any(isinstance(row, str) for row in self.rows)

    def column(self, place: int) -> list[TypesetCell]:
        return [row[place] for row in self.rows if not isinstance(row, str)]

    def with_columns(self, places: Sequence[int], stacked: Sequence[bool]) -> "TypesetTable":
        """Only these columns, with the intervals of some stacked."""

        def chosen(row: list[TypesetCell]) -> list[TypesetCell]:
            return [
                row[place]._replace(is_stacked=True) if stacks and row[place].has_numbers else row[place]
                for place, stacks in zip(places, stacked, strict=True)
            ]

        return replace(
            self,
            headings=[self.headings[place] for place in places],
            rows=[row if isinstance(row, str) else chosen(row) for row in self.rows],
            is_numeric=[self.is_numeric[place] for place in places],
        )


def typeset(table: ResultTable, minus: str = "-") -> TypesetTable:
    letters = note_letters(table)
    columns = list(zip(*cell_rows(table), strict=True)) or [() for _ in table.headings]
    spelt = [any(map(needs_spelt_range, column)) for column in columns]

    def typeset_cell(cell: Cell, spells_range: bool = False) -> TypesetCell:
        pieces = cell_pieces(cell, minus, spells_range=spells_range)
        pieces = pieces if cell.numbers else _WORD.findall(pieces[0])
        return TypesetCell(tuple(pieces), letters.get(cell.note, ""), bool(cell.numbers))

    return TypesetTable(
        one_line(table.title),
        [typeset_cell(as_cell(heading)) for heading in table.headings],
        [
            one_line(row.text)
            if isinstance(row, Subheading)
            else list(map(typeset_cell, map(as_cell, row), spelt))
            for row in table.rows
        ],
        lettered_notes(table),
        [
            place >= table.label_columns and any(cell.numbers for cell in column)
            for place, column in enumerate(columns)
        ],
        table.label_columns,
    )


def cell_rows(table: ResultTable) -> list[list[Cell]]:
    """The rows that are not subheadings."""
    return [list(map(as_cell, row)) for row in table.rows if not isinstance(row, Subheading)]


def note_letters(table: ResultTable) -> dict[str, str]:
    """The letter of each distinct footnote, in reading order: a to z, then aa."""
    cells = (cell for row in [list(map(as_cell, table.headings)), *cell_rows(table)] for cell in row)
    letters = ("".join(each) for size in count(1) for each in product(ascii_lowercase, repeat=size))
    return dict(zip(dict.fromkeys(cell.note for cell in cells if cell.note), letters, strict=False))


def lettered_notes(table: ResultTable) -> list[tuple[str, str]]:
    general = [("", one_line(note)) for note in table.notes]
    return general + [(letter, one_line(note)) for note, letter in note_letters(table).items()]
