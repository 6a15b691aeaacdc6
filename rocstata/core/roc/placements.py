"""Percentile values: where each observation stands among the controls, in the sample or in a replicate.

`rocreg` and the 2009 commands (`roccurve`, `comproc`, `rocglm`) all start from these, and differ in their Shortcuts.
Shapes: b replicates, m rows placed.
Sources: Pepe, Longton and Janes (2009); for the adjustment for covariates, Janes, Longton and Pepe (2009).
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Counts, Floats, Integers, Mask, through_float32
from rocstata.core.distributions import normal_cdfs
from rocstata.core.grouping import group_count
from rocstata.core.models.least_squares import design_of, rescaled, residuals, weighted_fits
from rocstata.core.sampling.resampling import every_unit_once

# Controls whose variance is below this share of their mean square differ only by rounding error.
_NO_SPREAD = 1e-13
_PERFECT_FIT = 1e-26


class Placed(NamedTuple):
    """The rows' places among the controls, in each of a block of replicates. The arrays are (b, m).

    `weights` says how often a row is in the replicate. A percentile value is NaN if the replicate cannot give one.

    When no shortcut is taken, placing by rank also gives `exact_rates`: each row's false-positive rate as one
    division of whole numbers. With the tie correction, `tie_widths` is then the share of the controls that equal
    the row.
    """

    weights: Floats
    percentiles: Floats
    exact_rates: Floats | None = None
    tie_widths: Floats | None = None

    def changed(self, change: Callable[[Floats], Floats]) -> "Placed":
        """The result of applying `change` to each of the arrays."""
        optional = (None if each is None else change(each) for each in (self.exact_rates, self.tie_widths))
        return Placed(change(self.weights), change(self.percentiles), *optional)


class Shortcuts(NamedTuple):
    """Which of Stata's shortcuts the arithmetic takes.

    in_float: intermediate results pass through float variables, as in the 2009 commands.
    fixed_stratum_counts: a replicate divides by each stratum's original number of controls, not by
    its own, so that a rate can pass 1. Official rocreg counts them once, before it resamples.
    exact: no shortcut at all, which is what --textbook asks for.

    See docs/explanation/stata-digits.md#rounding-to-float and docs/explanation/stata-digits.md#the-order-of-operations.
    """

    in_float: bool = False
    fixed_stratum_counts: bool = False
    exact: bool = False

    def stored(self, values: Floats) -> Floats:
        """The values as Stata would keep them: rounded to floats if `in_float`, and otherwise unchanged."""
        return through_float32(values) if self.in_float else values

    def rates(self, placed: Placed) -> Floats:
        """False-positive rates, which Stata computes as 1 − (1 − k/n): 5 of 100 is then just above .05.

        The exact rate is the double nearest to k/n, as a typed rate is the double nearest to its decimal.
        So the two are equal whenever the fractions are, and otherwise keep the fractions' order.
        """
        return self.stored(1 - placed.percentiles) if placed.exact_rates is None else placed.exact_rates


EXACT = Shortcuts(exact=True)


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
    shortcuts: Shortcuts = field(default_factory=Shortcuts)


# A _Placing takes the controls' counts (b, controls), and gives the percentiles, exact rates and tie widths of Placed.
_Standing = tuple[Floats, Floats | None, Floats | None]
_Placing = Callable[[Counts, Marker], _Standing]


class Placements:
    """A function that places a marker's cases among the controls of any replicate, and its controls too if asked.

    Whatever sorting does not depend on the replicate is done once, when it is made.
    """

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
        if linear is not None:
            self._placing = linear.placing(self.rows, controls)
        elif marker.normal:
            self._placing = _against_normal(marker.values, stratum, self.rows, controls)
        else:
            self._placing = _against_ranks(keys, stratum, self.rows, controls)

    def __call__(self, counts: Counts) -> Placed:
        """Place the rows for a block of counts (b, units)."""
        percentiles, rates, widths = self._placing(_columns(counts, self._control_units), self.marker)
        weights = _columns(counts, self._row_units).astype(np.float64)
        return Placed(weights, self.marker.shortcuts.stored(percentiles), rates, widths)

    def exactly(self, *, tie_corrected: bool = False) -> "Placements":
        """A copy without Stata's shortcuts, which shares the sorting; `tie_corrected` adds that correction."""
        twin = copy(self)
        twin.marker = replace(
            self.marker, shortcuts=EXACT, tie_corrected=tie_corrected or self.marker.tie_corrected
        )
        return twin

    def cases_of(self, placed: Placed) -> Placed:
        return placed.changed(lambda values: values[:, : self.case_count])

    def in_sample(self) -> Placed:
        """The sample itself, placed as a block of one replicate."""
        return self(every_unit_once(group_count(self.marker.unit)))

    def sample_rates(self) -> Floats:
        """The false-positive rate of each row of the marker, NaN for a control that is not placed."""
        rates = np.full(len(self.marker.values), np.nan)
        rates[self.rows] = self.marker.shortcuts.rates(self.in_sample())[0]
        return rates


def _columns(block: AnyArray, columns: Integers) -> AnyArray:
    """Select columns of a block.

    This is quicker than indexing: `wrap` skips NumPy's check of each index, and a block of one is read as a vector.
    """
    if len(block) == 1:
        return block.take(columns, mode="wrap")[None]
    return block.take(columns, axis=1, mode="wrap")


