"""The Brier score and its decompositions by Sanders, Murphy and Yates, with Spiegelhalter's test.

Sources: Brier (1950); Yates (1982), Organizational Behavior and Human Performance 30: 132–156;
Spiegelhalter (1986), Statistics in Medicine 5: 421–433.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.categories import Categories, tabulate
from rocstata.core.distributions import normal_cdf
from rocstata.core.roc.trapezoid import exact_area


class BrierDecomposition(NamedTuple):
    """The figures that `brier` reports. Every variance divides by the number of rows. Both p-values are one-sided."""

    mean_outcome: float
    mean_forecast: float
    correlation: float
    area: float
    area_p: float
    brier: float
    spiegelhalter_z: float
    spiegelhalter_p: float
    sanders_brier: float
    sanders_resolution: float
    outcome_variance: float
    murphy_resolution: float
    small_reliability: float
    forecast_variance: float
    excess_variance: float
    minimum_variance: float
    large_reliability: float
    twice_covariance: float


def decompose_brier(is_case: Mask, risks: Floats, groups: Integers) -> BrierDecomposition:
    """The Brier score and its parts. `groups` numbers the groups of similar risks from 0, with no number unused."""

    def group_means(values: Floats, groups: Integers) -> Floats:
        means: Floats = np.bincount(groups, values)[groups] / np.bincount(groups)[groups]
        return means

    def mean_square(values: Floats) -> float:
        return float(np.mean(values**2))

    outcome = is_case.astype(np.float64)
    rate, mean_risk = float(outcome.mean()), float(risks.mean())
    group_rate, group_risk = group_means(outcome, groups), group_means(risks, groups)
    variance = mean_square(risks - mean_risk) if np.ptp(risks) else 0.0
    least_variance = mean_square(group_means(risks, is_case.astype(np.intp)) - mean_risk)
    covariance = float(np.mean((risks - mean_risk) * (outcome - rate)))
    lean = 1 - 2 * risks
    z = _ratio(float((outcome - risks) @ lean), float((risks * (1 - risks)) @ lean**2))
    area, area_p = _area_and_p(tabulate(is_case, risks))
    return BrierDecomposition(
        mean_outcome=rate,
        mean_forecast=mean_risk,
        correlation=_ratio(covariance, variance * rate * (1 - rate)),
        area=area,
        area_p=area_p,
        brier=mean_square(risks - outcome),
        spiegelhalter_z=z,
        spiegelhalter_p=normal_cdf(-z),
        sanders_brier=mean_square(group_risk - outcome),
        sanders_resolution=float(np.mean(group_rate * (1 - group_rate))),
        outcome_variance=rate * (1 - rate),
        murphy_resolution=mean_square(group_rate - rate),
        small_reliability=mean_square(group_risk - group_rate),
        forecast_variance=variance,
        excess_variance=max(variance - least_variance, 0),
        minimum_variance=least_variance,
        large_reliability=(mean_risk - rate) ** 2,
        twice_covariance=2 * covariance,
    )


def _area_and_p(table: Categories) -> tuple[float, float]:
    """The ROC area, and the rank-sum test that it is above a half."""
    pairs, size = table.case_count * table.control_count, table.size
    if not pairs:
        return math.nan, math.nan
    area, ties = exact_area(table), table.cases + table.controls
    variance = pairs * (size**3 - (ties**3).sum()) / (12 * size * (size - 1))
    return area, normal_cdf(_ratio((0.5 - area) * pairs, variance))


def _ratio(value: float, variance: float) -> float:
    """The value over the root of the variance; NaN if there is no variance."""
    return float(value / math.sqrt(variance)) if variance > 0 else math.nan
