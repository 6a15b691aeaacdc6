"""Maximizing one log likelihood by Newton–Raphson, step for step as Stata does.

Stata stops a little short of the maximum, and its last printed digit shows where, so a general optimizer will not do.
The stopping rule is that of the entry on maximize in Stata's Base Reference Manual.
See docs/explanation/stata-digits.md#the-maximizers-path.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.models.newton_step import newton_step
from rocstata.errors import StataError

Figure = TypeVar("Figure", Floats, float)

FIRST_EXTENSION = 1 / 8
MOST_STEP_CHANGES = 50
# A change of less than this share of a log likelihood is lost in rounding.
LAST_BITS = 1e-14
# Where the likelihood is not concave, a step aims at a gain between these shares of it.
_LEAST_AIM, _GREATEST_AIM = 1e-8, 0.01


class Likelihood(Protocol):
    """A log likelihood as a function of its parameters `theta` (k,)."""

    def value(self, theta: Floats) -> float:
        """The log likelihood; NaN or −inf where it is undefined."""

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        """The gradient (k,) and the Hessian (k, k)."""


class Convergence(NamedTuple):
    """When to stop: Stata's iterate(), tolerance(), ltolerance() and nrtolerance(), and its option `difficult`."""

    iterations: int = 300
    coefficient_tolerance: float = 1e-6
    likelihood_tolerance: float = 1e-7
    gradient_tolerance: float = 1e-5
    difficult: bool = False


class Iteration(NamedTuple):
    """One line of the iteration log. `trials` are the (step length, log likelihood) tried on the way to it."""

    number: int
    theta: Floats
    log_likelihood: float
    gradient: Floats
    hessian: Floats
    concave: bool = True
    coefficient_change: float = math.inf
    likelihood_change: float = math.inf
    scaled_gradient: float = math.inf
    trials: tuple[tuple[float, float], ...] = ()


class Walk(NamedTuple):
    """The iterations of a maximization, and whether it converged. The last iteration holds the estimate."""

    iterations: tuple[Iteration, ...]
    converged: bool

    @property
    def last(self) -> Iteration:
        return self.iterations[-1]


def maximize(
    likelihood: Likelihood,
    start: Floats,
    convergence: Convergence,
    adapt: Callable[[Floats], None] | None = None,
) -> Walk:
    """Maximize the likelihood from `start`. Raises StataError if it is undefined there.

    `adapt` is given the parameters before each iteration, for a likelihood that is an approximation around them.
    """
    iterations: list[Iteration] = []
    theta, value, unit = start, math.nan, 1.0
    theta_change = value_change = math.inf
    trials: list[tuple[float, float]] = []
    with np.errstate(all="ignore"):
        for number in range(convergence.iterations + 1):
            if adapt:
                adapt(theta)
            if adapt or not iterations:
                value = likelihood.value(theta)
            if iterations:
                before = iterations[-1]
                theta_change = float(
                    (np.abs(theta - before.theta) / (np.abs(before.theta) + 1)).max(initial=0)
                )
                value_change = abs(value - before.log_likelihood) / (abs(before.log_likelihood) + unit)
            elif math.isfinite(value):
                unit = float(likelihood_unit(value))
            else:
                raise StataError("initial values not feasible", 1400)

            gradient, hessian = likelihood.derivatives(theta)
            step = newton_step(gradient, hessian, convergence.difficult)
            progress = theta_change, value_change, step.gain
            iterations.append(
                Iteration(number, theta, value, gradient, hessian, step.concave, *progress, tuple(trials))
            )
            if has_converged(*progress, value, unit, convergence):
                return Walk(tuple(iterations), True)
            # With no move in the last iteration, every later one would be the same.
            if number == convergence.iterations or not (
                theta_change > 0 and math.isfinite(step.gain + value)
            ):
                break

            move, extension = step.direction, FIRST_EXTENSION
            if step.damped:
                aim = _GREATEST_AIM if number < 2 else min(max(value_change / 10, _LEAST_AIM), _GREATEST_AIM)
                move, extension = move * (aim * abs(value) / (gradient @ move)), 1.0
            theta, value, trials = _search(likelihood, theta, value, move, extension)
    return Walk(tuple(iterations), False)


def likelihood_unit(at_start: Floats | float) -> Floats:
    """The unit of log likelihood in which the tolerances are measured.

    It is 1, as in Stata, unless the starting log likelihood is smaller. With tiny weights, any step would otherwise
    pass for convergence.
    """
    return np.where(at_start == 0, 1, np.minimum(np.abs(at_start), 1))


def has_converged(
    theta_change: Figure, value_change: Figure, gain: Figure, value: Figure, unit: Figure, rules: Convergence
) -> Mask | bool:
    """Stata's stopping rule, for one likelihood or for an array of them."""
    settled = (theta_change < rules.coefficient_tolerance) | (value_change < rules.likelihood_tolerance)
    # With weights in the billions, a gain as small as the tolerance is lost in the likelihood's last bits.
    return settled & ((gain < rules.gradient_tolerance * unit) | (gain < LAST_BITS * abs(value)))


def _search(
    likelihood: Likelihood, theta: Floats, value: float, move: Floats, extension: float
) -> tuple[Floats, float, list[tuple[float, float]]]:
    """Move along a step, and return the new point, its log likelihood, and the lengths that were tried.

    If the whole step helps, add `extension` times the step, then twice that, and so on while that helps too.
    If it does not, halve it until it does.
    """
    trials: list[tuple[float, float]] = []

    def take_if_better(length: float) -> bool:
        nonlocal theta, value
        trial = theta + length * move
        trials.append((length, trial_value := likelihood.value(trial)))
        if is_better := value < trial_value < math.inf:
            theta, value = trial, trial_value
        return is_better

    if take_if_better(1.0):
        for doublings in range(MOST_STEP_CHANGES):
            if not take_if_better(extension * 2**doublings):
                break
    else:
        for halvings in range(1, MOST_STEP_CHANGES + 1):
            if np.array_equal(theta + 0.5**halvings * move, theta) or take_if_better(0.5**halvings):
                break
    return theta, value, trials
