"""Maximizing Cox's partial likelihood as `stcox` does, which differs from how Stata fits its other models.

It takes plain Newton steps from zero and never lengthens one. It prints iterations until the scaled gradient
g′(−H)⁻¹g is below 1e-8, and then refines the estimates without printing further steps.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.maximizer import MOST_STEP_CHANGES, Iteration, Walk
from rocstata.core.survival.cox import CoxLikelihood, CoxPoint
from rocstata.errors import StataError

_PRINTED_UNTIL = 1e-8
# Near a maximum each step is about the square of the last. Towards an infinite coefficient they stay as long.
_STILL_MOVING, _BEYOND_ROUNDING = 0.5, 1e-4


class CoxFit(NamedTuple):
    """A fitted Cox model.

    `walk` has the printed iterations, the first at zero. The other fields are of the refined estimates.

    A coefficient that is not `estimable` is 0, with variance 0. One that is `infinite` has no maximum to find.
    """

    coefficients: Floats
    covariance: Floats
    log_likelihood: float
    walk: Walk
    estimable: Mask
    infinite: Mask


def fit_cox(likelihood: CoxLikelihood, most_iterations: int = 300) -> CoxFit:
    coefficients = np.zeros(likelihood.size)
    point = likelihood.at(coefficients)
    if not np.isfinite(point.log_likelihood):
        raise StataError("initial values not feasible", 1400, "the offset's values lie too far apart")
    estimable = likelihood.estimable(point.information)

    def inverse(point: CoxPoint) -> Floats:
        return sweep_inverse(point.information * np.outer(estimable, estimable))[0]

    iterations: list[Iteration] = []
    for number in range(most_iterations + 1):
        iterations.append(
            Iteration(number, coefficients, point.log_likelihood, point.gradient, -point.information)
        )
        step = inverse(point) @ point.gradient
        converged = bool(point.gradient @ step < _PRINTED_UNTIL)
        if converged or number < most_iterations:
            coefficients, point = _climbed(likelihood, coefficients, point, step)
        if converged:
            break
    last_step = inverse(point) @ point.gradient * converged
    still_moving = np.abs(last_step) > _STILL_MOVING * np.abs(step)
    infinite = still_moving & (np.abs(last_step) * likelihood.spreads > _BEYOND_ROUNDING)
    walk = Walk(tuple(iterations), converged)
    return CoxFit(coefficients + last_step, inverse(point), point.log_likelihood, walk, estimable, infinite)


def _climbed(
    likelihood: CoxLikelihood, coefficients: Floats, point: CoxPoint, step: Floats
) -> tuple[Floats, CoxPoint]:
    """Take the step, halving it for as long as it lowers the likelihood by more than rounding could."""
    least = point.log_likelihood - 1e-12 * (1 + abs(point.log_likelihood))
    for _ in range(MOST_STEP_CHANGES):
        reached = likelihood.at(coefficients + step)
        if least <= reached.log_likelihood < np.inf and np.isfinite(reached.information).all():
            return coefficients + step, reached
        step = step / 2
    return coefficients, point
