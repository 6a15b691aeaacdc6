"""The output of `list`: one table or, if that is too wide for the line, a box for each row."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from rocstata.core.arrays import Integers
from rocstata.data.dataset import Dataset
from rocstata.data.variable import Variable
from rocstata.render.data.data_listing import value_text
from rocstata.render.text import abbreviated

_BAR = " | "


class ListLayout(NamedTuple):
    """How `list` is to lay out its rows.

    `breaks` holds the positions, among the rows listed, before which a line is drawn.
    `last_row` is the highest row number that the line could have shown, which sets the margin.
    `rows_before` are not counted in the row numbers, which start again in each group of `by`.
    `string_width` is where strings are cut, and `linesize` is None if the table may be of any width.
    """

    breaks: frozenset[int]
    last_row: int
    numbered: bool
    labelled: bool
    boxed: bool
    headed: bool
    divided: bool
    name_width: int
    string_width: int | None
    linesize: int | None
    rows_before: int = 0


def row_listing(
    data: Dataset, variables: Sequence[Variable], rows: Integers, layout: ListLayout
) -> Iterator[str]:
    columns = [_column(data, variable, rows, layout) for variable in variables]
    digits = max(len(str(layout.last_row - layout.rows_before)), 3)
    numbers = [
        f"{row + 1:>{digits}}. " if layout.numbered else "  " for row in (rows - layout.rows_before).tolist()
    ]
    widths = [len(column[0]) for column in columns]
    room = None if layout.linesize is None else layout.linesize - len(numbers[0])
    if not layout.boxed:
        return _clean(columns, numbers, layout)
    if room is None or len(columns) == 1 or _line_width(widths) <= room:
        return _table(columns, numbers, layout)
    return _boxes(columns, numbers, room)


def _clean(columns: list[list[str]], numbers: list[str], layout: ListLayout) -> Iterator[str]:
    lines = zip([" " * len(numbers[0]), *numbers], map("   ".join, zip(*columns, strict=True)), strict=True)
    yield ""
    yield from [f"{start}  {line}" for start, line in lines][not layout.headed :]


def _table(columns: list[list[str]], numbers: list[str], layout: ListLayout) -> Iterator[str]:
    titles, *lines = map((_BAR if layout.divided else "   ").join, zip(*columns, strict=True))
    margin, dashes = " " * len(numbers[0]), "-" * (len(titles) + 2)
    rule = ("+" if layout.divided else "-").join("-" * (len(column[0]) + 2) for column in columns)
    yield from ("", f"{margin}+{dashes}+")
    if layout.headed:
        yield from (f"{margin}| {titles} |", f"{margin}|{rule}|")
    for position, (number, line) in enumerate(zip(numbers, lines, strict=True)):
        if position in layout.breaks:
            yield f"{margin}|{rule}|"
        yield f"{number}| {line} |"
    yield f"{margin}+{dashes}+"


def _boxes(columns: list[list[str]], numbers: list[str], room: int) -> Iterator[str]:
    tiers: list[list[list[str]]] = [[]]
    for column in columns:
        if tiers[-1] and _line_width([len(each[0]) for each in (*tiers[-1], column)]) > room:
            tiers.append([])
        tiers[-1].append(column)
    width = max(_line_width([len(column[0]) for column in tier]) for tier in tiers)
    tiers = [_padded(tier, width) for tier in tiers]
    bars = [set(accumulate(len(column[0]) + 1 for column in tier)) for tier in tiers]
    margin = " " * len(numbers[0])
    for row, number in enumerate(numbers, 1):
        yield from ("", f"{margin}+{'-' * (width - 2)}+")
        for place, tier in enumerate(tiers):
            if place:
                crossings = bars[place - 1] & bars[place]
                yield f"{margin}|{''.join('+' if at in crossings else '-' for at in range(1, width - 1))}|"
            yield f"{margin if place else number}|{'|'.join(column[0] for column in tier)}|"
            yield f"{margin}|{'|'.join(column[row] for column in tier)}|"
        yield f"{margin}+{'-' * (width - 2)}+"


def _padded(tier: list[list[str]], width: int) -> list[list[str]]:
    """Pad the cells to fill the width evenly. Odd blanks go first to their right sides, from the last cell back."""
    share, rest = divmod(width - _line_width([len(column[0]) for column in tier]), 2 * len(tier))
    padded = []
    for from_last, column in enumerate(reversed(tier)):
        left, right = (" " * (1 + share + (from_last + skipped < rest)) for skipped in (len(tier), 0))
        padded.append([left + text + right for text in column])
    return padded[::-1]


def _line_width(widths: Sequence[int]) -> int:
    return sum(width + len(_BAR) for width in widths) + 1


def _column(data: Dataset, variable: Variable, rows: Integers, layout: ListLayout) -> list[str]:
    """The name, then the cells, all of one width."""
    labels = data.labels_of(variable) if layout.labelled else {}
    values = variable.values[rows].tolist()
    texts = {value: value_text(variable, value, labels) for value in set(values)}
    if variable.is_string and (most := layout.string_width):
        texts = {value: text if len(text) <= most else f"{text[:most]}.." for value, text in texts.items()}
    widest = max(map(len, texts.values()))
    name = abbreviated(variable.name, max(widest, layout.name_width))
    align = str.ljust if variable.display_format.startswith("%-") else str.rjust
    return [align(text, max(widest, len(name))) for text in [name, *map(texts.__getitem__, values)]]
