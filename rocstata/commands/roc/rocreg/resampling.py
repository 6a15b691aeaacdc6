"""What rocreg's bootstrap draws: rows or clusters, within which strata."""

import numpy as np

from rocstata.commands.common.bootstrap_run import refuse_single_clusters
from rocstata.commands.roc.rocreg.plan import RocregStudy
from rocstata.commands.roc.shortcuts import note_split_clusters, unspanned
from rocstata.core.arrays import AnyArray, Integers
from rocstata.core.grouping import group_codes, group_count, group_has
from rocstata.core.sampling.resampling import Design, resampling_design
from rocstata.data.dataset import Aspect
from rocstata.results.bootstrap import Resampled
from rocstata.runtime.context import Context


def resampling_of(
    study: RocregStudy, control_strata: Integers | None, clusters: Integers | None, context: Context
) -> tuple[Design, Resampled]:
    """The design of the replicates, and its description for the header. Under --textbook no cluster is split."""
    plan, is_case = study.plan, study.is_case
    rows = len(is_case)
    if not plan.replications:
        return resampling_design(rows), Resampled(rows)
    status = [plan.refvar] if plan.case_control else []
    covariates = list(plan.ctrlcov) if control_strata is not None and not plan.ignores_strata else []
    spanned = [] if clusters is None else _spanned(study, [*status, *covariates], clusters)
    keeps_clusters = clusters is not None and context.settings.textbook
    if keeps_clusters and spanned:
        if plan.refvar in spanned:
            context.console.note(
                f"note: option bootcc has no effect, as some clusters in {plan.cluster} hold both cases and controls"
            )
        status, covariates = ([name for name in each if name not in spanned] for each in (status, covariates))
        control_strata = study.groups(covariates)

    columns: list[AnyArray] = [is_case] if status else []
    if covariates and control_strata is not None:
        columns.append(control_strata)
    strata, order, reported_strata = None, None, 1
    if columns:
        strata = group_codes(columns, rows)
        reported_strata = group_count(strata)
        if covariates and len(spare := np.flatnonzero(~group_has(columns[-1], is_case))):
            strata, order, reported_strata = _with_spare_controls(strata, spare, together=keeps_clusters)
    if clusters is None or (order is not None and not keeps_clusters):
        study.data.require(Aspect.ORDER)
    design = resampling_design(rows, strata, clusters, order)
    if clusters is not None:
        remedies = ["drop bootcc"] if plan.refvar in spanned else []
        remedies += [] if spanned == [plan.refvar] else ["add nobstrata"]
        note_split_clusters(plan.cluster, group_count(clusters), design, " and ".join(remedies), context)
        refuse_single_clusters(design.stratum_sizes[-reported_strata:])
    resampled = Resampled(
        rows,
        strata=reported_strata if design.stratified else None,
        clusters=design.units if design.clustered else None,
        strata_names=(*status, *covariates),
        cluster_names=(plan.cluster,) if design.clustered else (),
    )
    return design, resampled


def _spanned(study: RocregStudy, names: list[str], clusters: Integers) -> list[str]:
    """Those of the variables that vary within some cluster."""
    whole = {each.name for each in unspanned([study.data[name] for name in names], study.sample, clusters)}
    return [name for name in names if name not in whole]


def _with_spare_controls(
    strata: Integers, spare: Integers, *, together: bool
) -> tuple[Integers, Integers, int]:
    """Strata, row order and the number of strata that Stata reports, when some controls share no case's stratum.

    Those controls make one more stratum, ahead of all. Unless they stay `together`, the first of them
    heads the next stratum instead. No output of Stata's confirms this (docs/explanation/stata-digits.md#resampling).
    """
    others = np.delete(np.arange(len(strata)), spare)
    renumbered = np.zeros(len(strata), dtype=np.intp)
    renumbered[others] = 1 + group_codes([strata[others]], len(others))
    renumbered[spare[0]] = 0 if together else 1
    return renumbered, np.concatenate([spare, others]), int(renumbered.max())
