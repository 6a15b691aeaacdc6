"""The figure of rocreport: each marker's curve, with a dot at its cutpoint."""

from dataclasses import replace

from rocstata import limits
from rocstata.graphs.description import Graph
from rocstata.graphs.journal import (
    area_label,
    dot_key,
    journal_axis,
    journal_curve,
    journal_diagonal,
    journal_dot,
    journal_graph,
)
from rocstata.graphs.subjects.common import Request
from rocstata.graphs.visible_points import visible_on_line
from rocstata.results.rocreport import RocreportResult


def rocreport_graph(result: RocreportResult, request: Request) -> Graph:
    """The figure. The curves come first, so that plot#opts() and legend() number them as the line does."""
    limits.PLOTS.check(2 * len(result.markers))
    curves, dots = [], []
    for place, marker in enumerate(result.markers):
        label = area_label(marker.heading, marker.area.area, marker.area.lower, marker.area.upper)
        across, up = marker.points
        # Thinned now, as the painter would first copy every point of every curve to find the axes' range.
        shown = visible_on_line(across, up, (0, 1))
        curves.append(journal_curve(label, across[shown], up[shown], place))
        if at := marker.in_sample:
            dots.append(journal_dot(1 - at.specificity.estimate, at.sensitivity.estimate, place, "cutopts"))
    diagonal = [] if request.has("norefline") else [journal_diagonal()]
    key = [dot_key("Cutpoint", "cutopts")] if dots else []
    graph = journal_graph(
        [*curves, *diagonal, *dots, *key], journal_axis("1 − specificity"), journal_axis("Sensitivity")
    )
    return replace(graph, idle_options=("cutopts",))  # no marker need have a cutpoint
