"""What every plot type is given, and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats, Integers
from rocstata.core.validation.lowess import Smoothing
from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import Scope
from rocstata.data.missing import is_missing
from rocstata.data.variable import DEFAULT_FORMATS, Variable
from rocstata.errors import Shortcoming, StataError
from rocstata.graphs.description import Plot
from rocstata.graphs.options.axes import FARTHEST, read_number_format
from rocstata.graphs.options.rules import read_count, sets, switch
from rocstata.syntax.arguments import LEVEL
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.varlists import string_not_allowed


@dataclass(frozen=True)
class PlotSettings:
    """The options that decide where a plot's points are, as opposed to how they look.

    sort: the variables to sort by; empty for the x variable, and None for the order of the data.
    gaps: a row with a missing value breaks the line.
    """

    sort: str | None = None
    horizontal: bool = False
    gaps: bool = False
    label_format: str = ""
    base: float = 0
    range: str = ""
    count: int | None = None
    level: float | None = None
    of_forecast: bool = False
    has_fit: bool = True
    band: str = "rarea"
    smoothing: Smoothing = field(default_factory=Smoothing)


def _read_gaps(text: str) -> bool:
    """Whether a line has gaps at missing values: cmissing(n) asks for gaps, and cmissing(y) for none."""
    if (letter := text.strip()[:1]) not in ("y", "n"):
        raise ValueError(text)
    return letter == "n"


def _read_point_count(text: str) -> int:
    limits.DRAWN_POINTS.check(count := read_count(text))
    return count


DIRECTION_RULES = (switch("HORizontal", horizontal=True), switch("VERTical", horizontal=False))
SORT_RULES = (switch("sort", sort=""), sets("sort", str.strip, "sort"))
GAP_RULE = sets("CMISsing", _read_gaps, "gaps")
LABEL_FORMAT_RULE = sets("MLABFormat", read_number_format, "label_format")
BASE_RULE = sets("base", parse_number, "base")
GRID_RULES = (sets("RAnge", str.strip, "range"), sets("n", _read_point_count, "count"))
INTERVAL_RULES = (
    sets("level", LEVEL.read, "level"),
    switch("stdp", of_forecast=False),
    switch("stdf", of_forecast=True),
    switch("NOFIT", has_fit=False),
    sets("CIPlot", str.strip, "band"),
)


class PlotSource(NamedTuple):
    """What one plot is made from. `rows` pass every `if` and `in`, and are looked for only on demand."""

    plot_type: str
    body: str
    settings: PlotSettings
    scope: Scope
    rows: Callable[[], Integers]
    weights: Callable[[Integers], Floats | None]
    weight_kind: str


class AxisQuantity(NamedTuple):
    """What a plot shows along an axis, from which the axis takes its title and the form of its labels."""

    title: str
    number_format: str = ""
    value_labels: Callable[[], Mapping[float, str]] = dict


class Series(NamedTuple):
    """A plot, with what it shows along each axis."""

    plot: Plot
    x: AxisQuantity
    y: AxisQuantity

    def turned(self) -> "Series":
        """The series with x up and y across."""
        return Series(replace(self.plot, x=self.plot.y, y=self.plot.x, horizontal=True), self.y, self.x)


def quantity_of(variable: Variable, data: Dataset) -> AxisQuantity:
    own_format = "" if variable.format in DEFAULT_FORMATS.values() else variable.format
    return AxisQuantity(variable.title, own_format, partial(data.labels_of, variable))


def numeric_variables(source: PlotSource, roles: tuple[str, ...], most: int | None = None) -> list[Variable]:
    """The variables of the plot, of which there is at least one for each of the `roles`, such as y and x."""
    variables = source.scope.data.varlist(source.body) if source.body else []
    hint = f"write {source.plot_type} {' '.join(roles)}"
    if len(variables) < len(roles):
        raise StataError("too few variables specified", 102, hint)
    if len(variables) > (most or len(variables)):
        raise StataError("too many variables specified", 103, hint)
    for variable in variables:
        if variable.is_string:
            raise string_not_allowed(variable.name)
    return variables


def complete_rows(rows: Integers, *variables: Variable) -> Integers:
    for variable in variables:
        rows = rows[~is_missing(variable.values[rows])]
    return rows


def grid_over(source: PlotSource, usual: tuple[float, float], usual_count: int) -> Floats:
    """Evenly spaced values over range(), which holds two numbers or a variable. `.` keeps the usual end."""
    ends = source.settings.range.replace(",", " ").split()
    if len(ends) == 1:
        (variable,) = numeric_variables(source._replace(body=ends[0]), ("varname",), 1)
        values = variable.values[complete_rows(source.rows(), variable)]
        if not len(values):
            return values
        usual = values.min(), values.max()
    elif ends:
        try:
            low, high = (
                old if end == "." else parse_number(end) for end, old in zip(ends, usual, strict=True)
            )
        except ValueError:
            raise StataError("option range() incorrectly specified", hint="write range(# #)") from None
        usual = low, high
    return drawable(np.linspace(*usual, source.settings.count or usual_count))


def drawable(values: Floats) -> Floats:
    if (np.abs(values) > FARTHEST).any():
        raise Shortcoming("a plot has a value too far out to be drawn")
    return values
