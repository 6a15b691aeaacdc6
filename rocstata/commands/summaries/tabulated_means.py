"""`tabulate, summarize()`: a variable's mean, standard deviation and frequency in each cell."""

import re
from collections.abc import Sequence
from itertools import product

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats, Integers
from rocstata.core.summaries.descriptives import describe
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.numbers import plain
from rocstata.render.summaries import frequencies
from rocstata.render.summaries.frequencies import CellFigure, Margin
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_TITLES = {"means": "Means", "standard": "Standard Deviations", "freq": "Frequencies"}
_TITLE_WIDTH = 74
_LONGEST_LABEL = 9  # unlike a table of frequencies, one of means never widens its stub


def show_means(
    margins: Sequence[Margin],
    codes: Sequence[Integers],
    variable: Variable,
    values: Floats,
    weights: Floats,
    call: Call,
    context: Context,
) -> None:
    """Print the table of means.

    `codes` says, for each of the one or two margins, which of its labels each value falls under.
    """
    if variable.is_string:
        raise StataError("string variables not allowed in option summarize()", 109)
    analytic = bool(call.weight and call.weight.kind != "fweight")
    if analytic and len(margins) == 2:
        raise Unsupported("only fweights are allowed in a two-way table of means", 101)
    for limit, margin in zip((limits.TABLE_ROWS, limits.TABLE_COLUMNS), margins, strict=False):
        limit.check(len(margin.labels))
    named = [name for name in _TITLES if name in call.options]
    shown = [name for name in named or _TITLES if f"no{name}" not in call.options]
    context.r = Stored()
    if context.console.quiet or not shown:
        return
    figures = _figures(codes, [len(margin.labels) for margin in margins], values, weights, analytic)
    margins = [Margin(each.title, [label[:_LONGEST_LABEL] for label in each.labels]) for each in margins]
    kind = variable.format.lstrip("%-0123456789.")
    formats = dict.fromkeys(_TITLES, f"%10.0{kind}" if kind in ("g", "gc") else variable.format)
    if len(margins) == 2:  # whose cells are ten wide
        formats = {name: re.sub(r"^%-?[0-9]+", "%10", each) for name, each in formats.items()}
    formats["freq"] = "%11.0gc" if len(margins) == 1 else frequencies.COUNT_FORMAT
    items = [CellFigure(name, figures[name], formats[name]) for name in shown]
    if len(margins) == 1:
        context.console.show(_one_way(items, margins[0], variable, context))
        return
    *others, last = (_TITLES[name] for name in shown)
    title = f"{', '.join(others)}{' and ' * bool(others)}{last} of {variable.title}"
    linesize = None if "wrap" in call.options else context.settings.linesize
    table = frequencies.table_of_items(items, margins[0], margins[1], linesize, title_shift=1)
    context.console.show(["", *frequencies.centred(title, _TITLE_WIDTH), "", *table])


def _figures(
    codes: Sequence[Integers], sizes: Sequence[int], values: Floats, weights: Floats, analytic: bool
) -> dict[str, Floats]:
    """An array for each figure, with one more place along each margin for the total. A lone value deviates by 0."""
    table = np.full((len(_TITLES), *(size + 1 for size in sizes)), np.nan)
    for cell in product(*(range(size + 1) for size in sizes)):
        rows = np.ones(len(values), dtype=bool)
        for place, size, side in zip(cell, sizes, codes, strict=True):
            rows &= (side == place) | (place == size)
        table[(-1, *cell)] = 0
        if rows.any():
            summary = describe(values[rows], weights[rows], analytic=analytic)
            deviation = summary.deviation if summary.count > 1 else 0
            np.moveaxis(table, 0, -1)[cell] = summary.mean, deviation, summary.weight
    return dict(zip(_TITLES, table, strict=True))


def _one_way(items: Sequence[CellFigure], margin: Margin, variable: Variable, context: Context) -> list[str]:
    heads = {"means": "Mean", "standard": context.style.wording.standard_deviation, "freq": "Freq."}
    titles = "".join(heads[item.name].rjust(12) for item in items)
    *cells, total = (
        "".join(plain(item.values[row], item.number_format).rjust(12) for item in items)
        for row in range(len(margin.labels) + 1)
    )
    heading = [*frequencies.centred(f"Summary of {variable.title}", len(titles)), titles]
    return frequencies.stubbed_table(margin, heading, cells, total)
