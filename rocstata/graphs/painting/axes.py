"""Painting a pair of axes with its plots."""

from dataclasses import replace

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as PaintedAxis

from rocstata.core.arrays import Floats
from rocstata.graphs.colours import NO_COLOUR
from rocstata.graphs.description import Axis, Graph, Plot, coordinates
from rocstata.graphs.painting.page import Page
from rocstata.graphs.painting.plots import REFERENCE_LAYER, line_style, paint_plot
from rocstata.graphs.schemes import FRAME_GREY, GRID_GREY, SCHEMES
from rocstata.graphs.visible_points import Span
from rocstata.render.numbers import plain

# Sizes in points.
_TITLE_SIZE, _TICK_LABEL_SIZE, _TICK_LENGTH, _FRAME_WIDTH, _GRID_WIDTH = 10.5, 9.0, 3.0, 0.7, 0.6
# Shares of an axis's span, so that a curve along the edge, and its marker labels, stand clear of the frame.
_MARGIN, _LABELLED_MARGIN = 0.025, 0.06


def paint_axes(
    graph: Graph, panel: int | None, page: Page, size: tuple[float, float]
) -> tuple[Axes, dict[Plot, Artist]]:
    """The axes, at the figure's corner and `size` inches large, and the legend key of each plot on them."""
    axes = page.figure.add_axes((0, 0, *size))
    scheme = SCHEMES[graph.scheme]
    plots = (*graph.plots, *graph.annotations)
    margin = _LABELLED_MARGIN if any(plot.labellers and plot.marker_labels for plot in plots) else _MARGIN
    x, y = coordinates(plots)
    spans = (_span(graph.x, x, margin), _span(graph.y, y, margin))
    axes.set_facecolor(page.rgba(graph.plot_region.fill or NO_COLOUR))
    for side, spine in axes.spines.items():
        # An outline that is turned off leaves the two axes.
        is_hidden = graph.plot_region.outline is not None and side in ("top", "right")
        colour = graph.plot_region.outline if is_hidden else None
        spine.set(linewidth=page.points(_FRAME_WIDTH), edgecolor=page.rgba(colour or FRAME_GREY))
    _paint_axis(axes.xaxis, graph.x, page, size[0])
    _paint_axis(axes.yaxis, graph.y, page, size[1])
    for axis, draw_rule in ((graph.x, axes.axvline), (graph.y, axes.axhline)):
        for value, look in axis.rules:
            rule = Plot("", np.zeros(0), np.zeros(0), pen=None, look=scheme.resolved(look, None))
            draw_rule(value, zorder=REFERENCE_LAYER, **line_style(rule, scheme, page))
    keys = {
        plot: paint_plot(axes, _in_leaders_colour(plot, graph).part_in(panel), scheme, page, spans)
        for plot in plots
        if plot.panel in (None, panel)
    }
    axes.set_xlim(spans[0][::-1] if graph.x.reverse else spans[0])
    axes.set_ylim(spans[1][::-1] if graph.y.reverse else spans[1])
    return axes, keys


def _in_leaders_colour(plot: Plot, graph: Graph) -> Plot:
    if plot.leader is None or plot.pen is None:
        return plot
    colour, look = graph.plots[plot.leader - 1].look.line_colour, plot.look
    fill, edge = look.marker_fill or colour, look.marker_edge or colour
    return replace(plot, look=replace(look, line_colour=colour, marker_fill=fill, marker_edge=edge))


def _span(axis: Axis, plotted: Floats, margin: float) -> Span:
    """The range of an axis. As in Stata, labels and range() can widen it but never narrow it."""
    values = np.concatenate([axis.stated_values(), plotted])
    low, high = float(values.min()), float(values.max())
    return low - margin * (high - low), high + margin * (high - low)


def _paint_axis(painted: PaintedAxis, axis: Axis, page: Page, length: float) -> None:
    values = [tick.value for tick in axis.ticks]
    texts = [plain(tick.value, axis.number_format) if tick.text is None else tick.text for tick in axis.ticks]
    label_font = page.font(_TICK_LABEL_SIZE, axis.label_size, axis.label_colour)
    painted.set_tick_params(
        length=page.points(_TICK_LENGTH),
        width=page.points(_FRAME_WIDTH),
        pad=page.points(3),
        color=page.rgba(FRAME_GREY),
        labelsize=label_font["fontsize"],
        labelcolor=label_font["color"],
        labelrotation=axis.label_angle,
    )
    painted.set_ticks(values, [page.printable(text) for text in texts])
    if axis.grid:
        draw_line = painted.axes.axvline if painted is painted.axes.xaxis else painted.axes.axhline
        for value in values if axis.grid_at is None else axis.grid_at:
            draw_line(value, color=page.rgba(GRID_GREY), linewidth=page.points(_GRID_WIDTH), zorder=0.5)
    font = page.font(_TITLE_SIZE, axis.title.size, axis.title.colour)
    painted.set_label_text(page.wrapped("\n".join(axis.title.lines), font["fontsize"], length), **font)
    painted.labelpad = page.points(5)
