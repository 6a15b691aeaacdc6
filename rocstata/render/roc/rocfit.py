"""The output of rocfit."""

from collections.abc import Sequence

from rocstata.render.numbers import formatted
from rocstata.render.text import DIVIDER, RULE, TABLE_WIDTH, abbreviated, ending_at, starting_at
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.rocfit import RocfitResult

_BAR = f"{'':12} |"


def fitting_log(iteration_lines: Sequence[str]) -> list[str]:
    return ["", "Fitting binormal model:", "", *iteration_lines] if iteration_lines else []


def report(result: RocfitResult, style: Style) -> list[str]:
    return [
        "",
        *_header(result),
        "",
        *_coefficients(result, style),
        *_indices(result, style),
        "(*) z test for slope==1",
    ]


def fewer_groups_note(requested: int, created: int) -> list[str]:
    return [
        f"Note: {requested} groups were requested but only {created} groups were created because data ",
        "      is not evenly spaced.  To create groups for the classification variable ",
        "      based on quantiles, you can use xtile.",
    ]


def _header(result: RocfitResult) -> list[str]:
    title = f"Binormal model of {abbreviated(result.status, 12)} on {abbreviated(result.marker, 12)}"
    return [
        starting_at((1, title), (51, f"Number of obs   = {formatted(result.size, '%10.0gc')}")),
        f"Goodness-of-fit chi2({result.goodness.df}) =  {formatted(result.goodness.chi2, '%10.2f')}",
        f"Prob > chi2             =  {formatted(result.goodness.p, '%10.4f')}",
        f"Log likelihood          =  {formatted(result.path[-1], '%10.0g')}",
    ]


def _coefficients(result: RocfitResult, style: Style) -> list[str]:
    """rocfit's table of coefficients, which differs from the usual one: it has six decimals, in columns one wider."""
    wording, is_opg = style.wording, result.vce == "opg"
    titles = ending_at(
        (0, _BAR),
        (25, f" {wording.coefficient}"),
        (37, wording.standard_error_below if is_opg else wording.standard_error),
        (44, "z"),
        (53, "P>|z|"),
        (TABLE_WIDTH, wording.interval(result.level)),
    )
    labels = ["intercept", "slope (*)", *result.coefficients.names[2:]]
    rows = [_row(label, result.coefficients, index, tested=True) for index, label in enumerate(labels)]
    over = [starting_at((1, _BAR), (32, "OPG"))] if is_opg else []
    return [RULE, *over, titles, DIVIDER, *rows[:2], DIVIDER, *rows[2:], RULE]


def _indices(result: RocfitResult, style: Style) -> list[str]:
    wording = style.wording
    return [
        RULE,
        starting_at((1, _BAR), (35, "Indices from binormal fit")),
        ending_at(
            (14, "Index |"),
            (25, "Estimate"),
            (37, wording.standard_error),
            (TABLE_WIDTH, wording.interval(result.level)),
        ),
        DIVIDER,
        *(_row(name, result.indices, index, tested=False) for index, name in enumerate(result.indices.names)),
        RULE,
    ]


def _row(label: str, terms: Coefficients, index: int, tested: bool) -> str:
    test = [
        (37, formatted(terms.statistics[index], "%9.2f")),
        (48, formatted(terms.p_values[index], "%6.3f")),
    ]
    return starting_at(
        (1, f"{label:>12} |"),
        (15, formatted(terms.estimates[index], "%11.6f")),
        (27, formatted(terms.standard_errors[index], "%10.6f")),
        *(test if tested else []),
        (57, formatted(terms.limits[0][index], "%10.6f")),
        (69, formatted(terms.limits[1][index], "%10.6f")),
    )
