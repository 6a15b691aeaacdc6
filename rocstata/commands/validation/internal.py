"""rocvalidate after a fit: developing the model again on resampled rows, for any kind of outcome."""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.bootstrap_run import showing_progress
from rocstata.commands.common.variables import one_variable
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.validation.external import note_few_clusters, note_undefined
from rocstata.commands.validation.grammar.rocvalidate import USUAL_REPLICATES
from rocstata.commands.validation.last_model import LastModel
from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import first_rows, group_count
from rocstata.core.validation.estimates import MeasureEstimates, compare_predictions, with_intervals
from rocstata.core.validation.internal import (
    Correction,
    Development,
    HeldOut,
    correct_by_bootstrap,
    correct_by_holding_out,
    hold_out,
    random_folds,
)
from rocstata.core.validation.outcomes import Outcome, PredictedRisks, Sampling
from rocstata.data.dataset import Aspect
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.validation.report import internal_document
from rocstata.render.validation.tables import failure_reasons, screen_lines
from rocstata.results.validation import (
    Cohort,
    InternalValidation,
    ModelDescription,
    SiteResult,
    ValidationPlan,
)
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_WORRYING_SHARE_OF_FAILURES = 0.1


class Predictor(NamedTuple):
    """What a kind of outcome supplies to validate its model.

    title, methods: as in `Cohort`.
    predict: gives every row's prediction from the coefficients that were fitted to some rows.
    """

    outcome: Outcome
    title: str
    methods: str
    model: ModelDescription
    predict: Callable[[Floats, Integers], PredictedRisks]


def validate_internally(call: Call, context: Context, last: LastModel, predictor: Predictor) -> None:
    """Correct the last model's performance for optimism, and then print, store and draw the result."""
    level, outcome = context.level(call), predictor.outcome
    cluster_name = call.options.get("cluster", last.cluster_names)
    cluster = one_variable(cluster_name, "cluster", context) if cluster_name else None
    sampling = last.sampling(last.groups_of(cluster) if cluster else None)
    development = last.development(outcome, sampling, predictor.predict)
    cohort = Cohort(outcome, sampling, predictor.title, predictor.methods, cluster.name if cluster else "")

    sites: list[SiteResult] = []
    if "site" in call.options:
        plan, correction, sites = _by_sites(call, context, last, development)
    else:
        context.data.require(Aspect.ORDER)  # which decides the rows that a seed picks
        if (seed := call.options.optional("seed", int)) is not None:
            context.generators.seed(seed)
        plan, correction = (_by_folds if "folds" in call.options else _by_bootstrap)(
            call, context, development, seed
        )
    require_fits(correction.fits, correction.failures, context)

    prediction = development.original.prediction
    (apparent,) = compare_predictions(outcome, [prediction], sampling, level).models
    # Models that predict nothing still differ a little from fold to fold, which would pass for a slope.
    values = np.where(np.isnan(apparent.values), np.nan, correction.corrected)
    corrected = with_intervals(outcome.measures, values, apparent.errors, level)
    highest = call.options.optional("maxthreshold", float)
    result = InternalValidation(
        cohort, predictor.model, prediction, plan, apparent, corrected, correction, sites, level, highest
    )
    if not context.console.quiet:
        context.console.show(screen_lines(result))
    note_undefined("the model", cohort, apparent, context)
    note_few_clusters(cohort, context)
    context.store_returned(call, result.r, result.table, document=lambda: internal_document(result, call))
    offer_graph(call, context, lambda: result.curves)


def require_fits(fits: int, failures: dict[str, int], context: Context) -> None:
    """Refuse a result that rests on under two fits, and warn of one that leaves out many."""
    failed = sum(failures.values())
    if fits - failed < 2:
        raise StataError(
            f"the model could not be fitted again in {failed:,} of {fits:,} tries",
            2000,
            failure_reasons(failures),
        )
    if failed > _WORRYING_SHARE_OF_FAILURES * fits:
        context.console.note(
            f"warning: {failed / fits:.0%} of the fits failed, and those are the samples in which the model overfits "
            "most, so the correction is too small; merge rare categories, drop terms, or fit it with firthlogit",
            kind="failed fits",
        )


