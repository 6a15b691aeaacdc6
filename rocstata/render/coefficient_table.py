"""Stata's table of coefficients."""

from collections.abc import Mapping
from typing import NamedTuple

from rocstata.render.numbers import plain
from rocstata.render.text import TABLE_WIDTH, abbreviated, count, ending_at
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients

BOOTSTRAP = "Bootstrap"
_STUB = 12
_BODY = TABLE_WIDTH - _STUB - 2
# Where each column ends, counted from the bar.
_ESTIMATE, _ERROR, _STATISTIC, _P, _LOWER, _UPPER = 11, 22, 31, 39, 52, 64


class TableOptions(NamedTuple):
    """Stata's display options."""

    estimate_format: str = "%9.0g"
    p_format: str = "%5.3f"
    statistic_format: str = "%8.2f"
    show_omitted: bool = True
    stretch: bool = True


class Clusters(NamedTuple):
    number: int
    variable: str


def coefficient_table(
    coefficients: Coefficients,
    style: Style,
    *,
    stub_title: str = "",
    variance_title: str = "",
    clusters: Clusters | None = None,
    options: TableOptions | None = None,
    show_equations: bool = True,
    row_labels: Mapping[str, str] | None = None,
) -> list[str]:
    """`variance_title` (Robust, OPG) stands over the standard errors.

    A rule separates equations, which are also named if `show_equations`. `row_labels` respells terms.
    """
    options = options or TableOptions()
    rows = []
    for index, name in enumerate(coefficients.names):
        equation, _, term = name.rpartition(":")
        if options.show_omitted or not coefficients.omitted[index]:
            rows.append((equation, (row_labels or {}).get(name, term), _row(coefficients, index, options)))
    names = [stub_title, *(term for _, term, _ in rows), *(row[0] for row in rows if show_equations)]
    widest = max(_STUB, style.linesize - _BODY - 2) if options.stretch else _STUB
    stub = min(max(_STUB, *map(len, names)), widest)

    rule, divider = "-" * (stub + 2 + _BODY), f"{'-' * (stub + 1)}+{'-' * _BODY}"
    lines = [cluster_line(clusters, style).rjust(len(rule))] if clusters else []
    lines.append(rule)
    if variance_title == BOOTSTRAP:
        over = ending_at((_ESTIMATE, "Observed"), (_ERROR + 1, BOOTSTRAP), (_UPPER - 4, "Normal-based"))
        lines.append(f"{'':{stub}} |{over}")
    elif variance_title:
        lines.append(f"{'':{stub}} |{'':12}{variance_title.center(12).rstrip()}")
    lines.append(f"{abbreviated(stub_title, stub):>{stub}} |{_titles(coefficients, style, variance_title)}")
    current = None
    for equation, term, numbers in rows:
        if equation != current:
            lines.append(divider)
            if equation and show_equations:
                lines.append(f"{abbreviated(equation, stub):<{stub}} |")
        current = equation
        lines.append(f"{abbreviated(term, stub):>{stub}} |{numbers}")
    return [*lines, rule]


def cluster_line(clusters: Clusters, style: Style) -> str:
    adjusted = f"{style.wording.standard_error} adjusted"
    return f"({adjusted} for {count(clusters.number, style)} clusters in {clusters.variable})"


def _titles(coefficients: Coefficients, style: Style, variance_title: str) -> str:
    wording = style.wording
    estimate = wording.coefficient_below if variance_title == BOOTSTRAP else wording.coefficient
    letter = "z" if coefficients.df is None else "t"
    return ending_at(
        (max(_ESTIMATE, len(estimate) + 1), estimate),
        (_ERROR + 1, wording.standard_error_below if variance_title else wording.standard_error),
        (_STATISTIC - 1, letter),
        (_P, f"P>|{letter}|"),
        (_UPPER, wording.interval(coefficients.level)),
    )


def _row(coefficients: Coefficients, index: int, options: TableOptions) -> str:
    if coefficients.omitted[index]:
        return ending_at((_ESTIMATE, "0"), (_ERROR, "(omitted)"))
    lower, upper = coefficients.limits
    statistic = plain(coefficients.statistics[index], options.statistic_format)
    if len(statistic) >= _STATISTIC - _ERROR:
        statistic = plain(coefficients.statistics[index], "%8.1e")
    return ending_at(
        (_ESTIMATE, plain(coefficients.estimates[index], options.estimate_format)),
        (_ERROR, plain(coefficients.standard_errors[index], options.estimate_format)),
        (_STATISTIC, statistic),
        (_P, plain(coefficients.p_values[index], options.p_format)),
        (_LOWER, plain(lower[index], options.estimate_format)),
        (_UPPER, plain(upper[index], options.estimate_format)),
    )
