"""Stata's tables of frequencies, one-way and two-way, and the tests under them."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from textwrap import wrap
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rocstata.core.arrays import Floats
from rocstata.render.numbers import formatted, plain
from rocstata.render.ties import noting_tie
from rocstata.render.wording import Style

_ONE_WAY_STUBS, _TWO_WAY_STUBS = (11, 39), (10, 21)
_CELL = 11
_LONGEST_HEAD = 9
_BARS_AND_TOTAL = 13
_TOTAL = "Total"
COUNT_FORMAT = "%10.0fc"


class Margin(NamedTuple):
    """The variable along one side of a table. `room` is the width of its longest label, be that in use or not."""

    title: str
    labels: Sequence[str]
    room: int = 0

    def stub(self, bounds: tuple[int, int]) -> int:
        return min(max([bounds[0], self.room, *map(len, self.labels)]), bounds[1])


class CellFigure(NamedTuple):
    """One of the figures in each cell. `values` has a last row and a last column for the totals."""

    name: str
    values: Floats
    number_format: str


def with_totals(counts: ArrayLike) -> Floats:
    table = np.asarray(counts, dtype=np.float64)
    table = np.vstack([table, table.sum(axis=0)])
    return np.hstack([table, table.sum(axis=1, keepdims=True)])


def one_way_table(rows: Margin, counts: Sequence[float], count_format: str) -> list[str]:
    total = sum(counts)
    cells = [
        f"{formatted(count, count_format):>11}{noting_tie(100 * count / total):12.2f}"
        f"{noting_tie(100 * reached / total):12.2f}"
        for count, reached in zip(counts, accumulate(counts), strict=True)
    ]
    last = f"{formatted(total, count_format):>11}{100:12.2f}"
    return stubbed_table(rows, ["      Freq.     Percent        Cum."], cells, last)


def stubbed_table(rows: Margin, titles: Sequence[str], cells: Sequence[str], total: str) -> list[str]:
    """The frame of a one-way table, around a line of cells for each row."""
    stub = rows.stub(_ONE_WAY_STUBS)
    rule = f"{'-' * (stub + 1)}+{'-' * len(titles[-1])}"
    body = [f"{label[:stub]:>{stub}} |{line}" for label, line in zip(rows.labels, cells, strict=True)]
    return ["", *_side_by_side(rows.title, stub, titles), rule, *body, rule, f"{_TOTAL:>{stub}} |{total}"]


def two_way_table(
    counts: ArrayLike,
    row_heading: str,
    row_labels: Sequence[str],
    column_title: str,
    column_labels: Sequence[str],
    style: Style,
) -> list[str]:
    """A table of counts alone, whose shape is (rows, columns)."""
    item = CellFigure("frequency", with_totals(counts), COUNT_FORMAT)
    return table_of_items(
        [item], Margin(row_heading, row_labels), Margin(column_title, column_labels), style.linesize
    )


def table_of_items(
    items: Sequence[CellFigure], rows: Margin, columns: Margin, linesize: int | None, title_shift: int = 0
) -> list[str]:
    """A two-way table with a line for each item. One wider than `linesize` is split into panels, with totals.

    The title of the columns stands `title_shift` places to the left of the centre.
    """
    stub, width = rows.stub(_TWO_WAY_STUBS), len(columns.labels)
    per_panel = width if linesize is None else max((linesize - _BARS_AND_TOTAL - stub) // _CELL, 1)
    lines: list[str] = []
    for first in range(0, width, per_panel):
        panel = slice(first, min(first + per_panel, width))
        rule = f"{'-' * (stub + 1)}+{'-' * (_CELL * len(columns.labels[panel]))}+{'-' * (_CELL - 1)}"
        lines += ["", ""] if first else []
        lines += _side_by_side(
            rows.title, stub, _column_titles(columns.title, columns.labels[panel], title_shift)
        )
        for row, label in enumerate([*rows.labels, _TOTAL]):
            if len(items) > 1 or row in (0, len(rows.labels)):
                lines.append(rule)
            for place, item in enumerate(items):
                *cells, total = (
                    f"{formatted(value, item.number_format)} "
                    for value in [*item.values[row, panel].tolist(), float(item.values[row, -1])]
                )
                lines.append(f"{'' if place else label[:stub]:>{stub}} |{''.join(cells)}|{total}")
    return lines


def key_of(items: Sequence[CellFigure]) -> list[str]:
    width = max(len(item.name) for item in items)
    names = [f"| {' ' * ((width - len(item.name)) // 2) + item.name:<{width}} |" for item in items]
    dashes = "-" * (width + 2)
    return ["", f"+{dashes}+", f"| {'Key':<{width}} |", f"|{dashes}|", *names, f"+{dashes}+"]


def centred(title: str, width: int) -> list[str]:
    return [" " * ((width - len(line) + 1) // 2) + line for line in _wrapped(title, width - 1)]


def _wrapped(title: str, width: int) -> list[str]:
    """Wrap a title. A word that is too long starts a line of its own before it is split."""
    pieces = (
        word[start : start + width] for word in title.split(" ") for start in range(0, len(word) or 1, width)
    )
    return wrap(" ".join(pieces), width, break_on_hyphens=False)


def _column_titles(title: str, labels: Sequence[str], shift: int) -> list[str]:
    heads = "".join(f"{label[:_LONGEST_HEAD]:>{_CELL - 1}} " for label in labels)
    return [*centred(title, _CELL * len(labels) - 2 * shift), f"{heads}|{_TOTAL:>{_CELL - 1}}"]


def _side_by_side(row_heading: str, stub: int, titles: Sequence[str]) -> list[str]:
    """The lines above the rule: the heading, wrapped in the stub, beside the titles. Both end on the last."""
    left = _wrapped(row_heading, stub)
    height = max(len(left), len(titles))
    left, right = ([""] * (height - len(side)) + list(side) for side in (left, titles))
    return [f"{words:>{stub}} |{line}" for words, line in zip(left, right, strict=True)]


def association_tests(r: Mapping[str, float], df: int, style: Style) -> list[str]:
    """A line for each test or measure that is among the stored results `r`."""
    ratio = "Likelihood-ratio" if style.wording.capital_titles else "likelihood-ratio"
    lines = []
    for title, name, p in (("Pearson", "chi2", "p"), (ratio, "chi2_lr", "p_lr")):
        if name in r:
            lines.append((f"{title} chi2({df})", f"{formatted(r[name], '%8.4f')}   Pr = {r[p]:.3f}"))
    if "CramersV" in r:
        lines.append(("Cramér's V", formatted(r["CramersV"], "%8.4f")))
    for title, name, error in (("gamma", "gamma", "ase_gam"), ("Kendall's tau-b", "taub", "ase_taub")):
        if name in r:
            lines.append((title, f"{formatted(r[name], '%8.4f')}  ASE = {plain(r[error], '%5.3f')}"))
    for title, name in (("Fisher's exact", "p_exact"), ("1-sided Fisher's exact", "p1_exact")):
        if name in r:
            lines.append((title, f"{r[name]:21.3f}"))
    return ["", *(f"{title:>25} = {figures}" for title, figures in lines)] if lines else []
