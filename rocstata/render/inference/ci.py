"""The table of `ci`."""

from collections.abc import Sequence
from typing import NamedTuple

from rocstata.core.inference.proportions import ProportionMethod
from rocstata.render.numbers import plain
from rocstata.render.text import abbreviated, count, ending_at
from rocstata.render.wording import Style

_DIVIDER = f"{'-' * 13}+{'-' * 63}"
# Each method's heading from Stata 17 on, and before it.
_METHODS = {
    "exact": ("Binomial exact", "-- Binomial Exact --"),
    "wald": ("Binomial Wald", "-- Binomial Wald ---"),
    "wilson": ("Wilson", "------ Wilson ------"),
    "agresti": ("Agresti–Coull", "-- Agresti-Coull ---"),
    "jeffreys": ("Jeffreys", "----- Jeffreys -----"),
}


class IntervalRow(NamedTuple):
    """A variable's mean or proportion, with its interval."""

    name: str
    size: float
    mean: float
    standard_error: float
    lower: float
    upper: float


def interval_table(
    rows: Sequence[IntervalRow],
    heading: str,
    method: ProportionMethod | None,
    level: float,
    separator: int,
    style: Style,
) -> list[str]:
    """The table of estimates and their intervals.

    `heading` stands over the estimates; `method` is None for means. A line follows every `separator` rows.
    """
    wording, lines = style.wording, [""]
    if method:
        lines.append(f"{'':57}{_METHODS[method][not wording.capital_titles]:^20}".rstrip())
    titles = ("Variable |", "Obs", heading, wording.standard_error, wording.interval(level))
    lines.append(ending_at(*zip((14, 25, 37, 50, 77), titles, strict=True)))
    one_sided = [method == "exact" and row.mean in (0, 1) for row in rows]
    for place, row in enumerate(rows):
        if place % (separator or len(rows)) == 0:
            lines.append(_DIVIDER)
        cells = (f"{abbreviated(row.name, 12)} |", count(row.size, style), *map(plain, row[2:]))
        lines.append(ending_at(*zip((14, 25, 37, 49, 65, 77), cells, strict=True)) + "*" * one_sided[place])
    if any(one_sided):
        lines += ["", f"(*) one-sided, {50 + level / 2:g}% confidence interval"]
    return lines
