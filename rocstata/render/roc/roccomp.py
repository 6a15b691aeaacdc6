"""The output of roccomp and rocgold."""

from collections.abc import Mapping, Sequence
from textwrap import wrap

from rocstata.render.echo import wrapped
from rocstata.render.numbers import formatted
from rocstata.render.roc.areas import LAST_COLUMN, area_cells, area_headings
from rocstata.render.roc.sampling_plan import error_title, interval_title, plan_footnotes, plan_header
from rocstata.render.text import abbreviated, ending_at, starting_at
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.roccomp import ComparedCurve, RoccompResult, RocgoldResult

_SHIFT = 8
_RULE = "-" * (LAST_COLUMN + _SHIFT)
_GOLD_WIDTH = 79
COMPARING_LINE = "Making comparisons"


def fitting_line(name: str) -> str:
    return f"Fitting binormal model for: {name}"


def fitting_standard_line(name: str) -> str:
    return f"Fitting binormal model for standard: {name}"


def ungrouped_note(name: str, style: Style) -> list[str]:
    note = f"note: variable {name} has over 20 unique values; rocfit's continuous(.) option assumed"
    return wrap(note, style.linesize, initial_indent=" " * 3, subsequent_indent=" " * 3)


def comparison_table(result: RoccompResult, style: Style) -> list[str]:
    wording, plan = style.wording, result.plan
    names = result.names if result.by else [abbreviated(name, 12) for name in result.names]
    size_format = "%8.0f" if result.by else f"%8.0f{wording.commas}"
    hypothesis = " = ".join(f"area({name})" for name in names)
    if result.contrast:
        hypothesis = f"Comparison as defined by contrast matrix: {result.contrast}"
    title = "" if result.is_binormal else interval_title(plan, style)
    rows = [
        starting_at(
            (1, name), (15, formatted(curve.estimate.size, size_format)), *area_cells(curve.estimate, _SHIFT)
        )
        for name, curve in zip(names, result.curves, strict=True)
    ]
    return [
        *plan_header(plan, style),
        "",
        *area_headings(
            wording,
            result.level,
            title,
            method=error_title(plan) if plan else "",
            stub=result.by,
            shift=_SHIFT,
        ),
        *(_RULE, *rows, _RULE),
        *wrapped(f"{wording.null_hypothesis}: {hypothesis}", style.linesize),
        _test_line(result.test_figures),
        *plan_footnotes(plan, style),
    ]


def _test_line(test: Mapping[str, float]) -> str:
    name, df = ("F", f"{test['df']}, {test['df_F']}") if "F" in test else ("chi2", f"{test['df']}")
    return f"    {name}({df}) = {formatted(test[name], '%8.2f')}       Prob>{name} = {formatted(test['p'], '%8.4f')}"


def differences_table(differences: Coefficients, style: Style) -> list[str]:
    """The table of the differences between each pair of areas. Stata has no such table."""
    stub = max(12, *map(len, differences.names))
    wording = style.wording
    statistic = "z" if differences.df is None else "t"
    titles = [(10, "Estimate"), (22, wording.standard_error), (29, statistic), (39, f"P>|{statistic}|")]
    titles.append((61, f" {wording.interval(differences.level)}"))
    heading = "Difference".ljust(stub) + ending_at(*titles)
    formats = ("%10.4f", "%11.4f", "%9.2f", "%9.4f", "%11.5f", "%11.5f")
    rows = [
        name.ljust(stub) + "".join(map(formatted, row, formats))
        for name, row in zip(differences.names, differences.summary.values.tolist(), strict=True)
    ]
    rule = "-" * len(heading)
    return [
        "",
        "Differences between areas (not adjusted for multiple comparisons)",
        rule,
        heading,
        rule,
        *rows,
        rule,
    ]


def standard_table(result: RocgoldResult, ignored: int, style: Style) -> list[str]:
    """rocgold's table. `ignored` counts the rows dropped for missing values."""
    rule, wording = "-" * _GOLD_WIDTH, style.wording
    standard, *others = result.curves
    titles = [(26, wording.area), (40, wording.standard_error), (51, "chi2"), (57, "df"), (67, "Pr>chi2")]
    lines = [
        "",
        rule,
        ending_at((26, "ROC"), (_GOLD_WIDTH, result.adjustment)),
        ending_at(*titles, (_GOLD_WIDTH, "Pr>chi2")),
        rule,
        _standard_row(f"{abbreviated(standard.name, 8)} (standard)", standard, []),
    ]
    for curve, test, adjusted in zip(others, result.tests, result.adjusted, strict=True):
        figures = [(51, test.chi2, "%8.4f"), (57, test.df, "%5.0f"), (67, test.p, "%8.4f")]
        lines.append(
            _standard_row(abbreviated(curve.name, 16), curve, [*figures, (_GOLD_WIDTH, adjusted, "%8.4f")])
        )
    note = [f"note: {ignored} observations ignored because of missing values."] if ignored else []
    return [*lines, rule, *note]


def _standard_row(name: str, curve: ComparedCurve, tests: Sequence[tuple[int, float, str]]) -> str:
    figures = [(26, curve.estimate.area, "%7.4f"), (39, curve.estimate.standard_error, "%8.4f"), *tests]
    return ending_at((0, name), *((column, formatted(value, layout)) for column, value, layout in figures))
