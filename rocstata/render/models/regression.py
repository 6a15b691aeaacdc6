"""The output of `regress`, be it typed or run for the controls' linear model."""

import math
from itertools import zip_longest

from rocstata.core.models.least_squares import Regression
from rocstata.render.models.coefficient_table import Clusters, coefficient_table
from rocstata.render.models.model import collinearity_note
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import TABLE_WIDTH, count, ending_at
from rocstata.render.wording import Style
from rocstata.results.regression import ControlRegression


def regression_lines(regression: ControlRegression, level: float, style: Style) -> list[str]:
    fit = regression.fit
    pairs = zip(regression.covariates, fit.kept, strict=True)
    table = coefficient_table(
        regression.coefficients(level),
        style,
        stub_title=regression.marker,
        variance_title="Robust" if fit.robust else "",
        clusters=None if fit.clusters is None else Clusters(fit.clusters, regression.cluster_name),
    )
    notes = [collinearity_note(name, style) for name, kept in pairs if not kept]
    return [*notes, "", *regression_header(fit, style), "", *table]


def weight_total_note(total: float, style: Style) -> str:
    number_format = style.wording.weight_total_format
    return f"(sum of wgt is {(formatted if number_format.endswith('e') else plain)(total, number_format)})"


def regression_header(fit: Regression, style: Style) -> list[str]:
    """The lines above the table. A robust fit has a title where any other has its analysis of variance."""
    narrow = style.wording.narrow_regress_header
    test = f"F({fit.tested_df:3},{fit.test_df:6})" if narrow else f"F({fit.tested_df}, {fit.test_df})"
    figures = [
        ("Number of obs", count(fit.rows, style)),
        (test, plain(fit.f, "%9.2f")),
        ("Prob > F", plain(fit.f_p_value, "%9.4f")),
        ("R-squared", plain(fit.figures["r2"], "%9.4f")),
        *([] if fit.robust else [("Adj R-squared", plain(fit.figures["r2_a"], "%9.4f"))]),
        ("Root MSE", plain(fit.figures["rmse"], "%7.0g")),
    ]
    left = ["Linear regression"] if fit.robust else _analysis_of_variance(fit, narrow)
    indent, label_width = (55, 14) if narrow else (48, 18) if fit.robust else (51, 16)
    lines = [
        ending_at((0, f"{start or '':<{indent}}{label:<{label_width}}="), (TABLE_WIDTH, value))
        for start, (label, value) in zip_longest(left, figures)
    ]
    # With an exponent the root MSE outgrows its format, and Stata lets it stand out by a column.
    root_mse = figures[-1][1]
    return [*lines[:-1], f"{lines[-1].removesuffix(root_mse)} {root_mse}"] if "e" in root_mse else lines


def _analysis_of_variance(fit: Regression, narrow: bool) -> list[str]:
    def row(source: str, squares: float, df: int) -> str:
        mean_square = squares / df if df else math.nan
        degrees = formatted(df, "%5.0f" if narrow else "%9.0fc")
        return f"{source:>12} | {formatted(squares, '%11.0g')} {degrees} {formatted(mean_square, '%11.0g')}"

    rule = f"{'-' * 13}+{'-' * (30 if narrow else 34)}"
    return [
        f"      Source |       SS{'df':>{9 if narrow else 13}}       MS",
        rule,
        row("Model", fit.figures["mss"], fit.model_df),
        row("Residual", fit.figures["rss"], fit.residual_df),
        rule,
        row("Total", fit.figures["mss"] + fit.figures["rss"], fit.rows - fit.has_constant),
    ]
