"""Newton–Raphson, step for step as Stata walks it.

Stata stops a little short of the maximum, and its last printed digit shows where, so a general
optimizer will not do. Many problems are walked at once, which is how bootstrap replicates are fitted;
`single_maximizer` is the same walk for logit and probit, which fit one.
The stopping rule is that of the entry on maximize in Stata's Base Reference Manual.
See docs/stata-digits.md#the-maximizers-path.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.bordered import MOST_TAKEN_AS_DENSE, Bordered
from rocstata.core.linear_algebra import DEPENDENCE, sweep_inverse

FIRST_EXTENSION = 1 / 8
MOST_STEP_CHANGES = 50
_FLATTEST_CURVATURE = 1e-8
# A change of less than this share of a log likelihood is lost in rounding.
LAST_BITS = 1e-14


class Likelihoods(Protocol):
    """Log likelihoods with k parameters each. `problems` (m,) says whose rows `theta` (m, k) holds."""

    def values(self, theta: Floats, problems: Integers) -> Floats:
        """The log likelihoods (m,): NaN or −inf where one is undefined."""

    def derivatives(self, theta: Floats, problems: Integers) -> tuple[Floats, Floats]:
        """Gradients (m, k) and Hessians (m, k, k)."""


class Convergence(NamedTuple):
    iterations: int = 300
    coefficient_tolerance: float = 1e-6
    likelihood_tolerance: float = 1e-7
    gradient_tolerance: float = 1e-5
    difficult: bool = False


class Iteration(NamedTuple):
    """One line of the iteration log, for the first problem. `trials` are the (step length, log likelihood) tried."""

    number: int
    theta: Floats
    log_likelihood: float
    gradient: Floats
    hessian: Floats
    concave: bool
    coefficient_change: float
    likelihood_change: float
    scaled_gradient: float
    trials: tuple[tuple[float, float], ...]


class Maxima(NamedTuple):
    theta: Floats
    converged: Mask


def maximize_all(
    likelihoods: Likelihoods,
    start: Floats,
    convergence: Convergence,
    watch: Callable[[Iteration], None] | None = None,
) -> Maxima:
    """Maximize from `start` (problems, k). A problem that is undefined there does not converge."""
    theta = start.copy()
    converged = np.zeros(len(theta), dtype=bool)
    value = likelihoods.values(theta, np.arange(len(theta)))
    active = np.flatnonzero(np.isfinite(value))
    unit = likelihood_unit(value)
    theta_change = value_change = np.full(len(active), np.inf)
    trials: list[tuple[float, float]] = []

    for number in range(convergence.iterations + 1):
        if not len(active):
            break
        gradient, hessian = likelihoods.derivatives(theta[active], active)
        step, concave = newton_steps(gradient, hessian, convergence.difficult)
        scaled_gradient = (gradient * step).sum(axis=1)
        if watch:
            watch(
                Iteration(
                    number,
                    theta=theta[0].copy(),
                    log_likelihood=float(value[0]),
                    gradient=gradient[0],
                    hessian=hessian[0],
                    concave=bool(concave[0]),
                    coefficient_change=float(theta_change[0]),
                    likelihood_change=float(value_change[0]),
                    scaled_gradient=float(scaled_gradient[0]),
                    trials=tuple(trials),
                )
            )

        settled = theta_change < convergence.coefficient_tolerance
        settled |= value_change < convergence.likelihood_tolerance
        # With weights in the billions, a gain as small as the tolerance is lost in the likelihood's last bits.
        resolution = LAST_BITS * np.abs(value[active])
        done = settled & (
            scaled_gradient < np.maximum(convergence.gradient_tolerance * unit[active], resolution)
        )
        converged[active[done]] = True
        # With no move in the last iteration, every later one would be the same.
        going = ~done & (theta_change > 0) & np.isfinite(scaled_gradient)
        active, step = active[going], step[going]
        if number == convergence.iterations:
            break

        old_theta, old_value = theta[active], value[active]
        trials = _walk(likelihoods, theta, value, active, step)
        theta_change = (np.abs(theta[active] - old_theta) / (np.abs(old_theta) + 1)).max(axis=1, initial=0)
        value_change = np.abs(value[active] - old_value) / (np.abs(old_value) + unit[active])
    return Maxima(theta, converged)


def likelihood_unit(at_start: Floats) -> Floats:
    """The unit of log likelihood in the tolerances: Stata's 1, or less if tiny weights would let any step pass."""
    return np.where(at_start == 0, 1, np.minimum(np.abs(at_start), 1))


