"""The ROC curve as a binary regression (Alonzo and Pepe 2002).

Each case gives a record per fitting point t, whose outcome is whether its false-positive rate is at most t.
Cases with equal covariates are a group, and a group's records at one point collapse into two counts.
Shapes: b replicates, m cases, t points, c cells (a group at a point).
"""

from decimal import Decimal
from typing import NamedTuple, Protocol

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Counts, Floats, Integers, Mask
from rocstata.core.grouping import first_rows, group_codes, group_count
from rocstata.core.models.binary_block import BinaryFits, BinaryRecords, fit_binary_block
from rocstata.core.models.links import Link, index_of
from rocstata.core.models.maximizer import Convergence
from rocstata.core.roc.placements import Placed, Placements, Shortcuts
from rocstata.core.roc.roc_summaries import placed_only


class _Located(NamedTuple):
    """The fitting points in a block of replicates, and where the cases fall among them.

    `rates` and `in_use` are (b or 1, t). `first_point` is each case's first point at or above its own rate.
    """

    rates: Floats
    in_use: Mask
    first_point: Integers


class FitPoints(Protocol):
    """The rates at which a curve is fitted. They come in ascending sets; set s runs from edges[s] to edges[s + 1]."""

    set_of_case: Integers
    edges: Integers

    def locate(self, case_rates: Floats, placed: Placed) -> _Located: ...


class FixedPoints:
    """Fitting points whose rates are the same for every case and replicate."""

    def __init__(self, rates: Floats, placements: Placements) -> None:
        self._rates = rates
        self.set_of_case: Integers = np.zeros(placements.case_count, dtype=np.intp)
        self.edges: Integers = np.array([0, len(rates)])

    def locate(self, case_rates: Floats, placed: Placed) -> _Located:
        rates = self._rates[None]
        return _Located(rates, np.ones(rates.shape, dtype=bool), np.searchsorted(self._rates, case_rates))


def evenly_spaced(count: int, shortcuts: Shortcuts, low: float = 0.0, high: float = 1.0) -> Floats:
    """`count` fitting points at equal distances strictly between two rates.

    Stata multiplies a rounded step, and j·(1/(n + 1)) can fall just short of a case's rate of j/(n + 1).
    See docs/explanation/stata-digits.md#the-order-of-operations.
    """
    if shortcuts.exact:
        first, last = Decimal(repr(low)), Decimal(repr(high))
        return np.array([float(first + (last - first) * j / (count + 1)) for j in range(1, count + 1)])
    return shortcuts.stored(low + np.arange(1, count + 1, dtype=np.float64) * ((high - low) / (count + 1)))


class ControlPoints:
    """Fitting points at the controls' own false-positive rates, which differ between replicates.

    A case is fitted at the distinct rates, strictly between 0 and 1, of the controls that share its covariate
    `pattern`.
    """

    def __init__(self, pattern: Integers, placements: Placements) -> None:
        cases, controls = np.split(placements.rows, [placements.case_count])
        point = group_codes([pattern[controls], -placements.marker.values[controls]], len(controls))
        by_point = np.argsort(point, kind="stable")
        self._columns = placements.case_count + by_point
        self._starts = np.searchsorted(point[by_point], np.arange(group_count(point)))
        self._examples = self._columns[self._starts]
        self._set_of_point = pattern[controls[by_point[self._starts]]]
        self._shortcuts = placements.marker.shortcuts
        self.set_of_case: Integers = pattern[cases]
        self.edges: Integers = np.searchsorted(self._set_of_point, np.arange(group_count(pattern) + 1))

    def locate(self, case_rates: Floats, placed: Placed) -> _Located:
        rates = self._shortcuts.rates(placed.changed(lambda values: values[:, self._examples]))
        drawn = np.add.reduceat(placed.weights[:, self._columns], self._starts, axis=1) > 0
        # Complex numbers sort by real part and then by imaginary, so one search serves every replicate and set.
        replicate = np.arange(len(rates))[:, None]
        offset = replicate * len(self.edges)
        points = offset + self._set_of_point + 1j * np.nan_to_num(rates)
        found = np.searchsorted(points.ravel(), offset + self.set_of_case + 1j * case_rates)
        return _Located(rates, drawn & (rates > 0) & (rates < 1), found - replicate * rates.shape[1])


