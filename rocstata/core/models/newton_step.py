"""The direction of the maximizer's next step: Newton's, or a safer one where the likelihood is not concave.

Source: Gould, Pitblado and Poi, Maximum Likelihood Estimation with Stata (2010); Marquardt (1963).
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.bordered import MOST_TAKEN_AS_DENSE, Bordered
from rocstata.core.linear_algebra import DEPENDENCE, sweep_inverse

_FLATTEST_CURVATURE = 1e-8
# The multiples of its diagonal that Stata adds to −H, one after another, until that is positive definite.
_DAMPINGS = 1.1 * 2.0 ** np.arange(30)


class NewtonStep(NamedTuple):
    """A step uphill. `gain` is the gradient times the step, which the stopping rule tests.

    A `damped` step has a good direction but no natural length, so the maximizer chooses one.
    """

    direction: Floats
    gain: float
    concave: bool = True
    damped: bool = False


def newton_step(gradient: Floats, hessian: Floats, difficult: bool = False) -> NewtonStep:
    """The step from a point with this gradient (k,) and Hessian (k, k). It is NaN if they are not finite."""
    if not np.isfinite(hessian).all():
        return NewtonStep(gradient * math.nan, math.nan, concave=False)
    if (direction := _solved(-hessian, gradient)) is not None:
        return NewtonStep(direction, float(gradient @ direction))

    scale = np.sqrt(np.abs(np.diag(hessian)))
    scale[scale == 0] = 1
    curvatures, axes = np.linalg.eigh(-hessian / scale[:, None] / scale)
    # A likelihood that is merely flat, as when regressors together separate an outcome, needs no damping.
    is_convex_somewhere = curvatures[0] < -_FLATTEST_CURVATURE
    # `difficult` takes steepest ascent along the axes on which the surface is not concave.
    curvatures = (
        np.where(curvatures > _FLATTEST_CURVATURE, curvatures, 1) if difficult else np.abs(curvatures)
    )
    direction = axes @ (axes.T @ (gradient / scale) / np.maximum(curvatures, _FLATTEST_CURVATURE)) / scale
    gain = float(gradient @ direction)
    if is_convex_somewhere and not difficult and (damped := _marquardt(-hessian, gradient)) is not None:
        return NewtonStep(damped, gain, concave=False, damped=True)
    return NewtonStep(direction, gain, concave=False)


def _marquardt(information: Floats, gradient: Floats) -> Floats | None:
    """Marquardt's step: add multiples of the diagonal until the matrix is positive definite. None if it never is."""
    for damping in _DAMPINGS:
        information = information + np.diag(damping * np.abs(np.diag(information)))
        if (direction := _solved(information, gradient)) is not None:
            return direction
    return None


def _solved(information: Floats, gradient: Floats) -> Floats | None:
    """Newton's step, or None unless the matrix is positive definite. A parameter with no curvature does not move."""
    if len(gradient) > MOST_TAKEN_AS_DENSE and Bordered.fits(information):
        matrix = Bordered(information)
        with suppress(np.linalg.LinAlgError):
            return None if matrix.eigenvalues_below(DEPENDENCE) else matrix.solve(gradient)
    inverse, kept = sweep_inverse(information)
    return (inverse * gradient).sum(axis=1) if all(kept) or not information[~kept].any() else None
