"""Headers of more than one row. The shell looks for these; `import` in a do-file does not."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from rocstata.data.readers.layout import Layout, Row, holds_numbers, is_comment, is_word
from rocstata.data.readers.names import cleaned
from rocstata.data.readers.numbers import is_number, is_result

_MOST_ROWS_PASSED_OVER = 5


def with_whole_header(rows: Sequence[Row], layout: Layout, *, is_stated: bool) -> Layout:
    """The layout, allowing for a row of numbers above the headings, for two levels of them, and for units."""
    filled = [number for number, row in enumerate(rows) if any(row)]
    if not is_stated:
        layout = _in_two_levels(rows, filled, _under_numbers(rows, filled, layout))
    return _past_descriptions(rows, filled, layout) if layout.header_rows else layout


def _under_numbers(rows: Sequence[Row], filled: Sequence[int], layout: Layout) -> Layout:
    """The layout with later headings, if what seemed the first row of data only numbers the columns above them."""
    data = [number for number in filled if number >= layout.first_row]
    first = next((place for place, number in enumerate(data) if any(map(is_number, rows[number]))), len(data))
    if first + 2 >= len(data):
        return layout
    header = data[first + 1]
    words = [cell for cell in rows[header] if cell]
    is_fuller = len(words) > max(sum(map(bool, layout.headings)), 1)
    below = [rows[number] for number in data[first + 2 :]]
    if is_fuller and len(set(words)) > 1 and _describes(rows[header], below):
        return Layout(list(rows[header]), header + 1, (header,))
    return layout


def _in_two_levels(rows: Sequence[Row], filled: Sequence[int], layout: Layout) -> Layout:
    """The layout with two rows of headings joined: `Day 1` over `CRP` and `PCT` gives `Day 1 CRP` and `Day 1 PCT`."""
    for upper, lower in pairwise(filled):
        if upper not in layout.header_rows and lower not in layout.header_rows:
            continue
        headings = _joined(rows[upper], rows[lower])
        if headings and _describes(rows[lower], [rows[number] for number in filled if number > lower]):
            spellings = {cleaned(heading): column for column, heading in enumerate(headings) if heading}
            counts = Counter(rows[lower])
            spellings |= {
                spelling: column
                for column, cell in enumerate(rows[lower])
                if cell and counts[cell] == 1
                for spelling in (cell, cleaned(cell))
            }
            return Layout(headings, lower + 1, (upper, lower), other_spellings=spellings)
    return layout


def _joined(upper: Row, lower: Row) -> list[str] | None:
    """The headings, if one of the upper row spans several columns and the lower row cannot stand alone."""
    if sum(map(bool, upper)) < 2 or any(map(is_number, upper)) or is_comment(upper):
        return None
    headings, group, spans = [], "", False
    for above, below in zip_longest(upper, lower, fillvalue=""):
        spans = spans or bool(group and below and above in ("", group))
        group = (above or group) if below else ""
        headings.append(f"{group} {below}".strip() if below else above)
    named, lower_named = list(filter(None, headings)), set(filter(None, lower))
    return headings if spans and len(lower_named) < len(named) == len(set(named)) else None


def _past_descriptions(rows: Sequence[Row], filled: Sequence[int], layout: Layout) -> Layout:
    """The layout with the data starting after any rows of units, or of a survey's questions, under the headings."""
    data = [number for number in filled if number >= layout.first_row]
    first = next((place for place, number in enumerate(data) if any(map(is_result, rows[number]))), 0)
    below = [rows[number] for number in data[first:]]
    count = next((place for place in range(first) if not _describes(rows[data[place]], below)), first)
    if not 0 < count <= _MOST_ROWS_PASSED_OVER:
        return layout
    return replace(layout, first_row=data[count - 1] + 1, passed_over=tuple(data[:count]))


def _describes(row: Row, below: Sequence[Row]) -> bool:
    """Whether the row has only words, one of them above numbers. A word that recurs below is a patient's."""
    words = {column: cell for column, cell in enumerate(row) if is_word(cell)}
    if any(map(is_result, row)):
        return False
    if any(
        column < len(other) and other[column] == word for other in below for column, word in words.items()
    ):
        return False
    return any(holds_numbers(below, column) for column in words)
