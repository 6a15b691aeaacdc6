"""Summaries of a binormal curve."""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import normal_cdf, normal_density


class Indices(NamedTuple):
    """The area, delta(m), d(e) and d(a), and their derivatives (4, 2) by intercept and slope."""

    values: Floats
    jacobian: Floats


def binormal_indices(theta: Floats) -> Indices:
    a, b = theta[:2]
    r = math.hypot(1, b)
    by_distance = np.array([1 / r, -a * b / r**3])
    with np.errstate(all="ignore"):
        values = [normal_cdf(a / r), a / b, 2 * a / (1 + b), math.sqrt(2) * a / r]
        jacobian = [
            normal_density(a / r) * by_distance,
            [1 / b, -a / b**2],
            [2 / (1 + b), -2 * a / (1 + b) ** 2],
            math.sqrt(2) * by_distance,
        ]
    return Indices(np.array(values), np.array(jacobian))
