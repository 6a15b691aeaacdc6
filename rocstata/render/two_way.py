"""Stata's two-way table of frequencies."""

from collections.abc import Sequence
from textwrap import wrap

import numpy as np
from numpy.typing import ArrayLike

from rocstata.render.numbers import formatted
from rocstata.render.wording import Style

_NARROWEST_STUB, _WIDEST_STUB = 10, 21
_CELL = 11
_LONGEST_HEAD = 9
_BARS_AND_TOTAL = 13
_TOTAL = "Total"


def two_way_table(
    counts: ArrayLike,
    row_heading: str,
    row_labels: Sequence[str],
    column_title: str,
    column_labels: Sequence[str],
    style: Style,
) -> list[str]:
    """`counts` is (rows, columns). A table wider than the line is split into panels, each with the totals."""
    table = np.asarray(counts, dtype=np.float64)
    table = np.vstack([table, table.sum(axis=0)])
    stub = min(max([_NARROWEST_STUB, *map(len, row_labels)]), _WIDEST_STUB)
    stubs = [f"{label[:stub]:>{stub}} |" for label in [*row_labels, _TOTAL]]
    totals = _cells(table.sum(axis=1, keepdims=True).tolist())
    per_panel = max((style.linesize - _BARS_AND_TOTAL - stub) // _CELL, 1)

    lines: list[str] = []
    for first in range(0, len(column_labels), per_panel):
        panel = slice(first, first + per_panel)
        cells = _cells(table[:, panel].tolist())
        *rows, last = (f"{left}{row}|{total}" for left, row, total in zip(stubs, cells, totals, strict=True))
        rule = f"{'-' * (stub + 1)}+{'-' * (_CELL * len(column_labels[panel]))}+{'-' * (_CELL - 1)}"
        lines += ["", ""] if first else []
        lines += [*_headings(row_heading, stub, column_title, column_labels[panel]), rule, *rows, rule, last]
    return lines


def _cells(rows: list[list[float]]) -> list[str]:
    return ["".join(f"{formatted(count, '%10.0fc')} " for count in row) for row in rows]


def _headings(row_heading: str, stub: int, column_title: str, column_labels: Sequence[str]) -> list[str]:
    """Both headings are wrapped, and end on the line above the rule."""
    width = _CELL * len(column_labels)
    heads = "".join(f"{label[:_LONGEST_HEAD]:>{_CELL - 1}} " for label in column_labels)
    right = [" " * ((width - len(line) + 1) // 2) + line for line in wrap(column_title, width - 1)]
    right.append(f"{heads}|{_TOTAL:>{_CELL - 1}}")
    left = wrap(row_heading, stub)
    height = max(len(left), len(right))
    left, right = ([""] * (height - len(side)) + side for side in (left, right))
    return [f"{words:>{stub}} |{titles}" for words, titles in zip(left, right, strict=True)]
