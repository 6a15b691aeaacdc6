"""The figure of rocvalidate: the ROC curve, calibration and the decision curve, side by side or alone."""

from dataclasses import replace

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.validation.panels import ValidationPanels
from rocstata.graphs.colours import BLACK
from rocstata.graphs.description import Axis, Combined, Graph, Look, Picture, Plot, Text
from rocstata.graphs.journal import (
    area_label,
    journal_axis,
    journal_band,
    journal_curve,
    journal_diagonal,
    journal_graph,
    with_legend_below,
)
from rocstata.graphs.styles import PATTERNS, Size
from rocstata.graphs.subjects.common import Request
from rocstata.graphs.ticks import round_ticks
from rocstata.render.validation.report import PANEL_LETTERS, chosen_panels
from rocstata.results.validation import ValidationCurves

# Shares of a panel's height: the room under zero for the histogram, and for a net benefit that is negative.
_HISTOGRAM_ROOM, _LOSS_ROOM = 0.16, 0.1
_THIN = Look(dashes=PATTERNS["solid"], line_width=Size(0.9, "factor"))
_MOST_MARKED_RISKS = 10
_UPPER_LEFT_CORNER = 11


def validation_figure(curves: ValidationCurves, request: Request) -> Picture:
    makers = {"roc": _roc_panel, "calibration": _calibration_panel, "decision": _decision_panel}
    titles = {"roc": "Discrimination", "calibration": "Calibration", "decision": "Decision curve"}
    names = chosen_panels(request.call)
    if len(names) == 1:
        return makers[names[0]](curves, request)
    parts = []
    for letter, name in zip(PANEL_LETTERS, names, strict=False):
        panel = makers[name](curves, request)
        title = Text((f"{letter}. {titles[name]}",), Size(0.9, "factor"), position=_UPPER_LEFT_CORNER)
        # A small panel has no corner that is large enough for its legend.
        parts.append(with_legend_below(replace(panel, title=title)))
    return Combined(parts=tuple(parts), rows=1)


def _roc_panel(curves: ValidationCurves, request: Request) -> Graph:
    plots = [
        journal_curve(
            area_label(name, *area),
            np.append(0, model.grid.false_positive),
            np.append(0, model.heights.sensitivity),
            place,
        )
        for place, (name, area, model) in enumerate(
            zip(curves.names, curves.areas, curves.panels.models, strict=True)
        )
    ]
    plots += [] if request.has("norefline") else [journal_diagonal()]
    return journal_graph(plots, journal_axis("1 − specificity"), journal_axis("Sensitivity"))


def _calibration_panel(curves: ValidationCurves, request: Request) -> Graph:
    panels, top = curves.panels, curves.panels.highest_risk
    lines, bands = [], []
    for place, (name, model) in enumerate(zip(curves.names, panels.models, strict=True)):
        risks, is_discrete = model.grid.risks, len(model.grid.risks) <= _MOST_MARKED_RISKS
        line = journal_curve(name, risks, model.heights.observed, place)
        lines.append(replace(line, kind="connected") if is_discrete else line)
        if model.band is not None:
            lower, upper = np.minimum(model.band, top)
            band = journal_band(risks, lower, upper, place)
            bands.append(replace(band, kind="rspike") if is_discrete else band)
    ends = np.array([0, top])
    diagonal = [] if request.has("norefline") else [replace(journal_diagonal(), x=ends, y=ends)]
    plots = [*lines, *diagonal, *bands]
    graph = journal_graph(plots, _axis("Predicted risk", top), _axis("Observed risk", top))
    return with_legend_below(replace(graph, annotations=_histogram(panels)))


def _histogram(panels: ValidationPanels) -> tuple[Plot, ...]:
    """Bars under the curve, upwards for rows with the event and downwards for the rest, all on one scale."""
    room = _HISTOGRAM_ROOM * panels.highest_risk
    tallest = panels.bar_weights.max(axis=1)
    unit = 0.85 * room / tallest.sum()
    base = -room + unit * tallest[1]
    bars = []
    for weights, direction, colour in zip(panels.bar_weights, (1, -1), (BLACK, None), strict=True):
        risks, heights = panels.bar_risks[weights > 0], direction * unit * weights[weights > 0]
        look = Look(dashes=PATTERNS["solid"], line_colour=colour)
        bars.append(
            Plot("", risks, np.full(len(risks), base), "rspike", far=base + heights, pen=None, look=look)
        )
    return tuple(bars)


def _decision_panel(curves: ValidationCurves, request: Request) -> Graph:
    panels = curves.panels
    thresholds, floor = panels.models[0].grid.thresholds, -_LOSS_ROOM * panels.event_rate
    plots = [
        journal_curve(name, *cut_off_below(floor, thresholds, model.heights.net_benefit), place)
        for place, (name, model) in enumerate(zip(curves.names, panels.models, strict=True))
    ]
    plots += [
        Plot("Treat all", *cut_off_below(floor, thresholds, panels.treating_all), pen=None, look=_THIN),
        Plot(
            "Treat none", thresholds[[0, -1]], np.zeros(2), pen=None, look=replace(_THIN, line_colour=BLACK)
        ),
    ]
    benefit = replace(_axis("Net benefit", panels.event_rate), reach=(floor,))
    return journal_graph(plots, _axis("Threshold risk", panels.highest_threshold), benefit)


def cut_off_below(floor: float, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The line with a gap wherever it is under the floor, and a point wherever it crosses that."""
    before = np.flatnonzero((y[:-1] - floor) * (y[1:] - floor) < 0)
    crossings = x[before] + (x[before + 1] - x[before]) * (floor - y[before]) / (y[before + 1] - y[before])
    return np.insert(x, before + 1, crossings), np.insert(np.where(y < floor, np.nan, y), before + 1, floor)


def _axis(title: str, highest: float) -> Axis:
    """An axis from 0, whose labels all have the decimals of the longest."""
    ticks = tuple(each for each in round_ticks((0, highest), 6, (5, 2, 1)) if each.value <= highest * 1.1)
    decimals = max(len(f"{each.value:.9f}".rstrip("0").partition(".")[2]) for each in ticks)
    return replace(journal_axis(title, ticks, f"%12.{decimals}f"), extent=(0, max(highest, ticks[-1].value)))
