"""A table with its cells turned into text and its footnotes lettered, and how it is fitted to a page's width."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from string import ascii_lowercase
from typing import NamedTuple

from rocstata.render.documents.cells import cell_pieces, needs_spelt_range
from rocstata.render.printable import one_line
from rocstata.results.document import Cell, ResultTable, Subheading, as_cell

Measure = Callable[[str], float]

# As shares of the page's width: a word longer than the first is broken, and labels are wrapped at the second
# before any interval is.
_LONGEST_WORD, _USUAL_LABEL = 0.25, 0.3
_WORD = re.compile(r"\([^()]{1,10}\)(?!\S)|\S+")  # a short bracket such as (95% CI) counts as one


class TypesetCell(NamedTuple):
    """`pieces` are what must each stay on one line: words, or an estimate and its interval."""

    pieces: tuple[str, ...]
    letter: str

    @property
    def text(self) -> str:
        return " ".join(self.pieces)


@dataclass(frozen=True)
class TypesetTable:
    """A row that is a string is a subheading. Each note comes with its letter, which is empty for a general one."""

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

    def with_columns(self, places: Sequence[int]) -> "TypesetTable":
        return replace(
            self,
            headings=[self.headings[place] for place in places],
            rows=[row if isinstance(row, str) else [row[place] for place in places] for row in self.rows],
            is_numeric=[self.is_numeric[place] for place in places],
        )


def typeset(table: ResultTable, minus: str = "-") -> TypesetTable:
    letters = note_letters(table)
    columns = list(zip(*cell_rows(table), strict=True)) or [() for _ in table.headings]
    spelt = [any(map(needs_spelt_range, column)) for column in columns]

    def typeset_cell(cell: Cell, spells_range: bool = False) -> TypesetCell:
        pieces = cell_pieces(cell, minus, spells_range=spells_range)
        return TypesetCell(
            tuple(pieces if cell.numbers else _WORD.findall(pieces[0])), letters.get(cell.note, "")
        )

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


class _ColumnWidths(NamedTuple):
    """What a column needs at each degree of comfort."""

    least: float  # each piece of a cell on a line of its own
    short_labels: float  # labels of usual length on one line
    whole_figures: float  # intervals on one line too
    whole_cells: float  # only the heading is wrapped
    unwrapped: float


def fitted(
    table: TypesetTable, room: float, gap: float, measure: Measure, letter_width: Measure, indent: float
) -> Iterator[tuple[TypesetTable, list[float]]]:
    """The table with the width of each column's text, in as few parts as fit the room. The last has the notes.

    `gap` stands between two columns, and `indent` before the labels under a subheading. Headings are wrapped
    first, then long labels, then intervals. Only then are columns moved to a further part.
    """
    indents = [indent * table.has_subheadings] + [0] * (len(table.headings) - 1)
    needs = [_needs(table, place, room, measure, letter_width, each) for place, each in enumerate(indents)]
    parts = _parts([need.least + gap for need in needs], table.label_columns, room + gap)
    for places in parts:
        part = table.with_columns(places)
        widths = _shared_out([needs[place] for place in places], room - gap * (len(places) - 1))
        yield part if places is parts[-1] else replace(part, notes=[]), widths


def _needs(
    table: TypesetTable, place: int, room: float, measure: Measure, letter_width: Measure, indent: float
) -> _ColumnWidths:
    def widest_piece(cell: TypesetCell) -> float:
        *others, last = [measure(piece) for piece in cell.pieces] or [0]
        return max([*others, last + letter_width(cell.letter)])

    def whole(cell: TypesetCell) -> float:
        return measure(cell.text) + letter_width(cell.letter)

    heading, cells = table.headings[place], table.column(place)
    pieces, longest = (indent + max(map(width_of, cells), default=1) for width_of in (widest_piece, whole))
    if not table.is_numeric[place]:
        pieces = min(pieces, room * _LONGEST_WORD)
    # A long heading takes about four lines rather than one for each word.
    least = max(pieces, min(max(widest_piece(heading), whole(heading) / 4), room * _LONGEST_WORD), 1)
    short = least if table.is_numeric[place] else max(least, min(longest, room * _USUAL_LABEL))
    whole_cells = max(least, longest)
    figures = whole_cells if table.is_numeric[place] else short
    return _ColumnWidths(least, short, figures, whole_cells, max(whole_cells, whole(heading)))


def _parts(widths: list[float], label_columns: int, room: float) -> list[list[int]]:
    """The columns of each part: as few parts as will do, with about as many columns in each."""
    labels = list(range(min(label_columns, len(widths))))

    def filled(most: int) -> list[list[int]]:
        parts = [labels.copy()]
        for place in range(len(labels), len(widths)):
            taken = len(parts[-1]) - len(labels)
            if taken == most or (taken and sum(widths[each] for each in parts[-1]) + widths[place] > room):
                parts.append(labels.copy())
            parts[-1].append(place)
        return parts

    fewest = filled(len(widths))
    even = filled(-(-(len(widths) - len(labels)) // len(fewest)))
    return even if len(even) == len(fewest) else fewest


def _shared_out(needs: list[_ColumnWidths], room: float) -> list[float]:
    """Raise all columns by one degree of comfort at a time, until the room is used up."""
    widths, *degrees = (list(degree) for degree in zip(*needs, strict=True))
    if sum(widths) > room:
        return [width * room / sum(widths) for width in widths]
    for wanted in degrees:
        if sum(wanted) <= room:
            widths = wanted
        elif wanted != [need.whole_figures for need in needs]:  # half of an interval's width is no use to it
            share = (room - sum(widths)) / (sum(wanted) - sum(widths))
            return [now + share * (more - now) for now, more in zip(widths, wanted, strict=True)]
        else:
            return _with_room_for_words(widths, needs, room)
    return widths


def _with_room_for_words(widths: list[float], needs: list[_ColumnWidths], room: float) -> list[float]:
    """Where intervals must be broken, spare room goes to the labels."""
    wanted = [
        need.whole_cells if need.whole_figures == need.short_labels else width
        for width, need in zip(widths, needs, strict=True)
    ]
    share = min((room - sum(widths)) / (sum(wanted) - sum(widths) or 1), 1)
    return [now + share * (more - now) for now, more in zip(widths, wanted, strict=True)]
