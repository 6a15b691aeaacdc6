"""Stata's table of coefficients."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from rocstata.core.arrays import Floats
from rocstata.render.models.term_rows import (
    Row,
    TermOptions,
    stub_lines,
    stub_width,
    term_rows,
    width_to_tell_apart,
)
from rocstata.render.numbers import plain
from rocstata.render.text import TABLE_WIDTH, abbreviated, count, ending_at
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import Offset
from rocstata.results.ratios import Ratios
from rocstata.results.terms import Term, TermPart

BOOTSTRAP = "Bootstrap"
_STUB = 12
_BODY = TABLE_WIDTH - _STUB - 2
# Where each column ends, counted from the bar.
_ESTIMATE, _ERROR, _STATISTIC, _P, _LOWER, _UPPER = 11, 22, 31, 39, 52, 64


class TableOptions(NamedTuple):
    """Stata's display options. `legend` gives each coefficient's name in place of its statistics.

    A format that is empty is left to the session's settings, which `in_style` fills in.
    """

    estimate_format: str = ""
    p_format: str = ""
    statistic_format: str = ""
    show_omitted: bool = True
    stretch: bool = True
    legend: bool = False
    terms: TermOptions = TermOptions()
    tests: bool = True
    intervals: bool = True

    def in_style(self, style: Style) -> "TableOptions":
        return self._replace(
            estimate_format=self.estimate_format or style.formats.cformat or "%9.0g",
            p_format=self.p_format or style.formats.pformat or "%5.3f",
            statistic_format=self.statistic_format or style.formats.sformat or "%8.2f",
        )

    def shown(self, cells: str) -> str:
        """What is to the right of the bar, less the columns that `nopvalues` and `noci` leave out."""
        if self.legend:
            return cells
        return cells[: _ERROR + 1] + cells[_ERROR + 1 : _P] * self.tests + cells[_P:] * self.intervals


class Clusters(NamedTuple):
    """The clusters that a table's standard errors allow for."""

    number: int
    variable: str


class Equation(NamedTuple):
    """A part of the table between two rules: its title, which may be empty, and its rows."""

    title: str
    rows: list[Row]


def coefficient_table(
    coefficients: Coefficients,
    style: Style,
    *,
    stub_title: str = "",
    estimate_title: str = "",
    variance_title: str = "",
    clusters: Clusters | None = None,
    options: TableOptions | None = None,
    terms: Sequence[Term] | None = None,
    offset: Offset | None = None,
    standardized: Floats | None = None,
    further: Sequence[Equation] = (),
) -> list[str]:
    """The lines of the table. `variance_title` (Robust, OPG) stands over the standard errors.

    With `terms`, factors and interactions are laid out under their titles, and `further` rows may follow.
    Without, the names are shown as they are, under their equations. `standardized` replaces the intervals.
    """
    options = (options or TableOptions()).in_style(style)
    cells = _Cells(coefficients, options, standardized)
    hidden = [omitted and not options.show_omitted for omitted in coefficients.omitted]
    if terms is None:
        blocks = _equations(coefficients.names, hidden, cells)
    else:
        rows = term_rows(terms, [cells.of(*each) for each in enumerate(terms)], hidden, options.terms)
        if offset:
            rows.append(Row(offset.name, _remark(1, "exposure" if offset.is_exposure else "offset")))
        blocks = [Equation("", rows), *further]
    body = len(options.shown("-" * _BODY))
    widest = max(_STUB, style.linesize - body - 3) if options.stretch else _STUB
    if options.stretch and not style.linesize_is_set:
        widest = width_to_tell_apart([row for _, rows in blocks for row in rows], widest)
    titles = [len(stub_title), *(len(equation) for equation, _ in blocks)]
    stub = min(max(_STUB, *titles, *(stub_width(row, widest) for _, rows in blocks for row in rows)), widest)

    rule, divider = "-" * (stub + 2 + body), f"{'-' * (stub + 1)}+{'-' * body}"
    lines = [cluster_line(clusters, style).rjust(len(rule))] if clusters else []
    lines.append(rule)
    if variance_title == BOOTSTRAP:
        over = ending_at((_ESTIMATE, "Observed"), (_ERROR + 1, BOOTSTRAP), (_UPPER - 4, "Normal-based"))
        lines.append(f"{'':{stub}} |{options.shown(over)}")
    elif variance_title and not options.legend:
        # It is centred over the standard errors, and leans to the right.
        lines.append(f"{'':{stub}} |{'':{(37 - len(variance_title)) // 2}}{variance_title}")
    lines.append(
        f"{abbreviated(stub_title, stub):>{stub}} |{options.shown(cells.titles(style, estimate_title, variance_title))}"
    )
    for equation, rows in blocks:
        lines.append(divider)
        # A nested level, such as school>class, is broken after each > if it does not fit.
        for piece in (equation.replace(">", ">\n") if len(equation) > stub else equation).splitlines():
            lines.append(f"{abbreviated(piece, stub):<{stub}} |")
        lines += [line for row in rows for line in stub_lines(row, stub)]
    return [*lines, rule]


