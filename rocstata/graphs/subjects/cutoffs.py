"""The graph of lsens."""

from rocstata.core.models.binary_diagnostics import CutoffCurves
from rocstata.graphs.description import Graph, Legend, Plot
from rocstata.graphs.subjects.common import QUARTERS, axis, keys_for


def cutoff_graph(curves: CutoffCurves) -> Graph:
    series = {"Sensitivity": curves.sensitivity, "Specificity": curves.specificity}
    plots = tuple(
        Plot(label, curves.cutoffs, rates, "connected", pen=pen, options=(f"plot{pen + 1}opts",), main=True)
        for pen, (label, rates) in enumerate(series.items())
    )
    return Graph(
        plots=plots,
        x=axis("Probability cutoff", QUARTERS, "%9.2f"),
        y=axis("Sensitivity/Specificity", QUARTERS, "%9.2f"),
        legend=Legend(keys_for(plots), shown=True),
        aspect=0,
        style_lists=True,
    )
