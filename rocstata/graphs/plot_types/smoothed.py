"""The plot type lowess."""

import numpy as np

from rocstata.errors import StataError
from rocstata.graphs.description import Plot
from rocstata.graphs.options.rules import on_field, sets, switch
from rocstata.graphs.plot_types.common import (
    PlotSource,
    Series,
    complete_rows,
    drawable,
    numeric_variables,
    quantity_of,
)
from rocstata.syntax.numlists import parse_number

LOWESS_RULES = tuple(
    on_field("smoothing", each)
    for each in (
        sets("BWidth", parse_number, "bandwidth"),
        switch("Mean", means=True),
        switch("NOWeight", weighted=False),
        switch("Adjust", adjusted=True),
        switch("LOgit", as_log_odds=True),
    )
)


def lowess(source: PlotSource) -> list[Series]:
    if source.weight_kind:
        raise StataError("weights not allowed", 101)
    up, across = numeric_variables(source, ("y", "x"), 2)
    rows = complete_rows(source.rows(), up, across)
    rows = rows[np.argsort(across.values[rows], kind="stable")]
    x = drawable(across.values[rows])
    smooth = source.settings.smoothing.of(x, drawable(up.values[rows])) if len(rows) else x
    label = f"lowess {up.name} {across.name}"
    x_axis, y_axis = (quantity_of(each, source.scope.data) for each in (across, up))
    return [Series(Plot(label, x, smooth), x_axis, y_axis._replace(title=label))]
