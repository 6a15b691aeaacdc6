"""The graphs of lowess, pmcalplot, dca and cvauroc."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.validation.lowess import USUAL_BANDWIDTH, lowess
from rocstata.graphs.colours import BLACK
from rocstata.graphs.description import Graph, Legend, Look, Plot, Text, coordinates
from rocstata.graphs.options.rules import Undrawn
from rocstata.graphs.plot_types.common import AxisQuantity, Series, drawable
from rocstata.graphs.plot_types.overlay import Overlay
from rocstata.graphs.plot_types.whole_graph import twoway_graph
from rocstata.graphs.styles import NO_SYMBOL, PATTERNS, Symbol
from rocstata.graphs.subjects.common import QUARTERS, Request, axis, keys_for, reference_line
from rocstata.graphs.subjects.validation import cut_off_below
from rocstata.graphs.ticks import usual_ticks
from rocstata.render.numbers import plain
from rocstata.results.validation_addons import CalibrationPlot, DecisionCurves, FoldCurves, LowessFit

_SPIKES, _SPIKE_ROOM = 100, 0.1  # the room is a share of the axis
_LINE_HEIGHT = 0.055
_RIGHT_OF_POINT = 3


def lowess_graph(fit: LowessFit) -> Graph:
    """The graph of `lowess`. A logit smooth is drawn alone, since the outcome is not on its scale."""
    order = np.argsort(fit.x, kind="stable")
    dots = [] if fit.is_logit else [Plot(fit.y_title, fit.x, drawable(fit.y), "scatter")]
    line = Plot("Lowess", drawable(fit.x[order]), drawable(fit.smooth[order]), options=("lineopts",))
    graph = _as_twoway([*dots, line], fit.x_title, fit.y_title)
    return replace(
        graph,
        legend=replace(graph.legend, shown=None),
        title=Text(("Lowess smoother",)),
        subtitle=Text(("Logit transformed smooth",) * fit.is_logit),
        note=Text((f"bandwidth = {plain(fit.bandwidth)}",)),
    )


def decision_graph(curves: DecisionCurves) -> Graph:
    plots = [
        Plot(label, *cut_off_below(curves.floor, curves.thresholds, drawable(heights)))
        for label, heights in curves.lines
    ]
    return replace(_as_twoway(plots, "Threshold Probability", curves.title), style_lists=True)


def fold_graph(folds: FoldCurves, request: Request) -> Graph:
    dashed = Look(dashes=PATTERNS["dash"])
    plots = [
        Plot(
            f"Fold {pen + 1}",
            each.false_positive,
            each.true_positive,
            pen=pen,
            look=dashed,
            faint_line=True,
            main=True,
        )
        for pen, each in enumerate(folds.curves)
    ]
    if request.has("graphlowess"):
        across, up = coordinates(plots)
        order = np.lexsort((up, across))
        smooth = np.clip(lowess(across[order], up[order], USUAL_BANDWIDTH), 0, 1)
        plots.append(Plot("Lowess", across[order], smooth, look=Look(line_colour=BLACK)))
    return Graph(
        plots=(*plots, *reference_line(request)),
        x=axis("1 - Specificity", QUARTERS, "%9.2f"),
        y=axis("Sensitivity", QUARTERS, "%9.2f"),
        note=Text((f"Mean cross-validated area = {folds.mean:.3f} (SD {folds.deviation:.3f})",)),
        legend=Legend(keys_for(plots)),
    )


def calibration_graph(plot: CalibrationPlot) -> Graph:
    """The graph of `pmcalplot`. Whatever lies outside the extent is left out, since an axis never narrows."""
    low, high = plot.extent
    expected, observed = plot.groups.expected, plot.groups.observed

    def shown(values: Floats) -> Floats:
        return np.where((values >= low) & (values <= high), values, np.nan)

    ends = np.array(plot.extent, dtype=np.float64)
    circles = Look(symbol=Symbol("o", hollow=True))
    plots = [
        Plot("Reference", ends, ends, pen=None),
        Plot("Groups", shown(expected), shown(observed), "scatter", look=circles, main=True),
    ]
    if plot.limits is not None:
        lower, upper = np.clip(plot.limits, low, high)
        plots.append(Plot("95% CIs", shown(expected), lower, "rspike", far=upper))
    if plot.smooth is not None:
        inside = ~np.isnan(shown(plot.smooth[0]))
        risks, heights = plot.smooth[:, inside]
        plots.append(Plot("Smoother", risks, shown(heights), pen=1))
        if plot.band is not None:
            lower, upper = np.clip(plot.band[:, inside], low, high)
            plots.append(Plot("Smoother's 95% CI", risks, lower, "rarea", far=upper, pen=1))
    annotations = [] if plot.spikes is None else [_spikes(*plot.spikes, low, high)]
    if plot.statistics:
        heights = high - (high - low) * _LINE_HEIGHT * (np.arange(len(plot.statistics)) + 0.5)
        look = Look(symbol=NO_SYMBOL, label_position=_RIGHT_OF_POINT, label_colour=BLACK)
        texts = tuple(plot.statistics)
        annotations.append(
            Plot("", np.full(len(texts), low), heights, "scatter", look=look, marker_labels=texts)
        )
    ticks = usual_ticks(plot.extent)
    return Graph(
        plots=tuple(plots),
        x=replace(axis("Expected", ticks), extent=plot.extent),
        y=replace(axis("Observed", ticks), extent=plot.extent),
        annotations=tuple(annotations),
        legend=Legend(keys_for(plots), shown=True),
    )


def _spikes(risks: Floats, had_event: Mask, low: float, high: float) -> Plot:
    """The spread of the risks under the axis: upwards for rows with the event, and downwards for the rest."""
    edges = np.linspace(low, high, _SPIKES + 1)
    up, down = (np.histogram(risks[rows], edges)[0] for rows in (had_event, ~had_event))
    room = _SPIKE_ROOM * (high - low)
    unit, is_used = 0.9 * room / max(up.max() + down.max(), 1), up + down > 0
    base, middles = low - room + unit * down.max(), (edges[:-1] + edges[1:]) / 2
    bottoms, tops = base - unit * down[is_used], base + unit * up[is_used]
    return Plot(
        "", middles[is_used], bottoms, "rspike", far=tops, pen=None, look=Look(dashes=PATTERNS["solid"])
    )


def _as_twoway(plots: Sequence[Plot], x_title: str, y_title: str) -> Graph:
    """The graph that twoway would make of these plots."""
    series = [Series(each, AxisQuantity(x_title), AxisQuantity(y_title)) for each in plots]
    return twoway_graph(Overlay(series, []), [], "", Undrawn([]))
