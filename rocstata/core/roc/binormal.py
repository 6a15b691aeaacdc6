"""Statistics of the binormal curve ROC(f) = Φ(A + B·Φ⁻¹(f)), with their derivatives in A and B.

A and B are arrays that broadcast against each other and against the rate t. Source: Pepe (2003).
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import normal_cdf, normal_cdfs, normal_density, normal_quantiles


class Differentiated(NamedTuple):
    """A statistic of the curve, with its derivatives with respect to the intercept and the slope."""

    value: Floats
    by_intercept: Floats
    by_slope: Floats


def area(intercept: Floats, slope: Floats) -> Differentiated:
    """The area under the curve, Φ(A/√(1 + B²))."""
    spread = np.sqrt(1 + slope * slope)
    index = intercept / spread
    density = normal_density(index)
    return Differentiated(normal_cdfs(index), density / spread, -density * index * slope / (spread * spread))


def roc(intercept: Floats, slope: Floats, rate: Floats) -> Differentiated:
    """The true-positive rate at a false-positive rate. At 0 or 1 the curve is in its corner, whatever A and B are."""
    inside = (rate > 0) & (rate < 1)
    quantile = normal_quantiles(np.where(inside, rate, 0.5))
    index = intercept + slope * quantile
    density = normal_density(index) * inside
    return Differentiated(np.where(inside, normal_cdfs(index), rate + 0 * index), density, density * quantile)


def inverse_roc(intercept: Floats, slope: Floats, rate: Floats) -> Differentiated:
    """The false-positive rate at which the curve reaches a true-positive rate."""
    index = (normal_quantiles(rate) - intercept) / slope
    density = normal_density(index)
    return Differentiated(normal_cdfs(index), -density / slope, -density * index / slope)


def partial_area(intercept: Floats, slope: Floats, limit: Floats, points: int) -> Differentiated:
    """The area up to a false-positive rate, by the trapezoid rule on equally spaced points.

    Stata is described as doing so, but no output confirms it.
    """
    width = limit / (points - 1)
    totals = np.zeros((3, *np.broadcast_shapes(intercept.shape, slope.shape, limit.shape)))
    for point in range(1, points):
        heights = roc(intercept, slope, np.minimum(point * width, 1))
        totals += np.array(heights) * (0.5 if point == points - 1 else 1)
    return Differentiated(*(totals * width))


class Indices(NamedTuple):
    """The area, delta(m), d(e) and d(a), and their derivatives (4, 2) by intercept and slope."""

    values: Floats
    jacobian: Floats


def binormal_indices(theta: Floats) -> Indices:
    """The four indices that rocfit reports, from parameters that start with the intercept and the slope."""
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