def cluster_line(clusters: Clusters, style: Style) -> str:
    adjusted = f"{style.wording.standard_error} adjusted"
    return f"({adjusted} for {count(clusters.number, style)} clusters in {clusters.variable})"


class _Cells(NamedTuple):
    """What stands to the right of the bar."""

    coefficients: Coefficients
    options: TableOptions
    standardized: Floats | None

    def titles(self, style: Style, estimate: str, variance_title: str) -> str:
        wording, coefficients = style.wording, self.coefficients
        if isinstance(coefficients, Ratios):
            # Older releases give the word a capital in every such title.
            estimate = coefficients.ratio.title.replace("ratio", wording.odds_ratio.split()[-1])
        estimate = estimate or (
            wording.coefficient_below if variance_title == BOOTSTRAP else wording.coefficient
        )
        first = (max(_ESTIMATE, len(estimate) + 1), estimate)
        if self.options.legend:
            return ending_at(first, (_ESTIMATE + 9, "Legend"))
        letter = "z" if coefficients.df is None else "t"
        return ending_at(
            first,
            (_ERROR + 1, wording.standard_error_below if variance_title else wording.standard_error),
            (_STATISTIC - 1, letter),
            (_P, f"P>|{letter}|"),
            (_UPPER, wording.interval(coefficients.level) if self.standardized is None else "Beta"),
        )

    def of(self, index: int, term: Term) -> str:
        coefficients, options = self.coefficients, self.options
        estimate = (_ESTIMATE, plain(coefficients.estimates[index], options.estimate_format))
        if options.legend:
            return f"{ending_at(estimate)}  _b[{coefficients.names[index].rpartition(':')[2]}]"
        if term.is_base or term.is_empty or coefficients.omitted[index]:
            reason = "empty" if term.is_empty else "base" if term.is_base else "omitted"
            return _remark(int(isinstance(coefficients, Ratios)), reason)
        statistic = plain(coefficients.statistics[index], options.statistic_format)
        if len(statistic) >= _STATISTIC - _ERROR:
            statistic = plain(coefficients.statistics[index], "%8.1e")
        if self.standardized is None:
            last = zip((_LOWER, _UPPER), coefficients.limits, strict=True)
        else:
            last = zip((_UPPER,), (self.standardized,), strict=True)
        cells = ending_at(
            estimate,
            (_ERROR, plain(coefficients.standard_errors[index], options.estimate_format)),
            (_STATISTIC, statistic),
            (_P, plain(coefficients.p_values[index], options.p_format)),
            *((column, plain(values[index], options.estimate_format)) for column, values in last),
        )
        return options.shown(cells)


def untested_cells(estimate: float, error: float, lower: float, upper: float, options: TableOptions) -> str:
    """The cells of a parameter that gets no z test, such as a variance."""
    pairs = zip((_ESTIMATE, _ERROR, _LOWER, _UPPER), (estimate, error, lower, upper), strict=True)
    return options.shown(ending_at(*((end, plain(value, options.estimate_format)) for end, value in pairs)))


def _remark(value: int, reason: str) -> str:
    return f"{value:>{_ESTIMATE}}  ({reason})"


def _equations(names: Sequence[str], hidden: Sequence[bool], cells: _Cells) -> list[Equation]:
    rows = []
    for index, name in enumerate(names):
        equation, _, term = name.rpartition(":")
        if not hidden[index]:
            rows.append((equation, Row(term, cells.of(index, Term((TermPart(term),))))))
    return [
        Equation(equation, [row for _, row in group])
        for equation, group in groupby(rows, lambda each: each[0])
    ]
