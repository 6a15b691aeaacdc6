"""Overlaid plots, as twoway and addplot() take them: each with its rows, its points and its look."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats, Integers
from rocstata.data.dataset import Aspect
from rocstata.data.evaluate import Scope
from rocstata.data.sample import Sample, qualifying_rows, select_sample
from rocstata.errors import StataError, Unsupported
from rocstata.graphs.description import Graph, Key, Plot
from rocstata.graphs.options.plots import PLOT_RULES, restyled
from rocstata.graphs.options.rules import Undrawn, apply_options, find_rule
from rocstata.graphs.plot_types.clauses import Clause, read_clauses
from rocstata.graphs.plot_types.common import PlotSettings, PlotSource, Series
from rocstata.graphs.plot_types.panels import Panels, across_panels, read_panels
from rocstata.graphs.plot_types.table import LACKING_FIT_OPTIONS, PlotType, plot_type_named
from rocstata.syntax.calls import Call
from rocstata.syntax.options import TypedOption
from rocstata.syntax.scanning import abbreviates

_STYLE_LIST_MARKS = (".", "=", "..", "...")


class Overlay(NamedTuple):
    """Plots that share a pair of axes.

    `options` are those that are about the whole graph, such as legend(), wherever they stood.
    """

    series: list[Series]
    options: list[TypedOption]
    panels: Panels | None = None


def read_overlay(clauses: Sequence[Clause], scope: Scope, skipped: Undrawn, by: str | None = None) -> Overlay:
    """Read the clauses' plots from the data. `by` is the argument of by(), if they are to be drawn in panels."""
    plots = [(plot_type_named(clause.plot_type), clause) for clause in clauses if clause.plot_type]
    limits.PLOTS.check(len(plots))
    overall = [clause.call for clause in clauses if not clause.plot_type]
    samples = [cache(partial(_sample, clause.call, overall, scope)) for _, clause in plots]
    panels = None
    if by is not None:
        drawn = np.any([sample().mask for sample in samples], axis=0)
        panels = read_panels(by, np.flatnonzero(drawn), scope.data)
    series: list[Series] = []
    for (plot_type, clause), sample in zip(plots, samples, strict=True):
        series += _series(plot_type, clause, sample, panels, scope, skipped)
    options = [typed for clause in clauses for typed in clause.options if _is_about_graph(typed, clause)]
    return Overlay(series, options, panels)


def with_added_plots(
    graph: Graph, options: Sequence[TypedOption], scope: Scope, skipped: Undrawn
) -> tuple[Graph, list[TypedOption]]:
    """The graph with the plots of addplot(), and the other options.

    A plot type that we lack gets only a warning here, since the line has an analysis to report.
    """
    others: list[TypedOption] = []
    for typed in options:
        if typed.name != "addplot" or typed.argument is None:
            others.append(typed)
            continue
        within = skipped.inside("addplot")
        clauses = [clause for clause in read_clauses(typed.argument) if _can_draw(clause, within)]
        overlay = read_overlay(clauses, scope, within)
        graph = _with_plots(graph, [each.plot for each in overlay.series])
        others += overlay.options
    return graph, others


def _can_draw(clause: Clause, skipped: Undrawn) -> bool:
    try:
        if clause.plot_type:
            _refuse_lacking_options(plot_type_named(clause.plot_type), clause)
    except StataError:
        skipped.add(clause.plot_type)
        return False
    return True


def _with_plots(graph: Graph, plots: Sequence[Plot]) -> Graph:
    first_pen = 1 + max((plot.pen for plot in graph.plots if plot.pen is not None), default=-1)
    added = [replace(plot, pen=first_pen + index) for index, plot in enumerate(plots)]
    keys = [Key(len(graph.plots) + 1 + index) for index in range(len(added))]
    legend = replace(graph.legend, keys=(*graph.legend.keys, *keys), shown=True)
    return replace(graph, plots=(*graph.plots, *added), legend=legend) if added else graph


