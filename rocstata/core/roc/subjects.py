"""The subjects of an ROC analysis, and the estimates whose variance depends on how they were sampled.

`Subjects` are independent of each other. `SampledSubjects`, in sampled_subjects.py, come in clusters or from a survey,
and answer the same questions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.categories import Categories, tabulate, tabulate_rows
from rocstata.core.roc.accuracy import Accuracy, accuracy_of, counts_at
from rocstata.core.roc.area_comparison import covariance_of, delong_influence
from rocstata.core.roc.optimism import optimism_statistic
from rocstata.core.roc.trapezoid import AreaEstimate, delong_error, exact_area, normal_estimate
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.core.sampling.resampling import Design, resampling_design

Rows = Integers | slice


class Areas(NamedTuple):
    """Several areas, each with its interval, and their covariance. A variance that cannot be estimated is NaN."""

    estimates: list[AreaEstimate]
    covariance: Floats

    @property
    def values(self) -> Floats:
        return np.array([each.area for each in self.estimates])


@dataclass(frozen=True, eq=False)
class Subjects:
    """Independent subjects. Each array has an element per row, and a row stands for as many as its weight says."""

    is_case: Mask
    weights: Floats | None

    @property
    def frequencies(self) -> Floats | None:
        """How many subjects each row stands for, or None for one each."""
        return self.weights

    @property
    def can_vary(self) -> bool:
        """Whether there are enough independent cases, and controls, to say how an estimate would vary."""
        return min(self.count()) > 1

    def count(self, rows: Rows = slice(None)) -> tuple[float, float]:
        """The number of cases and of controls in these rows."""
        frequencies = None if self.frequencies is None else self.frequencies[rows]
        controls, cases = np.bincount(self.is_case[rows], frequencies, 2).tolist()
        return cases, controls

    def table(self, marker: Floats, rows: Rows = slice(None)) -> Categories:
        return tabulate(
            self.is_case[rows], marker[rows], None if self.weights is None else self.weights[rows]
        )

    def paired_areas(self, markers: Sequence[Floats], level: float) -> Areas:
        """The area of each marker, with the covariance of DeLong, DeLong and Clarke-Pearson (1988)."""
        estimates, influences = [], []
        for marker in markers:
            table, codes = tabulate_rows(self.is_case, marker, self.weights)
            estimates.append(estimate := _delong_estimate(table, level))
            influences.append(delong_influence(table, estimate.area)[self.is_case.astype(np.intp), codes])
        return Areas(estimates, covariance_of(influences, self.weights))

    def group_areas(self, marker: Floats, groups: Sequence[Integers], level: float) -> Areas:
        """One marker's area in each group of rows. Every group must hold a case and a control."""
        estimates = [_delong_estimate(self.table(marker, rows), level) for rows in groups]
        return Areas(estimates, np.diag([each.standard_error**2 for each in estimates]))

    def accuracy(
        self, marker: Floats, table: Categories, cutpoint: float, prevalence: float | None, level: float
    ) -> Accuracy:
        """The measures when a value at or above the cutpoint is positive. `table` is the marker's."""
        return accuracy_of(counts_at(table, cutpoint), prevalence, level)

    def optimism_bootstrap(
        self, marker: Floats, criterion: str, target: float | None
    ) -> tuple[Statistic, Design]:
        """What to compute in each replicate, and what to draw: cases and controls, each from their own kind."""
        # In the order of their values, so that the order of the rows cannot change a figure.
        rows = np.lexsort((marker, self.is_case))
        if self.weights is not None:
            rows = rows.repeat(self.weights[rows].astype(np.intp))
        design = resampling_design(len(rows), self.is_case[rows].astype(np.intp))
        return optimism_statistic(
            self.is_case[rows], marker[rows], design.unit_of_row, criterion, target
        ), design


def _delong_estimate(table: Categories, level: float) -> AreaEstimate:
    area = exact_area(table)
    return normal_estimate(table.size, area, delong_error(table, area), level)
