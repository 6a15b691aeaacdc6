"""The main tables of a run as CSV or Markdown, for --table."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from rocstata.data.writers.delimited import text_cell
from rocstata.render.documents.spread import FlatTable, flattened
from rocstata.render.documents.typeset import TypesetTable, typeset
from rocstata.render.printable import one_line
from rocstata.results.document import ResultTable
from rocstata.results.stored import Matrix

Tables = Sequence[tuple[str, Matrix | ResultTable]]  # each with the command that made it

_DECIMALS = 4
# Whatever Markdown or its common extensions could read as markup. An underscore inside a word is never that.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$#!^{}@]|(?<![^\W_])_|_(?![^\W_])|:(?=//|\w+:)|(?<=www)\.")


def csv_lines(tables: Tables) -> Iterator[str]:
    """One rectangle with a column for each heading that any table has, and every digit of each number."""
    flat_tables = [(command, _flat(table)) for command, table in tables]
    headings = list(
        dict.fromkeys(heading for _, table in flat_tables for heading in _numbered(table.headings))
    )
    yield ",".join(map(text_cell, ["command", "row", *(name for name, _ in headings)]))
    for command, table in flat_tables:
        own = _numbered(table.headings)
        for name, values in zip(table.names, table.rows, strict=True):
            cells = dict(zip(own, map(_exact, values), strict=True))
            yield ",".join([text_cell(command), text_cell(name), *(cells.get(each, "") for each in headings)])


def _flat(table: Matrix | ResultTable) -> FlatTable:
    """A table as names and bare values. A titled one gets a column for its title, since a command may give several."""
    if isinstance(table, Matrix):
        return FlatTable(list(table.columns), list(table.rows), table.values.tolist())
    headings, names, rows = flattened(table)
    return FlatTable(["table", *headings], names, [[one_line(table.title), *row] for row in rows])


def markdown_lines(tables: Tables) -> Iterator[str]:
    """Each table under its title or, if it has none, its command; rounded for reading."""
    for place, (command, table) in enumerate(tables):
        yield from [""] * (place > 0)
        yield from (
            _matrix_markdown(command, table) if isinstance(table, Matrix) else _markdown(typeset(table))
        )


def _matrix_markdown(command: str, table: Matrix) -> list[str]:
    columns = [[_escaped(name) for name in ("", *table.rows)]]
    for heading, values in zip(table.columns, table.values.T.tolist(), strict=True):
        are_whole = all(value.is_integer() for value in values if math.isfinite(value))
        columns.append([_escaped(heading), *(_rounded(value, are_whole) for value in values)])
    return [f"**{_escaped(command)}**", "", *_pipe_table(columns, [False] + [True] * len(table.columns))]


def _markdown(table: TypesetTable) -> list[str]:
    def marked(text: str, letter: str) -> str:
        return _escaped(text) + (f"<sup>{letter}</sup>" if letter else "")

    rows = [
        [f"**{_escaped(row)}**"] + [""] * (len(table.headings) - 1)
        if isinstance(row, str)
        else [marked(cell.text, cell.letter) for cell in row]
        for row in [table.headings, *table.rows]
    ]
    lines = [
        f"**{_escaped(table.title)}**",
        "",
        *_pipe_table(list(zip(*rows, strict=True)), table.is_numeric),
    ]
    for letter, note in table.notes:
        lines += ["", f"{marked('', letter)} {_escaped(note)}".lstrip()]
    return lines


def _pipe_table(columns: Sequence[Sequence[str]], at_right: Sequence[bool]) -> list[str]:
    """The lines of a Markdown table. Each of the columns starts with its heading."""
    padded = []
    for column, is_right in zip(columns, at_right, strict=True):
        width = max(3, *map(len, column))
        heading, *cells = (text.rjust(width) if is_right else text.ljust(width) for text in column)
        padded.append([heading, (":" * is_right).rjust(width, "-"), *cells])
    return [f"| {' | '.join(row)} |" for row in zip(*padded, strict=True)]


def _numbered(names: Sequence[str]) -> list[tuple[str, int]]:
    """Each name with how often it came before, since two values may have one label."""
    counters = defaultdict[str, Iterator[int]](count)
    return [(name, next(counters[name])) for name in names]


def _exact(value: float | str) -> str:
    if isinstance(value, str):
        return text_cell(value)
    return repr(value).removesuffix(".0") if math.isfinite(value) else ""


def _rounded(value: float, is_whole: bool) -> str:
    if not math.isfinite(value):
        return ""
    if is_whole:
        return f"{value:z.0f}"
    return f"{value:.2e}" if 0 < abs(value) < 0.001 else f"{value:z.{_DECIMALS}f}"


def _escaped(text: str) -> str:
    return _MARKUP.sub(lambda mark: f"\\{mark[0]}", " ".join(text.split()))
