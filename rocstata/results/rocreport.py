"""What rocreport found."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.roc.accuracy import Accuracy
from rocstata.core.roc.trapezoid import AreaEstimate
from rocstata.results.additions import CUTPOINT_COLUMNS, CUTPOINT_SCALARS, Cutpoints, cutpoint_figures
from rocstata.results.curves import Points
from rocstata.results.roctab import AREA_COLUMNS
from rocstata.results.sampling_plan import SamplingPlan
from rocstata.results.stored import Matrix, Stored

_PARTICIPANT_COLUMNS = (
    *("missing", "cases", "case_p50", "case_p25", "case_p75"),
    *("controls", "control_p50", "control_p25", "control_p75"),
)
_CORRECTION_COLUMNS = ("sens_corrected", "spec_corrected", "reps")
_PREDICTIVE_COLUMNS = ("ppv", "ppv_lb", "ppv_ub", "npv", "npv_lb", "npv_ub")


class RowFlow(NamedTuple):
    """How many rows were read, how many each reason then left out in turn, and how many remained."""

    read: int
    not_selected: int
    no_weight: int
    outside_subpop: int
    no_cluster: int
    no_status: int
    eligible: int


class MarkerValues(NamedTuple):
    """How many cases, or controls, have the marker, and their median and quartiles in its own units."""

    size: float
    median: float
    lower_quartile: float
    upper_quartile: float


class CorrectedRates(NamedTuple):
    """Sensitivity and specificity corrected for optimism, and the number of replicates that had a cutpoint."""

    sensitivity: float = math.nan
    specificity: float = math.nan
    replicates: int = 0


@dataclass(frozen=True)
class MarkerFindings:
    """One marker, on all the rows that have it.

    heading: what the user's file calls it.
    missing: how many of the eligible rows lack it.
    cutpoints: the one that is reported, or none if no value reaches the target.
    in_sample: the accuracy there, with the predictive values at the sample's own prevalence.
    tied: the other values that do as well as a chosen cutpoint, as text.
    nearest_negative: the observed value that comes closest to the cutpoint without being positive, or NaN.
    """

    name: str
    heading: str
    low_is_positive: bool
    missing: int
    cases: MarkerValues
    controls: MarkerValues
    points: Points
    area: AreaEstimate
    cutpoints: Cutpoints
    in_sample: Accuracy | None
    tied: list[str]
    nearest_negative: float
    corrected: CorrectedRates

    @property
    def cutpoint_row(self) -> list[float]:
        cutpoints, figures = self.cutpoints, [math.nan] * len(CUTPOINT_COLUMNS)
        if cutpoints.accuracy:
            figures = cutpoint_figures(float(cutpoints.values[0]), cutpoints.accuracy[0])
        return [*figures, cutpoints.prevalence, *self.corrected, self.low_is_positive]


class AreaDifference(NamedTuple):
    """The first marker's area minus the second's, in the `size` subjects who have both. `statistic` is z, or t."""

    size: float
    estimate: float = math.nan
    standard_error: float = math.nan
    statistic: float = math.nan
    p: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    holm_p: float = math.nan


class SubgroupArea(NamedTuple):
    """A marker in one subgroup. The area is NaN if the subgroup lacks cases or controls."""

    name: str
    cases: float
    controls: float
    area: AreaEstimate


class MarkerSubgroups(NamedTuple):
    """A marker in each subgroup, and the figures of the test that the areas are equal.

    `unassigned` counts the rows that have the marker but belong to no subgroup.
    """

    groups: list[SubgroupArea]
    test: dict[str, float]
    unassigned: int


@dataclass(frozen=True)
class RocreportResult:
    """Everything that `rocreport` reports: the rows used, each marker's findings, and the comparisons.

    `differences` is keyed by two markers' positions. `subgroups` has an element per marker if `by` is not empty.

    `replications` is 0 if there was no bootstrap. `plan` describes all the eligible rows.
    """

    flow: RowFlow
    markers: list[MarkerFindings]
    differences: dict[tuple[int, int], AreaDifference]
    by: str
    subgroups: list[MarkerSubgroups]
    level: float
    replications: int
    seed: int | None
    plan: SamplingPlan | None
    has_frequencies: bool

    @property
    def _names(self) -> list[str]:
        return [marker.name for marker in self.markers]

    @property
    def _areas(self) -> Matrix:
        return Matrix.of([marker.area for marker in self.markers], self._names, AREA_COLUMNS)

    @property
    def _cutpoints(self) -> Matrix:
        columns = (*CUTPOINT_COLUMNS, "prevalence", *_CORRECTION_COLUMNS, "low")
        return Matrix.of([marker.cutpoint_row for marker in self.markers], self._names, columns)

    @property
    def table(self) -> Matrix:
        """A row for each marker, with its area and all that is known of its cutpoint."""
        areas, cutpoints = self._areas, self._cutpoints
        return Matrix(
            np.hstack([areas.values, cutpoints.values]), areas.rows, areas.columns + cutpoints.columns
        )

    def stored(self, methods: str) -> Stored:
        r = Stored({f"N_{reason}": rows for reason, rows in self.flow._asdict().items()})
        if len(self.markers) == 1:
            only = dict(zip(self.table.columns, self.table.values[0].tolist(), strict=True))
            names = (*AREA_COLUMNS, *CUTPOINT_SCALARS, "prevalence", *_CORRECTION_COLUMNS[:2])
            r.scalars.update({name: only[name] for name in names})
        r.scalars.update(self.plan.scalars if self.plan else {}, level=self.level, reps=self.replications)
        if self.seed is not None:
            r.scalars["seed"] = self.seed
        r.macros.update(
            markers=" ".join(self._names), criterion=self.markers[0].cutpoints.criterion, methods=methods
        )
        participants = [[marker.missing, *marker.cases, *marker.controls] for marker in self.markers]
        r.matrices["participants"] = Matrix.of(participants, self._names, _PARTICIPANT_COLUMNS)
        r.matrices.update(areas=self._areas, cutpoints=self._cutpoints)
        if self.markers[0].cutpoints.prevalence_is_given:
            r.matrices["in_sample"] = Matrix.of(self._predictive_values(), self._names, _PREDICTIVE_COLUMNS)
        if self.differences:
            r.matrices["differences"] = self._differences()
        if any(each.groups for each in self.subgroups):
            r.matrices.update(self._subgroup_matrices())
        return r

    def _predictive_values(self) -> Floats:
        found = [marker.in_sample for marker in self.markers]
        return np.array(
            [[*each.ppv, *each.npv] if each else [math.nan] * len(_PREDICTIVE_COLUMNS) for each in found]
        )

    def _differences(self) -> Matrix:
        names = [f"{self._names[first]} - {self._names[second]}" for first, second in self.differences]
        statistic = "t" if self.plan and self.plan.is_survey else "z"
        columns = ("N", "b", "se", statistic, "pvalue", "ll", "ul", "p_holm")
        return Matrix.of(list(self.differences.values()), names, columns)

    def _subgroup_matrices(self) -> dict[str, Matrix]:
        pairs = list(zip(self._names, self.subgroups, strict=True))
        names = [f"{marker}:{group.name}" for marker, each in pairs for group in each.groups]
        areas = [[group.cases, group.controls, *group.area[1:]] for _, each in pairs for group in each.groups]
        tests = [[*each.test.values(), each.unassigned] for each in self.subgroups]
        return {
            "subgroups": Matrix.of(areas, names, ("cases", "controls", *AREA_COLUMNS[1:])),
            "subgroup_tests": Matrix.of(tests, self._names, (*self.subgroups[0].test, "missing")),
        }
