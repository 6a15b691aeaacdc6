"""What cutpoint(), band and precision do to the graph of roctab."""

from dataclasses import replace

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.roc.precision_recall import PrecisionRecall
from rocstata.graphs.colours import BLACK
from rocstata.graphs.description import Graph, Legend, Look, Plot, Text
from rocstata.graphs.styles import Size, Symbol
from rocstata.graphs.subjects.common import QUARTERS, Request, axis, keys_for, reference_line
from rocstata.graphs.subjects.tabulated import roctab_graph
from rocstata.render.numbers import plain
from rocstata.results.additions import Band, Cutpoints, RoctabAdditions

_MOST_LABELS = 5
_LABEL_ROOM = (0.2, 0.04)  # the width and the height that a label is taken to need
_MARK = Look(Symbol("o"), Size(7), marker_edge=BLACK, label_colour=BLACK)


def additions_graph(additions: RoctabAdditions, request: Request) -> Graph:
    result, mirrored = additions.result, request.has("specificity")
    precision = additions.precision
    graph = _precision_graph(precision, request) if precision else roctab_graph(result, request)
    if additions.band and additions.replications:
        graph = _with_band(graph, additions.band, result.level, mirrored)
    if (cutpoints := additions.cutpoints) and cutpoints.texts and not result.lorenz:
        sensitivity = np.array([each.sensitivity.estimate for each in cutpoints.accuracy])
        specificity = np.array([each.specificity.estimate for each in cutpoints.accuracy])
        if precision:
            found, _, false_alarms, _ = np.transpose([each.counts for each in cutpoints.accuracy])
            x, y = sensitivity, found / (found + false_alarms)
        else:
            x, y = specificity if mirrored else 1 - specificity, sensitivity
        falling = mirrored or precision is not None
        graph = replace(graph, annotations=(_marks(x, y, cutpoints, result.low_is_positive, falling),))
    return graph


def _with_band(graph: Graph, band: Band, level: float, mirrored: bool) -> Graph:
    """The graph with its band.

    That is the last plot, so that the curve and the diagonal keep their numbers in legend().
    """
    across = 1 - band.false_positive if mirrored else band.false_positive
    lower, upper = band.sensitivity.lower, band.sensitivity.upper
    plots = (*graph.plots, Plot(f"{level:g}% CI", across, lower, "rarea", far=upper, options=("ciopts",)))
    note = Text((*graph.note.lines, f"Pointwise {level:g}% bootstrap band"))
    return replace(graph, plots=plots, note=note, legend=Legend(keys_for(plots)))


def _marks(x: Floats, y: Floats, cutpoints: Cutpoints, low_is_positive: bool, falling: bool) -> Plot:
    """The cutpoints, labelled on the side beneath the curve unless an edge is too near."""
    texts = [f"{'≤' if low_is_positive else '≥'} {text}" for text in cutpoints.texts]
    if len(texts) > _MOST_LABELS:
        return Plot("", x, y, "scatter", pen=1, look=_MARK)
    width, height = _LABEL_ROOM
    labels, hours = list[str](), dict[int, int]()
    labelled = 0
    for point, text in enumerate(texts):
        if point and abs(x[point] - x[labelled]) < width and abs(y[point] - y[labelled]) < height:
            labels[labelled] += f", {text}"  # it would be written over its neighbour's
            labels.append("")
            continue
        labelled = point
        labels.append(text)
        is_left = x[point] > width if falling else x[point] > 1 - width
        is_below = y[point] > height
        hours[point] = (8 if is_below else 10) if is_left else (4 if is_below else 2)
    return Plot("", x, y, "scatter", pen=1, look=_MARK, marker_labels=tuple(labels), label_positions=hours)


def _precision_graph(curve: PrecisionRecall, request: Request) -> Graph:
    """The steps whose area is the average precision, above the level of a useless marker."""
    recall, precision = (
        np.append(0, curve.recall[::-1]),
        np.append(curve.precision[-1], curve.precision[::-1]),
    )
    plots = (
        Plot(
            "Precision",
            recall,
            precision,
            connection="stepstair",
            options=("plotopts", "plot1opts"),
            main=True,
        ),
        *(replace(line, y=np.full(2, curve.share_of_cases)) for line in reference_line(request)),
    )
    return Graph(
        plots=plots,
        x=axis("Recall (sensitivity)", QUARTERS, "%9.2f"),
        y=axis("Precision (positive predictive value)", QUARTERS, "%9.2f"),
        note=Text((f"Average precision = {plain(curve.average_precision, '%6.4f')}",)),
        legend=Legend(keys_for(plots)),
    )
