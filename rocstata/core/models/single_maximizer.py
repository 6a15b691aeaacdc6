"""The walk of `maximizer` for one problem, without the cost of keeping track of many.

A loop in a do-file fits thousands of small models one at a time, and there that cost is most of the time.
The arithmetic must stay the same to the bit: rounding decides whether the last step is taken, which can show in print.
A test holds the two walks to the same bits.
"""

import math
from collections.abc import Callable

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import small_inverse
from rocstata.core.models.maximizer import (
    FIRST_EXTENSION,
    LAST_BITS,
    MOST_STEP_CHANGES,
    Convergence,
    Iteration,
    newton_steps,
)


def maximize_one(
    log_likelihood: Callable[[Floats], float],
    derivatives: Callable[[Floats], tuple[Floats, Floats]],
    start: Floats,
    convergence: Convergence,
) -> tuple[list[Iteration], bool]:
    """The iterations from `start` (k,), the last of which is the estimate, and whether they converged.

    `derivatives` gives the gradient (k,) and the Hessian (k, k).
    """
    theta, value = start, log_likelihood(start)
    unit = min(abs(value), 1.0) or 1.0  # as `likelihood_unit`
    theta_change = value_change = math.inf
    iterations: list[Iteration] = []
    while True:
        gradient, hessian = derivatives(theta)
        step, concave = _step(gradient, hessian, convergence.difficult)
        gain, number = float(gradient @ step), len(iterations)
        iterations.append(
            Iteration(number, theta, value, gradient, hessian, concave, theta_change, value_change, gain, ())
        )
        settled = theta_change < convergence.coefficient_tolerance
        settled |= value_change < convergence.likelihood_tolerance
        if settled and gain < max(convergence.gradient_tolerance * unit, LAST_BITS * abs(value)):
            return iterations, True
        if number == convergence.iterations or not (theta_change > 0 and math.isfinite(gain + value)):
            return iterations, False
        moved, new_value = _walk(log_likelihood, theta, value, step)
        pairs = zip(moved.tolist(), theta.tolist(), strict=True)
        theta_change = max((abs(new - old) / (abs(old) + 1) for new, old in pairs), default=0.0)
        value_change = abs(new_value - value) / (abs(value) + unit)
        theta, value = moved, new_value


def _step(gradient: Floats, hessian: Floats, difficult: bool) -> tuple[Floats, bool]:
    if (inverse := small_inverse(-hessian)) is not None:
        return (inverse * gradient).sum(axis=1), True
    steps, concave = newton_steps(gradient[None], hessian[None], difficult)
    return steps[0], bool(concave[0])


def _walk(
    log_likelihood: Callable[[Floats], float], theta: Floats, value: float, step: Floats
) -> tuple[Floats, float]:
    """Take the step and lengthen it while that helps, or else halve it until it does."""
    best = theta + step
    if value < (best_value := log_likelihood(best)) < math.inf:
        for doublings in range(MOST_STEP_CHANGES):
            trial = best + FIRST_EXTENSION * 2**doublings * step
            if not best_value < (trial_value := log_likelihood(trial)) < math.inf:
                break
            best, best_value = trial, trial_value
        return best, best_value
    for halvings in range(1, MOST_STEP_CHANGES + 1):
        trial = theta + 0.5**halvings * step
        if trial.tolist() == theta.tolist():
            break
        if value < (trial_value := log_likelihood(trial)) < math.inf:
            return trial, trial_value
    return theta, value
