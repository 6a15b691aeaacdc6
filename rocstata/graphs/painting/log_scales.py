"""xscale(log) and yscale(log): the graph is painted on plain axes, at the logarithms of its values."""

import math
from dataclasses import replace

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.graphs.description import Axis, Graph, Plot, Tick
from rocstata.render.numbers import plain


def with_log_scales(graph: Graph) -> Graph:
    """Every plotted value is positive. A label, added line or text() at zero or below is left out."""
    if not graph.x.logarithmic and not graph.y.logarithmic:
        return graph
    return replace(
        graph,
        x=_axis(graph.x),
        y=_axis(graph.y),
        plots=tuple(_plot(plot, graph) for plot in graph.plots),
        annotations=tuple(_plot(plot, graph) for plot in graph.annotations),
    )


def _axis(axis: Axis) -> Axis:
    if not axis.logarithmic:
        return axis
    return replace(
        axis,
        extent=(math.log(axis.extent[0]), math.log(axis.extent[1])),
        reach=tuple(math.log(value) for value in axis.reach if value > 0),
        ticks=tuple(
            Tick(
                math.log(tick.value),
                plain(tick.value, axis.number_format) if tick.text is None else tick.text,
            )
            for tick in axis.ticks
            if tick.value > 0
        ),
        rules=tuple((math.log(value), look) for value, look in axis.rules if value > 0),
    )


def _plot(plot: Plot, graph: Graph) -> Plot:
    along, far = graph.x if plot.horizontal else graph.y, plot.far
    if far is None and plot.kind == "area" and along.logarithmic:
        far = np.full(len(plot.x), along.extent[0])  # an area cannot reach down to zero
    return replace(
        plot,
        x=_values(plot.x, graph.x),
        y=_values(plot.y, graph.y),
        far=None if far is None else _values(far, along),
    )


def _values(values: Floats, axis: Axis) -> Floats:
    return np.log(np.where(values > 0, values, np.nan)) if axis.logarithmic else values
