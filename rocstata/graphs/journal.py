"""The plain style of the figures that go straight into a paper.

There is no grid, no title and no dot on a curve. Each curve has a dash pattern of its own as well as a colour, so that
the figure can be printed in grey. Graph options restyle all of it. The graphs of Stata's own commands do not use this.
"""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.graphs.colours import BLACK, PEN_COLOUR
from rocstata.graphs.description import Axis, Graph, Key, Legend, Look, Plot, Text, Tick
from rocstata.graphs.styles import PATTERNS, Size, Symbol

FIFTHS = tuple(Tick(fifth / 5) for fifth in range(6))

# The patterns that are easiest to tell apart come first.
_PATTERN_NAMES = (
    *("solid", "dash", "dot", "dash_dot", "longdash", "dash_dot_dot", "shortdash", "longdash_dot"),
    *("longdash_shortdash", "shortdash_dot", "longdash_dot_dot", "dash_3dot"),
)
_BAND_OPACITY = 0.18
_DOT = Symbol("o")
_DOT_SIZE = Size(1.2, "factor")
# About how much of the plot's side a legend takes: for its key and margins, for a letter, and for a row.
_KEY_WIDTH, _LETTER_WIDTH, _ROW_HEIGHT = 0.14, 0.0185, 0.047
_LOWER_RIGHT = 5


def journal_axis(title: str, ticks: tuple[Tick, ...] = FIFTHS, number_format: str = "%3.1f") -> Axis:
    """An axis without grid lines, which spans its ticks: by default 0.0, 0.2, … 1.0."""
    return Axis(Text((title,)), ticks, number_format, grid=False, extent=(ticks[0].value, ticks[-1].value))


def journal_curve(label: str, x: Floats, y: Floats, place: int) -> Plot:
    """The curve at this place, counted from 0. `plot#opts()`, `plotopts()` and bare options style it."""
    look = Look(dashes=PATTERNS[_PATTERN_NAMES[place % len(_PATTERN_NAMES)]])
    return Plot(label, x, y, pen=place, look=look, options=("plotopts", f"plot{place + 1}opts"), main=True)


def journal_dot(x: float, y: float, place: int, option: str) -> Plot:
    """A dot in the colour of the curve at this place, which must be the graph's plot number place + 1."""
    look = Look(symbol=_DOT, marker_size=_DOT_SIZE)
    return Plot(
        "", np.array([x]), np.array([y]), "scatter", pen=place, look=look, options=(option,), leader=place + 1
    )


def journal_band(x: Floats, lower: Floats, upper: Floats, place: int) -> Plot:
    """A confidence band in the colour of the curve at this place, pale enough for others to show through."""
    look = Look(fill=PEN_COLOUR._replace(opacity=_BAND_OPACITY))
    return Plot("", x, lower, "rarea", far=upper, pen=place, look=look, options=("ciopts",))


def dot_key(label: str, option: str) -> Plot:
    """A plot of no points, which says in the legend what the dots mean."""
    look = Look(symbol=_DOT, marker_size=_DOT_SIZE, marker_fill=BLACK, marker_edge=BLACK)
    return Plot(label, np.zeros(0), np.zeros(0), "scatter", look=look, options=(option,))


def journal_diagonal() -> Plot:
    """A thin grey line from (0, 0) to (1, 1), which `rlopts()` styles. It has no entry in the legend."""
    ends = np.array([0.0, 1.0])
    look = Look(dashes=PATTERNS["solid"], line_width=Size(0.6, "factor"))
    return Plot("", ends, ends, pen=None, look=look, options=("rlopts",))


def area_label(name: str, area: float, lower: float = math.nan, upper: float = math.nan) -> str:
    """A curve's entry in the legend, such as `CRP: AUC 0.86 (0.80–0.92)`."""
    interval = "" if math.isnan(lower) else f" ({lower:.2f}–{upper:.2f})"
    return f"{name}: AUC {area:.2f}{interval}"


def journal_graph(plots: Sequence[Plot], x: Axis, y: Axis) -> Graph:
    """A square graph whose legend lists the plots that have a label.

    The legend stands in the lower right corner if it hides nothing there, and otherwise under the graph.
    """
    keys = tuple(Key(number) for number, plot in enumerate(plots, 1) if plot.label)
    inside = _corner_is_free(plots, x, y)
    legend = Legend(keys, shown=True, inside=inside, position=_LOWER_RIGHT if inside else None)
    return Graph(plots=tuple(plots), x=x, y=y, legend=legend)


def with_legend_below(graph: Graph) -> Graph:
    return replace(graph, legend=replace(graph.legend, inside=False, position=None))


def _corner_is_free(plots: Sequence[Plot], x: Axis, y: Axis) -> bool:
    labels = [plot.label for plot in plots if plot.label]
    width = _KEY_WIDTH + _LETTER_WIDTH * max(map(_letter_count, labels), default=0)
    height = _ROW_HEIGHT * (len(labels) + 0.5)
    if width > 1:
        return False
    left = x.extent[1] - width * (x.extent[1] - x.extent[0])
    top = y.extent[0] + height * (y.extent[1] - y.extent[0])
    return all(_lowest_right_of(left, plot) > top for plot in plots if len(plot.x))


def _letter_count(text: str) -> int:
    """Chinese and Japanese characters are as wide as two letters."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def _lowest_right_of(left: float, plot: Plot) -> float:
    heights = plot.y[plot.x >= left]
    if plot.joins_points and len(heights):
        order = np.argsort(plot.x, kind="stable")
        heights = np.append(heights, np.interp(left, plot.x[order], plot.y[order]))
    return float(np.fmin.reduce(heights, initial=math.inf))
