"""The graphs of rocregplot and roccurve."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata.graphs.colours import BLACK
from rocstata.graphs.description import Graph, Key, Legend, Look, Plot, Text, Tick
from rocstata.graphs.styles import PATTERNS, TEXT_SIZES, Size, Symbol
from rocstata.graphs.subjects.common import Request, axis, curve, keys_for, reference_line
from rocstata.results.curves import MarkerCurve, PepeCurves, PointEstimate, RocregCurves

_FIFTHS = (0, 0.2, 0.4, 0.6, 0.8, 1)
_ROCCURVE_SIZE = (7, 5)
_LONG_TITLE = 60  # characters
_DOT = Look(Symbol("o"), Size(6), marker_edge=BLACK)


def rocreg_graph(subject: RocregCurves, request: Request) -> Graph:
    curves = subject.curves
    plots: list[Plot] = []
    for pen, each in enumerate(curves):
        if each.observed:
            markers = curve(each.label, each.observed, "scatter", pen, f"plot{pen + 1}opts")
            plots.append(
                markers if each.fitted else replace(markers, kind="connected", connection="stairstep")
            )
    for pen, each in enumerate(curves):
        if each.fitted:
            label = f"{each.label} Fit" if each.observed else each.setting
            plots.append(curve(label, each.fitted, "line", pen, f"line{pen + 1}opts"))
    legend = Legend(keys_for(plots), shown=True, columns=1) if curves[0].observed else _by_setting(curves)
    first_line = len(plots) - len(curves) + 1
    plots += reference_line(request)
    for pen, each in enumerate(curves):
        plots += [replace(plot, leader=first_line + pen) for plot in _estimate_plots(each, pen, pen, shift=0)]
    return Graph(
        plots=tuple(plots), x=axis("False-positive rate"), y=axis("True-positive rate (ROC)"), legend=legend
    )


def _by_setting(curves: Sequence[MarkerCurve]) -> Legend:
    """A legend of two columns: the classifier, then the key of one set of covariate values."""
    keys = [key for number, each in enumerate(curves, 1) for key in (Key(None, each.label), Key(number))]
    return Legend(tuple(keys), shown=True, columns=2)


def roccurve_graph(subject: PepeCurves, request: Request) -> Graph:
    plots: list[Plot] = []
    for pen, each in enumerate(subject.curves):
        if points := each.fitted or each.observed:
            line = curve(each.label, points, "line", pen, f"plot{pen + 1}opts", f"line{pen + 1}opts")
            plots.append(line if each.fitted else replace(line, connection="stairstep"))
    legend = Legend(keys_for(plots), shown=True, title=Text(("marker",)), position=3)
    plots += reference_line(request)
    for number, each in enumerate(subject.curves, 1):
        shift = subject.offset * (number // 2) * (-1) ** number
        plots += [replace(plot, leader=number) for plot in _estimate_plots(each, number - 1, None, shift)]
    labels = [each.label for each in subject.curves]
    title = f"{'markers' if labels[1:] else 'marker'}: {', '.join(labels)}"
    x, y = (replace(axis(name, (Tick(0), Tick(1))), grid_at=_FIFTHS) for name in ("FPR", "TPR"))
    return Graph(
        plots=tuple(plots),
        x=x,
        y=y,
        legend=legend,
        title=Text((title,), size=TEXT_SIZES["medsmall"] if len(title) > _LONG_TITLE else None),
        usual_size=_ROCCURVE_SIZE,
        style_lists=True,
    )


def _estimate_plots(marker: MarkerCurve, pen: int, bar_pen: int | None, shift: float) -> list[Plot]:
    """For each direction, the capped bars and then the dots. `shift` moves them sideways."""
    plots = []
    for inverse in (False, True):
        estimates = [estimate for estimate in marker.estimates if estimate.inverse == inverse]
        if bounded := [each for each in estimates if math.isfinite(each.lower) and math.isfinite(each.upper)]:
            plots.append(replace(_bars(bounded, inverse, shift), label=f"{marker.label} CI", pen=bar_pen))
        if estimates:
            x, y = np.array([(each.false_positive, each.true_positive) for each in estimates]).T
            x, y = (x, y + shift) if inverse else (x + shift, y)
            plots.append(Plot(f"{marker.label} estimate", x, y, "scatter", pen=pen, look=_DOT))
    return plots


def _bars(estimates: Sequence[PointEstimate], horizontal: bool, shift: float) -> Plot:
    at = shift + np.array([each.true_positive if horizontal else each.false_positive for each in estimates])
    lower, upper = np.array([(each.lower, each.upper) for each in estimates]).T
    x, y = (lower, at) if horizontal else (at, lower)
    return Plot("", x, y, "rcap", far=upper, horizontal=horizontal, look=Look(dashes=PATTERNS["solid"]))
