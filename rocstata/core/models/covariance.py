"""The covariance of any model's coefficients: the model's own, robust, cluster-robust, or that of a survey design.

Sources: White (1982), Maximum likelihood estimation of misspecified models; Rogers (1993), Regression standard errors
in clustered samples; [P] _robust.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import group_count
from rocstata.core.linear_algebra import rank
from rocstata.core.models.estimate import Estimate
from rocstata.core.survey import SurveyCounts, SurveyDesign


class VarianceRequest(NamedTuple):
    """Which covariance is wanted.

    `clusters` (n,) has codes from 0. If `counts_rows`, a weight is a frequency and not a sampling weight.
    A survey's `design`, whose scored rows are those of the fit, overrides the rest.
    """

    robust: bool = False
    clusters: Integers | None = None
    counts_rows: bool = True
    design: SurveyDesign | None = None


class Covariance(NamedTuple):
    """A covariance of the coefficients that were kept, with what a table and e() say about it.

    vce, title: its name in e(vce), and the word above the standard errors. Both are empty for the model's own.
    df: the degrees of freedom of t and F tests; None if the tests are z and chi-squared.
    survey: the counts of the design, for a survey's covariance.
    """

    matrix: Floats
    rank: int
    vce: str = ""
    title: str = ""
    cluster_count: int = 0
    df: float | None = None
    survey: SurveyCounts | None = None


def covariance_of(estimate: Estimate, variance: VarianceRequest) -> Covariance:
    """The covariance that was asked for. Its title is made here with it, so that the two cannot disagree."""
    if design := variance.design:
        matrix, counts = design.covariance(estimate.influence()), design.counts
        return Covariance(
            matrix, rank(matrix), "linearized", "Linearized", 0, counts.degrees_of_freedom, counts
        )
    df = estimate.residual_df
    if not variance.robust:
        matrix = estimate.reported(estimate.inverse_information * estimate.dispersion)
        return Covariance(matrix, estimate.rank, df=df)
    scores, weights, first_rows = estimate.scores()
    if first_rows is not None:
        variance = VarianceRequest(
            True, None if variance.clusters is None else variance.clusters[first_rows], False
        )
    matrix, units = (
        sandwich(estimate.inverse_information, scores, weights, variance),
        _independent_units(weights, variance),
    )
    # The rank is below the number of units, because their scores sum to zero.
    robust = Covariance(
        estimate.reported(matrix * estimate.sandwich_factor),
        min(rank(matrix), units - 1),
        "robust",
        "Robust",
        df=df,
    )
    if variance.clusters is None:
        return robust
    return robust._replace(vce="cluster", cluster_count=units, df=None if df is None else units - 1)


def sandwich(bread: Floats, scores: Floats, weights: Floats, variance: VarianceRequest) -> Floats:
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


def _independent_units(weights: Floats, variance: VarianceRequest) -> int:
    if variance.clusters is not None:
        return group_count(variance.clusters)
    return round(weights.sum()) if variance.counts_rows else len(weights)
