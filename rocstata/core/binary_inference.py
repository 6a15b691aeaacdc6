"""What is reported about one fitted logit or probit model, beyond its coefficients.

Shapes: k regressors, n records. The constant comes last.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.binary_regression import Link, probability, slope_and_curvature
from rocstata.core.linear_algebra import sandwich, sweep_inverse

_CERTAIN = 1 - 1e-8


class Outcomes(NamedTuple):
    """regressors (k, n), success (n,) and frequency weights (n,)."""

    regressors: Floats
    success: Mask
    weights: Floats

    def only(self, rows: Mask) -> "Outcomes":
        return Outcomes(self.regressors[:, rows], self.success[rows], self.weights[rows])


class Separation(NamedTuple):
    """A regressor that decides the outcome wherever it is not at `boundary`.

    `outcome` is what it predicts if it has only one other value, and else None.
    """

    regressor: int
    boundary: float
    success_above: bool
    outcome: bool | None
    row_count: int


def covariance_of(
    data: Outcomes, link: Link, coefficients: Floats, kept: Mask, robust: bool, cluster: Integers | None
) -> Floats:
    """(k + 1, k + 1), with zeros for the regressors that are not `kept`."""
    signs = np.where(data.success, 1.0, -1.0)
    index = signs * (coefficients[:-1] @ data.regressors + coefficients[-1])
    slope, curvature = slope_and_curvature(link, index, probability(link, index))

    # Standardized regressors keep the information matrix well conditioned.
    centre = np.where(kept, data.regressors.mean(axis=1), 0)
    centred = data.regressors - centre[:, None]
    unit = np.where(kept, np.abs(centred).max(axis=1, initial=0), np.inf)
    design = np.vstack([centred / unit[:, None], np.ones(len(signs))])
    covariance = sweep_inverse((design * (data.weights * curvature)) @ design.T)[0]
    if cluster is not None:
        covariance = sandwich(covariance, (design * (signs * slope * data.weights)).T, cluster)
    elif robust:
        influence, size = covariance @ (design * (slope * np.sqrt(data.weights))), data.weights.sum()
        covariance = influence @ influence.T * (size / (size - 1))

    unscaling = np.diag(np.append(1 / unit, 1.0))
    unscaling[-1, :-1] = -centre / unit
    unscaled: Floats = unscaling @ covariance @ unscaling.T
    return (unscaled + unscaled.T) / 2


def determined_counts(data: Outcomes, link: Link, coefficients: Floats) -> tuple[int, int]:
    """How many failures, and how many successes, the model predicts with all but certainty."""
    index = coefficients[:-1] @ data.regressors + coefficients[-1]
    certain = probability(link, np.where(data.success, index, -index)) > _CERTAIN
    return int((certain & ~data.success).sum()), int((certain & data.success).sum())


def separations(data: Outcomes, separates: Mask) -> list[Separation]:
    """How each regressor that `separates` (k,) does so, in the order in which rows were set aside."""
    found: list[Separation] = []
    waiting = np.flatnonzero(separates).tolist()
    while separation := next(
        filter(None, (_separation(data, each, touching=True) for each in waiting)), None
    ):
        found.append(separation)
        waiting.remove(separation.regressor)
        data = data.only(data.regressors[separation.regressor] == separation.boundary)
    return found


def complete_separation(data: Outcomes) -> Separation | None:
    """The first regressor whose values among the successes and among the failures do not even touch."""
    candidates = (_separation(data, each, touching=False) for each in range(len(data.regressors)))
    return next(filter(None, candidates), None)


def _separation(data: Outcomes, regressor: int, touching: bool) -> Separation | None:
    values = data.regressors[regressor]
    for success_above in (True, False):
        low, high = values[data.success != success_above], values[data.success == success_above]
        if len(low) and len(high) and (low.max() == high.min() if touching else low.max() < high.min()):
            away = values != low.max()
            outcome = bool(data.success[away][0]) if len(np.unique(values[away])) == 1 else None
            return Separation(regressor, float(low.max()), success_above, outcome, int(away.sum()))
    return None
