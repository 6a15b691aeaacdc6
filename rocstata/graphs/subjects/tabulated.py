"""The graphs of roctab, rocplot, roccomp and rocgold."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats
from rocstata.core.distributions import normal_cdfs, normal_quantiles
from rocstata.core.roc import binormal
from rocstata.core.roc.lorenz import LorenzCurve
from rocstata.data.sample import select_sample
from rocstata.graphs.colours import UnknownStyleError
from rocstata.graphs.description import Graph, Legend, Plot, Text, Tick
from rocstata.graphs.subjects.common import QUARTERS, Request, axis, curve, keys_for, reference_line
from rocstata.graphs.visible_points import visible_on_line
from rocstata.render.numbers import plain
from rocstata.results.curves import Points
from rocstata.results.roccomp import ComparedAreas, ComparedCurve
from rocstata.results.rocfit import RocfitResult
from rocstata.results.roctab import RoctabResult

_TENTHS = tuple(Tick(tenth / 10) for tenth in range(11))
_FIT_RATES = np.arange(1, 298) / 300
_FIRST_PLOT = ("plotopts", "plot1opts")


def roctab_graph(result: RoctabResult, request: Request) -> Graph:
    if result.lorenz:
        return _lorenz_graph(result.lorenz, result.status, request)
    mirrored = request.has("specificity")
    cutpoints = partial(_cutpoints, result, request)
    observed = replace(
        curve("Sensitivity", result.points, "connected", 0, *_FIRST_PLOT),
        labellers={result.marker: cutpoints} if result.marker in request.scope.data else {},
    )
    return _single_curve_graph(
        [
            replace(observed, x=1 - observed.x) if mirrored else observed,
            *reference_line(request, falling=mirrored),
        ],
        "Specificity" if mirrored else request.wording.false_positive_axis,
        f"Area under ROC curve = {plain(result.estimate.area, '%6.4f')}",
    )


def _cutpoints(result: RoctabResult, request: Request) -> list[str]:
    """For mlabel(): the lowest value that each point calls positive. The point (0, 0) calls none."""
    status, marker = (request.scope.data[name] for name in (result.status, result.marker))
    values = np.unique(select_sample(request.call, request.scope, [status, marker]).values(marker))
    if len(values) + 1 != len(result.points.true_positive):
        raise UnknownStyleError(result.marker)
    labels = {} if request.has("nolabel") else request.scope.data.labels_of(marker)
    return ["", *(labels.get(value) or plain(value) for value in values[::-1].tolist())]


def _lorenz_graph(lorenz: LorenzCurve, status: str, request: Request) -> Graph:
    across, up = (request.wording.lorenz_axis.format(status=status, value=value) for value in (0, 1))
    shares = curve(up, Points(lorenz.controls, lorenz.cases), "connected", 0, *_FIRST_PLOT)
    plots = (shares, *reference_line(request))
    return Graph(
        plots=plots,
        x=axis(across, _TENTHS),
        y=axis(up, _TENTHS),
        title=Text(("Lorenz curve",)),
        legend=Legend(keys_for(plots)),
    )


def _single_curve_graph(plots: list[Plot], x_title: str, note: str) -> Graph:
    return Graph(
        plots=tuple(plots),
        x=axis(x_title, QUARTERS, "%9.2f"),
        y=axis("Sensitivity", QUARTERS, "%9.2f"),
        note=Text((note,)),
        legend=Legend(keys_for(plots)),
    )


def rocfit_graph(fit: RocfitResult, request: Request) -> Graph:
    fitted = binormal_points(fit.intercept, fit.slope, fit.points)
    has_band = request.has("confband") or request.has("ciopts")
    plots = [
        *([_band(fit, fitted.false_positive, request.level)] if has_band else []),
        curve("Observed", fit.points, "scatter", 0, *_FIRST_PLOT),
        curve("ML ROC fit", fitted, "line", 0, "lineopts", "line1opts"),
        *reference_line(request),
    ]
    area, error = (plain(value, "%6.4f") for value in (fit.area, fit.area_error))
    note = f"Area under curve = {area}  se(area) = {error}"
    return _single_curve_graph(plots, request.wording.false_positive_axis, note)


def binormal_points(intercept: float, slope: float, observed: Points) -> Points:
    """The fitted curve on Stata's grid, at the observed rates and at both corners."""
    shown = observed.false_positive[visible_on_line(observed.false_positive, observed.true_positive, (0, 1))]
    rates = _with_corners(np.union1d(_FIT_RATES, shown[(shown > 0) & (shown < 1)]))
    return Points(rates, binormal.roc(np.array(intercept), np.array(slope), rates).value)


def _band(fit: RocfitResult, rates: Floats, level: float) -> Plot:
    """The Working-Hotelling band, which holds the whole curve with the stated confidence."""
    probits = normal_quantiles(rates[1:-1])
    (of_intercept, covariance), (_, of_slope) = fit.curve_covariance
    variance = of_intercept + 2 * probits * covariance + probits**2 * of_slope
    reach = math.sqrt(-2 * math.log(1 - level / 100)) * np.sqrt(np.maximum(variance, 0))
    centre = fit.intercept + fit.slope * probits
    lower, upper = (_with_corners(normal_cdfs(centre + sign * reach)) for sign in (-1, 1))
    return Plot(f"{level:g}% CI", rates, lower, "rarea", far=upper, options=("ciopts",))


def _with_corners(values: Floats) -> Floats:
    return np.concatenate([[0.0], values, [1.0]])


def comparison_graph(comparison: ComparedAreas, request: Request) -> Graph:
    limits.PLOTS.check(len(comparison.curves))
    separate = request.has("separate")
    plots = [
        replace(plot, panel=pen if separate else None)
        for pen, compared in enumerate(comparison.curves)
        for plot in _compared_plots(compared, pen)
    ]
    plots += reference_line(request)
    return Graph(
        plots=tuple(plots),
        x=axis(request.wording.comparison_axis, QUARTERS, "%9.2f"),
        y=axis("Sensitivity", QUARTERS, "%9.2f"),
        legend=Legend(keys_for(plots), shown=True),
        panels=tuple(comparison.names) if separate else (),
        idle_options=tuple(f"line{pen + 1}opts" for pen in range(len(comparison.curves))),
    )


def _compared_plots(compared: ComparedCurve, pen: int) -> list[Plot]:
    area = plain(compared.empirical_area, "%6.4f").rstrip("0").rstrip(".")
    label = f"{compared.name} ROC area: {area}"
    plots = [curve(label, compared.points, "connected", pen, "plotopts", f"plot{pen + 1}opts")]
    if compared.binormal:
        fitted = binormal_points(*compared.binormal, compared.points)
        line = curve(f"{compared.name} binormal fit", fitted, "line", pen, "lineopts", f"line{pen + 1}opts")
        plots = [replace(plots[0], faint_line=True), replace(line, main=False)]
    return plots