def _is_about_graph(typed: TypedOption, clause: Clause) -> bool:
    return not clause.plot_type or not find_rule(
        typed, (*plot_type_named(clause.plot_type).rules, *PLOT_RULES)
    )


def _sample(call: Call, overall: Sequence[Call], scope: Scope) -> Sample:
    """The rows that pass a plot's own qualifiers and the whole graph's."""
    sample = select_sample(call, scope, [])
    for other in overall:
        sample = sample.only(qualifying_rows(other, scope)[sample.mask])
    return sample


def _series(
    plot_type: PlotType,
    clause: Clause,
    sample: Callable[[], Sample],
    panels: Panels | None,
    scope: Scope,
    skipped: Undrawn,
) -> list[Series]:
    """The plots of one clause."""
    _refuse_lacking_options(plot_type, clause)
    own = [typed for typed in clause.options if find_rule(typed, plot_type.rules)]
    settings = apply_options(PlotSettings(), own, plot_type.rules, skipped)
    weight = clause.call.weight
    if weight and plot_type.spelling.lower() in ("scatter", "connected"):
        skipped.add("markers sized by weight")

    def made_of(rows: Callable[[], Integers]) -> list[Series]:
        weights, kind = partial(_weights, sample), weight.kind if weight else ""
        return plot_type.make(
            PlotSource(clause.plot_type, clause.call.body, settings, scope, rows, weights, kind)
        )

    if panels is None:
        series = made_of(lambda: np.flatnonzero(sample().mask))
    else:
        parts = [made_of(partial(_among, rows, sample)) for rows in panels.rows]
        series = [
            each[0]._replace(plot=across_panels([part.plot for part in each]))
            for each in zip(*parts, strict=True)
        ]
    if settings.horizontal:
        series = [each.turned() for each in series]
    looks = [typed for typed in clause.options if typed not in own and find_rule(typed, PLOT_RULES)]
    plots = _styled([each.plot for each in series], looks, plot_type, scope, skipped)
    if plot_type.of_rows and settings.sort is None and any(plot.joins_points for plot in plots):
        scope.data.require(Aspect.ORDER)
    return [each._replace(plot=plot) for each, plot in zip(series, plots, strict=True)]


def _refuse_lacking_options(plot_type: PlotType, clause: Clause) -> None:
    for typed in clause.options if plot_type.is_fit else ():
        if any(abbreviates(typed.name, spelling) for spelling in LACKING_FIT_OPTIONS):
            raise Unsupported(f"option {typed.label} not allowed", hint="Stata has it, but rocstata does not")


def _among(rows: Integers, sample: Callable[[], Sample]) -> Integers:
    return rows[sample().mask[rows]]


def _weights(sample: Callable[[], Sample], rows: Integers) -> Floats | None:
    weights = sample().weights
    return None if weights is None else weights[np.searchsorted(np.flatnonzero(sample().mask), rows)]


def _styled(
    plots: list[Plot], options: Sequence[TypedOption], plot_type: PlotType, scope: Scope, skipped: Undrawn
) -> list[Plot]:
    for typed in options:
        if abbreviates(typed.name, "MLabel"):
            for name in (typed.argument or "").split():
                if name not in _STYLE_LIST_MARKS:
                    scope.data.variable(name)  # a line that was not run may have made it
        if plot_type.is_fit and len(plots) == 2:
            # Of an interval and its fit, clcolor() and its kin style the fit, and lcolor() and its kin both.
            styles = (not typed.name.startswith("cl"), typed.name.startswith(("cl", "l")))
            plots = [
                restyled([plot], typed, skipped, one_for_all=True)[0] if is_styled else plot
                for plot, is_styled in zip(plots, styles, strict=True)
            ]
        else:
            plots = restyled(plots, typed, skipped, one_for_all=False)
    return plots
