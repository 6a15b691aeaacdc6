"""The two models that rocreg bootstraps: the nonparametric one, and the probit by estimating equations."""

from copy import deepcopy
from functools import cache, partial

import numpy as np

from rocstata.commands.common.bootstrap_run import (
    as_posted,
    bootstrapped,
    draw_replicates,
)
from rocstata.commands.roc.cautions import hint_if_truly_reversed, note_marker_misfit, note_ties
from rocstata.commands.roc.control_model import checked_placements, control_regression, rates_of_all_rows
from rocstata.commands.roc.rocreg.plan import RocregStudy, RocStatistics
from rocstata.commands.roc.rocreg.resampling import resampling_of
from rocstata.commands.roc.shortcuts import note_inexact, note_missed_steps, with_exact_ties
from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import group_count, group_has
from rocstata.core.roc import binormal
from rocstata.core.roc.placements import EXACT, Marker, Placements, Shortcuts
from rocstata.core.roc.roc_summaries import curve_at, rocreg_statistic
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.resampling import Design
from rocstata.errors import StataError
from rocstata.render.roc.rocreg import RUNNING
from rocstata.results.bootstrap import Bootstrapped
from rocstata.results.rocreg import Classifier, Plan, RocregBootstrap, RowRates
from rocstata.runtime.context import Context


def fit_by_bootstrap(
    study: RocregStudy, context: Context, *, dots: bool, in_double: bool = False, stream: Stream | None = None
) -> RocregBootstrap:
    """Estimate the study's statistics, and bootstrap them if its plan says so.

    `in_double` spares the replicates their rounding, as bsave() does. `stream` replaces the session's generator.
    """
    plan = study.plan
    strata = _control_strata(study)
    clusters = study.clusters
    design, resampled = resampling_of(study, strata, clusters, context)
    markers = _markers(study, strata, design, context)
    placements = [
        checked_placements(name, marker, with_controls=plan.fit_points is None)
        for name, marker in markers.items()
    ]
    if plan.probit:
        from rocstata.commands.roc.rocreg.estimating_equations import probit_estimator

        names, observed, statistic, notes = probit_estimator(study, placements, design, context)
    else:
        names, observed, statistic, notes = _nonparametric_estimator(study, placements, design, context)

    start = deepcopy(stream or context.generators.stream) if plan.replications else None
    context.console.show(RUNNING if dots and start else ())
    shape = plan.replications, len(names)
    replicates = draw_replicates(context, statistic, design, shape, stream=stream, dots=dots)
    if plan.replications:
        _note_shortcuts(study, strata, names, replicates, context)
    replicates[~np.isfinite(replicates).all(axis=1)] = np.nan
    replicates = replicates if in_double else as_posted(replicates, context)
    replicates = with_exact_ties(replicates, observed, context)
    estimates = bootstrapped(names, observed, replicates, resampled, plan.level)
    _note_omitted_terms(plan.roccov, estimates, replicates, context)

    regressions = [
        control_regression(name, marker, plan.ctrlcov, clusters, plan.cluster)
        for name, marker in markers.items()
    ]
    by_name = dict(zip(names, observed.tolist(), strict=True))
    classifiers = [_classifier(study, name, marker, by_name) for name, marker in markers.items()]
    for name, each in zip(plan.classifiers, placements, strict=True):
        _note_estimates(plan, name, each, by_name, context)
        hint_if_truly_reversed(study.data[name], each, by_name.get(f"{name}:auc", 1), context)
    return RocregBootstrap(
        plan,
        tuple(classifiers),
        study.covariate_means,
        estimates,
        tuple(filter(None, regressions)),
        start,
        notes,
    )


def _markers(
    study: RocregStudy, strata: Integers | None, design: Design, context: Context
) -> dict[str, Marker]:
    plan, is_case = study.plan, study.is_case
    covariates = study.columns(plan.ctrlcov) if plan.ctrlmodel == "linear" else None
    return {
        name: Marker(
            study.values(name),
            is_case,
            design.unit_of_row,
            normal=plan.pvc == "normal",
            tie_corrected=plan.tie_corrected,
            strata=strata,
            covariates=covariates,
            shortcuts=EXACT if context.settings.textbook else Shortcuts(fixed_stratum_counts=True),
        )
        for name in plan.classifiers
    }


