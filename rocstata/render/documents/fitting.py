"""Fitting a table to the width of a screen or a page."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple
from unicodedata import combining, east_asian_width

from rocstata.render.documents.typeset import TypesetCell, TypesetTable

# As shares of the room: a word longer than the first is broken, and labels are wrapped at the second
# before any interval is.
_LONGEST_WORD, _USUAL_LABEL = 0.2, 0.3
_HEADING_LINES = 4
ROWS_KEPT_TOGETHER = 25  # a table that has no more is not parted between pages


class Medium(NamedTuple):
    """Where a table is to stand, in the unit of `measure`, which gives the width of a text.

    `gap` lies between two columns, and `indent` before the labels under a subheading.
    `letter_width` is what a footnote's letter adds to a cell. `slack` is the share by which a word or a number
    may turn out wider than it was measured, where the reader's machine chooses the typeface; twice that in a heading.
    """

    room: float
    gap: float
    indent: float
    measure: Callable[[str], float]
    letter_width: Callable[[str], float]
    slack: float = 0


class _Needs(NamedTuple):
    """The width that a column needs at each degree of comfort."""

    least: float  # each piece of a cell on a line of its own
    short_labels: float  # labels of usual length on one line
    whole_figures: float  # intervals on one line too
    whole_cells: float  # only the heading is wrapped
    unwrapped: float


def width_in_ems(text: str) -> float:
    """About how wide the text is in a book's typeface, erring on the wide side."""
    return sum(map(_character_ems, text))


def _character_ems(character: str) -> float:
    if character in " .,:;'()[]/|!ijlft":
        return 0.36
    if character in "%@—∞mwMW" or east_asian_width(character) in "WF":
        return 1.0
    return 0 if combining(character) else 0.78 if character.isupper() or character in "−≥≤<>+=" else 0.54


def fitted(table: TypesetTable, medium: Medium) -> Iterator[tuple[TypesetTable, list[float]]]:
    """The table with the width of each column's text, in as few parts as fit the room. The last has the notes.

    Headings are wrapped first, then long labels, then intervals. Only then are columns moved to a further part.
    """
    room, gap = medium.room, medium.gap
    needs = [_needs(table, place, medium) for place in range(len(table.headings))]
    parts = _parts([need.least + gap for need in needs], table.label_columns, room + gap)
    for places in parts:
        own = [needs[place] for place in places]
        widths = _shared_out(own, room - gap * (len(places) - 1))
        stacked = [width < need.whole_figures for width, need in zip(widths, own, strict=True)]
        part = table.with_columns(places, stacked)
        yield part if places is parts[-1] else replace(part, notes=[]), widths


def _needs(table: TypesetTable, place: int, medium: Medium) -> _Needs:
    def widest_piece(cell: TypesetCell, slack: float = medium.slack) -> float:
        *others, last = [medium.measure(piece) for piece in cell.pieces] or [0]
        return max([*others, last + medium.letter_width(cell.letter)]) * (1 + slack)

    def whole(cell: TypesetCell) -> float:
        return (medium.measure(cell.text) + medium.letter_width(cell.letter)) * (1 + medium.slack / 2)

    heading, cells, is_numeric = table.headings[place], table.column(place), table.is_numeric[place]
    indent = medium.indent if place == 0 and table.has_subheadings else 0
    pieces, longest = (indent + max(map(width_of, cells), default=1) for width_of in (widest_piece, whole))
    longest_word, usual_label = medium.room * _LONGEST_WORD, medium.room * _USUAL_LABEL
    for_heading = min(
        max(widest_piece(heading, 2 * medium.slack), whole(heading) / _HEADING_LINES), longest_word
    )
    least = max(pieces if is_numeric else min(pieces, longest_word), for_heading, 1)
    short_labels = least if is_numeric else max(least, min(longest, usual_label))
    whole_cells = max(least, longest)
    whole_figures = whole_cells if is_numeric else short_labels
    return _Needs(least, short_labels, whole_figures, whole_cells, max(whole_cells, whole(heading)))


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
    even = filled(math.ceil((len(widths) - len(labels)) / len(fewest)))
    return even if len(even) == len(fewest) else fewest


def _shared_out(needs: list[_Needs], room: float) -> list[float]:
    """Raise all columns by one degree of comfort at a time, until the room is used up."""
    least, short_labels, whole_figures, *degrees = (list(degree) for degree in zip(*needs, strict=True))
    if sum(whole_figures) <= room:
        widths = whole_figures
    else:  # part of an interval's width is of no use to it, so what is spare goes to the labels
        whole_labels = [
            each.whole_cells if each.whole_figures == each.short_labels else each.least for each in needs
        ]
        widths, degrees = [width * min(room / sum(least), 1) for width in least], [short_labels, whole_labels]
    for wanted in degrees:
        if sum(wanted) > room:
            share = max(room - sum(widths), 0) / (sum(wanted) - sum(widths))
            return [now + share * (more - now) for now, more in zip(widths, wanted, strict=True)]
        widths = wanted
    return widths
