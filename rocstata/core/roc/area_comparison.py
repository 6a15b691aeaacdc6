"""The covariance of areas measured on the same subjects, and tests between them.

Source: DeLong, DeLong and Clarke-Pearson (1988).
"""

import math
from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories
from rocstata.core.roc.trapezoid import pair_count, placements


def delong_influence(table: Categories, area: float) -> Floats:
    """What a control or a case in each category adds to the area's error (2, K).

    These are the placements less the area, scaled so that their products sum to covariances.
    """
    divisors = np.sqrt([[pair_count(table.control_count)], [pair_count(table.case_count)]])
    influence: Floats = (np.array(placements(table)) - area) / divisors
    return influence


def linearized_influence(table: Categories, area: float) -> Floats:
    """The area's derivative by the weight of a control or a case in each category (2, K). Source: Binder (1983)."""
    influence: Floats = (np.array(placements(table)) - area) / [[table.control_count], [table.case_count]]
    return influence


def covariance_of(influences: Sequence[Floats], weights: Floats | None) -> Floats:
    """The covariance of several areas, from each one's influence in every row."""
    columns = np.array(influences)
    if weights is not None:
        columns *= np.sqrt(weights)
    return columns @ columns.T


def pairwise_differences(areas: Floats, covariance: Floats) -> tuple[list[tuple[int, int]], Floats, Floats]:
    """Every pair of curves, the difference of their areas (first less second), and its variance."""
    first, second = np.triu_indices(len(areas), 1)
    apart = covariance[first, first] + covariance[second, second]
    variances = apart - 2 * covariance[first, second]
    # The difference of two identical markers has no variance, whatever rounding leaves.
    variances[variances <= 1e-11 * apart] = 0
    return list(zip(first.tolist(), second.tolist(), strict=True)), areas[first] - areas[second], variances


def bonferroni(p: float, comparisons: int) -> float:
    """The p-value times the number of comparisons, and at most 1 (Bonferroni's inequality)."""
    return p if math.isnan(p) else min(comparisons * p, 1.0)


def sidak(p: float, comparisons: int) -> float:
    """The p-value adjusted for several comparisons as 1 − (1 − p)^c (Šidák 1967)."""
    return p if p == 1 else -math.expm1(comparisons * math.log1p(-p))


def holm(p_values: Floats) -> Floats:
    """The p-values adjusted by Holm's (1979) step-down method. A missing one stays so, and does not count."""
    order = np.argsort(p_values)[: np.count_nonzero(~np.isnan(p_values))]
    adjusted = np.full(len(p_values), np.nan)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1)).clip(max=1)
    return adjusted
