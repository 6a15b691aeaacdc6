"""Maximizing many concave log likelihoods at once, which is how the replicates of a bootstrap are fitted.

Each takes the path that `maximizer` would give it alone, and a test holds the two to that.
"""

from typing import NamedTuple, Protocol

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.maximizer import (
    FIRST_EXTENSION,
    MOST_STEP_CHANGES,
    Convergence,
    has_converged,
    likelihood_unit,
)
from rocstata.core.models.newton_step import newton_step


class Likelihoods(Protocol):
    """Many log likelihoods, each with k parameters. Row i of `theta` (m, k) belongs to likelihood `problems[i]`."""

    def values(self, theta: Floats, problems: Integers) -> Floats:
        """The log likelihoods (m,): NaN or −inf where one is undefined."""

    def derivatives(self, theta: Floats, problems: Integers) -> tuple[Floats, Floats]:
        """Gradients (m, k) and Hessians (m, k, k)."""


class Maxima(NamedTuple):
    """Where each walk ended (problems, k), and whether it converged (problems,)."""

    theta: Floats
    converged: Mask


def maximize_all(likelihoods: Likelihoods, start: Floats, convergence: Convergence) -> Maxima:
    """Maximize from `start` (problems, k). A problem that is undefined there does not converge."""
    theta = start.copy()
    converged = np.zeros(len(theta), dtype=bool)
    value = likelihoods.values(theta, np.arange(len(theta)))
    active = np.flatnonzero(np.isfinite(value))
    unit = likelihood_unit(value)
    theta_change = value_change = np.full(len(active), np.inf)

    for number in range(convergence.iterations + 1):
        if not len(active):
            break
        gradient, hessian = likelihoods.derivatives(theta[active], active)
        step = _steps(gradient, hessian)
        gain = (gradient * step).sum(axis=1)
        done = has_converged(theta_change, value_change, gain, value[active], unit[active], convergence)
        converged[active[done]] = True
        going = ~done & (theta_change > 0) & np.isfinite(gain)
        active, step = active[going], step[going]
        if number == convergence.iterations or not len(active):
            break

        old_theta, old_value = theta[active], value[active]
        _search(likelihoods, theta, value, active, step)
        theta_change = (np.abs(theta[active] - old_theta) / (np.abs(old_theta) + 1)).max(axis=1, initial=0)
        value_change = np.abs(value[active] - old_value) / (np.abs(old_value) + unit[active])
    return Maxima(theta, converged)


def _steps(gradient: Floats, hessian: Floats) -> Floats:
    """Newton's steps (m, k). The few problems whose Hessian cannot be inverted are taken one at a time."""
    inverse, kept = sweep_inverse(-hessian)
    steps: Floats = (inverse * gradient[:, None, :]).sum(axis=2)
    for problem in np.flatnonzero((~kept & hessian.any(axis=2)).any(axis=1)):
        steps[problem] = newton_step(gradient[problem], hessian[problem]).direction
    return steps


def _search(likelihoods: Likelihoods, theta: Floats, value: Floats, active: Integers, step: Floats) -> None:
    """Move the active problems along their steps, in place, lengthening or halving each as `maximizer` does."""

    def take_if_better(among: Integers, length: float) -> Mask:
        problems = active[among]
        trial = theta[problems] + length * step[among]
        trial_value = likelihoods.values(trial, problems)
        better = (trial_value > value[problems]) & np.isfinite(trial_value)
        theta[problems[better]], value[problems[better]] = trial[better], trial_value[better]
        return better

    everyone = np.arange(len(active))
    rose = take_if_better(everyone, 1.0)
    extending, halving = everyone[rose], everyone[~rose]
    for doublings in range(MOST_STEP_CHANGES):
        if len(extending):
            extending = extending[take_if_better(extending, FIRST_EXTENSION * 2**doublings)]
        if len(halving):
            halving = halving[~take_if_better(halving, 0.5 ** (doublings + 1))]
