"""The covariance of a regression's coefficients: when it can be had by plain inversion, and the robust kind."""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import group_count
from rocstata.core.linear_algebra import rank, sandwich

# Well above the share of a column's sum of squares at which `sweep_inverse` takes it to be dependent.
_CLEARLY_INDEPENDENT = 1e-8


class Variance(NamedTuple):
    """`clusters` (n,) numbers them from 0. If `counts_rows`, a weight is a frequency and not a sampling weight."""

    robust: bool = False
    clusters: Integers | None = None
    counts_rows: bool = True


def is_well_conditioned(matrix: Floats) -> bool:
    """Whether `sweep_inverse` would surely keep every column of (k, k), so that LAPACK can do its work faster."""
    try:
        pivots = np.linalg.cholesky(matrix).diagonal()
    except np.linalg.LinAlgError:
        return False
    return bool((pivots * pivots > _CLEARLY_INDEPENDENT * matrix.diagonal()).all())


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
