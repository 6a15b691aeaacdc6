"""Probit and logit coefficients of a block of data sets at once, as the replicates of an ROC regression need them.

Fitting them one by one through `binary_fit` would spend most of the time in calls to NumPy. A test holds the two to
the same coefficients.

Source: [R] logit and [R] probit, Methods and formulas.
Shapes: b data sets, k regressors (the constant, which comes last, not counted), n records.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.binary_separation import outcome_ranges, screen
from rocstata.core.models.block_maximizer import maximize_all
from rocstata.core.models.links import Link, index_of, probability, slope_and_curvature
from rocstata.core.models.maximizer import Convergence


class BinaryRecords(NamedTuple):
    """A block of data sets: regressors (b, k, n), success (b, n) and weights (b, n). A record of weight 0 is absent."""

    regressors: Floats
    success: Mask
    weights: Floats


class BinaryFits(NamedTuple):
    """The fits of a block of data sets.

    `coefficients` (b, k + 1) are NaN where a fit failed, and 0 for a regressor that was not `kept` (b, k).
    A regressor is left out when it is collinear, or when it `separates` (b, k) the outcomes except at one of
    its values; then only the records at that value keep their `weights` (b, n).
    `estimable` (b,) is false where the outcome is constant or completely separated.
    """

    coefficients: Floats
    kept: Mask
    separates: Mask
    weights: Floats
    estimable: Mask
    converged: Mask


def fit_binary_block(records: BinaryRecords, link: Link, convergence: Convergence) -> BinaryFits:
    """Fit each data set from its constant-only model."""
    with np.errstate(all="ignore"):
        weights, separates, estimable, lowest, highest = _without_separation(records)
        # Newton's path does not depend on the regressors' origin and unit, but its rounding errors do.
        centre = np.where(highest > lowest, lowest / 2 + highest / 2, 0)
        unit = np.where(highest > lowest, highest / 2 - lowest / 2, np.inf)
        design = np.ones((len(weights), centre.shape[1] + 1, weights.shape[1]))
        np.divide(records.regressors - centre[..., None], unit[..., None], out=design[:, :-1])
        kept = _independent(design, weights)
        design[:, :-1][~kept] = 0
        design *= np.where(weights > 0, np.where(records.success, 1.0, -1.0), 0.0)[:, None, :]

        start = np.zeros(design.shape[:2])
        share = (weights * records.success).sum(axis=1) / weights.sum(axis=1)
        start[:, -1] = np.where(estimable, index_of(link, share), np.nan)
        maxima = maximize_all(_Likelihoods(design, weights, link), start, convergence)

        slopes = maxima.theta[:, :-1] / unit
        coefficients = np.column_stack([slopes, maxima.theta[:, -1] - (slopes * centre).sum(axis=1)])
    coefficients[~estimable] = np.nan
    return BinaryFits(coefficients, kept, separates, weights, estimable, maxima.converged)


class _Screened(NamedTuple):
    """A block after the search for perfect predictors. `lowest` and `highest` (b, k) are of the records left."""

    weights: Floats
    separates: Mask
    estimable: Mask
    lowest: Floats
    highest: Floats


def _without_separation(records: BinaryRecords) -> _Screened:
    """Set aside, in each data set, the records whose outcome one regressor decides."""
    regressors, success, weights = records
    ranges = outcome_ranges(regressors, success, weights > 0)
    separates = np.zeros(regressors.shape[:2], dtype=bool)
    estimable = np.ones(len(weights), dtype=bool)
    if len(suspects := np.flatnonzero(ranges.decisive.any(axis=1))):
        weights = weights.copy()
        for each in suspects:
            found = screen(regressors[each], success[each], present=weights[each] > 0)
            weights[each] *= found.rows
            separates[each, [separation.regressor for separation in found.separations]] = True
            estimable[each] = found.complete is None
        ranges = outcome_ranges(regressors, success, weights > 0)
    estimable &= np.any((weights > 0) & success, axis=1) & np.any((weights > 0) & ~success, axis=1)
    return _Screened(weights, separates, estimable, ranges.lowest, ranges.highest)


def _independent(design: Floats, weights: Floats) -> Mask:
    """Which regressors (b, k) are not collinear. The constant is never omitted, so it is swept first."""
    products = np.roll((design * weights[:, None, :]) @ design.transpose(0, 2, 1), 1, axis=(1, 2))
    return sweep_inverse(products)[1][:, 1:]


class _Likelihoods:
    """The block's log likelihoods. The design is negated for failures, so that every record adds ln P(index)."""

    def __init__(self, signed_design: Floats, weights: Floats, link: Link) -> None:
        self._design, self._weights, self._link = signed_design, weights, link
        # The maximizer asks for derivatives only at the best point yet, so its probabilities are kept.
        self._best = np.full(len(weights), -np.inf)
        self._fitted = np.empty_like(weights)

    def values(self, theta: Floats, problems: Integers) -> Floats:
        design, weights = self._of(self._design, problems), self._of(self._weights, problems)
        fitted = probability(self._link, (theta[:, None, :] @ design)[:, 0])
        values: Floats = np.einsum("bn,bn->b", weights, np.log(fitted))
        better = values > self._best[problems]
        self._best[problems[better]] = values[better]
        self._fitted[problems[better]] = fitted if better.all() else fitted[better]
        return values

    def derivatives(self, theta: Floats, problems: Integers) -> tuple[Floats, Floats]:
        design, weights = self._of(self._design, problems), self._of(self._weights, problems)
        index = (theta[:, None, :] @ design)[:, 0]
        slope, curvature = slope_and_curvature(self._link, index, self._of(self._fitted, problems))
        gradient = (design @ (weights * slope)[..., None])[..., 0]
        return gradient, -((design * (weights * curvature)[:, None, :]) @ design.transpose(0, 2, 1))

    @staticmethod
    def _of(array: Floats, problems: Integers) -> Floats:
        return array if len(problems) == len(array) else array[problems]
