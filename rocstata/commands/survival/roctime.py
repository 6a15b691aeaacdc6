"""`roctime`: how well markers tell who has an event by a given time."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations

import numpy as np

from rocstata.commands.common.reversal import in_own_units, reversed_from
from rocstata.commands.common.variables import hint_if_negated, hint_if_reversed, numeric_variables
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.cutpoints import choose, criteria_for
from rocstata.commands.roc.grammar.study_options import Criterion
from rocstata.commands.survival.declared import survival_sample
from rocstata.commands.survival.timed_outcome import followed_subjects, note_if_few, title_of
from rocstata.core.arrays import Floats, through_float32
from rocstata.core.roc.trapezoid import empirical_curve
from rocstata.core.survival.censoring import CensoredOutcome, StatusAtTime
from rocstata.core.survival.concordance import harrell_c
from rocstata.core.survival.intervals import Measured, Measurer
from rocstata.core.survival.risk_sets import FollowUp
from rocstata.core.survival.timed_area import RankedMarker, times_to_draw
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.roc.roctab import exact_texts
from rocstata.render.survival.roctime import areas_caption, curves_caption, roctime_document, roctime_lines
from rocstata.results.document import Document, ResultFigure
from rocstata.results.roctime import (
    AreasOverTime,
    CurvesAtTimes,
    MarkerDifference,
    RoctimeResult,
    TimedCutpoint,
    TimedMarker,
)
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    variables = _markers(call, context)
    if "at" not in call.options:
        raise StataError(
            "option at() required", hint="give the times at which to judge the markers, as in at(1 5)"
        )
    subjects = followed_subjects(call, context, survival_sample(call, context, variables))
    times = [subjects.at(time) for time in sorted(set(call.options.numbers("at")))]
    outcome, summary = subjects.outcome, subjects.summary
    ranked = [RankedMarker(subjects.sample.values(variable)) for variable in variables]
    measurer = Measurer(outcome.weights, not summary.has_sampling_weights, context.level(call))
    criterion = call.options.optional("cutpoint", Criterion)

    # The influences take a row each, so only one time's are held at once.
    areas, differences = zip(*(_areas(ranked, outcome.at(at.time), measurer) for at in times), strict=True)
    concordances, c_differences = _concordances(ranked, outcome, measurer)
    criteria = criteria_for(criterion, len(variables)) if criterion else []
    markers = [
        TimedMarker(
            variable.name,
            title_of(reversed_from(variable) or variable.name, context.data),
            bool(reversed_from(variable)),
            [row[place] for row in areas],
            concordances[place],
            [
                _cutpoint(criteria[place], variable, ranked[place], outcome.at(at.time), measurer)
                for at in times
                if criteria
            ],
        )
        for place, variable in enumerate(variables)
    ]
    pairs = [
        MarkerDifference(*pair, [row[place] for row in differences], c_differences[place])
        for place, pair in enumerate(combinations(markers, 2))
    ]
    rule = criterion or Criterion("")
    result = RoctimeResult(summary, times, markers, pairs, rule.name, rule.target, measurer.level)
    _report(call, context, result, outcome, ranked, measurer)
    for at in times:
        note_if_few(at, context)
    for variable, marker in zip(variables, markers, strict=True):
        hint_if_reversed(variable, max(area.estimate for area in marker.areas), context)


def _markers(call: Call, context: Context) -> list[Variable]:
    hint_if_negated(call.body, context)
    markers = numeric_variables(call.body, context, are_markers=True)
    if not markers:
        raise StataError("varlist required", 100, "name the markers; the time and the event come from stset")
    if len({marker.name for marker in markers}) < len(markers):
        raise StataError("a marker is named twice")
    return markers


def _areas(
    markers: Sequence[RankedMarker], status: StatusAtTime, measurer: Measurer
) -> tuple[list[Measured], list[Measured]]:
    """Each marker's area at one time, and each pair's difference."""
    areas = [marker.area(status) for marker in markers]
    return list(map(measurer.area, areas)), measurer.differences(areas)


def _concordances(
    markers: Sequence[RankedMarker], outcome: CensoredOutcome, measurer: Measurer
) -> tuple[list[Measured], list[Measured]]:
    """Each marker's C, and each pair's difference. As in R's survival package, their variances divide by n."""
    follow_up = FollowUp(outcome.times, outcome.failed, weights=outcome.weights)
    measurer = measurer._replace(ddof=0)
    concordances = [harrell_c(follow_up, marker.values) for marker in markers]
    return list(map(measurer.area, concordances)), measurer.differences(concordances)


def _cutpoint(
    criterion: Criterion, variable: Variable, marker: RankedMarker, status: StatusAtTime, measurer: Measurer
) -> TimedCutpoint:
    """A marker's cutpoint at one time, with its sensitivity and specificity.

    A value at or above the cutpoint is positive. Of several that do equally well, the lowest is taken.
    """
    chosen = choose(criterion, variable, marker.table_of_known(status)).values
    if not len(chosen):
        nothing = Measured(*[np.nan] * 4)
        return TimedCutpoint(np.nan, nothing, nothing, 0, "", np.nan)
    # A float variable holds 0.35 as 0.34999999, which must still reach a cutpoint of 0.35.
    positive = marker.values >= (through_float32(chosen[0]) if variable.storage == "float" else chosen[0])
    sensitivity = measurer.share(status.share(positive, status.is_case))
    specificity = measurer.share(status.share(~positive, status.is_control))
    below = marker.values[~positive].max() if not positive.all() else np.nan
    value, nearest_negative = in_own_units(variable, np.array([chosen[0], below])).tolist()
    (text,) = exact_texts([value], "double" if criterion.values else variable.storage, {})
    return TimedCutpoint(value, sensitivity, specificity, len(chosen) - 1, text, nearest_negative)


def _report(
    call: Call,
    context: Context,
    result: RoctimeResult,
    outcome: CensoredOutcome,
    ranked: Sequence[RankedMarker],
    measurer: Measurer,
) -> None:
    """Print and store the result. What only the figures need is computed if and when they are drawn."""
    places = range(len(result.times))

    def rates(marker: int, place: int) -> tuple[Floats, Floats]:
        table = ranked[marker].table_of_known(outcome.at(result.times[place].time))
        return empirical_curve(table, exact=True)[:2]

    @cache
    def over_time() -> AreasOverTime:
        grid = times_to_draw(outcome, [at.time for at in result.times])
        areas = np.array(
            [[measurer.area(each.area(status)) for each in ranked] for status in map(outcome.at, grid)]
        )
        return AreasOverTime(result, grid, list(areas.swapaxes(0, 1)))

    def document() -> Document:
        figures = [
            ResultFigure(curves_caption(result, group), call, partial(CurvesAtTimes, result, group, rates))
            for group in ([places] if len(ranked) == 1 else [[place] for place in places])
        ]
        return roctime_document(result, [*figures, ResultFigure(areas_caption(result), call, over_time)])

    if not context.console.quiet:
        context.console.show(roctime_lines(result))
    context.store_returned(call, result.stored, result.table, document=document)
    offer_graph(
        call,
        context,
        over_time if "overtime" in call.options else lambda: CurvesAtTimes(result, places, rates),
    )
