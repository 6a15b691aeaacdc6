"""Painting one plot: its area, line, markers and marker labels."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from rocstata import limits
from rocstata.core.arrays import Floats
from rocstata.graphs.colours import NO_COLOUR
from rocstata.graphs.description import Plot
from rocstata.graphs.painting.page import Page
from rocstata.graphs.schemes import Scheme
from rocstata.graphs.styles import BLANK, NO_SYMBOL
from rocstata.graphs.visible_points import Span, visible_markers, visible_on_line

# Sizes in points.
_CURVE_WIDTH, _FAINT_WIDTH, _BAR_WIDTH, _REFERENCE_WIDTH = 1.3, 0.6, 1.1, 0.8
_MARKER_SIZE, _CROWDED_MARKER_SIZE, _CAP_SIZE, _LABEL_SIZE, _LABEL_GAP = 5.0, 2.2, 6.0, 8.0, 4.0
_THINNEST = 0.05  # dashes shrink with the width, and would never end on a thinner line
_UNCROWDED_MARKERS = 25
_SMALL_SYMBOL = 0.75
_AREA_INTENSITY = 0.2
# Whatever their numbers, a shaded area hides no line, and neither diagonal nor bar crosses a marker.
_AREA_LAYER, REFERENCE_LAYER, _BAR_LAYER, _CURVE_LAYER = 1.0, 1.5, 1.8, 2.0
_FEWER_POINTS = "sort the points, or choose fewer with if"
_DRAW_STYLES = {"stairstep": "steps-post", "stepstair": "steps-pre"}


def paint_plot(axes: Axes, plot: Plot, scheme: Scheme, page: Page, spans: tuple[Span, Span]) -> Artist:
    """Paint one plot, and return its key for a legend."""
    plot = replace(plot, look=scheme.resolved(plot.look, plot.pen))
    if plot.kind in ("area", "rarea"):
        return _paint_area(axes, plot, scheme, page, spans[plot.horizontal])
    if plot.far is not None:
        return _paint_range(axes, plot, plot.far, scheme, page)
    style = {**line_style(plot, scheme, page), **_marker_style(plot, scheme, page)}
    has_markers = style["marker"] != ""
    markers = visible_markers(plot.x, plot.y, *spans) if has_markers else np.arange(0)
    kept = (
        markers
        if style["linestyle"] == "none"
        else np.union1d(markers, visible_on_line(plot.x, plot.y, spans[0]))
    )
    limits.DRAWN_POINTS.check(len(kept), _FEWER_POINTS)
    _add_line(
        axes,
        plot.x[kept],
        plot.y[kept],
        REFERENCE_LAYER if plot.pen is None else _CURVE_LAYER,
        label=plot.label,
        drawstyle=_DRAW_STYLES.get(plot.connection or "", "default"),
        markevery=np.searchsorted(kept, markers).tolist() if 0 < len(markers) < len(kept) else None,
        **style,
    )
    _label_markers(axes, plot, scheme, page)
    return Line2D([], [], **{**style, "markersize": _marker_size(plot, scheme, page, _MARKER_SIZE)})


def _add_line(axes: Axes, x: Floats, y: Floats, zorder: float, **style: Any) -> None:
    # The axes span every point, so clipping could only cut a marker at the edge.
    axes.add_line(Line2D(x, y, clip_on=False, zorder=zorder, **style)).set_in_layout(False)


def line_style(plot: Plot, scheme: Scheme, page: Page) -> dict[str, Any]:
    look = plot.look
    dashes = scheme.dashes(plot.pen) if look.dashes is None else look.dashes
    width = page.points(_usual_width(plot), look.line_width)
    unjoined = plot.connection == "none" or (plot.kind == "scatter" and plot.connection is None)
    pattern = (0, dashes) if dashes else "solid"
    return {
        "color": page.rgba(look.line_colour or scheme.colour(plot.pen)),
        "linewidth": max(width, _THINNEST),
        "linestyle": "none" if unjoined or dashes == BLANK or not width else pattern,
    }


def _usual_width(plot: Plot) -> float:
    if plot.far is not None:
        return _BAR_WIDTH
    if plot.pen is None:
        return _REFERENCE_WIDTH
    return _FAINT_WIDTH if plot.faint_line else _CURVE_WIDTH


def _marker_style(plot: Plot, scheme: Scheme, page: Page) -> dict[str, Any]:
    look = plot.look
    symbol = (look.symbol or scheme.symbol(plot.pen)) if plot.kind != "line" else NO_SYMBOL
    colour = scheme.colour(plot.pen)
    crowding = (_UNCROWDED_MARKERS / max(len(plot.x), _UNCROWDED_MARKERS)) ** 0.4
    size = _marker_size(plot, scheme, page, max(_MARKER_SIZE * crowding, _CROWDED_MARKER_SIZE))
    return {
        "marker": symbol.shape,
        "markersize": size,
        "markerfacecolor": page.rgba(NO_COLOUR if symbol.hollow else look.marker_fill or colour),
        "markeredgecolor": page.rgba(look.marker_edge or colour),
        "markeredgewidth": page.points(0.7, look.marker_edge_width) if size else 0,
    }


def _marker_size(plot: Plot, scheme: Scheme, page: Page, usual: float) -> float:
    symbol = plot.look.symbol or scheme.symbol(plot.pen)
    # Matplotlib's diamond is a square on its corner, so it looks larger than the rest.
    factor = (_SMALL_SYMBOL if symbol.small else 1) * (0.85 if symbol.shape in "Ds" else 1)
    return factor * page.points(usual, plot.look.marker_size)


def _paint_area(axes: Axes, plot: Plot, scheme: Scheme, page: Page, span: Span) -> Artist:
    look = plot.look
    line = line_style(plot, scheme, page)
    is_styled = (look.line_colour, look.line_width, look.dashes) != (None, None, None)
    outlined = line["linestyle"] != "none" and (plot.kind == "area" or is_styled)
    style: dict[str, Any] = {
        "facecolor": page.rgba(look.fill or scheme.colour(plot.pen).lightened(_AREA_INTENSITY)),
        "edgecolor": line["color"] if outlined else "none",
        "linewidth": line["linewidth"] if outlined else 0,
        "linestyle": line["linestyle"] if outlined else "solid",
    }
    at, near = (plot.y, plot.x) if plot.horizontal else (plot.x, plot.y)
    kept = visible_on_line(at, near, span)
    if plot.far is not None:
        kept = np.union1d(kept, visible_on_line(at, plot.far, span))
    limits.DRAWN_POINTS.check(len(kept), _FEWER_POINTS)
    base = 0 if plot.far is None else plot.far[kept]
    steps: dict[str, Any] = {"step": {"stairstep": "post", "stepstair": "pre"}.get(plot.connection or "")}
    fill = axes.fill_betweenx if plot.horizontal else axes.fill_between
    fill(at[kept], near[kept], base, label=plot.label, zorder=_AREA_LAYER, **steps, **style)
    return Patch(**style)


def _paint_range(axes: Axes, plot: Plot, far: Floats, scheme: Scheme, page: Page) -> Artist:
    """Two lines, or a bar for each point. A NaN lifts the pen between them."""
    style = line_style(plot, scheme, page)
    at, near = (plot.y, plot.x) if plot.horizontal else (plot.x, plot.y)
    limits.DRAWN_POINTS.check(len(at), "choose fewer with if")
    if plot.kind == "rline":
        along, across = np.concatenate([at, [np.nan], at]), np.concatenate([near, [np.nan], far])
    else:
        gaps = np.full(len(at), np.nan)
        along, across = np.column_stack([at, at, gaps]).ravel(), np.column_stack([near, far, gaps]).ravel()
    caps = {
        "marker": "" if plot.kind != "rcap" else "|" if plot.horizontal else "_",
        "markersize": page.points(_CAP_SIZE, plot.look.marker_size),
        "markeredgewidth": style["linewidth"],
    }
    x, y = (across, along) if plot.horizontal else (along, across)
    _add_line(axes, x, y, _BAR_LAYER, label=plot.label, **style, **caps)
    return Line2D([], [], **style)


def _clock_direction(hour: int) -> tuple[float, float]:
    """How far right and up an hour of the clock lies. Hour 0 is the middle."""
    angle = hour * math.pi / 6
    return (round(math.sin(angle), 9), round(math.cos(angle), 9)) if hour else (0, 0)


def _label_markers(axes: Axes, plot: Plot, scheme: Scheme, page: Page) -> None:
    look = plot.look
    font = page.font(
        _LABEL_SIZE, look.label_size, look.label_colour or look.marker_edge or scheme.colour(plot.pen)
    )
    gap = page.points(_LABEL_GAP) if plot.look.symbol != NO_SYMBOL else 0
    for point, text in enumerate(plot.marker_labels):
        if not text or np.isnan(plot.x[point] + plot.y[point]):
            continue
        right, up = _clock_direction(plot.label_positions.get(point, look.label_position))
        axes.annotate(
            page.printable(text),
            (plot.x[point], plot.y[point]),
            xytext=(gap * right, gap * up),
            textcoords="offset points",
            horizontalalignment=("right", "center", "left")[int(np.sign(right)) + 1],
            verticalalignment=("top", "center", "bottom")[int(np.sign(up)) + 1],
            rotation=look.label_angle,
            annotation_clip=False,
            **font,
        )
