"""Percentile values: where each observation stands among the controls, in the sample or in a replicate.

Official rocreg and the 2009 commands both start from these, and differ only by a Policy.
Shapes: b replicates, m rows placed.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Counts, Floats, Integers, Mask, through_float32
from rocstata.core.distributions import normal_cdfs
from rocstata.core.grouping import group_count
from rocstata.core.least_squares import design_of, rescaled, residuals, weighted_fits
from rocstata.core.resampling import every_unit_once

# Controls whose variance is below this share of their mean square differ only by rounding error.
_NO_SPREAD = 1e-13
_PERFECT_FIT = 1e-26


class Policy(NamedTuple):
    """in_float: intermediate results pass through float variables, as in the 2009 commands.

    fixed_stratum_counts: a replicate divides by each stratum's original number of controls, not by
    its own, so that a rate can pass 1. Official rocreg counts them once, before it resamples.
    """

    in_float: bool = False
    fixed_stratum_counts: bool = False

    def stored(self, values: Floats) -> Floats:
        return through_float32(values) if self.in_float else values

    def rates(self, percentiles: Floats) -> Floats:
        """False-positive rates. 1 − (1 − k/n) differs from k/n in the last bit, and that decides comparisons."""
        return self.stored(1 - percentiles)


@dataclass(frozen=True)
class Marker:
    """One marker's rows, and how its controls' distribution is modelled.

    `unit` is each row's resampling unit. At most one of `strata` (codes 0, 1, … per row, each with a
    control) and `covariates` (rows, k; for a linear model) is given.
    """

    values: Floats
    is_case: Mask
    unit: Integers
    normal: bool = False
    tie_corrected: bool = False
    strata: Integers | None = None
    covariates: Floats | None = None
    policy: Policy = field(default_factory=Policy)


class Placed(NamedTuple):
    """How often each row is in the replicate, and its percentile value: NaN if the replicate cannot give one."""

    weights: Floats
    percentiles: Floats


class Placements:
    """Places a marker's cases, and then its controls if asked. All sorting that can be is done once, here."""

    def __init__(self, marker: Marker, *, with_controls: bool = False) -> None:
        self.marker = marker
        stratum = np.zeros(len(marker.values), dtype=np.intp) if marker.strata is None else marker.strata
        linear = None if marker.covariates is None else _LinearModel(marker, marker.covariates)
        # Highest first within each stratum, so that a running total of the controls counts those at or above.
        self.scores = marker.values if linear is None else linear.observed_residuals()
        ranks = np.unique(-self.scores, return_inverse=True)[1]
        keys = stratum * len(ranks) + ranks
        order = np.argsort(keys, kind="stable")
        cases, controls = order[marker.is_case[order]], order[~marker.is_case[order]]

        self.rows = np.concatenate([cases, controls]) if with_controls else cases
        self.case_count = len(cases)
        self.cells = len(order) * (1 if marker.covariates is None else 1 + marker.covariates.shape[1] // 4)
        self._row_units, self._control_units = marker.unit[self.rows], marker.unit[controls]
        self._percentiles: Callable[[Counts], Floats]
        if linear is not None:
            self._percentiles = linear.placing(self.rows, controls)
        elif marker.normal:
            self._percentiles = _against_normal(marker.values, stratum, self.rows, controls)
        else:
            self._percentiles = _against_ranks(marker, keys, stratum, self.rows, controls)

    def __call__(self, counts: Counts) -> Placed:
        """Place the rows for a block of counts (b, units)."""
        percentiles = self._percentiles(_columns(counts, self._control_units))
        return Placed(
            _columns(counts, self._row_units).astype(np.float64), self.marker.policy.stored(percentiles)
        )

    def cases_of(self, placed: Placed) -> Placed:
        return Placed(placed.weights[:, : self.case_count], placed.percentiles[:, : self.case_count])

    def in_sample(self) -> Floats:
        """The percentile value of each row of the marker, NaN for a control that is not placed."""
        percentiles = np.full(len(self.marker.values), np.nan)
        percentiles[self.rows] = self(every_unit_once(group_count(self.marker.unit))).percentiles[0]
        return percentiles


def _columns(block: AnyArray, columns: Integers) -> AnyArray:
    """block[:, columns]. `wrap` spares NumPy a check of each index, and one dimension is faster than two."""
    if len(block) == 1:
        return block.take(columns, mode="wrap")[None]
    return block.take(columns, axis=1, mode="wrap")


def _against_ranks(
    marker: Marker, keys: Integers, stratum: Integers, rows: Integers, controls: Integers
) -> Callable[[Counts], Floats]:
    """1 − the share of the stratum's controls at or above the row. A tie counts against the marker."""
    at_or_above = np.searchsorted(keys[controls], keys[rows], side="right")
    above = np.searchsorted(keys[controls], keys[rows], side="left") if marker.tie_corrected else None
    strata = None
    if marker.strata is not None:
        edges = np.searchsorted(stratum[controls], np.arange(group_count(stratum) + 1))
        strata = edges, stratum[rows]

    def percentiles(control_counts: Counts) -> Floats:
        running = np.zeros((len(control_counts), control_counts.shape[1] + 1), dtype=np.intp)
        np.cumsum(control_counts, axis=1, dtype=np.intp, out=running[:, 1:])
        higher = _columns(running, at_or_above).astype(np.float64)
        if above is not None:
            higher += _columns(running, above)
            higher /= 2
        if strata is None:
            higher /= running[:, -1:].astype(np.float64)
        else:
            edges, row_strata = strata
            before = _columns(running, edges).astype(np.float64)
            sizes = np.diff(edges[None].astype(np.float64) if marker.policy.fixed_stratum_counts else before)
            higher -= _columns(before, row_strata)
            higher /= _columns(sizes, row_strata)
        return np.subtract(1, higher, out=higher)

    return percentiles


def _against_normal(
    values: Floats, stratum: Integers, rows: Integers, controls: Integers
) -> Callable[[Counts], Floats]:
    """Φ of the row's distance from the mean of its stratum's controls, in their standard deviations."""
    starts = np.searchsorted(stratum[controls], np.arange(group_count(stratum)))
    scaled = rescaled(values, controls).values
    # Measured from the stratum's middle control, so that sums of squares lose no digits.
    scaled -= scaled[controls[(starts + np.append(starts[1:], len(controls))) // 2]][stratum]
    row_values, control_values, row_strata = scaled[rows], scaled[controls], stratum[rows]

    def percentiles(control_counts: Counts) -> Floats:
        mean, deviation = _mean_and_deviation(control_values, control_counts, starts)
        return normal_cdfs((row_values - _columns(mean, row_strata)) / _columns(deviation, row_strata))

    return percentiles


def _mean_and_deviation(values: Floats, counts: Counts, starts: Integers) -> tuple[Floats, Floats]:
    """(b, strata), with divisor n − 1. The deviation is NaN where the values do not vary."""
    weighted = counts * values
    size, total, squares = (
        np.add.reduceat(each, starts, axis=1) for each in (counts, weighted, weighted * values)
    )
    spread = squares - total * total / size
    return total / size, np.sqrt(np.where(spread > _NO_SPREAD * squares, spread / (size - 1), np.nan))


class _LinearModel:
    """The marker becomes its residual from the controls' regression, over the root mean squared error."""

    def __init__(self, marker: Marker, covariates: Floats) -> None:
        self._marker = marker
        self._is_control = ~marker.is_case
        self._outcome = rescaled(marker.values, self._is_control).values
        self._design = design_of(rescaled(covariates.T, self._is_control).values)

    def observed_residuals(self) -> Floats:
        coefficients, _ = weighted_fits(
            self._design, self._outcome, self._is_control[None].astype(np.float64)
        )
        observed: Floats = residuals(self._design, self._outcome, coefficients)[0]
        return observed

    def placing(self, rows: Integers, controls: Integers) -> Callable[[Counts], Floats]:
        marker, stored = self._marker, self._marker.policy.stored
        row_data = self._design[:, rows], self._outcome[rows]
        control_data = np.ascontiguousarray(self._design[:, controls]), self._outcome[controls]
        least_variance = _PERFECT_FIT * np.mean(np.square(self._outcome[controls]))

        def percentiles(control_counts: Counts) -> Floats:
            weights = control_counts.astype(np.float64)
            coefficients, rank = weighted_fits(*control_data, weights)
            errors = residuals(*control_data, coefficients)
            variance = np.einsum("bn,bn,bn->b", weights, errors, errors) / (weights.sum(axis=1) - rank)
            has_spread = (variance > least_variance) & (variance < np.inf)
            root_mse = np.sqrt(np.where(has_spread, variance, np.nan))[:, None]
            row_scores = stored(stored(residuals(*row_data, coefficients)) / root_mse)
            if marker.normal:
                return normal_cdfs(row_scores)
            control_scores = stored(stored(errors) / root_mse)
            return _against_scores(row_scores, control_scores, control_counts, marker.tie_corrected)

        return percentiles


def _against_scores(
    row_scores: Floats, control_scores: Floats, counts: Counts, tie_corrected: bool
) -> Floats:
    """Empirical percentile values where each replicate has an order of its own."""
    below = np.empty(row_scores.shape)
    sizes = counts.sum(axis=1, keepdims=True)
    drawn = np.split(np.repeat(control_scores.ravel(), counts.ravel()), np.cumsum(sizes[:-1]))
    for replicate, controls in enumerate(drawn):
        controls.sort()
        below[replicate] = controls.searchsorted(row_scores[replicate], side="left")
        if tie_corrected:
            at_or_below = controls.searchsorted(row_scores[replicate], side="right")
            below[replicate] = (below[replicate] + at_or_below) / 2
    return np.where(np.isnan(row_scores), np.nan, 1 - (sizes - below) / sizes)
