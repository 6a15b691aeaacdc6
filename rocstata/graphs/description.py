"""A graph as plain data. None, in any style, leaves the choice to the scheme."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.graphs.colours import Colour
from rocstata.graphs.styles import Dashes, Size, Symbol

Kind = Literal["connected", "line", "scatter", "area", "rarea", "rline", "rcap", "rspike"]
Connection = Literal["direct", "stairstep", "stepstair", "none"]


@dataclass(frozen=True)
class Look:
    """How one plot looks: its markers, their labels, its line and its fill."""

    symbol: Symbol | None = None
    marker_size: Size | None = None
    marker_fill: Colour | None = None
    marker_edge: Colour | None = None
    marker_edge_width: Size | None = None
    line_colour: Colour | None = None
    line_width: Size | None = None
    dashes: Dashes | None = None
    fill: Colour | None = None
    label_size: Size | None = None
    label_colour: Colour | None = None
    label_position: int = 3
    label_angle: float = 0


@dataclass(frozen=True, eq=False)
class Plot:
    """One of a graph's numbered plots.

    far: the other end of a band or bar, along y or, if `horizontal`, along x.
    pen: which of the scheme's colours, symbols and patterns it takes; None is grey.
    options: the options that style it, such as `plot2opts`.
    main: it is also styled by options given bare, such as `lcolor()`.
    faint_line: its line is thin, to set off a fitted curve of the same colour.
    leader: the number of the curve that it belongs to, and whose lcolor() it follows.
    panel: the only panel that shows it, in a graph that has several.
    panel_starts: where each panel's points start, and the last one's end, if the panels share them out.
    label_positions: the hour of the clock, by point, for labels that do not stand where the others do.
    labellers: the variables that mlabel() may name, each giving a text per point.
    """

    label: str
    x: Floats
    y: Floats
    kind: Kind = "line"
    connection: Connection | None = None
    far: Floats | None = None
    horizontal: bool = False
    pen: int | None = 0
    look: Look = Look()
    options: tuple[str, ...] = ()
    main: bool = False
    faint_line: bool = False
    leader: int | None = None
    panel: int | None = None
    panel_starts: tuple[int, ...] = ()
    marker_labels: tuple[str, ...] = ()
    label_positions: Mapping[int, int] = field(default_factory=dict)
    labellers: Mapping[str, Callable[[], Sequence[str]]] = field(default_factory=dict)

    @property
    def joins_points(self) -> bool:
        """Whether a line or an edge runs from each point to the next, so that their order shows."""
        if self.kind in ("rcap", "rspike") or self.connection == "none":
            return False
        return self.kind != "scatter" or self.connection is not None

    def part_in(self, panel: int | None) -> "Plot":
        if panel is None or not self.panel_starts:
            return self
        part = slice(*self.panel_starts[panel : panel + 2])
        return replace(
            self,
            x=self.x[part],
            y=self.y[part],
            far=None if self.far is None else self.far[part],
            marker_labels=self.marker_labels[part],
            label_positions={point - part.start: hour for point, hour in self.label_positions.items()},
        )


def coordinates(plots: Sequence[Plot]) -> tuple[Floats, Floats]:
    """Every finite value that the plots have along x, and along y."""
    across, up = [np.zeros(0)], [np.zeros(0)]
    for plot in plots:
        across.append(plot.x)
        up.append(plot.y)
        if plot.far is not None:
            (across if plot.horizontal else up).append(plot.far)
    x, y = np.concatenate(across), np.concatenate(up)
    return x[np.isfinite(x)], y[np.isfinite(y)]


@dataclass(frozen=True)
class Text:
    """A title or a note, with its style. `position` is an hour of the clock."""

    lines: tuple[str, ...] = ()
    size: Size | None = None
    colour: Colour | None = None
    position: int | None = None


@dataclass(frozen=True)
class Tick:
    """A labelled place on an axis. Without a `text`, the label is the value."""

    value: float
    text: str | None = None


@dataclass(frozen=True)
class Axis:
    """An axis, with its title, ticks and grid. `grid_at` is for grid lines that do not follow the ticks.

    The axis always spans `extent`, which is that of what it measures, and `reach`, which the user asked for.
    """

    title: Text
    ticks: tuple[Tick, ...]
    number_format: str = "%9.0g"
    grid: bool = True
    grid_at: tuple[float, ...] | None = None
    label_size: Size | None = None
    label_colour: Colour | None = None
    label_angle: float = 0
    extent: tuple[float, float] = (0, 1)
    reach: tuple[float, ...] = ()
    value_labels: Callable[[], Mapping[float, str]] = dict
    reverse: bool = False
    logarithmic: bool = False
    rules: tuple[tuple[float, Look], ...] = ()

    def stated_values(self) -> list[float]:
        """What the axis spans, whatever is plotted on it."""
        return [
            *self.extent,
            *self.reach,
            *(tick.value for tick in self.ticks),
            *(at for at, _ in self.rules),
        ]


@dataclass(frozen=True)
class Key:
    """An entry of the legend: a plot's number, counted from 1, or text alone."""

    number: int | None
    text: str | None = None


