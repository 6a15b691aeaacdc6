"""The plot types that draw the rows of the data: scatter, line, rarea, rcap and their kin."""

from dataclasses import replace
from functools import partial

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import ascending_order
from rocstata.data.dataset import Dataset
from rocstata.data.missing import is_missing, missing_as_nan
from rocstata.data.variable import Variable
from rocstata.graphs.description import Kind, Plot
from rocstata.graphs.plot_types.common import (
    PlotSource,
    Series,
    complete_rows,
    drawable,
    numeric_variables,
    quantity_of,
)
from rocstata.render.numbers import plain


def curves(kind: Kind, source: PlotSource) -> list[Series]:
    """A plot for each y of `y1 y2 ... x`."""
    data, settings = source.scope.data, source.settings
    *heights, across = numeric_variables(source, ("y", "x"))
    in_order = _sorted_rows(source, across)
    found = []
    for height in heights:
        rows = in_order if settings.gaps else complete_rows(in_order, height, across)
        labellers = {name: partial(_texts, data, name, rows, settings.label_format) for name in data.names}
        plot = Plot(height.title, _column(across, rows), _column(height, rows), kind, labellers=labellers)
        found.append(Series(plot, quantity_of(across, data), quantity_of(height, data)))
    return found


def from_base(kind: Kind, source: PlotSource) -> list[Series]:
    """Areas or spikes that rise from base()."""
    return [
        each._replace(plot=replace(each.plot, far=drawable(np.full(len(each.plot.x), source.settings.base))))
        if kind != "area" or source.settings.base
        else each
        for each in curves(kind, source)
    ]


def ranges(kind: Kind, source: PlotSource) -> list[Series]:
    """A band or bars between two variables."""
    data = source.scope.data
    near, far, across = numeric_variables(source, ("y1", "y2", "x"), 3)
    rows = _sorted_rows(source, across)
    rows = rows if source.settings.gaps else complete_rows(rows, near, far, across)
    label = f"{near.title}/{far.title}"
    plot = Plot(label, _column(across, rows), _column(near, rows), kind, far=_column(far, rows))
    return [Series(plot, quantity_of(across, data), quantity_of(near, data)._replace(title=label))]


def pairs(source: PlotSource) -> list[Series]:
    """A line from one point to another for each row."""
    data = source.scope.data
    y, x, *_ = variables = numeric_variables(source, ("y1", "x1", "y2", "x2"), 4)
    rows = complete_rows(source.rows(), *variables)
    plot = segments(f"{y.title}/{variables[2].title}", np.column_stack([_column(v, rows) for v in variables]))
    return [Series(plot, quantity_of(x, data), quantity_of(y, data))]


def segments(label: str, ends: Floats) -> Plot:
    """Each row of `ends` is y1, x1, y2 and x2. A NaN lifts the pen between two segments."""
    y, x = np.column_stack([ends, np.full((len(ends), 2), np.nan)]).reshape(-1, 2).T
    return Plot(label, x, y)


def _sorted_rows(source: PlotSource, across: Variable) -> Integers:
    rows, names = source.rows(), source.settings.sort
    if names is None:
        return rows
    keys = source.scope.data.varlist(names) if names else [across]
    return rows[ascending_order([key.values[rows] for key in keys], len(rows))] if len(rows) else rows


def _column(variable: Variable, rows: Integers) -> Floats:
    return drawable(missing_as_nan(variable.values[rows]))


def _texts(data: Dataset, name: str, rows: Integers, number_format: str) -> list[str]:
    variable = data[name]
    if variable.is_string:
        return [str(value) for value in variable.values[rows]]
    labels, values = data.labels_of(variable), variable.values[rows]
    return [
        labels.get(value) or ("" if is_absent else plain(value, number_format or variable.format))
        for value, is_absent in zip(values.tolist(), is_missing(values), strict=True)
    ]
