"""rocvalidate with at(): given risks of the event that `stset` names, by that time."""

import numpy as np

from rocstata.commands.common.variables import numeric_variables
from rocstata.commands.survival.declared import declared_weight, survival_sample, survival_settings
from rocstata.commands.survival.timed_outcome import FollowedSubjects, followed_subjects, note_if_few
from rocstata.commands.validation.external import refuse_resampling, report_external, sampling_of
from rocstata.commands.validation.risks import risks_of
from rocstata.core.survival.censoring import as_recorded
from rocstata.core.validation.outcomes import PredictedRisks
from rocstata.core.validation.timed import TimedOutcome, prediction_of_timed_risks
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.survival.validation import timed_methods, timed_title
from rocstata.results.validation import Cohort, ModelDescription
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def validate_timed_risks(call: Call, context: Context) -> None:
    """Validate given risks of an event by a time: `rocvalidate riskvars, at(#)`."""
    refuse_resampling(
        call, "given risks cannot be fitted again; after stcox, type rocvalidate without variables"
    )
    variables, settings = numeric_variables(call.body, context), survival_settings(context.data)
    names = [variable.name for variable in variables]
    if len(set(names)) < len(names):
        raise StataError("a risk variable is named twice")
    if names[0] in (settings.failure, settings.time, "_d", "_t"):
        hint = "with at(), the time and the event come from stset, so name only the risks"
        raise StataError(f"{names[0]} is the outcome, and no risk", hint=hint)
    subjects = subjects_by_time(call, context, timed_sample(call, context, variables))
    risks = {variable.name: risks_of(variable, subjects.sample) for variable in variables}
    report_timed(
        call, context, subjects, {name: prediction_of_timed_risks(each) for name, each in risks.items()}
    )


def timed_sample(call: Call, context: Context, required: list[Variable]) -> Sample:
    """The rows that `stset` kept, and that have the required variables and that of cluster()."""
    return survival_sample(call, context, required + context.data.varlist(call.options.get("cluster", "")))


def subjects_by_time(call: Call, context: Context, sample: Sample) -> FollowedSubjects:
    """The outcomes of these rows, once it is certain that they can be judged at the time of at()."""
    if call.weight:
        raise StataError("weights not allowed", 101, "with at(), the weights are those of stset")
    subjects = followed_subjects(call, context, sample)
    note_if_few(subjects.at(call.options.get("at", 0.0)), context)
    return subjects


def report_timed(
    call: Call,
    context: Context,
    subjects: FollowedSubjects,
    predictions: dict[str, PredictedRisks],
    model: ModelDescription | None = None,
    efron: bool = False,
) -> None:
    """Judge the predictions, by name, of these subjects, and then print, store and draw the result."""
    time, summary = call.options.get("at", 0.0), subjects.summary
    weighted = call._replace(weight=declared_weight(survival_settings(context.data)))
    sampling, cluster_name = sampling_of(weighted, subjects.sample, context)
    outcome = TimedOutcome(subjects.outcome, as_recorded(time, subjects.outcome.times), efron)
    cohort = Cohort(
        outcome, sampling, timed_title(summary, time), timed_methods(summary, efron), cluster_name
    )
    report_external(call, context, cohort, predictions, model)
    if summary.incomplete:
        context.console.note(f"note: {summary.incomplete:,} of the rows lack a value and are left out")
    for name, prediction in predictions.items():
        if certain := np.count_nonzero(np.isinf(prediction.index)):
            context.console.note(
                f"note: {name} is exactly 0 or 1 in {certain:,} of the rows, which are left out of the slope"
            )
