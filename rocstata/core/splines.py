"""The bases of linear and of restricted cubic splines."""

from fractions import Fraction

import numpy as np

from rocstata.core.arrays import Floats, through_float32
from rocstata.core.summaries.quantiles import interpolated_quantiles, share_of

# By the number of knots.
HARRELL_PERCENTILES = {
    3: (10, 50, 90),
    4: (5, 35, 65, 95),
    5: (5, 27.5, 50, 72.5, 95),
    6: (5, 23, 41, 59, 77, 95),
    7: (2.5, 18.33, 34.17, 50, 65.83, 81.67, 97.5),
}


def linear_basis(x: Floats, knots: Floats, *, marginal: bool) -> Floats:
    """The terms (knots + 1, rows) of a linear spline with ascending knots.

    A term's coefficient is the slope on its interval or, if `marginal`, the change of slope at its knot.
    """
    beyond = np.maximum(x, knots[:, None]) - knots[:, None]
    if marginal:
        return np.vstack([x, beyond])
    lengths = np.append(np.diff(knots), np.inf)
    return np.vstack([np.minimum(x, knots[0]), np.minimum(beyond, lengths[:, None])])


def restricted_cubic_basis(x: Floats, knots: Floats) -> Floats:
    """The terms (knots - 1, rows): x itself, and cubic terms that are linear beyond the outer knots.

    The terms are divided by the squared distance between those knots, as in Harrell's Regression Modeling Strategies.
    """
    cubes = np.maximum(through_float32(x - knots[:, None]), 0) ** 3  # Stata keeps each difference in a float
    inner, penultimate, last = knots[:-2, None], knots[-2], knots[-1]
    tails = (cubes[-2] * (last - inner) - cubes[-1] * (penultimate - inner)) / (last - penultimate)
    return np.vstack([x, (cubes[:-2] - tails) / (last - knots[0]) ** 2])


def harrell_knots(x: Floats, count: int, total: int) -> Floats:
    """The knots of a restricted cubic spline, at Harrell's percentiles of x.

    Stata moves the outer ones in, as far as the fifth value from each end would lie among `total` values.
    """
    shares = [share_of(percent) for percent in HARRELL_PERCENTILES[count]]
    shares[0] = max(shares[0], Fraction(5, total + 1))
    shares[-1] = min(shares[-1], Fraction(total - 4, total + 1))
    return interpolated_quantiles(x, shares)