def _against_ranks(keys: Integers, stratum: Integers, rows: Integers, controls: Integers) -> _Placing:
    """Place each row by the number of its stratum's controls that are at or above it."""
    at_or_above = np.searchsorted(keys[controls], keys[rows], side="right")
    above = np.searchsorted(keys[controls], keys[rows], side="left")
    edges = np.searchsorted(stratum[controls], np.arange(group_count(stratum) + 1))
    row_strata = stratum[rows]

    def standing(control_counts: Counts, marker: Marker) -> _Standing:
        running = np.zeros((len(control_counts), control_counts.shape[1] + 1), dtype=np.intp)
        np.cumsum(control_counts, axis=1, dtype=np.intp, out=running[:, 1:])
        higher = _columns(running, at_or_above).astype(np.float64)
        tied = higher - _columns(running, above) if marker.tie_corrected else None
        if marker.strata is None:
            return _from_counts(higher, tied, running[:, -1:].astype(np.float64), marker.shortcuts)
        before = _columns(running, edges).astype(np.float64)
        sizes = np.diff(edges[None].astype(np.float64) if marker.shortcuts.fixed_stratum_counts else before)
        higher -= _columns(before, row_strata)
        return _from_counts(higher, tied, _columns(sizes, row_strata), marker.shortcuts)

    return standing


def _from_counts(
    at_or_above: Floats, tied: Floats | None, controls: Floats, shortcuts: Shortcuts
) -> _Standing:
    """Turn counts of controls into shares, in place. A tie counts against the marker, or a half if `tied` is given."""
    if tied is not None:
        at_or_above -= tied / 2
    rates = np.divide(at_or_above, controls, out=at_or_above)
    if shortcuts.exact:
        return 1 - rates, rates, None if tied is None else np.divide(tied, controls, out=tied)
    return np.subtract(1, rates, out=rates), None, None


def _against_normal(values: Floats, stratum: Integers, rows: Integers, controls: Integers) -> _Placing:
    """Place each row at Φ of its distance from the mean of its stratum's controls, in their standard deviations."""
    starts = np.searchsorted(stratum[controls], np.arange(group_count(stratum)))
    scaled = rescaled(values, controls).values
    # Measured from the stratum's middle control, so that sums of squares lose no digits.
    scaled -= scaled[controls[(starts + np.append(starts[1:], len(controls))) // 2]][stratum]
    row_values, control_values, row_strata = scaled[rows], scaled[controls], stratum[rows]

    def standing(control_counts: Counts, marker: Marker) -> _Standing:
        mean, deviation = _mean_and_deviation(control_values, control_counts, starts)
        distances = (row_values - _columns(mean, row_strata)) / _columns(deviation, row_strata)
        return normal_cdfs(distances), None, None

    return standing


def _mean_and_deviation(values: Floats, counts: Counts, starts: Integers) -> tuple[Floats, Floats]:
    """Each stratum's mean and standard deviation (b, strata); the deviation is NaN where the values do not vary."""
    weighted = counts * values
    size, total, squares = (
        np.add.reduceat(each, starts, axis=1) for each in (counts, weighted, weighted * values)
    )
    spread = squares - total * total / size
    return total / size, np.sqrt(np.where(spread > _NO_SPREAD * squares, spread / (size - 1), np.nan))


class _LinearModel:
    """The controls' regression, which turns a marker into its residual over the root mean squared error."""

    def __init__(self, marker: Marker, covariates: Floats) -> None:
        self._is_control = ~marker.is_case
        self._outcome = rescaled(marker.values, self._is_control).values
        self._design = design_of(rescaled(covariates.T, self._is_control).values)

    def observed_residuals(self) -> Floats:
        coefficients, _ = weighted_fits(
            self._design, self._outcome, self._is_control[None].astype(np.float64)
        )
        observed: Floats = residuals(self._design, self._outcome, coefficients)[0]
        return observed

    def placing(self, rows: Integers, controls: Integers) -> _Placing:
        row_data = self._design[:, rows], self._outcome[rows]
        control_data = np.ascontiguousarray(self._design[:, controls]), self._outcome[controls]
        least_variance = _PERFECT_FIT * np.mean(np.square(self._outcome[controls]))

        def standing(control_counts: Counts, marker: Marker) -> _Standing:
            stored = marker.shortcuts.stored
            weights = control_counts.astype(np.float64)
            coefficients, rank = weighted_fits(*control_data, weights)
            errors = residuals(*control_data, coefficients)
            variance = np.einsum("bn,bn,bn->b", weights, errors, errors) / (weights.sum(axis=1) - rank)
            has_spread = (variance > least_variance) & (variance < np.inf)
            root_mse = np.sqrt(np.where(has_spread, variance, np.nan))[:, None]
            row_scores = stored(stored(residuals(*row_data, coefficients)) / root_mse)
            if marker.normal:
                return normal_cdfs(row_scores), None, None
            control_scores = stored(stored(errors) / root_mse)
            return _against_scores(row_scores, control_scores, control_counts, marker)

        return standing


def _against_scores(row_scores: Floats, control_scores: Floats, counts: Counts, marker: Marker) -> _Standing:
    """Place the rows by rank, where each replicate has an order of its own."""
    below = np.empty(row_scores.shape)
    tied = np.empty(row_scores.shape) if marker.tie_corrected else None
    sizes = counts.sum(axis=1, keepdims=True)
    drawn = np.split(np.repeat(control_scores.ravel(), counts.ravel()), np.cumsum(sizes[:-1]))
    for replicate, controls in enumerate(drawn):
        controls.sort()
        below[replicate] = controls.searchsorted(row_scores[replicate], side="left")
        if tied is not None:
            tied[replicate] = controls.searchsorted(row_scores[replicate], side="right") - below[replicate]
    return _from_counts(np.where(np.isnan(row_scores), np.nan, sizes - below), tied, sizes, marker.shortcuts)