@dataclass(frozen=True)
class Region:
    """The colours of a rectangle, such as the plot region."""

    fill: Colour | None = None
    outline: Colour | None = None


@dataclass(frozen=True)
class Legend:
    """A graph's legend. `shown` is None for a legend that appears only if a plot is added or the keys are changed."""

    keys: tuple[Key, ...] = ()
    shown: bool | None = None
    labels: tuple[Key, ...] = ()
    title: Text = Text()
    rows: int | None = None
    columns: int | None = None
    columns_first: bool = False
    position: int | None = None
    inside: bool = False
    size: Size | None = None
    colour: Colour | None = None
    region: Region = Region()


@dataclass(frozen=True, eq=False)
class Sheet:
    """What single and combined graphs share. Sizes are in inches, and `usual_size` gives way to the others.

    `rows`, `columns` and `columns_first` arrange a graph's panels, or a combined graph's parts.
    """

    title: Text = Text()
    subtitle: Text = Text()
    note: Text = Text()
    caption: Text = Text()
    width: float | None = None
    height: float | None = None
    usual_size: tuple[float, float] | None = None
    scheme: str = ""
    magnification: float = 1
    region: Region = Region()
    rows: int | None = None
    columns: int | None = None
    columns_first: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Graph(Sheet):
    """Plots on one pair of axes, or on one pair for each of the `panels`, which are their titles.

    aspect: the plot's height over its width; 0 fills the sheet, whose shape then starts from `usual_aspect`.
    annotations: drawn like plots, but with no number.
    style_lists: a bare `lcolor(red)` is a list that ends after the first curve, not a style for all.
    idle_options: options that the command allows, although this graph has nothing for them to style.
    """

    plots: tuple[Plot, ...]
    x: Axis
    y: Axis
    legend: Legend = Legend()
    aspect: float = 1
    usual_aspect: float = 1
    plot_region: Region = Region()
    panels: tuple[str, ...] = ()
    annotations: tuple[Plot, ...] = ()
    style_lists: bool = False
    idle_options: tuple[str, ...] = ()

    def legend_entries(self) -> list[tuple[Plot | None, str]]:
        """What the legend shows, in reading order."""
        if not self.legend.shown:
            return []
        labels = {key.number: key.text for key in self.legend.labels}
        entries: list[tuple[Plot | None, str]] = []
        for key in self.legend.keys:
            if key.number is None:
                entries.append((None, key.text or ""))
            elif key.number <= len(self.plots):
                plot = self.plots[key.number - 1]
                text = labels.get(key.number, plot.label) if key.text is None else key.text
                entries.append((plot, text or ""))
        return entries


@dataclass(frozen=True, eq=False, kw_only=True)
class Combined(Sheet):
    """Several graphs on one sheet."""

    parts: tuple["Graph | Combined", ...]


Picture = Graph | Combined


def panel_count(picture: Picture) -> int:
    """The number of panels in a picture. Each level of nesting counts as one too, which bounds the depth."""
    if isinstance(picture, Combined):
        return 1 + sum(map(panel_count, picture.parts))
    return len(picture.panels) or 1
