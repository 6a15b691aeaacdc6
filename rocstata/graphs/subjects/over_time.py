"""The graphs of roctime: the ROC curves at given times, and the area against time."""

from dataclasses import replace

import numpy as np

from rocstata.graphs.description import Graph, Plot, Text, Tick
from rocstata.graphs.journal import (
    area_label,
    dot_key,
    journal_axis,
    journal_band,
    journal_curve,
    journal_diagonal,
    journal_dot,
    journal_graph,
    with_legend_below,
)
from rocstata.graphs.subjects.common import Request
from rocstata.graphs.ticks import usual_ticks
from rocstata.render.survival.roctime import time_text
from rocstata.results.roctime import AreasOverTime, CurvesAtTimes

_WIDE = 0.7  # height over width


def timed_curves_graph(curves: CurvesAtTimes, request: Request) -> Graph:
    """The ROC curves at the given times.

    One marker's times share a plot, as do one time's markers. With several of each, every time has a panel.
    """
    result, plots, dots = curves.result, list[Plot](), list[Plot]()
    titles = [
        f"{result.follow_up.time_title} = {time_text(result.times[place].time)}" for place in curves.places
    ]
    has_panels = len(result.markers) > 1 and len(titles) > 1
    for number, marker in enumerate(result.markers):
        rates = [curves.rates(number, place) for place in curves.places]
        if has_panels:
            starts = tuple(np.cumsum([0, *(len(x) for x, _ in rates)]).tolist())
            x, y = np.concatenate(rates, axis=1)
            plots.append(replace(journal_curve(marker.title, x, y, number), panel_starts=starts))
        for panel, place in enumerate(curves.places):
            if not has_panels:
                area, name = marker.areas[place], titles[panel] if len(titles) > 1 else marker.title
                label = area_label(name, area.estimate, area.lower, area.upper)
                plots.append(journal_curve(label, *rates[panel], len(plots)))
            for _, sensitivity, specificity, *_ in marker.cutpoints[place : place + 1]:
                dot = journal_dot(1 - specificity.estimate, sensitivity.estimate, len(plots) - 1, "dotopts")
                dots.append(replace(dot, panel=panel if has_panels else None))
    plots += [*dots, dot_key("Cutpoint", "dotopts")] if dots else []
    plots += [] if request.has("norefline") else [journal_diagonal()]
    graph = journal_graph(plots, journal_axis("1 − specificity"), journal_axis("Sensitivity"))
    if has_panels:
        graph = replace(with_legend_below(graph), panels=tuple(titles))
    elif len(titles) == 1:
        graph = replace(graph, subtitle=Text(tuple(titles)))
    return replace(graph, idle_options=("ciopts", "dotopts", "rlopts"))


def areas_over_time_graph(course: AreasOverTime, request: Request) -> Graph:
    result, times = course.result, course.times
    asked, curves, bands, dots = np.isin(times, [at.time for at in result.times]), [], [], []
    for place, (marker, areas) in enumerate(zip(result.markers, course.areas, strict=True)):
        area, _, lower, upper = areas.T
        curves.append(journal_curve(marker.title, times, area, place))
        bands.append(replace(journal_band(times, lower, upper, place), leader=place + 1))
        dots.append(replace(journal_dot(0, 0, place, "dotopts"), x=times[asked], y=area[asked]))
    x = journal_axis(result.follow_up.time_title, usual_ticks((0, times[-1])), "%9.0g")
    x = replace(x, extent=(0, max(x.extent[1], times[-1])))
    lowest = min(4, *(int(10 * areas[:, 2].min()) for areas in course.areas))
    y = journal_axis("Area under the ROC curve", tuple(Tick(tenth / 10) for tenth in range(lowest, 11)))
    chance = replace(journal_diagonal(), x=np.array(x.extent), y=np.full(2, 0.5))
    plots = [*curves, *bands, *dots, *([] if request.has("norefline") else [chance])]
    graph = journal_graph(plots, x, y)
    return replace(with_legend_below(graph), aspect=_WIDE, idle_options=("rlopts",))
