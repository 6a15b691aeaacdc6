"""The rows that roctab, roccomp and rocreport analyse, and what cluster(), [pweight] and `svy:` say about them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.true_status import cases_of
from rocstata.commands.common.variables import one_variable
from rocstata.core.arrays import Integers, Mask
from rocstata.core.roc.sampled_subjects import SampledSubjects
from rocstata.core.roc.subjects import Subjects
from rocstata.core.survey import SurveyDesign
from rocstata.data.functions import absent
from rocstata.data.sample import Sample, complete_rows, qualifying_rows, weighted_rows
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.text import plural
from rocstata.results.rocreport import RowFlow
from rocstata.results.sampling_plan import SamplingPlan
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# The options whose figures hold only for independent subjects of equal weight.
_NEEDING_INDEPENDENCE = (
    *("bamber", "hanley", "nobiasadj", "binomial", "lorenz", "pauc", "band"),
    *("binormal", "venkatraman"),
)


class StudyRows(NamedTuple):
    """The rows of one analysis. `plan` is None for independent subjects."""

    sample: Sample
    subjects: Subjects
    plan: SamplingPlan | None


class Study:
    """The rows that a line selects, from which each of its analyses takes those that have its variables.

    `if` and the weights are evaluated once, since they may draw random numbers.
    """

    def __init__(self, status: Variable, call: Call, context: Context) -> None:
        _refuse_unsuited_options(call)
        self.status, self.call, self.context = status, call, context
        cluster = call.options.optional("cluster", str)
        self._cluster = [one_variable(cluster, "cluster", context)] if cluster else []
        selected = qualifying_rows(call, context)
        self._weighted = weighted_rows(selected, call, context)
        self._selected_count = int(np.count_nonzero(selected))
        if has_sampling_weights(call) and (lost := self._selected_count - self._count_with_weight):
            cause = (
                "a missing or zero weight" if call.survey is None else "a missing weight or design variable"
            )
            context.console.note(f"note: left out for {cause}: {lost:,} {plural('row', lost)}")

    @property
    def _count_with_weight(self) -> int:
        """The number of rows with a usable weight, including a survey's rows outside the subpopulation."""
        design = self._weighted.design
        return self._weighted.size if design is None else int(np.count_nonzero(design.sampled))

    def rows_with(self, variables: Sequence[Variable], *, with_notes: bool = False) -> StudyRows:
        """The rows that have the status, these variables, and all that the design needs.

        The notes are those on how the file was read. They count rows, so each variable should get them only once.
        """
        required = [self.status, *variables, *self._cluster]
        if with_notes:
            sample = complete_rows(self._weighted, self.call, self.context, required)
        else:
            sample = self._weighted.only(self._have(required))
        is_case = cases_of(self.status, sample, self.context.data)
        is_weighted, cluster = has_sampling_weights(self.call), self._cluster[0] if self._cluster else None
        if not (cluster or is_weighted):
            return StudyRows(sample, Subjects(is_case, sample.weights), None)
        weights = np.ones(sample.size) if sample.weights is None else sample.weights
        design = sample.design or SurveyDesign.of_weights(
            weights, sample.values(cluster) if cluster else None
        )
        if is_weighted:
            # Only their proportions matter, and the products of very small weights would round to zero.
            weights = np.ldexp(weights, -np.frexp(weights.max(initial=0))[1])
        plan = SamplingPlan(
            design.counts, cluster.name if cluster else "", is_weighted, self.call.survey is not None
        )
        return StudyRows(sample, SampledSubjects(is_case, weights, design, is_weighted), plan)

    def main_rows(self, variables: Sequence[Variable]) -> StudyRows:
        """As `rows_with`, for the rows without which the command has no result. They must not be one cluster."""
        rows = self.rows_with(variables, with_notes=True)
        if rows.plan and rows.plan.cluster and rows.plan.counts.psus == 1:
            message = f"cluster({rows.plan.cluster}) needs two or more clusters"
            raise StataError(message, 459, "it has one value in the rows used")
        return rows

    def _have(self, variables: Sequence[Variable]) -> Mask:
        """Which of the rows with a weight have a value of each of these variables."""
        complete = np.ones(self._weighted.size, dtype=bool)
        for variable in variables:
            complete &= ~absent(self._weighted.values(variable))
        return complete

    def flow(self) -> RowFlow:
        """How many rows each step of the selection left out."""
        everyone = qualifying_rows(self.call._replace(condition=None, rows=None), self.context)
        remaining = [int(everyone.sum()), self._selected_count, self._count_with_weight, self._weighted.size]
        remaining += [int(self._have(each).sum()) for each in (self._cluster, [*self._cluster, self.status])]
        return RowFlow._make([remaining[0], *(-np.diff(remaining)).tolist(), remaining[-1]])


def has_sampling_weights(call: Call) -> bool:
    """Whether the line has pweights, as it always has under `svy:`."""
    return call.weight is not None and call.weight.kind == "pweight"


def _refuse_unsuited_options(call: Call) -> None:
    """Refuse an option that would ignore the design."""
    is_weighted = has_sampling_weights(call)
    if not is_weighted and "cluster" not in call.options:
        return
    design = "the svy prefix" if call.survey is not None else "pweights" if is_weighted else "cluster()"
    for name in _NEEDING_INDEPENDENCE:
        if name in call.options:
            hint = "its figures hold only for independent subjects of equal weight"
            if name in ("pauc", "band") and not is_weighted:
                hint += "; rocreg can bootstrap clusters, with its options pauc() and roc()"
            raise StataError(f"option {name} not allowed with {design}", hint=hint)
    if is_weighted and "table" in call.options:
        raise StataError(f"option table not allowed with {design}", hint="tabulate counts the rows")


def groups_of(by: Variable, rows: StudyRows) -> list[Integers]:
    """The rows of the sample that each value of by() has, in ascending order of the values."""
    codes = rows.sample.groups([by])
    sizes = np.bincount(codes)
    limits.STATISTICS.check(len(sizes), f"{by.name} has {len(sizes):,} values")
    if rows.plan:
        limits.GROUP_SCORES.check(len(sizes) * len(codes), f"{by.name} has {len(sizes):,} values")
    return np.split(np.argsort(codes, kind="stable"), sizes.cumsum())[:-1]


def note_lone_cluster(name: str, error: float, rows: StudyRows, context: Context) -> None:
    """Say why an area has no standard error, unless the survey's own footnote does."""
    if np.isnan(error) and rows.plan and rows.plan.counts.single_unit != "missing":
        context.console.note(
            f"note: the area of {name} has no standard error, as all its cases or all its controls are in one "
            + ("PSU" if rows.plan.is_survey else "cluster" if rows.plan.cluster else "row")
        )


def note_few_clusters(plan: SamplingPlan | None, enough: int, consequence: str, context: Context) -> None:
    """Warn of the consequence if cluster() gave fewer clusters than are enough."""
    if plan and plan.cluster and plan.counts.psus < enough:
        context.console.note(
            f"warning: with only {plan.counts.psus} clusters in {plan.cluster}, {consequence}", "few clusters"
        )
