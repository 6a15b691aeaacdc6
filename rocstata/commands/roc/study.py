"""The rows that roctab, roccomp and rocreport analyse, and what cluster(), [pweight] and `svy:` say about them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.true_status import cases_of
from rocstata.commands.common.variables import one_variable
from rocstata.core.arrays import Integers
from rocstata.core.roc.sampled_subjects import SampledSubjects
from rocstata.core.roc.subjects import Subjects
from rocstata.core.survey import SurveyDesign
from rocstata.data.sample import Sample, qualifying_rows, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.text import plural
from rocstata.results.sampling_plan import SamplingPlan
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# The options whose figures hold only for independent subjects of equal weight.
_NEEDING_INDEPENDENCE = (
    *("bamber", "hanley", "nobiasadj", "binomial", "lorenz", "pauc", "band"),
    *("binormal", "venkatraman"),
)
_DESIGNED_ALTERNATIVES = dict.fromkeys(
    ("pauc", "band"), "; rocreg has a bootstrap of clusters, with pauc() and roc()"
)


class StudyRows(NamedTuple):
    """The rows of one analysis. `plan` is None for independent subjects."""

    sample: Sample
    subjects: Subjects
    plan: SamplingPlan | None


def select_study(call: Call, context: Context, status: Variable, others: Sequence[Variable]) -> StudyRows:
    """The rows that have the status, the other variables, and all that the design needs."""
    cluster = cluster_variables(call, context)
    sample = select_sample(call, context, [status, *others, *cluster])
    is_case = cases_of(status, sample, context.data)
    is_weighted = has_sampling_weights(call)
    if not (cluster or is_weighted):
        return StudyRows(sample, Subjects(is_case, sample.weights), None)
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    design = sample.design or SurveyDesign.of_weights(weights, sample.values(cluster[0]) if cluster else None)
    if cluster and design.counts.psus == 1:
        raise StataError(
            f"cluster({cluster[0].name}) needs two or more clusters", 459, "it has one value in the rows used"
        )
    plan = SamplingPlan(
        design.counts, cluster[0].name if cluster else "", is_weighted, call.survey is not None
    )
    return StudyRows(
        sample, SampledSubjects(is_case, weights, design, is_weighted, plan.degrees_of_freedom), plan
    )


def cluster_variables(call: Call, context: Context) -> list[Variable]:
    """The variable of cluster(), or none."""
    return (
        [one_variable(call.options.get("cluster", ""), "cluster", context)]
        if "cluster" in call.options
        else []
    )


def has_sampling_weights(call: Call) -> bool:
    return call.survey is not None or (call.weight is not None and call.weight.kind == "pweight")


def check_design(call: Call, context: Context) -> None:
    """Refuse an option that would ignore the design, and tell of rows that are lost for want of a weight."""
    if call.survey is not None and "cluster" in call.options:
        raise StataError(
            "option cluster() not allowed with the svy prefix", hint="svyset declares the clusters"
        )
    is_weighted = has_sampling_weights(call)
    if not is_weighted and "cluster" not in call.options:
        return
    design = "the svy prefix" if call.survey is not None else "pweights" if is_weighted else "cluster()"
    for name in _NEEDING_INDEPENDENCE:
        if name in call.options:
            hint = "its figures hold only for independent subjects of equal weight"
            hint += "" if is_weighted else _DESIGNED_ALTERNATIVES.get(name, "")
            raise StataError(f"option {name} not allowed with {design}", hint=hint)
    if is_weighted and "table" in call.options:
        raise StataError(f"option table not allowed with {design}", hint="tabulate counts the rows")
    if is_weighted and (lost := rows_without_weight(call, context)):
        context.console.note(f"note: left out for {no_weight(call)}: {lost:,} {plural('row', lost)}")


def rows_without_weight(call: Call, context: Context) -> int:
    """How many of the rows that pass `if` and `in` lack a weight, or one of the variables that svyset named."""
    sample = select_sample(call, context, [])
    kept = sample.size if sample.design is None else int(sample.design.sampled.sum())
    return int(qualifying_rows(call, context).sum()) - kept


def no_weight(call: Call) -> str:
    return "a missing or zero weight" if call.survey is None else "a missing weight or design variable"


def groups_of(by: Variable, study: StudyRows) -> list[Integers]:
    """The rows of the sample that each value of by() has, in ascending order of the values."""
    codes = study.sample.groups([by])
    sizes = np.bincount(codes)
    limits.STATISTICS.check(len(sizes), f"{by.name} has {len(sizes):,} values")
    if study.plan:
        limits.GROUP_SCORES.check(len(sizes) * len(codes), f"{by.name} has {len(sizes):,} values")
    return np.split(np.argsort(codes, kind="stable"), sizes.cumsum()[:-1])


def note_lone_cluster(name: str, error: float, study: StudyRows, context: Context) -> None:
    """Say why an area has no standard error, unless the survey's own footnote does."""
    if np.isnan(error) and study.plan and study.plan.counts.single_unit != "missing":
        context.console.note(
            f"note: the area of {name} has no standard error, as all its cases or all its controls are in one "
            + ("PSU" if study.plan.is_survey else "cluster" if study.plan.cluster else "row")
        )
