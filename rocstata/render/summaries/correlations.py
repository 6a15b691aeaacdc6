"""The output of `correlate` and `pwcorr`."""

from collections.abc import Sequence
from itertools import zip_longest

from rocstata.core.arrays import Floats
from rocstata.render.numbers import formatted, plain
from rocstata.render.summaries.descriptives import operated_stubs
from rocstata.render.text import abbreviated
from rocstata.render.wording import Style

_CORRELATIONS_PER_PANEL = 7


def correlation_table(names: Sequence[str], matrix: Floats, covariance: bool, wraps: bool) -> list[str]:
    """The lower triangle. Unless it `wraps`, a wide one is cut into panels."""
    number_format = "%8.0g" if covariance else "%8.4f"
    cells = [[f"{formatted(cell, number_format)} " for cell in row] for row in matrix.tolist()]
    return [*lower_triangle(names, [cells], len(names) if wraps else _CORRELATIONS_PER_PANEL), ""]


def lower_triangle(
    names: Sequence[str], layers: Sequence[Sequence[Sequence[str]]], per_panel: int = _CORRELATIONS_PER_PANEL
) -> list[str]:
    """A triangular table in which every variable has a line from each layer, a square of texts nine wide."""
    lines = []
    for first in range(0, len(names), per_panel):
        titles = names[first : first + per_panel]
        lines += ["", *_column_titles(titles), f"{'-' * 13}+{'-' * 9 * len(titles)}"]
        for row, (*headings, name) in enumerate(operated_stubs(names[first:]), first):
            lines += [f"{abbreviated(heading, 12):>12} |" for heading in headings]
            texts = ["".join(layer[row][first : min(row + 1, first + per_panel)]) for layer in layers]
            texts += [""] * (len(layers) > 1)
            for stub, text in zip_longest([abbreviated(name, 12)], texts, fillvalue=""):
                lines.append(f"{stub:>12} | {text}".rstrip())
    return lines


def _column_titles(names: Sequence[str]) -> list[str]:
    """A line of names, under one of time-series operators if any name has one."""
    parts = [name.rpartition(".") for name in names]
    operators = "".join(f"{operator + dot:>9}" for operator, dot, _ in parts).rstrip()
    variables = "".join(f"{abbreviated(variable, 8):>9}" for *_, variable in parts)
    return [f"{'':12} | {operators}"] * bool(operators) + [f"{'':12} |{variables}"]


def means_table(names: Sequence[str], figures: Sequence[Sequence[float]], style: Style) -> list[str]:
    """What `correlate, means` adds: each variable's mean, standard deviation, minimum and maximum."""
    titles = ("Mean", style.wording.standard_deviation, "Min", "Max")
    lines = ["", f"    Variable |{''.join(f'{title:>13}' for title in titles)}", f"{'-' * 13}+{'-' * 52}"]
    for name, row in zip(names, figures, strict=True):
        lines.append(f"{abbreviated(name, 12):>12} |{''.join(f'{plain(value):>13}' for value in row)}")
    return [*lines, ""]
