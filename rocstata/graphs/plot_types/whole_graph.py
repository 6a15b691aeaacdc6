"""The graph of twoway: overlaid plots, with the axes and legend that Stata would give them."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.evaluate import Scope
from rocstata.errors import StataError
from rocstata.graphs.description import Axis, Graph, Key, Legend, Text, coordinates
from rocstata.graphs.options.rules import Undrawn, apply_options
from rocstata.graphs.options.sheet import GRID_RULES
from rocstata.graphs.options.twoway import GRAPH_RULES, with_options
from rocstata.graphs.plot_types.clauses import read_clauses
from rocstata.graphs.plot_types.common import AxisQuantity
from rocstata.graphs.plot_types.overlay import Overlay, read_overlay
from rocstata.graphs.ticks import usual_ticks
from rocstata.syntax.options import TypedOption

_USUAL_ASPECT = 0.7


def read_twoway(text: str, scope: Scope, skipped: Undrawn) -> Overlay:
    """The plots of a twoway line, with their points read from the data."""
    clauses = read_clauses(text)
    is_blank = re.match(r"\s*\(\s*\)", text)  # `twoway ()` fills a gap in `graph combine`
    if not is_blank and not any(clause.plot_type for clause in clauses):
        raise StataError("plot required", 100, "write twoway (line y x) (scatter y x)")
    by = [typed for clause in clauses for typed in clause.options if typed.name == "by" and typed.argument]
    overlay = read_overlay(clauses, scope, skipped, by[-1].argument if by else None)
    return overlay._replace(options=[typed for typed in overlay.options if typed not in by])


def twoway_graph(overlay: Overlay, options: Sequence[TypedOption], scheme: str, skipped: Undrawn) -> Graph:
    plots = tuple(replace(each.plot, pen=pen, main=True) for pen, each in enumerate(overlay.series))
    across, up = [each.x for each in overlay.series], [each.y for each in overlay.series]
    x, y = coordinates(plots)
    graph = Graph(
        plots=plots,
        x=_axis(across, x),
        y=_axis(up, y),
        legend=Legend(tuple(Key(pen + 1) for pen in range(len(plots))), shown=len(plots) > 1 or None),
        aspect=0,
        usual_aspect=_USUAL_ASPECT,
        scheme=scheme,
    )
    if not (panels := overlay.panels):
        return _with_looks(graph, options, up, skipped)
    graph = _with_looks(replace(graph, panels=panels.titles, note=Text((panels.note,))), options, up, skipped)
    return apply_options(graph, panels.options, (*GRID_RULES, *GRAPH_RULES), skipped.inside("by"))


def _with_looks(
    graph: Graph, options: Sequence[TypedOption], up: Sequence[AxisQuantity], skipped: Undrawn
) -> Graph:
    """The graph with its options applied.

    Several y variables are named by the legend or, if that is turned off, by the axis.
    """
    if with_options(graph, options, skipped).legend.shown is False:
        graph = replace(graph, y=replace(graph.y, title=Text(("/".join(_titles(up)),))))
    return with_options(graph, options, skipped)


def _titles(quantities: Sequence[AxisQuantity]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.title for each in quantities))


def _axis(quantities: Sequence[AxisQuantity], values: Floats) -> Axis:
    """The axis for these plots.

    An axis has a title only if every plot agrees on one. The first plot gives its format and value labels.
    """
    if not quantities:
        return Axis(Text(()), (), grid=False)
    titles, first = _titles(quantities), quantities[0]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0, 1)
    if np.isclose(low, high, rtol=1e-12, atol=1e-200):
        low, high = low - (abs(low) / 2 or 1), high + (abs(high) / 2 or 1)
    return Axis(
        Text(titles if len(titles) == 1 else ()),
        usual_ticks((low, high)),
        first.number_format or "%12.0g",
        extent=(low, high),
        value_labels=first.value_labels,
    )
