"""Probit and logit regression, for one data set or a whole block of bootstrap replicates.

Shapes: b data sets, k regressors (the constant, which comes last, not counted), n records.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.distributions import normal_density
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.maximizer import Convergence, Iteration, maximize_all
from rocstata.core.special_functions import special_function

Link = Literal["probit", "logit"]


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


def probability(link: Link, index: Floats) -> Floats:
    fitted: Floats = special_function("ndtr" if link == "probit" else "expit")(index)
    return fitted


def index_of(link: Link, share: Floats) -> Floats:
    index: Floats = special_function("ndtri" if link == "probit" else "logit")(share)
    return index


def slope_and_curvature(link: Link, index: Floats, fitted: Floats) -> tuple[Floats, Floats]:
    """The first derivative of ln P(index), and minus the second, given `fitted` = P(index)."""
    if link == "logit":
        slope = 1 - fitted
        return slope, fitted * slope
    slope = normal_density(index) / fitted
    return slope, slope * (slope + index)


def fit_binary(
    records: Records,
    link: Link,
    convergence: Convergence | None = None,
    watch: Callable[[Iteration], None] | None = None,
) -> BinaryFits:
    """Fit each data set from its constant-only model. `watch` sees coefficients of rescaled regressors."""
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
        maxima = maximize_all(_Likelihoods(design, weights, link), start, convergence or Convergence(), watch)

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
    """Stata's checks for perfect prediction."""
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
    """The constant is never omitted, so it is swept first."""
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