class CurveRegression:
    """A function that fits the curve's binary regression in each replicate.

    The regressors are the intercept covariates, the quantile of the point's rate, and that quantile times each
    slope covariate.

    The covariates (rows, k) have a row for each row of the marker; only the cases' are read.
    """

    def __init__(
        self,
        placements: Placements,
        points: FitPoints,
        intercept_covariates: Floats,
        slope_covariates: Floats,
        link: Link,
        convergence: Convergence,
    ) -> None:
        self._placements, self._points, self._link, self._convergence = placements, points, link, convergence
        cases = placements.rows[: placements.case_count]
        covariates = np.hstack([intercept_covariates[cases], slope_covariates[cases]]).T
        group_of_case = group_codes([points.set_of_case, *covariates], len(cases))
        examples = first_rows(group_of_case)
        self._covariates, self._intercept_terms = covariates[:, examples], intercept_covariates.shape[1]

        # A group has a cell for each point of its set, and one more for the cases that no point reaches.
        first_point = points.edges[points.set_of_case[examples]]
        lengths = points.edges[points.set_of_case[examples] + 1] - first_point + 1
        design_size = int(lengths.sum()) * (len(covariates) + 2)
        limits.FIT_RECORDS.check(design_size, "fit at fewer points, or round the covariates of the curve")
        self.cells = max(placements.cells, design_size)
        self._ends = np.cumsum(lengths)
        starts = self._ends - lengths
        self._cell_of_point = (starts - first_point)[group_of_case]
        self._group = np.repeat(np.arange(len(lengths)), lengths)
        self._group_start = starts[self._group]
        self._is_point = np.ones(len(self._group), dtype=bool)
        self._is_point[self._ends - 1] = False
        place_in_group = np.arange(len(self._group)) - self._group_start
        self._point = np.where(self._is_point, first_point[self._group] + place_in_group, 0)

    def __call__(self, counts: Counts) -> BinaryFits:
        return fit_binary_block(self._records(counts), self._link, self._convergence)

    def _records(self, counts: Counts) -> BinaryRecords:
        shortcuts = self._placements.marker.shortcuts
        placed = self._placements(counts)
        cases = placed_only(self._placements.cases_of(placed))
        located = self._points.locate(shortcuts.rates(cases), placed)
        successes, failures = self._outcomes(cases.weights, located)

        # Only the cells that hold a record are kept, moved to the front of each replicate's row.
        outcomes = np.hstack([successes, failures])
        width = max(int(np.count_nonzero(outcomes, axis=1).max()), 1)
        kept = np.argsort(outcomes == 0, axis=1, kind="stable")[:, :width]
        success = kept < len(self._group)
        cell = np.where(success, kept, kept - len(self._group))

        quantiles = shortcuts.stored(index_of(self._link, np.where(located.in_use, located.rates, 0.5)))
        quantile = np.take_along_axis(quantiles, self._point[cell], axis=1)
        covariates = list(self._covariates[:, self._group[cell]])
        slope_terms = [shortcuts.stored(quantile * each) for each in covariates[self._intercept_terms :]]
        regressors = np.stack([*covariates[: self._intercept_terms], quantile, *slope_terms], axis=1)
        return BinaryRecords(regressors, success, np.take_along_axis(outcomes, kept, axis=1))

    def _outcomes(self, weights: Floats, located: _Located) -> tuple[Floats, Floats]:
        """How many of each cell's cases its point reaches, and how many it does not (b, c)."""
        replicates, cells = len(weights), len(self._group)
        first_cell = located.first_point + self._cell_of_point + cells * np.arange(replicates)[:, None]
        entering = np.bincount(first_cell.ravel(), weights.ravel(), replicates * cells)
        running = np.zeros((replicates, cells + 1))
        np.cumsum(entering.reshape(replicates, cells), axis=1, out=running[:, 1:])
        in_use = located.in_use[:, self._point] & self._is_point
        reached = running[:, 1:] - running[:, self._group_start]
        return reached * in_use, (running[:, self._ends[self._group]] - running[:, 1:]) * in_use
