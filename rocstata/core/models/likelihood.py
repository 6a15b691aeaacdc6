"""Fitting one model by maximum likelihood, with any of Stata's techniques.

Source: Gould, Pitblado and Poi, Maximum Likelihood Estimation with Stata (2010).
"""

from itertools import chain, cycle, repeat
from typing import NamedTuple, Protocol

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.maximizer import Convergence, Iteration, maximize_all
from rocstata.errors import StataError

# The other techniques hand over to Newton near the top, so that they end on the same digits.
_NEAR_THE_TOP = 1e-2


class Model(Protocol):
    def value(self, theta: Floats) -> float:
        """The log likelihood; NaN or −inf where it is undefined."""

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        """The gradient (k,) and the Hessian (k, k)."""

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


def maximize(model: Model, start: Floats, maximization: Maximization) -> Maximum:
    """Maximize the model's likelihood from `start`, keeping every iteration for the log."""
    iterations: list[Iteration] = []
    problem = _OneProblem(model, maximization.techniques)
    with np.errstate(all="ignore"):
        maxima = maximize_all(problem, start[None], maximization.convergence, iterations.append)
    if not iterations:
        raise StataError("initial values not feasible", 1400)
    last = iterations[-1]
    covariance = sweep_inverse(-problem.exact_hessian)[0]
    converged = bool(maxima.converged[0])
    return Maximum(last.theta, last.log_likelihood, last.gradient, covariance, converged, tuple(iterations))


class _OneProblem:
    """A Model as the maximizer wants it, with the Hessian that the technique of the turn would use."""

    def __init__(self, model: Model, techniques: tuple[tuple[str, int], ...]) -> None:
        self._model = model
        self._techniques = chain.from_iterable(repeat(*turn) for turn in cycle(techniques))
        self._last: tuple[Floats, Floats, Floats] | None = None
        self.exact_hessian: Floats = np.empty((0, 0))

    def values(self, theta: Floats, problems: Integers) -> Floats:
        return np.array([self._model.value(theta[0])])

    def derivatives(self, theta: Floats, problems: Integers) -> tuple[Floats, Floats]:
        gradient, self.exact_hessian = self._model.derivatives(theta[0])
        technique = next(self._techniques)
        information = -self.exact_hessian
        if technique != "nr":
            approximate = self._approximate_information(technique, theta[0], gradient)
            if gradient @ sweep_inverse(approximate)[0] @ gradient > _NEAR_THE_TOP:
                information = approximate
        self._last = theta[0].copy(), gradient, information
        return gradient[None], -information[None]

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
