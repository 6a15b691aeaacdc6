"""A table with one number to a cell, for the formats that people compute with: Excel, CSV and DataFrames."""

import math
import re
from typing import NamedTuple

from rocstata.render.documents.typeset import cell_rows
from rocstata.render.printable import one_line
from rocstata.results.document import Cell, Content, ResultTable, Subheading, as_cell

# The further numbers of a cell, by its kind.
_FURTHER = {"single": (), "interval": ("lower", "upper"), "fraction": ("total",)}
_ENDING_IN_BRACKETS = re.compile(r"(.+?) \(([^()]*(?:CI|IQR|interval|quartiles)[^()]*)\)")


class FlatTable(NamedTuple):
    """Names and bare values. A subheading has become part of the name of each row under it."""

    headings: list[str]
    names: list[str]
    rows: list[list[str | float]]


def spread(table: ResultTable) -> ResultTable:
    """The table with a column for each limit and total: `AUC (95% CI)` gives `AUC`, `AUC, 95% CI lower` and so on."""
    columns = list(zip(*cell_rows(table), strict=True)) or [() for _ in table.headings]
    further = [list(dict.fromkeys(name for cell in each for name in _FURTHER[cell.kind])) for each in columns]
    headings = [
        each
        for heading, names in zip(table.headings, further, strict=True)
        for each in _headings(heading, names)
    ]
    rows = [
        row
        if isinstance(row, Subheading)
        else [each for cell, names in zip(row, further, strict=True) for each in _cells(as_cell(cell), names)]
        for row in table.rows
    ]
    labels = sum(1 + len(names) for names in further[: table.label_columns])
    return ResultTable(table.title, headings, rows, table.notes, labels)


def flattened(table: ResultTable) -> FlatTable:
    """The label columns name the rows. A prefix such as ≥ gets a column of its own, and footnotes are left out."""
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


def _headings(heading: Content, further: list[str]) -> list[Content]:
    cell = as_cell(heading)
    name, limits = one_line(cell.text), ""
    if "lower" in further and (found := _ENDING_IN_BRACKETS.fullmatch(name)):
        name, limits = found[1], f"{found[2]} "
    return [Cell(name, note=cell.note), *(f"{name}, {limits * (each != 'total')}{each}" for each in further)]


def _cells(cell: Cell, further: list[str]) -> list[Content]:
    own = dict(zip(_FURTHER[cell.kind], cell.numbers[1:], strict=True))
    first = Cell(cell.text, cell.numbers[:1], note=cell.note)
    return [first, *(Cell(numbers=(own[name],)) if name in own else "" for name in further)]
