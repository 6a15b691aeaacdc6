"""Probit and logit coefficients of a block of data sets at once, as the replicates of an ROC regression need them.

`binary_fit` fits one model, with what a block does without: an offset, a covariance and an iteration log. Fitting
replicates one by one through it would spend most of the time in calls to NumPy. Tests hold the two to the same path,
and the search for perfect predictors to that of `binary_separation`.

Source: [R] logit and [R] probit, Methods and formulas.
Shapes: b data sets, k regressors (the constant, which comes last, not counted), n records.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.links import Link, index_of, probability, slope_and_curvature
from rocstata.core.models.maximizer import Convergence, Iteration, maximize_all


class Records(NamedTuple):
    """regressors (b, k, n), success (b, n) and weights (b, n). A record of weight 0 is absent."""

    regressors: Floats
    success: Mask
    weights: Floats


class BinaryFits(NamedTuple):
    """coefficients (b, k + 1) are NaN where a fit failed, and 0 for a regressor that was not `kept` (b, k).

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


def fit_binary_block(
    records: Records, link: Link, watch: Callable[[Iteration], None] | None = None
) -> BinaryFits:
    """Fit each data set from its constant-only model. `watch` sees the first one's path, in rescaled regressors."""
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
        maxima = maximize_all(_Likelihoods(design, weights, link), start, Convergence(), watch)

        slopes = maxima.theta[:, :-1] / unit
        coefficients = np.column_stack([slopes, maxima.theta[:, -1] - (slopes * centre).sum(axis=1)])
    coefficients[~estimable] = np.nan
    return BinaryFits(coefficients, kept, separates, weights, estimable, maxima.converged)


class _Screened(NamedTuple):
    """The first three are as in BinaryFits; the others (b, k) are each regressor's range over the records left."""

    weights: Floats
    separates: Mask
    estimable: Mask
    lowest: Floats
    highest: Floats


def _without_separation(records: Records) -> _Screened:
    """Set aside, in each data set, the records whose outcome one regressor decides."""
    regressors, weights = records.regressors, records.weights
    separates = np.zeros(regressors.shape[:2], dtype=bool)
    while True:
        present = weights > 0
        successes, failures = present & records.success, present & ~records.success
        low_1, high_1 = _range_among(regressors, successes)
        low_0, high_0 = _range_among(regressors, failures)
        lowest, highest = np.minimum(low_0, low_1), np.maximum(high_0, high_1)
        estimable = np.any(successes, axis=1) & np.any(failures, axis=1)
        estimable &= ~((high_0 < low_1) | (high_1 < low_0)).any(axis=1)
        touching = ((high_0 == low_1) | (high_1 == low_0)) & (highest > lowest) & estimable[:, None]
        if not touching.any():
            return _Screened(weights, separates, estimable, lowest, highest)
        sets = np.flatnonzero(touching.any(axis=1))
        first = touching[sets].argmax(axis=1)
        boundary = np.where(high_0 == low_1, high_0, high_1)[sets, first]
        separates[sets, first] = True
        weights = weights.copy()
        weights[sets] *= regressors[sets, first] == boundary[:, None]


def _range_among(regressors: Floats, chosen: Mask) -> tuple[Floats, Floats]:
    away = np.where(chosen, 0.0, np.inf)[:, None, :]
    return (regressors + away).min(axis=2, initial=np.inf), (regressors - away).max(axis=2, initial=-np.inf)


def _independent(design: Floats, weights: Floats) -> Mask:
    """Which regressors (b, k) are not collinear. The constant is never omitted, so it is swept first."""
    products = np.roll((design * weights[:, None, :]) @ design.transpose(0, 2, 1), 1, axis=(1, 2))
    return sweep_inverse(products)[1][:, 1:]


class _Likelihoods:
    """The design is negated for failures, so that every record contributes ln P(index)."""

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
