"""The outcome by a given time, as `roctime` and `rocvalidate` need it: who is followed, and which times will do."""

from typing import NamedTuple

import numpy as np

from rocstata.commands.common.status_values import status_values
from rocstata.commands.survival.declared import failure_codes, follow_up_of, has_event, survival_settings
from rocstata.commands.survival.grammar.settings import EventCodes
from rocstata.core.arrays import Floats, Mask
from rocstata.core.survival.censoring import CensoredOutcome, as_recorded
from rocstata.core.survival.timed_area import FEW_AT_RISK, FEW_CASES
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.sample import Sample, qualifying_rows
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.text import plural
from rocstata.results.roctime import FollowUpSummary, SubjectsAtTime
from rocstata.results.survival_settings import SurvivalSettings
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


class FollowedSubjects(NamedTuple):
    """The rows of an analysis, their outcomes, and how many subjects each counts as."""

    sample: Sample
    outcome: CensoredOutcome
    counts: Floats
    summary: FollowUpSummary

    def at(self, time: float) -> SubjectsAtTime:
        """How the subjects stand at a time. One with no cases yet, or with nobody still at risk, is refused."""
        outcome = self.outcome
        if not outcome.failed.any():
            raise StataError("no failures", 2000, "no row of the sample has the event that stset names")
        first, last, asked = outcome.times[outcome.failed].min(), outcome.times.max(), plain(time, "%12.0g")
        hint = f"the first event is at {plain(first)} and the last follow-up at {plain(last)}; choose a time between"
        horizon = as_recorded(time, outcome.distinct_times)
        if horizon < first:
            raise StataError(f"at({asked}) is before the first event, so there are no cases", 459, hint)
        if horizon >= last:
            place = "past" if horizon > last else "at"
            raise StataError(
                f"at({asked}) is {place} the last follow-up, so nobody is still at risk", 459, hint
            )
        ended = outcome.times <= horizon
        kinds = (ended & outcome.failed, ~ended, ended & outcome.competing, ended & outcome.censored)
        return SubjectsAtTime(time, *(float(self.counts @ each) for each in kinds))


def followed_subjects(call: Call, context: Context, sample: Sample) -> FollowedSubjects:
    """The outcomes of these rows, with the competing events of compete() if the line has that."""
    data, settings = context.data, survival_settings(context.data)
    follow_up, codes = follow_up_of(sample, data), call.options.optional("compete", EventCodes)
    if settings.weight_kind == "iweight":
        raise StataError("iweights not allowed", 101, "give stset fweights or pweights")
    if follow_up.entries is not None:
        raise StataError(
            "late entry not allowed",
            498,
            f"{np.count_nonzero(follow_up.entries):,} of the {sample.size:,} records began after time 0, and censoring "
            "weights need one record for each subject, followed from the time at which the markers were measured",
        )
    competing = _competing(codes, follow_up.failed, sample, context) if codes else None
    outcome = CensoredOutcome.of(follow_up.exits, follow_up.failed, competing, follow_up.weights)
    counts = outcome.weights if settings.weight_kind == "fweight" else np.ones(sample.size)
    qualifying = qualifying_rows(call, context)
    kept = int(np.count_nonzero(qualifying & (data["_st"].values == 1)))
    summary = FollowUpSummary(
        subjects=float(counts.sum()),
        events=float(counts @ outcome.failed),
        competing=float(counts @ outcome.competing),
        excluded_by_stset=int(qualifying.sum()) - kept,
        incomplete=kept - sample.size,
        time_title=_time_title(settings, data),
        event=_in_words(failure_codes(settings), data) if settings.failure else "",
        competing_event=_in_words(codes, data) if codes else "",
        has_sampling_weights=settings.weight_kind == "pweight",
    )
    return FollowedSubjects(sample, outcome, counts, summary)


def note_if_few(at: SubjectsAtTime, context: Context) -> None:
    when = f"time {plain(at.time, '%12.0g')}"
    if at.at_risk < FEW_AT_RISK:
        context.console.note(
            f"note: at {when} few are still at risk ({at.at_risk:.0f}), so the figures for that time are unstable "
            "and their intervals may be too narrow"
        )
    if at.cases < FEW_CASES:
        context.console.note(
            f"note: by {when} few have had the event ({at.cases:.0f}), so the intervals may be too narrow"
        )


def title_of(name: str, data: Dataset) -> str:
    """What a reader calls the variable: its label, the heading that it had in its file, or its name."""
    variable = data.held(name) if name in data and Aspect.NOTES not in data.unknown else None
    return (variable.label if variable else "") or data.heading_of(name)


def _time_title(settings: SurvivalSettings, data: Dataset) -> str:
    """The time variable's title, unless `stset` has moved or scaled it."""
    return "Analysis time" if settings.origin or settings.scale != "1" else title_of(settings.time, data)


def _competing(codes: EventCodes, failed: Mask, sample: Sample, context: Context) -> Mask:
    data = context.data
    competing: Mask = has_event(codes, data)[sample.mask] & ~_cut_short(sample, data)
    if both := int(np.count_nonzero(competing & failed)):
        hint = f"{both:,} {plural('row', both)} would have both; list the event's own values in stset's failure()"
        raise StataError("compete() overlaps the event of interest", 459, hint)
    if not competing.any():
        context.console.note("note: no subject has the competing event")
    return competing


def _cut_short(sample: Sample, data: Dataset) -> Mask:
    """The records that stset's exit() ended early. What happened to them afterwards is no part of the study."""
    settings = survival_settings(data)
    if not settings.exit:
        return np.zeros(sample.size, dtype=bool)
    origin = (
        sample.values(data["_origin"]) if settings.origin_value == "_origin" else float(settings.origin_value)
    )
    whole = (sample.values(data[settings.time]) - origin) / float(settings.scale)
    cut: Mask = whole > sample.values(data["_t"]) * (1 + 1e-12)
    return cut


def _in_words(codes: EventCodes, data: Dataset) -> str:
    """An event in words, such as `status = died or relapsed`, by the value labels if there are any."""
    name = data.variable(codes.variable).name if data.is_abbreviation(codes.variable) else codes.variable
    variable = data.held(name) if name in data else None  # _d outlives the variable that it was made from
    if not codes.values or variable is None:
        return title_of(name, data)
    labels = {} if Aspect.VALUE_LABELS in data.unknown else data.labels_of(variable)
    values = status_values(variable, np.array(codes.values), labels)
    return f"{title_of(name, data)} = {' or '.join(value.label or value.text for value in values)}"
