"""Plain Newton steps for a concave index model, by which the replicates of a validation are fitted.

Stata's walk tries several lengths of every step, and its iterations are printed. A replicate has no log to match, and
plain steps from a good start reach the same maximum in a fifth of the time.
Shapes: p coefficients, n rows.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats


class IndexMaximum(NamedTuple):
    """The coefficients at the maximum (p,), their index (n,), and the information (p, p) one negligible step before."""

    theta: Floats
    linear_index: Floats
    information: Floats


def plain_newton(
    matrix: Floats,
    offset: Floats | float,
    derivatives: Callable[[Floats], tuple[Floats, Floats]],
    index: Floats,
    most_steps: int,
    negligible_move: float,
) -> IndexMaximum | None:
    """Maximize over the coefficients of `matrix` (p, n), starting from any `index` (n,). None if that fails.

    `derivatives` gives each row's weighted first derivative by its index, and minus the second.
    A step that would move some index by more than 1 is cut to the logarithm of that, which in a logit can never lose
    ground (Bach 2010, Electronic Journal of Statistics 4: 384–414). So the likelihood itself is not needed.
    """
    for _ in range(most_steps):
        slope, mass = derivatives(index)
        information = (matrix * mass) @ matrix.T
        # The step is a weighted regression, since the start need not be a combination of these regressors.
        try:
            theta = np.linalg.solve(information, matrix @ (mass * (index - offset) + slope))
        except np.linalg.LinAlgError:
            return None
        reached = theta @ matrix + offset
        farthest = float(np.abs(reached - index).max())
        if farthest < negligible_move:
            return IndexMaximum(np.asarray(theta, np.float64), reached, information)
        if not math.isfinite(farthest):
            return None
        index = reached if farthest < 1 else index + (reached - index) * (math.log1p(farthest) / farthest)
    return None
