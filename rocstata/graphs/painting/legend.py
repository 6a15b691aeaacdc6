"""Painting a legend, beside a block or within it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.legend import Legend as PaintedLegend
from matplotlib.lines import Line2D

from rocstata.graphs.colours import NO_COLOUR, WHITE
from rocstata.graphs.description import Graph, Legend, Plot
from rocstata.graphs.painting.blocks import Block, grid_shape
from rocstata.graphs.painting.page import Page, ems
from rocstata.graphs.schemes import GRID_GREY

_SIZE, _GAP = 9.0, 5.0  # points
_SIDE_WIDTH = 18  # ems
_KEY_LENGTH, _KEY_GAP, _COLUMN_GAP = 2.2, 0.6, 1.4  # ems
# For each hour of the clock, the point of the core that a legend stands by, as in Stata.
_PLACES = {
    0: (0.5, 0.5),
    12: (0.5, 1),
    3: (1, 0.5),
    6: (0.5, 0),
    9: (0, 0.5),
    **dict.fromkeys((1, 2), (1, 1)),
    **dict.fromkeys((4, 5), (1, 0)),
    **dict.fromkeys((7, 8), (0, 0)),
    **dict.fromkeys((10, 11), (0, 1)),
}
_BESIDE = (2, 3, 4, 8, 9, 10)
_CORNERS = (
    ("lower left", "lower center", "lower right"),
    ("center left", "center", "center right"),
    ("upper left", "upper center", "upper right"),
)


def paint_legend(graph: Graph, keys: Mapping[Plot, Artist], block: Block, page: Page) -> None:
    legend, entries = graph.legend, graph.legend_entries()
    if not entries:
        return
    hour = legend.position if legend.position is not None else 5 if legend.inside else 6
    inside = legend.inside or hour == 0
    font = page.font(_SIZE, legend.size, legend.colour)
    em = font["fontsize"] / 72
    stacked = inside or hour in _BESIDE
    room = _SIDE_WIDTH if stacked and not inside else block.width / em - _KEY_LENGTH - 2 * inside
    texts = [page.wrapped(text, font["fontsize"], max(room, 8) * em) for _, text in entries]
    shape = _shape(legend, texts, 0 if stacked else 1.2 * block.width / em)
    cells = _down_the_columns(len(entries), shape, legend.columns_first)
    handles = [keys.get(plot) if plot else None for plot, _ in entries]
    painted = PaintedLegend(
        page.figure,
        [handles[cell] or Line2D([], [], linestyle="none") for cell in cells],
        ["-"] * len(cells),  # set below: Matplotlib may drop a label that starts with an underscore
        ncols=shape[1],
        fontsize=font["fontsize"],
        handlelength=_KEY_LENGTH,
        handletextpad=_KEY_GAP,
        columnspacing=_COLUMN_GAP,
        labelspacing=0.4,
        borderaxespad=0,
        fancybox=False,
        alignment="left" if stacked else "center",
        loc=_corner(hour, inside),
    )
    for text, cell in zip(painted.get_texts(), cells, strict=True):
        text.set(text=texts[cell], **font)
    _style(painted, legend, inside, page)
    right, up = _offset(hour, inside, block, page.points(_GAP) / 72)
    painted.set_bbox_to_anchor(_PLACES[hour], block.shifted_frame(page, right, up))
    page.figure.legends.append(painted)
    block.make_room_for(page.extent([painted]))


def _shape(legend: Legend, texts: Sequence[str], room: float) -> tuple[int, int]:
    """The legend's rows and columns.

    Unless the user chose, it has two columns if they fit in `room` ems, or else one.
    """
    if legend.rows or legend.columns:
        return grid_shape(len(texts), legend.rows, legend.columns)
    widths = [max(map(ems, text.split("\n"))) + _KEY_LENGTH + _KEY_GAP for text in texts]
    fits = max(widths[::2]) + _COLUMN_GAP + max(widths[1::2], default=0) <= room
    return grid_shape(len(texts), None, 2 if fits else 1)


def _down_the_columns(count: int, shape: tuple[int, int], columns_first: bool) -> list[int]:
    """The entries in painting order. Stata fills a legend across, and Matplotlib down."""
    cells = np.arange(shape[0] * shape[1])
    order = cells if columns_first else cells.reshape(shape).T.ravel()
    return [cell for cell in order.tolist() if cell < count]


def _corner(hour: int, inside: bool) -> Any:
    """The legend's own point that is put at the hour's place."""
    across, up = _PLACES[hour]
    if not inside:
        across, up = (1 - across, up) if hour in _BESIDE else (across, 1 - up)
    return _CORNERS[int(2 * up)][int(2 * across)]


def _offset(hour: int, inside: bool, block: Block, gap: float) -> tuple[float, float]:
    across, up = _PLACES[hour]
    if inside:
        return gap * (1 - 2 * across), gap * (1 - 2 * up)
    if hour in _BESIDE:
        return (block.margins.right + gap if across else -block.margins.left - gap), 0
    return 0, (block.margins.top + gap if up else -block.margins.bottom - gap)


def _style(painted: PaintedLegend, legend: Legend, inside: bool, page: Page) -> None:
    """Style the legend's box and title. Within the plot the box is white, to hide the grid."""
    painted.get_frame().set(
        alpha=None,
        facecolor=page.rgba(legend.region.fill or (WHITE if inside else NO_COLOUR)),
        edgecolor=page.rgba(legend.region.outline or (GRID_GREY if inside else NO_COLOUR)),
        linewidth=page.points(0.6),
    )
    if legend.title.lines:
        font = page.font(_SIZE + 1, legend.title.size, legend.title.colour)
        room = _SIDE_WIDTH * font["fontsize"] / 72
        painted.set_title(page.wrapped("\n".join(legend.title.lines), font["fontsize"], room))
        painted.get_title().set(**font)
