"""The plot types that draw a least-squares fit: lfit, qfit, lfitci and qfitci."""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value
from rocstata.core.models.least_squares import regress
from rocstata.errors import Unsupported
from rocstata.graphs.description import Plot
from rocstata.graphs.options.plots import RANGE_KINDS
from rocstata.graphs.plot_types.common import (
    PlotSource,
    Series,
    complete_rows,
    drawable,
    grid_over,
    numeric_variables,
    quantity_of,
)

_POINTS = 100
_FIT_LABEL = "Fitted values"


def fit(degree: int, source: PlotSource) -> list[Series]:
    grid, centre, _ = _prediction(degree, source, level=None)
    return [_series(Plot(_FIT_LABEL, grid, centre), source)]


def fit_with_interval(degree: int, source: PlotSource) -> list[Series]:
    """A fit with its confidence interval. As in Stata these are two plots: the interval, and then the fit."""
    settings = source.settings
    if settings.band not in RANGE_KINDS:
        raise Unsupported(f"ciplot({settings.band}) not allowed", hint=f"use {', '.join(RANGE_KINDS)}")
    level = settings.level or float(source.scope.stored_value("c", "level"))
    grid, centre, reach = _prediction(degree, source, level)
    band = Plot(f"{level:g}% CI", grid, centre - reach, RANGE_KINDS[settings.band], far=centre + reach)
    plots = [band, Plot(_FIT_LABEL, grid, centre)] if settings.has_fit else [band]
    return [_series(plot, source) for plot in plots]


def _series(plot: Plot, source: PlotSource) -> Series:
    y, x = (quantity_of(variable, source.scope.data) for variable in numeric_variables(source, ("y", "x"), 2))
    return Series(plot, x, y._replace(title=plot.label))


def _prediction(degree: int, source: PlotSource, level: float | None) -> tuple[Floats, Floats, Floats]:
    """Values of x, the polynomial's prediction at each, and the half-width of its interval (NaN if none)."""
    outcome, across = numeric_variables(source, ("y", "x"), 2)
    rows = complete_rows(source.rows(), outcome, across)
    if len(rows) < 2:
        return np.zeros(0), np.zeros(0), np.zeros(0)
    x, powers = drawable(across.values[rows]), np.arange(1, degree + 1)
    grid = grid_over(source, (x.min(), x.max()), _POINTS)
    # Powers of centred values, since the square of a date is all but collinear with the date.
    model = regress(
        drawable(outcome.values[rows]),
        (x - x.mean())[:, None] ** powers,
        weights=source.weights(rows),
        counts_rows=source.weight_kind == "fweight",
        robust=source.weight_kind == "pweight",
    )
    design = (grid - x.mean())[:, None] ** np.append(powers, 0)
    variance = ((design @ model.covariance) * design).sum(axis=1)
    if source.settings.of_forecast:
        variance += model.figures["rmse"] ** 2
    critical = critical_value(level, model.test_df) if level and model.test_df else np.nan
    return grid, design @ model.coefficients, critical * np.sqrt(np.maximum(variance, 0))
