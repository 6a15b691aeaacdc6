"""Placing words and numbers on a line."""

from collections.abc import Sequence
from itertools import zip_longest
from textwrap import fill

from rocstata.render.numbers import plain
from rocstata.render.wording import Style
from rocstata.syntax.short_names import abbreviated as abbreviated  # every table imports it from here

TABLE_WIDTH = 78
RULE = "-" * TABLE_WIDTH
DIVIDER = f"{'-' * 13}+{'-' * 64}"
_HEADER_COLUMN = 49


def ending_at(*cells: tuple[int, str]) -> str:
    """A line on which each text ends in its column (counted from 1), or as soon after as it can."""
    line = ""
    for column, text in cells:
        line += text.rjust(column - len(line))
    return line


def starting_at(*cells: tuple[int, str]) -> str:
    """A line on which each text starts in its column, or as soon after as it can."""
    line = ""
    for column, text in cells:
        line = line.ljust(column - 1) + text
    return line


def paragraph(text: str, linesize: int, indent: int = 4) -> str:
    """Each line of the text wrapped as Stata wraps a paragraph, short of the line size by two."""
    lines = text.split("\n")
    return "\n".join(
        fill(line, linesize - 2, subsequent_indent=" " * indent, break_on_hyphens=False) for line in lines
    )


def plural(noun: str, number: float, ending: str = "s") -> str:
    return noun if number == 1 else noun + ending


def count(number: float, style: Style) -> str:
    return plain(number, style.wording.count_format)


def header(left: Sequence[str], right: Sequence[tuple[str, str]], style: Style) -> list[str]:
    """The lines above a model: titles at the left, and `label = value` pairs ending in column 78."""
    if not style.wording.compact_header:
        return spread_header(left, right, style)
    label_width = max(len(label) for label, _ in right)
    value_width = max(len(value) for _, value in right)
    pairs = [f"{label:<{label_width}} = {value:>{value_width}}" for label, value in right]
    return [
        ending_at((0, title), (TABLE_WIDTH, pair)) for title, pair in zip_longest(left, pairs, fillvalue="")
    ]


def spread_header(left: Sequence[str], right: Sequence[tuple[str, str]], style: Style) -> list[str]:
    """The header of Stata 16 and earlier, which `regress` has kept."""
    width = style.wording.header_label_width
    pairs = [ending_at((0, f"{label:<{width}}="), (30, value)) for label, value in right]
    return [
        starting_at((1, title), (_HEADER_COLUMN, pair))
        for title, pair in zip_longest(left, pairs, fillvalue="")
    ]
