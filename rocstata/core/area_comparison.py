"""The covariance of areas measured on the same subjects, and tests between them."""

import math
from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories
from rocstata.core.trapezoid import pair_count, placements


def delong_influence(table: Categories, area: float) -> Floats:
    """(2, K): the placements of controls and cases less the area, scaled so that their products sum to covariances."""
    divisors = np.sqrt([[pair_count(table.control_count)], [pair_count(table.case_count)]])
    influence: Floats = (np.array(placements(table)) - area) / divisors
    return influence


def covariance_of(influences: Sequence[Floats], weights: Floats | None) -> Floats:
    """`influences` has, for each area, a value for each row."""
    columns = np.array(influences)
    if weights is not None:
        columns *= np.sqrt(weights)
    return columns @ columns.T


def pairwise_differences(areas: Floats, covariance: Floats) -> tuple[list[tuple[int, int]], Floats, Floats]:
    """Each pair of curves, the first's area less the second's, and the variance of that."""
    first, second = np.triu_indices(len(areas), 1)
    apart = covariance[first, first] + covariance[second, second]
    variances = apart - 2 * covariance[first, second]
    # A marker less its copy leaves only rounding error.
    variances[variances <= 1e-11 * apart] = 0
    return list(zip(first.tolist(), second.tolist(), strict=True)), areas[first] - areas[second], variances


def bonferroni(p: float, comparisons: int) -> float:
    return p if math.isnan(p) else min(comparisons * p, 1.0)


def sidak(p: float, comparisons: int) -> float:
    return p if p == 1 else -math.expm1(comparisons * math.log1p(-p))
