"""Reading data that have been `stset`: the settings, the rows in use, and their follow-up."""

from collections.abc import Sequence

import numpy as np

from rocstata.commands.common.status_values import listed, status_values
from rocstata.commands.survival.grammar.settings import EventCodes
from rocstata.core.arrays import Floats, Mask
from rocstata.core.survival.risk_sets import FollowUp
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.survival.settings import opening_lines
from rocstata.render.survival.wording import survival_wording
from rocstata.results.survival_settings import SurvivalSettings
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, Weight
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.numlists import parse_numlist
from rocstata.unknown import meet


def survival_settings(data: Dataset) -> SurvivalSettings:
    """The settings that `stset` made.

    Any line that changes the settings also rewrites _st, so they are unknown whenever that variable is.
    """
    data.require(Aspect.ROWS)
    meet("variable _st", data.doubt_about("_st"))
    if (settings := SurvivalSettings.found_in(data.characteristics)) is None:
        hint = "first say which variables hold the time and the event, as in: stset years, failure(died)"
        raise StataError("data not st", 119, hint)
    return settings


def survival_sample(call: Call, context: Context, required: Sequence[Variable]) -> Sample:
    """The qualifying rows that `stset` kept and that have the required variables, with the weights that it set."""
    data, settings = context.data, survival_settings(context.data)
    weights = [data[settings.weight]] if settings.weight else []
    sample = select_sample(call, context, [data["_t"], data["_t0"], data["_d"], *weights, *required])
    sample = sample.only(sample.values(data["_st"]) == 1)
    if not sample.size:
        raise StataError(
            "no observations", 2000, "no row that stset kept passes if and in with every variable present"
        )
    if not weights:
        return sample
    if (sample.values(weights[0]) <= 0).any():
        raise StataError("weights invalid", 459, f"{settings.weight} has changed; run stset again")
    return Sample(sample.mask, sample.values(weights[0]), sample.incomplete)


def declared_weight(settings: SurvivalSettings) -> Weight | None:
    """The weights of `stset`, as if a line had given them."""
    return (
        Weight(settings.weight_kind, settings.weight, parse_expression(settings.weight))
        if settings.weight
        else None
    )


def follow_up_of(sample: Sample, data: Dataset, strata: Sequence[Variable] = ()) -> FollowUp:
    entries, exits = sample.values(data["_t0"]), sample.values(data["_t"])
    check_spans(entries, exits)
    failed = sample.values(data["_d"]) != 0
    groups = sample.groups(strata) if strata else None
    return FollowUp(exits, failed, entries if entries.any() else None, sample.weights, groups)


def check_spans(entries: Floats, exits: Floats) -> None:
    if (exits <= entries).any():
        raise StataError(
            "_t is not after _t0 in every record", 459, "they have been changed; run stset again"
        )


def recalled_settings(call: Call, context: Context) -> list[str]:
    """The lines that recall the settings above an analysis, unless it or `stset` said noshow."""
    settings = survival_settings(context.data)
    is_hidden = "noshow" in call.options or settings.show
    return [] if is_hidden else opening_lines(settings, survival_wording(context.style))


def failure_codes(settings: SurvivalSettings) -> EventCodes:
    return EventCodes(
        settings.failure, parse_numlist(settings.failure_values) if settings.failure_values else ()
    )


def has_event(codes: EventCodes, data: Dataset) -> Mask:
    """For each row, whether the variable has one of the values or, if none are listed, is neither 0 nor missing."""
    variable = data.variable(codes.variable)
    if variable.is_string:
        holds = listed(status_values(variable, variable.values, {}), 8)
        hint = f"{variable.name} holds {holds}; make a numeric variable that is 1 for the event"
        raise StataError("type mismatch", 109, hint)
    if codes.values:
        return np.isin(variable.values, codes.values)
    happened: Mask = (variable.values != 0) & ~is_missing(variable.values)
    return happened
