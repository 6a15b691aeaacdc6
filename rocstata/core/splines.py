"""The bases of linear and of restricted cubic splines."""

import numpy as np

from rocstata.core.arrays import Floats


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
    cubes = np.maximum(x - knots[:, None], 0) ** 3
    inner, penultimate, last = knots[:-2, None], knots[-2], knots[-1]
    tails = (cubes[-2] * (last - inner) - cubes[-1] * (penultimate - inner)) / (last - penultimate)
    return np.vstack([x, (cubes[:-2] - tails) / (last - knots[0]) ** 2])
