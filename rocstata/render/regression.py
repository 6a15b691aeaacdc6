"""The output of `regress`, for the controls' linear model."""

from rocstata.core.least_squares import Regression
from rocstata.render.coefficient_table import Clusters, coefficient_table
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import count, ending_at, spread_header
from rocstata.render.wording import Style
from rocstata.results.regression import ControlRegression

_ANOVA_RULE = f"{'-' * 13}+{'-' * 34}"


def regression_lines(regression: ControlRegression, level: float, style: Style) -> list[str]:
    fit = regression.fit
    coefficients = regression.coefficients(level)
    notes = [
        f"note: {name} omitted because of collinearity{style.wording.note_stop}"
        for name, omitted in zip(regression.covariates, coefficients.omitted, strict=False)
        if omitted
    ]
    figures = [
        ("Number of obs", count(fit.rows, style)),
        (f"F({fit.model_df}, {fit.test_df})", plain(fit.f, "%9.2f")),
        ("Prob > F", plain(fit.f_p_value, "%9.4f")),
        ("R-squared", plain(fit.r_squared, "%9.4f")),
        ("Root MSE", plain(fit.root_mse, "%7.0g")),
    ]
    if fit.clusters is None:
        figures.insert(4, ("Adj R-squared", plain(fit.adjusted_r_squared, "%9.4f")))
        top = [
            ending_at((0, f"{left:<51}{label:<16}="), (78, value))
            for left, (label, value) in zip(_analysis_of_variance(fit), figures, strict=True)
        ]
        table = coefficient_table(coefficients, style, stub_title=regression.marker)
    else:
        top = spread_header(["Linear regression"], figures, style)
        clusters = Clusters(fit.clusters, regression.cluster_name)
        table = coefficient_table(
            coefficients, style, stub_title=regression.marker, variance_title="Robust", clusters=clusters
        )
    return [*notes, "", *top, "", *table]


def _analysis_of_variance(fit: Regression) -> list[str]:
    def row(source: str, squares: float, df: int) -> str:
        mean_square = squares / df if df else float("nan")
        figures = formatted(squares, "%11.0g"), formatted(df, "%9.0fc"), formatted(mean_square, "%11.0g")
        return f"{source:>12} | {' '.join(figures)}"

    return [
        "      Source |       SS           df       MS",
        _ANOVA_RULE,
        row("Model", fit.model_squares, fit.model_df),
        row("Residual", fit.residual_squares, fit.residual_df),
        _ANOVA_RULE,
        row("Total", fit.model_squares + fit.residual_squares, fit.rows - 1),
    ]
