"""Weighted covariances and Pearson's correlations, by the formulas of Stata's `correlate` and `pwcorr`."""

from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import two_sided_p
from rocstata.core.summaries.descriptives import describe


def covariances(columns: Floats, means: Sequence[float], weights: Floats, count: float) -> Floats:
    """The covariance matrix of (rows, variables), with divisor `count` − 1. No value may be missing."""
    centred = columns - means
    matrix: Floats = (
        (centred.T * weights) @ centred / weights.sum() * np.float64(count) / np.float64(count - 1)
    )
    return matrix


def pairwise_correlations(
    columns: Sequence[Floats], weights: Floats, analytic: bool
) -> tuple[Floats, Floats, Floats]:
    """Square arrays of the correlations, their numbers of rows, and their p-values by the t test.

    Each pair of columns is taken on the rows in which neither is NaN.
    """
    table = np.full((3, len(columns), len(columns)), np.nan)
    present = [~np.isnan(column) for column in columns]
    for one, other in combinations_with_replacement(range(len(columns)), 2):
        rows = present[one] & present[other]
        size = float(rows.sum() if analytic else weights[rows].sum())
        x, y = (
            each - describe(each, weights[rows]).mean for each in (columns[one][rows], columns[other][rows])
        )
        with np.errstate(all="ignore"):
            xy, xx, yy = (weights[rows] @ product for product in (x * y, x * x, y * y))
            rho = np.clip(xy / np.sqrt(xx * yy), -1, 1)
            t = float(rho * np.sqrt((size - 2) / (1 - rho**2)))
        p = two_sided_p(t, size - 2) if one != other and size > 2 and not np.isnan(t) else np.nan
        table[:, one, other] = table[:, other, one] = rho, size, p
    return table[0], table[1], table[2]
