"""The robust covariance of a regression's coefficients."""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import group_count
from rocstata.core.linear_algebra import rank, sandwich


class Variance(NamedTuple):
    """`clusters` (n,) numbers them from 0. If `counts_rows`, a weight is a frequency and not a sampling weight."""

    robust: bool = False
    clusters: Integers | None = None
    counts_rows: bool = True


def robust_covariance(
    bread: Floats, scores: Floats, weights: Floats, variance: Variance
) -> tuple[Floats, int]:
    """The sandwich (k, k) of unweighted scores (n, k), and its rank. Source: [P] _robust.

    It is multiplied by m/(m − 1), for m clusters or observations. Their scores sum to zero, so the rank is below m.
    """
    if variance.clusters is None and variance.counts_rows:
        influence, units = scores @ bread.T * np.sqrt(weights)[:, None], round(weights.sum())
        covariance = influence.T @ influence * (units / (units - 1))
    else:
        covariance = sandwich(bread, scores * weights[:, None], variance.clusters)
        units = len(scores) if variance.clusters is None else group_count(variance.clusters)
    return covariance, min(rank(covariance), units - 1)
