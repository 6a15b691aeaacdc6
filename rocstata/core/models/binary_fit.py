"""One logit or probit model: its maximum-likelihood coefficients and their covariance.

`binary_block` is its counterpart for many data sets at once.
Shapes: k regressors, n rows. The constant, if there is one, comes last among the coefficients.
Source: [R] logit and [R] probit, Methods and formulas; [P] _robust for the sandwich.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.covariance import Variance, robust_covariance
from rocstata.core.models.links import Link, index_of, probability, slope_and_curvature
from rocstata.core.models.maximizer import Convergence, Iteration
from rocstata.core.models.single_maximizer import maximize_one

_CERTAIN = 1 - 1e-8


class BinaryData(NamedTuple):
    """regressors (k, n), success (n,), weights (n,), and an offset (n,) whose coefficient is 1."""

    regressors: Floats
    success: Mask
    weights: Floats
    offset: Floats | None = None
    has_constant: bool = True


class BinaryFit(NamedTuple):
    """The coefficients and their covariance are those of the regressors that were `kept` (k,), and the constant.

    `determined` counts the failures and the successes that are predicted with all but certainty.
    """

    kept: Mask
    coefficients: Floats
    covariance: Floats
    rank: int
    iterations: list[Iteration]
    converged: bool
    determined: tuple[int, int]


def fit_binary_model(data: BinaryData, link: Link, convergence: Convergence, variance: Variance) -> BinaryFit:
    """Fit the model, leaving out each regressor that depends on the constant and the earlier ones."""
    # Newton's path does not depend on the regressors' origin and unit, but its rounding errors do.
    lowest, highest = data.regressors.min(axis=1), data.regressors.max(axis=1)
    if data.has_constant:
        centre, unit = lowest / 2 + highest / 2, highest / 2 - lowest / 2
    else:
        centre, unit = np.zeros(len(lowest)), np.maximum(-lowest, highest)
    unit[unit == 0] = np.inf
    design = _design(data.regressors, centre, unit, data.has_constant)
    kept = _independent(design, data.weights, data.has_constant)
    if not kept.all():
        data, centre, unit = data._replace(regressors=data.regressors[kept]), centre[kept], unit[kept]
        design = _design(data.regressors, centre, unit, data.has_constant)

    likelihood = _Likelihood(design, data, link)
    start = np.zeros(len(design))
    if data.has_constant:
        total = data.weights.sum()
        start[-1] = index_of(link, (data.weights * data.success).sum() / total)
        start[-1] -= 0 if data.offset is None else data.weights @ data.offset / total
    iterations, converged = maximize_one(likelihood.value, likelihood.derivatives, start, convergence)

    theta = iterations[-1].theta
    index, fitted = likelihood.at(theta)
    slope, curvature = slope_and_curvature(link, index, fitted)
    covariance, rank = _covariance(data, unit, likelihood.signs * slope, curvature, variance)
    certain = fitted > _CERTAIN
    successes = int(np.count_nonzero(certain & data.success))
    determined = int(np.count_nonzero(certain)) - successes, successes
    coefficients = _unscaling(centre, unit, data.has_constant) @ theta + 0.0
    return BinaryFit(kept, coefficients, covariance, rank, iterations, converged, determined)


def _design(regressors: Floats, centre: Floats, unit: Floats, has_constant: bool) -> Floats:
    design = np.empty((len(regressors) + has_constant, regressors.shape[1]))
    design[len(regressors) :] = 1
    np.divide(regressors - centre[:, None], unit[:, None], out=design[: len(regressors)])
    return design


def _unscaling(centre: Floats, unit: Floats, has_constant: bool) -> Floats:
    """The matrix that turns coefficients of the `_design` into those of the regressors."""
    matrix = np.eye(len(unit) + has_constant)
    matrix[:, : len(unit)] /= unit
    matrix[len(unit) :, : len(unit)] = -centre / unit
    return matrix


def _independent(design: Floats, weights: Floats, has_constant: bool) -> Mask:
    """Which regressors are not collinear. The constant is never omitted, so it is swept first."""
    order: Integers = np.arange(len(design)) - has_constant
    products = ((design * weights) @ design.T)[order[:, None], order]
    return sweep_inverse(products)[1][has_constant:]


def _covariance(
    data: BinaryData, unit: Floats, scores: Floats, curvature: Floats, variance: Variance
) -> tuple[Floats, int]:
    """The covariance and its rank. `scores` and `curvature` (n,) are each row's derivatives by the index."""
    # Centred where the information lies, the regressors keep its matrix well conditioned despite outliers.
    mass = data.weights * curvature
    centre = data.regressors @ (mass / (mass.sum() or 1)) * data.has_constant
    design = _design(data.regressors, centre, unit, data.has_constant)
    covariance, estimable = sweep_inverse((design * mass) @ design.T)
    rank = int(np.count_nonzero(estimable))
    if variance.robust:
        covariance, rank = robust_covariance(covariance, (design * scores).T, data.weights, variance)
    unscaling = _unscaling(centre, unit, data.has_constant)
    unscaled: Floats = unscaling @ covariance @ unscaling.T
    return (unscaled + unscaled.T) / 2, rank


class _Likelihood:
    """The design is negated for failures, so that every row contributes ln P(index)."""

    def __init__(self, design: Floats, data: BinaryData, link: Link) -> None:
        self.signs = np.where(data.success, 1.0, -1.0)
        self._design, self._weights, self._link = design * self.signs, data.weights, link
        self._offset = None if data.offset is None else data.offset * self.signs
        # The maximizer asks for derivatives only at the best point yet, so its probabilities are kept.
        self._best_value = -np.inf
        self._best: tuple[Floats, Floats, Floats] | None = None

    def at(self, theta: Floats) -> tuple[Floats, Floats]:
        """Each row's signed index, and the probability of its outcome."""
        if self._best and self._best[0] is theta:
            return self._best[1:]
        index = theta @ self._design
        if self._offset is not None:
            index += self._offset
        return index, probability(self._link, index)

    def value(self, theta: Floats) -> float:
        index, fitted = self.at(theta)
        value = float(np.einsum("n,n", self._weights, np.log(fitted)))
        if value > self._best_value:
            self._best_value, self._best = value, (theta, index, fitted)
        return value

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        slope, curvature = slope_and_curvature(self._link, *self.at(theta))
        design = self._design
        return design @ (self._weights * slope), -((design * (self._weights * curvature)) @ design.T)
