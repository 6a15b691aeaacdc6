"""The rows and tables of the intercepts' variances, and the notes and tests below them."""

from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.render.models.coefficient_table import Equation, TableOptions, untested_cells
from rocstata.render.models.term_rows import Row
from rocstata.render.numbers import plain
from rocstata.render.text import RULE, TABLE_WIDTH, abbreviated, ending_at
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import FittedModel
from rocstata.results.multilevel import group_names, has_comparison, level_titles

_WIDE_STUB = 28
_WIDE_DIVIDER = f"{'-' * (_WIDE_STUB + 1)}+{'-' * (TABLE_WIDTH - _WIDE_STUB - 2)}"
# Where the estimate, the error and the two limits end in a table with the wide stub, counted from the bar.
_COLUMNS = (11, 22, 36, 48)


def _figures(shown: Coefficients, place: int) -> Floats:
    """A parameter's estimate, standard error and limits."""
    return np.array([each[place] for each in (shown.estimates, shown.standard_errors, *shown.limits)])


def _exponentiated(figures: Floats, power: float) -> Floats:
    """The figures of exp(power × parameter), with the error by the delta method."""
    estimate, _, lower, upper = np.exp(power * figures)
    return np.array([estimate, power * estimate * figures[1], lower, upper])


def _untested(figures: Floats, layout: TableOptions) -> str:
    estimate, error, lower, upper = figures.tolist()
    return untested_cells(estimate, error, lower, upper, layout)


def _parameter_cells(shown: Coefficients, place: int, layout: TableOptions) -> str:
    if not layout.legend:
        return _untested(_figures(shown, place), layout)
    name = shown.names[place].replace("/:", "/")
    return f"{plain(shown.estimates[place], layout.estimate_format):>{_COLUMNS[0]}}  _b[{name}]"


def variance_rows(model: FittedModel, shown: Coefficients, layout: TableOptions) -> list[Equation]:
    """The end of melogit's table."""
    return [
        Equation(title, [Row("var(_cons)", _parameter_cells(shown, place, layout), touches_bar=True)])
        for place, title in enumerate(level_titles(group_names(model.specification)), len(model.terms))
    ]


def panel_rows(shown: Coefficients, rho: Floats, layout: TableOptions) -> list[Equation]:
    """The end of xtlogit's table."""
    parameter = Equation("", [Row("/lnsig2u", _parameter_cells(shown, -1, layout))])
    derived = {"sigma_u": _exponentiated(_figures(shown, -1), 0.5), "rho": rho}
    rows = [Row(name, _untested(figures, layout)) for name, figures in derived.items()]
    return [parameter] if layout.legend else [parameter, Equation("", rows)]


def random_effects_table(
    model: FittedModel, shown: Coefficients, layout: TableOptions, style: Style, *, as_variances: bool
) -> list[str]:
    """The second table of meqrlogit, whose parameters are the logarithms of standard deviations."""
    title = "Random-effects parameters " if style.wording.compact_header else "Random-effects Parameters "
    lines = [RULE, _wide_titles(title, "Estimate", shown.level, style)]
    for place, name in enumerate(group_names(model.specification), len(model.terms)):
        figures = _exponentiated(_figures(shown, place), 2 if as_variances else 1)
        lines += [
            _WIDE_DIVIDER,
            f"{abbreviated(name, 18) + ': Identity':<{_WIDE_STUB}} |",
            _wide_row("var(_cons)" if as_variances else "sd(_cons)", figures, layout.estimate_format),
        ]
    return [*lines, RULE]


def correlation_table(
    titles: Sequence[str], figures: Floats, level: float, style: Style, *, is_residual: bool
) -> list[str]:
    """What `estat icc` prints."""
    return [
        *("", "Residual intraclass correlation" if is_residual else "Intraclass correlation", ""),
        *(RULE, _wide_titles("Level", "ICC", level, style), _WIDE_DIVIDER),
        *(_wide_row(title, row, "%9.0g") for title, row in zip(titles, figures, strict=True)),
        RULE,
    ]


def _wide_titles(stub: str, estimate: str, level: float, style: Style) -> str:
    wording = style.wording
    titles = (
        (_COLUMNS[0], estimate),
        (_COLUMNS[1] + 1, wording.standard_error),
        (_COLUMNS[3], wording.interval(level)),
    )
    return f"{stub:>{_WIDE_STUB}} |{ending_at(*titles)}"


def _wide_row(stub: str, figures: Floats, number_format: str) -> str:
    cells = ((column, plain(value, number_format)) for column, value in zip(_COLUMNS, figures, strict=True))
    return f"{abbreviated(stub, _WIDE_STUB):>{_WIDE_STUB}} |{ending_at(*cells)}"


def baseline_odds_note(model: FittedModel, style: Style) -> list[str]:
    if not (style.wording.baseline_odds and model.specification.has_constant):
        return []
    return ["Note: _cons estimates baseline odds (conditional on zero random effects)."]


def odds_ratio_notes(model: FittedModel, style: Style) -> list[str]:
    """The notes below odds ratios that share their table with other parameters."""
    if not style.wording.baseline_odds:
        return []
    ending = " to odds ratios" if style.wording.compact_header else ""
    return [
        f"Note: Estimates are transformed only in the first equation{ending}.",
        *baseline_odds_note(model, style),
    ]


def comparison_lines(model: FittedModel) -> list[str]:
    """The test against the plain logit, below melogit and meqrlogit."""
    if not has_comparison(model):
        return []
    if model.figures["df_c"] == 1:
        return [_test_line("LR test vs. logistic model: chibar2(01)", "Prob >= chibar2", model, "%6.4f")]
    statistic = f"LR test vs. logistic model: chi2({model.figures['df_c']:.0f})"
    note = "Note: LR test is conservative and provided only for reference."
    return [_test_line(statistic, "Prob > chi2", model, "%6.4f"), "", note]


def rho_test_lines(model: FittedModel) -> list[str]:
    """The same test below xtlogit."""
    if not has_comparison(model):
        return []
    return [_test_line("LR test of rho=0: chibar2(01)", "Prob >= chibar2", model, "%5.3f")]


def _test_line(statistic: str, tail: str, model: FittedModel, p_format: str) -> str:
    chi2, p = plain(model.figures["chi2_c"], "%12.2f"), plain(model.figures["p_c"], p_format)
    return ending_at((0, f"{statistic} = {chi2} "), (TABLE_WIDTH, f"{tail} = {p}"))