def _by_bootstrap(
    call: Call, context: Context, development: Development, seed: int | None
) -> tuple[ValidationPlan, Correction]:
    replicates, stream = call.options.get("reps", USUAL_REPLICATES), context.generators.stream
    limits.STORED_REPLICATE_VALUES.check(replicates * len(development.original.selected))
    with showing_progress(context, replicates, dots=0) as report:
        correction = correct_by_bootstrap(development, replicates, stream, context.settings.threads, report)
    return ValidationPlan("bootstrap", replicates, seed=seed), correction


def _by_folds(
    call: Call, context: Context, development: Development, seed: int | None
) -> tuple[ValidationPlan, Correction]:
    folds, repeats = call.options.get("folds", 0), call.options.get("repeats", 1)
    weights, _, clusters = development.sampling
    units, kind = (len(weights), "observations") if clusters is None else (group_count(clusters), "clusters")
    if folds > units:
        raise StataError(f"folds({folds}) is more than the {units:,} {kind}")
    limits.STORED_REPLICATE_VALUES.check(repeats * len(weights), "use fewer repeats()")
    deals = [random_folds(development, folds, context.generators.stream) for _ in range(repeats)]
    rounds = _held_out(development, deals, context)
    return ValidationPlan("folds", folds, repeats, seed), correct_by_holding_out(development.outcome, rounds)


def _by_sites(
    call: Call, context: Context, last: LastModel, development: Development
) -> tuple[ValidationPlan, Correction, list[SiteResult]]:
    variable = one_variable(call.options.get("site", ""), "site", context)
    name = variable.name
    if any(part.variable == name for term in last.refitter.terms for part in term.factors):
        raise StataError(
            f"{name} is a factor in the model, which so has no coefficient for a site that it has not seen",
            459,
            f"fit the model without {name}",
        )
    codes = last.groups_of(variable)
    limits.TABLE_ROWS.check(group_count(codes))
    clusters = development.sampling.clusters
    if clusters is not None and (codes != codes[first_rows(clusters)][clusters]).any():
        context.console.note(
            f"warning: some clusters have rows at several values of {name}, so a site's model is fitted to rows of "
            "the clusters that it is judged on, which can flatter it"
        )
    labels = np.unique(last.refitter.problem.sample.values(variable)).tolist()
    if not variable.is_string:
        labels = [context.data.labels_of(variable).get(each) or plain(each, "%12.0g") for each in labels]
    (held,) = _held_out(development, [codes], context)
    outcome, level = development.outcome, context.level(call)
    sites = [
        SiteResult(
            label,
            float(np.count_nonzero(inside := codes == code)),
            float(np.count_nonzero(outcome.had_event & inside)),
            _estimates_at(outcome, held, development.sampling._replace(weights=held.weights * inside), level),
        )
        for code, label in enumerate(labels)
    ]
    return (
        ValidationPlan("sites", len(labels), site_name=name),
        correct_by_holding_out(outcome, [held]),
        sites,
    )


def _estimates_at(outcome: Outcome, held: HeldOut, site: Sampling, level: float) -> MeasureEstimates:
    """The performance in the rows that have a weight. A site that is one cluster is taken to have independent rows."""
    is_present = site.weights > 0
    if not is_present.any():
        return MeasureEstimates(*np.full((4, len(outcome.measures)), np.nan))
    if site.clusters is not None:
        clusters = np.zeros_like(site.clusters)
        clusters[is_present] = np.unique(site.clusters[is_present], return_inverse=True)[1]
        site = site._replace(clusters=clusters if clusters.any() else None)
    site = site._replace(weights=site.weights / site.weights[is_present].mean())
    return compare_predictions(outcome, [held.prediction], site, level).models[0]


def _held_out(development: Development, deals: list[Integers], context: Context) -> list[HeldOut]:
    """One round of cross-validation for each way of dealing the rows into folds."""
    done = count(1)
    with context.console.progress(sum(map(group_count, deals))) as advance:
        return [hold_out(development, folds, lambda: advance(next(done))) for folds in deals]