def _control_strata(study: RocregStudy) -> Integers | None:
    if study.plan.ctrlmodel != "strata":
        return None
    strata, is_case = study.groups(study.plan.ctrlcov), study.is_case
    controls = np.bincount(strata[~is_case], minlength=group_count(strata))
    if (controls[strata[is_case]] < 2).any():
        raise StataError(
            "some covariate strata have less than 2 control cases",
            459,
            "use fewer strata, or ctrlmodel(linear) for a continuous covariate",
        )
    return strata


def _nonparametric_estimator(
    study: RocregStudy, placements: list[Placements], design: Design, context: Context
) -> RocStatistics:
    plan = study.plan
    names = tuple(f"{classifier}:{term}" for classifier in plan.classifiers for term in plan.summaries.terms)
    in_sample = rocreg_statistic(placements, plan.summaries, zero_roc_fails=False)
    observed = in_sample.compute(design.original())[0]
    # Stata refuses an ROC(f) that is 0 in the sample itself, so there is then no output of its to follow.
    follows_stata = not context.settings.textbook and bool(observed[_is_roc(names)].all())
    statistic = rocreg_statistic(placements, plan.summaries, zero_roc_fails=follows_stata)
    return RocStatistics(names, observed, statistic)


def _is_roc(names: tuple[str, ...]) -> list[bool]:
    return [":roc_" in name for name in names]


def _note_shortcuts(
    study: RocregStudy, strata: Integers | None, names: tuple[str, ...], replicates: Floats, context: Context
) -> None:
    plan = study.plan
    if strata is not None and plan.pvc == "empirical" and not context.settings.textbook:
        counts_cannot_vary = plan.case_control and not plan.ignores_strata and not plan.cluster
        if not (counts_cannot_vary and group_has(strata, study.is_case).all()):
            context.note_shortcut(
                "each stratum keeps its original number of controls as divisor in the replicates"
            )
    dropped = int(np.isnan(replicates[:, _is_roc(names)]).any(axis=1).sum())
    if dropped and not context.settings.textbook:
        context.note_shortcut(
            f"replicates with no case at or under roc(f) are dropped ({dropped:,} here)",
            kind="dropped replicates",
        )


def _note_estimates(
    plan: Plan, name: str, placements: Placements, estimates: dict[str, float], context: Context
) -> None:
    """Say what rounding, ties or a model that does not fit have done to one classifier's estimates."""
    if f"{name}:auc" in estimates and (plan.probit or plan.pvc == "normal"):
        note_marker_misfit(name, placements.marker, estimates[f"{name}:auc"], "tiecorrected", context)
    if plan.probit:
        return
    values = [estimates[f"{name}:{term}"] for term in plan.summaries.terms]
    found = dict(zip(plan.summaries.each, values, strict=True))
    note_ties(name, placements, found, "tiecorrected", context)
    moved = note_inexact(name, placements, found, context)
    if plan.replications and plan.case_control and not plan.cluster and not moved:
        note_missed_steps(placements.marker, found, context)


def _note_omitted_terms(
    roccov: tuple[str, ...], estimates: Bootstrapped, replicates: Floats, context: Context
) -> None:
    for index, name in enumerate(estimates.names):
        is_estimated = name.partition(":")[2] in roccov and estimates.summary.observed[index] != 0
        if is_estimated and (omitted := int((replicates[:, index] == 0).sum())):
            context.console.note(
                f"note: {name} could not be estimated in {omitted:,} replicates, which count it as 0"
            )


def _classifier(study: RocregStudy, name: str, marker: Marker, estimates: dict[str, float]) -> Classifier:
    curve = (estimates[f"{name}:i_cons"], estimates[f"{name}:s_cons"]) if study.plan.probit else None
    rates = None if study.plan.roccov else cache(partial(_row_rates, marker, curve))
    return Classifier(name, study.data[name].title, rates)


def _row_rates(marker: Marker, curve: tuple[float, float] | None) -> RowRates:
    with np.errstate(all="ignore"):
        rates = rates_of_all_rows(marker)
        if curve is None:
            return RowRates(rates, curve_at(rates[marker.is_case], rates, marker.shortcuts))
        intercept, slope = map(np.array, curve)
        return RowRates(rates, binormal.roc(intercept, slope, rates).value)
