"""Summaries of bootstrap replicates: the bias, the covariance and four kinds of confidence interval.

Source: Efron and Tibshirani, An Introduction to the Bootstrap (1993); its chapter 14 has BCa.
For what decides Stata's last digit, see docs/explanation/stata-digits.md#from-replicates-to-limits.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value, normal_cdf, normal_quantile
from rocstata.errors import StataError

_ROUNDING_IN_POSITION = 1e-7


class Method(NamedTuple):
    """The options that change how replicates are summarized.

    mse: deviations are from the estimate, not from the mean of the replicates, and the divisor is B.
    ties: in z0, a replicate that equals the estimate counts a half.
    acceleration: that of each statistic, without which there is no BCa interval.
    """

    mse: bool = False
    ties: bool = False
    acceleration: Floats | None = None


USUAL_METHOD = Method()


class BootstrapSummary(NamedTuple):
    """A summary of replicates. Vectors have an element per statistic; limits (2, statistics) are lower, then upper."""

    observed: Floats
    level: float
    complete: int
    failed: int
    mean: Floats
    covariance: Floats
    z0: Floats
    percentile: Floats
    bias_corrected: Floats
    accelerated: Floats | None = None
    method: Method = USUAL_METHOD

    @property
    def bias(self) -> Floats:
        return self.mean - self.observed

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    @property
    def normal(self) -> Floats:
        return normal_limits(self.observed, self.standard_errors, self.level)

    def limits(self, kind: str) -> Floats:
        """The interval that Stata calls n (normal), p (percentile), bc (bias-corrected) or bca (also accelerated)."""
        if kind == "bca" and self.accelerated is not None:
            return self.accelerated
        return {"n": self.normal, "p": self.percentile, "bc": self.bias_corrected}[kind]


def summarize(
    observed: Floats,
    replicates: Floats,
    level: float,
    z0_out_of: int | None = None,
    method: Method = USUAL_METHOD,
) -> BootstrapSummary:
    """Summarize replicates (replications, statistics) around the observed values.

    A replicate with any statistic missing is left out of everything, unless `z0_out_of` counts it in z0.
    """
    complete = replicates[np.isfinite(replicates).all(axis=1)]
    if len(complete) < 2:
        raise StataError(
            "insufficient observations to compute bootstrap standard errors",
            2000,
            f"{len(replicates) - len(complete):,} of the {len(replicates):,} replicates could not be computed",
        )
    # Measured from the first, so that replicates which are all equal have no spread at all.
    shifted = complete - complete[0]
    deviations = complete - observed if method.mse else shifted - shifted.mean(axis=0)
    ordered = np.sort(complete, axis=0).T
    z0 = [
        median_bias(column, estimate, z0_out_of or len(column), halves_ties=method.ties)
        for column, estimate in zip(ordered, observed, strict=True)
    ]

    def corrected(accelerations: Floats) -> Floats:
        each = zip(ordered, z0, accelerations.tolist(), strict=True)
        return np.array([corrected_limits(column, bias, level, rate) for column, bias, rate in each]).T

    return BootstrapSummary(
        observed,
        level,
        complete=len(complete),
        failed=len(replicates) - len(complete),
        mean=complete[0] + shifted.mean(axis=0),
        covariance=np.einsum("bi,bj->ij", deviations, deviations) / (len(complete) - (not method.mse)),
        z0=np.array(z0),
        percentile=np.array([percentile_limits(column, level) for column in ordered]).T,
        bias_corrected=corrected(np.zeros(len(z0))),
        accelerated=None if method.acceleration is None else corrected(method.acceleration),
        method=method,
    )


def without_replicates(observed: Floats, level: float) -> BootstrapSummary:
    """The estimates alone, with everything else missing."""
    size = len(observed)
    vector, limits = np.full(size, np.nan), np.full((2, size), np.nan)
    return BootstrapSummary(
        observed, level, 0, 0, vector, np.full((size, size), np.nan), vector, limits, limits
    )


def normal_limits(estimates: Floats, standard_errors: Floats, level: float) -> Floats:
    """The lower and upper limits (2, statistics) at z standard errors from the estimates."""
    margin = critical_value(level) * standard_errors
    return np.array([estimates - margin, estimates + margin])


def quantile(ordered: Floats, share: float) -> float:
    """A quantile of B sorted values by Stata's rule: number ceil(B·p), or the mean of two when B·p is whole."""
    if math.isnan(share) or not len(ordered):
        return math.nan
    position = len(ordered) * share
    nearest = round(position)
    if abs(position - nearest) < _ROUNDING_IN_POSITION and 0 < nearest < len(ordered):
        return float(ordered[nearest - 1] + ordered[nearest]) / 2
    return float(ordered[min(max(math.ceil(position), 1), len(ordered)) - 1])


def percentile_limits(ordered: Floats, level: float) -> tuple[float, float]:
    """The percentile interval: the two tail quantiles of the sorted replicates."""
    return quantile(ordered, (100 - level) / 200), quantile(ordered, (100 + level) / 200)


def median_bias(ordered: Floats, estimate: float, out_of: int, *, halves_ties: bool = False) -> float:
    """The bias correction z0: Φ⁻¹ of the share of replicates at or under the estimate, or NaN if that is 0 or 1."""
    reached = int(np.searchsorted(ordered, estimate, side="right"))
    share = ((reached + int(np.searchsorted(ordered, estimate))) / 2 if halves_ties else reached) / out_of
    return normal_quantile(share) if 0 < share < 1 and not math.isnan(estimate) else math.nan


def corrected_limits(
    ordered: Floats, z0: float, level: float, acceleration: float = 0
) -> tuple[float, float]:
    """The BCa interval: the sorted replicates' quantiles at Φ(z0 + w/(1 − a·w)), where w = z0 ∓ z.

    With no acceleration a, it is the bias-corrected interval. Where a·w reaches 1 there is no limit.
    """

    def limit(w: float) -> float:
        stretch = 1 - acceleration * w
        return quantile(ordered, normal_cdf(z0 + w / stretch)) if stretch > 0 else math.nan

    z = critical_value(level)
    return limit(z0 - z), limit(z0 + z)


def acceleration_of(jackknifed: Floats) -> Floats:
    """The acceleration of BCa intervals, from the jackknife's statistics (units, statistics).

    It is a sixth of their skewness, and NaN for a statistic that is the same whichever unit is left out. A row in
    which any statistic is missing is ignored.
    """
    complete = jackknifed[np.isfinite(jackknifed).all(axis=1)]
    if not len(complete):
        return np.full(jackknifed.shape[1], np.nan)
    shifted = complete - complete[0]
    influence = shifted.mean(axis=0) - shifted
    with np.errstate(invalid="ignore"):
        acceleration: Floats = (influence**3).sum(axis=0) / (6 * (influence**2).sum(axis=0) ** 1.5)
    return acceleration
