"""The main tables of a run as CSV or Markdown, for --table."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from rocstata.data.writers.delimited import text_cell
from rocstata.results.stored import Matrix

Tables = Sequence[tuple[str, Matrix]]  # each with the command that made it

_DECIMALS = 4
# Whatever Markdown or its common extensions could read as markup. An underscore inside a word is never that.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$#!^{}@]|(?<![^\W_])_|_(?![^\W_])|:(?=//|\w+:)|(?<=www)\.")


def csv_lines(tables: Tables) -> Iterator[str]:
    """One rectangle with a column for each heading that any table has, and every digit of each number."""
    headings = list(dict.fromkeys(heading for _, table in tables for heading in _numbered(table.columns)))
    yield ",".join(map(text_cell, ["command", "row", *(name for name, _ in headings)]))
    for command, table in tables:
        own = _numbered(table.columns)
        for name, values in zip(table.rows, table.values.tolist(), strict=True):
            cells = dict(zip(own, map(_exact, values), strict=True))
            yield ",".join([text_cell(command), text_cell(name), *(cells.get(each, "") for each in headings)])


def markdown_lines(tables: Tables) -> Iterator[str]:
    """Each table under its command, rounded for reading."""
    for place, (command, table) in enumerate(tables):
        yield from [""] * (place > 0)
        yield from [f"**{_escaped(command)}**", ""]
        columns = [[_escaped(name) for name in ("", *table.rows)]]
        for heading, values in zip(table.columns, table.values.T.tolist(), strict=True):
            are_whole = all(value.is_integer() for value in values if math.isfinite(value))
            columns.append([_escaped(heading), *(_rounded(value, are_whole) for value in values)])
        first, *widths = (max(3, *map(len, column)) for column in columns)
        rows = [
            [name.ljust(first), *map(str.rjust, cells, widths)] for name, *cells in zip(*columns, strict=True)
        ]
        rows.insert(1, ["-" * first, *(":".rjust(width, "-") for width in widths)])
        yield from (f"| {' | '.join(row)} |" for row in rows)


def _numbered(names: Sequence[str]) -> list[tuple[str, int]]:
    """Each name with how often it came before, since two values may have one label."""
    counters = defaultdict[str, Iterator[int]](count)
    return [(name, next(counters[name])) for name in names]


def _exact(value: float) -> str:
    return repr(value).removesuffix(".0") if math.isfinite(value) else ""


def _rounded(value: float, is_whole: bool) -> str:
    if not math.isfinite(value):
        return ""
    if is_whole:
        return f"{value:z.0f}"
    return f"{value:.2e}" if 0 < abs(value) < 0.001 else f"{value:z.{_DECIMALS}f}"


def _escaped(text: str) -> str:
    return _MARKUP.sub(lambda mark: f"\\{mark[0]}", " ".join(text.split()))
