"""Stata's option technique(), which steps by an approximation to the Hessian. The ROC models offer it.

Source: Gould, Pitblado and Poi, Maximum Likelihood Estimation with Stata (2010).
"""

from itertools import chain, cycle, repeat
from typing import NamedTuple, Protocol

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.maximizer import Convergence, Iteration, Likelihood, maximize

# The other techniques hand over to Newton near the top, so that they end on the same digits.
_NEAR_THE_TOP = 1e-2


class ScoredLikelihood(Likelihood, Protocol):
    """A likelihood that is a sum over observations, each of which has a score."""

    def outer_product(self, theta: Floats) -> Floats:
        """The weighted sum, over observations, of score times score (k, k)."""


class Maximization(NamedTuple):
    """How to maximize: when to stop, and which of nr, bhhh, dfp and bfgs to use for how many iterations in turn."""

    convergence: Convergence = Convergence()
    techniques: tuple[tuple[str, int], ...] = (("nr", 1),)


class Maximum(NamedTuple):
    """Where a maximization ended. `covariance` is the inverse of the negative Hessian there."""

    theta: Floats
    log_likelihood: float
    gradient: Floats
    covariance: Floats
    converged: bool
    iterations: tuple[Iteration, ...]


def maximize_by_technique(model: ScoredLikelihood, start: Floats, maximization: Maximization) -> Maximum:
    """Maximize the likelihood from `start`, keeping every iteration for the log."""
    approximated = _Approximated(model, maximization.techniques)
    walk = maximize(approximated, start, maximization.convergence)
    last, covariance = walk.last, sweep_inverse(-approximated.exact_hessian)[0]
    return Maximum(
        last.theta, last.log_likelihood, last.gradient, covariance, walk.converged, walk.iterations
    )


class _Approximated:
    """A likelihood that gives, at each iteration, the Hessian of the technique whose turn it is."""

    def __init__(self, model: ScoredLikelihood, techniques: tuple[tuple[str, int], ...]) -> None:
        self._model = model
        self._techniques = chain.from_iterable(repeat(*turn) for turn in cycle(techniques))
        self._last: tuple[Floats, Floats, Floats] | None = None
        self.exact_hessian: Floats = np.empty((0, 0))

    def value(self, theta: Floats) -> float:
        return self._model.value(theta)

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        gradient, self.exact_hessian = self._model.derivatives(theta)
        technique = next(self._techniques)
        information = -self.exact_hessian
        if technique != "nr":
            approximate = self._approximate_information(technique, theta, gradient)
            if gradient @ sweep_inverse(approximate)[0] @ gradient > _NEAR_THE_TOP:
                information = approximate
        self._last = theta, gradient, information
        return gradient, -information

    def _approximate_information(self, technique: str, theta: Floats, gradient: Floats) -> Floats:
        if technique == "bhhh" or self._last is None:
            return self._model.outer_product(theta)
        old_theta, old_gradient, information = self._last
        move, drop = theta - old_theta, old_gradient - gradient
        curvature = float(move @ drop)
        if not curvature > 0:
            return self._model.outer_product(theta)
        if technique == "bfgs":
            expected = information @ move
            information = information - np.outer(expected, expected) / float(move @ expected)
        else:
            projection = np.eye(len(theta)) - np.outer(drop, move) / curvature
            information = projection @ information @ projection.T
        return information + np.outer(drop, drop) / curvature
