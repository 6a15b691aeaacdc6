"""A table with one number to a cell, for the formats that people compute with: Excel, CSV and DataFrames."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rocstata.render.documents.typeset import cell_rows
from rocstata.render.printable import one_line
from rocstata.results.document import Cell, ResultTable, Subheading, as_cell

# The further numbers of a cell, by its kind.
_FURTHER = {"single": (), "interval": ("lower", "upper"), "fraction": ("total",)}
_ENDING_IN_BRACKETS = re.compile(r"(.+?) \(([^()]*(?:CI|IQR|interval|quartiles)[^()]*)\)")
_QUARTILES = ("IQR", "quartiles")


class FlatTable(NamedTuple):
    """Names and bare values. A subheading has become part of the name of each row under it."""

    headings: list[str]
    names: list[str]
    rows: list[list[str | float]]


def spread(table: ResultTable) -> ResultTable:
    """The table with a column for each limit and total: `AUC (95% CI)` gives `AUC`, `AUC, 95% CI lower` and so on."""
    columns: list[list[Cell]] = []
    label_columns = 0
    for place, column in enumerate(zip(map(as_cell, table.headings), *cell_rows(table), strict=True)):
        first, *further = _spread_column(column[0], column[1:])
        # An estimate that has several kinds of interval is given once.
        is_repeated = further and any(_same_figures(first, earlier) for earlier in columns)
        columns += further if is_repeated else [first, *further]
        label_columns = len(columns) if place < table.label_columns else label_columns
    lines = zip(*columns, strict=True)
    headings = next(lines)
    rows = [row if isinstance(row, Subheading) else next(lines) for row in table.rows]
    return ResultTable(table.title, headings, rows, table.notes, label_columns)


def _spread_column(heading: Cell, cells: Sequence[Cell]) -> Iterator[list[Cell]]:
    """The columns that one column becomes, each starting with its heading."""
    further = dict.fromkeys(part for cell in cells for part in _FURTHER[cell.kind])
    name, limits = one_line(heading.text), ""
    if found := _ENDING_IN_BRACKETS.fullmatch(name):
        name, limits = found.groups()
    yield [
        Cell(name, note=heading.note),
        *(Cell(cell.text, cell.numbers[:1], note=cell.note) for cell in cells),
    ]
    by_part = [dict(zip(_FURTHER[cell.kind], cell.numbers[1:], strict=True)) for cell in cells]
    for part in further:
        words = (
            part if part == "total" else f"{part} quartile" if limits in _QUARTILES else f"{limits} {part}"
        )
        yield [
            Cell(one_line(f"{name}, {words}")),
            *(Cell(numbers=(own[part],)) if part in own else Cell() for own in by_part),
        ]


def _same_figures(one: list[Cell], other: list[Cell]) -> bool:
    def figures(column: list[Cell]) -> list[object]:
        return [(cell.text, [repr(each.value) for each in cell.numbers]) for cell in column]

    return one[0] == other[0] and figures(one) == figures(other)


def flattened(table: ResultTable) -> FlatTable:
    """The table as names and bare values.

    The label columns name the rows. A prefix such as ≥ gets a column of its own, and footnotes are left out.
    """
    table, group, names = spread(table), [], []
    labels = table.label_columns
    for row in table.rows:
        if isinstance(row, Subheading):
            group = [one_line(row.text)]
        else:
            names.append(": ".join(filter(None, [*group, *(_label(as_cell(cell)) for cell in row[:labels])])))
    headings, columns = [], list[list[str | float]]()
    rows = cell_rows(table)
    for place, heading in list(enumerate(table.headings))[labels:]:
        name, cells = one_line(as_cell(heading).text), [row[place] for row in rows]
        if any(cell.text and cell.numbers for cell in cells):
            headings.append(f"{name}, direction")
            columns.append([one_line(cell.text) if cell.numbers else "" for cell in cells])
        headings.append(name)
        blank = math.nan if any(cell.numbers for cell in cells) else ""
        columns.append(
            [cell.numbers[0].value if cell.numbers else one_line(cell.text) or blank for cell in cells]
        )
    return FlatTable(headings, names, [[column[place] for column in columns] for place in range(len(rows))])


def _label(cell: Cell) -> str:
    return one_line(" ".join([cell.text, *(f"{each.value:.15g}" for each in cell.numbers)]))
