"""The robust covariance of a regression's coefficients.

Sources: White (1982), Maximum likelihood estimation of misspecified models; Rogers (1993), Regression standard errors
in clustered samples; [P] _robust.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import group_count
from rocstata.core.linear_algebra import rank


class Variance(NamedTuple):
    """`clusters` (n,) numbers them from 0. If `counts_rows`, a weight is a frequency and not a sampling weight."""

    robust: bool = False
    clusters: Integers | None = None
    counts_rows: bool = True


def sandwich(bread: Floats, scores: Floats, weights: Floats, variance: Variance) -> Floats:
    """The robust covariance (k, k) from unweighted scores (n, k), times m/(m − 1) for m clusters or observations."""
    if variance.clusters is not None:
        weighted = scores * weights[:, None]
        influence = np.column_stack([np.bincount(variance.clusters, each) for each in weighted.T]) @ bread.T
    elif variance.counts_rows:
        influence = scores @ bread.T * np.sqrt(weights)[:, None]
    else:
        influence = (scores * weights[:, None]) @ bread.T
    units = _independent_units(weights, variance)
    return influence.T @ influence * (units / (units - 1) if units > 1 else np.nan)


def robust_covariance(
    bread: Floats, scores: Floats, weights: Floats, variance: Variance
) -> tuple[Floats, int]:
    """The sandwich and its rank, which is below the number of units because their scores sum to zero."""
    covariance = sandwich(bread, scores, weights, variance)
    return covariance, min(rank(covariance), _independent_units(weights, variance) - 1)


def _independent_units(weights: Floats, variance: Variance) -> int:
    if variance.clusters is not None:
        return group_count(variance.clusters)
    return round(weights.sum()) if variance.counts_rows else len(weights)