def newton_steps(gradient: Floats, hessian: Floats, difficult: bool) -> tuple[Floats, Mask]:
    """The Newton step, and whether −H is positive definite. A parameter with no curvature at all stays."""
    is_one_large = len(hessian) == 1 and hessian.shape[-1] > MOST_TAKEN_AS_DENSE
    if is_one_large and (found := _bordered_step(gradient[0], hessian[0], difficult)):
        return found[0][None], np.array([found[1]])
    inverse, kept = sweep_inverse(-hessian)
    concave = np.all(kept | ~hessian.any(axis=2), axis=1)
    step = (inverse * gradient[:, None, :]).sum(axis=2)
    finite = np.isfinite(hessian).all(axis=(1, 2))
    step[~finite] = np.nan
    for problem in np.flatnonzero(~concave & finite):
        step[problem] = _safe_ascent(gradient[problem], hessian[problem], difficult)
    return step, concave


def _bordered_step(gradient: Floats, hessian: Floats, difficult: bool) -> tuple[Floats, bool] | None:
    """The same step in linear time, or None if the Hessian has another shape or is all but flat along an axis."""
    if not Bordered.fits(hessian):
        return None
    matrix = Bordered(hessian)
    try:
        if matrix.eigenvalues_below(-DEPENDENCE) == len(gradient):
            return -matrix.solve(gradient / matrix.scale) / matrix.scale, True
        flat = matrix.eigenvalues_below(_FLATTEST_CURVATURE) - matrix.eigenvalues_below(-_FLATTEST_CURVATURE)
        if flat or difficult:
            return None
        return matrix.solve_absolute(gradient / matrix.scale) / matrix.scale, False
    except np.linalg.LinAlgError:
        return None


def _safe_ascent(gradient: Floats, hessian: Floats, difficult: bool) -> Floats:
    """An uphill step where the likelihood is not concave. Stata's own direction there is not published.

    `difficult` takes steepest ascent along the axes on which the surface is convex.
    """
    scale = np.sqrt(np.abs(np.diag(hessian)))
    scale[scale == 0] = 1
    curvatures, axes = np.linalg.eigh(-hessian / scale[:, None] / scale)
    curvatures = (
        np.where(curvatures > _FLATTEST_CURVATURE, curvatures, 1) if difficult else np.abs(curvatures)
    )
    step: Floats = axes @ (axes.T @ (gradient / scale) / np.maximum(curvatures, _FLATTEST_CURVATURE)) / scale
    return step


def _walk(
    likelihoods: Likelihoods, theta: Floats, value: Floats, active: Integers, step: Floats
) -> list[tuple[float, float]]:
    """Move the active problems along their steps, in place.

    If the whole step helps, add an eighth of it, a quarter, a half and so on while that helps too.
    If not, halve it until it does.
    """
    trials: list[tuple[float, float]] = []

    def take_if_better(among: Integers, length: float) -> Mask:
        problems = active[among]
        trial = theta[problems] + length * step[among]
        trial_value = likelihoods.values(trial, problems)
        better = (trial_value > value[problems]) & np.isfinite(trial_value)
        theta[problems[better]], value[problems[better]] = trial[better], trial_value[better]
        trials.append((length, float(trial_value[0])))
        return better

    if not len(active):
        return trials
    everyone = np.arange(len(active))
    rose = take_if_better(everyone, 1.0)
    extending, halving = everyone[rose], everyone[~rose]
    for doublings in range(MOST_STEP_CHANGES):
        if len(extending):
            extending = extending[take_if_better(extending, FIRST_EXTENSION * 2**doublings)]
        if len(halving):
            halving = halving[~take_if_better(halving, 0.5 ** (doublings + 1))]
    return trials
