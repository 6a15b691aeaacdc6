"""rocvalidate on given risks, and the parts of it that serve every kind of outcome."""

import math
from collections.abc import Sequence

import numpy as np

from rocstata.commands.common.true_status import cases_of, require_both_classes
from rocstata.commands.common.variables import one_variable, status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.validation.risks import note_certain_risks, note_if_own_rows, risks_of
from rocstata.core.arrays import Floats, Mask
from rocstata.core.validation.binary import BinaryOutcome, prediction_of_risks
from rocstata.core.validation.estimates import MeasureEstimates, compare_predictions
from rocstata.core.validation.outcomes import PredictedRisks, Sampling
from rocstata.data.dataset import Dataset
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.validation.report import BINARY_METHODS, external_document
from rocstata.render.validation.tables import screen_lines
from rocstata.results.validation import Cohort, ExternalValidation, ModelDescription
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_RESAMPLING_OPTIONS = ("reps", "folds", "site", "seed")
_FEWEST_RELIABLE_CLUSTERS = 20


def validate_risk_variables(call: Call, context: Context) -> None:
    """Validate given risks of a yes-or-no outcome: `rocvalidate refvar riskvars`."""
    refuse_resampling(
        call, "given risks cannot be fitted again; after the fit, type rocvalidate without variables"
    )
    status, variables = status_and_markers(call.body, context)
    if len({each.name for each in variables}) < len(variables):
        raise StataError("a risk variable is named twice")
    sample = sample_with_clusters(call, context, [status, *variables])
    had_event = cases_of(status, sample, context.data)
    require_both_classes(
        status, had_event, 2000, "outcome does not vary" if sample.size else "no observations"
    )
    risks = {each.name: risks_of(each, sample) for each in variables}
    validate_binary_risks(call, context, status.title, had_event, risks, sample)
    if _is_declared_failure(had_event, sample, context.data):
        context.console.note(
            "note: this ignores the follow-up, and counts a censored row as one without the event; "
            "to judge risks by a given time, leave out the outcome and add at(#)"
        )


def _is_declared_failure(had_event: Mask, sample: Sample, data: Dataset) -> bool:
    """Whether the outcome is the event of `stset`. No figure rests on this, so _d may be in doubt."""
    failed = data.held("_d") if "_d" in data else None
    if failed is None or failed.is_string:
        return False
    values = sample.values(failed)
    return bool((values == had_event).any() and not (values == ~had_event).any())


def validate_binary_risks(
    call: Call,
    context: Context,
    outcome_title: str,
    had_event: Mask,
    risks: dict[str, Floats],
    sample: Sample,
    model: ModelDescription | None = None,
) -> None:
    """Judge the risks, by name, that the rows of the sample have of a yes-or-no outcome."""
    sampling, cluster_name = sampling_of(call, sample, context)
    cohort = Cohort(BinaryOutcome(had_event), sampling, outcome_title, BINARY_METHODS, cluster_name)
    predictions = {name: prediction_of_risks(each) for name, each in risks.items()}
    scalars = report_external(call, context, cohort, predictions, model).r.scalars
    for number, (name, each) in enumerate(risks.items(), 1):
        note_certain_risks(name, each, had_event, "the slope and calibration in the large", context)
        suffix = str(number) if len(risks) > 1 else ""
        note_if_own_rows(name, scalars[f"slope{suffix}"], scalars[f"citl{suffix}"], context)


def report_external(
    call: Call,
    context: Context,
    cohort: Cohort,
    predictions: dict[str, PredictedRisks],
    model: ModelDescription | None = None,
) -> ExternalValidation:
    """Judge the predictions, by name, and then print, store and draw the result."""
    level, names, judged = context.level(call), list(predictions), list(predictions.values())
    comparison = compare_predictions(cohort.outcome, judged, cohort.sampling, level)
    highest = call.options.optional("maxthreshold", float)
    result = ExternalValidation(cohort, names, judged, comparison, level, highest)
    if not context.console.quiet:
        context.console.show(screen_lines(result))
    for name, estimates in zip(names, comparison.models, strict=True):
        note_undefined(name, cohort, estimates, context)
        if model is None:
            _hint_if_complement(name, cohort, estimates, context)
    note_few_clusters(cohort, context)
    context.store_returned(
        call, result.r, result.table, document=lambda: external_document(result, call, model)
    )
    offer_graph(call, context, lambda: result.curves)
    return result


def refuse_resampling(call: Call, reason: str) -> None:
    for name in _RESAMPLING_OPTIONS:
        if name in call.options:
            raise StataError(f"option {name}() not allowed", hint=reason)


def sample_with_clusters(call: Call, context: Context, required: Sequence[Variable]) -> Sample:
    """The rows that have the required variables and that of cluster(). A note counts those that do not."""
    cluster = _cluster_variable(call, context)
    sample = select_sample(call, context, [*required, cluster] if cluster else required)
    if sample.incomplete and sample.size:
        context.console.note(
            f"note: {sample.incomplete:,} of the rows lack a value and are left out", kind="incomplete rows"
        )
    return sample


def sampling_of(call: Call, sample: Sample, context: Context) -> tuple[Sampling, str]:
    """The weights and clusters of the line, and the name of the cluster variable."""
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    are_frequencies = call.weight is None or call.weight.kind == "fweight"
    cluster = _cluster_variable(call, context)
    clusters = sample.groups([cluster]) if cluster else None
    if cluster and clusters is not None and not clusters.any():
        raise StataError(f"cluster() needs at least two values of {cluster.name}", 459)
    sampling = Sampling(weights if are_frequencies else weights / weights.mean(), are_frequencies, clusters)
    return sampling, cluster.name if cluster else ""


def note_undefined(name: str, cohort: Cohort, estimates: MeasureEstimates, context: Context) -> None:
    for measure, value in zip(cohort.outcome.measures, estimates.values.tolist(), strict=True):
        if math.isnan(value):
            context.console.note(
                f"note: {name} has no figure for {measure.title}, which is undefined when {measure.undefined_when}"
            )


def _hint_if_complement(name: str, cohort: Cohort, estimates: MeasureEstimates, context: Context) -> None:
    """Hint that given risks are chances of survival, if the whole interval of their area is under a half."""
    if estimates.upper[[each.name for each in cohort.outcome.measures].index("area")] < 0.5:
        context.console.note(
            f"hint: the area of {name} is under 0.5; if it is the chance of staying free of the event, give 1 - {name}"
        )


def note_few_clusters(cohort: Cohort, context: Context) -> None:
    if 0 < cohort.cluster_count < _FEWEST_RELIABLE_CLUSTERS:
        context.console.note(
            f"warning: with only {cohort.cluster_count} clusters in {cohort.cluster_name}, the intervals can be far "
            "too narrow"
        )


def _cluster_variable(call: Call, context: Context) -> Variable | None:
    name = call.options.optional("cluster", str)
    return one_variable(name, "cluster", context) if name else None
