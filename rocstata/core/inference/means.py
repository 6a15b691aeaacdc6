"""Student's intervals and tests for means."""

import math
from typing import Literal, NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value, two_sided_p

Variances = Literal["equal", "satterthwaite", "welch"]


class MeanEstimate(NamedTuple):
    """A mean or a difference of means, with its standard error and degrees of freedom."""

    value: float
    standard_error: float
    df: float

    def limits(self, level: float) -> tuple[float, float]:
        margin = critical_value(level, self.df) * self.standard_error
        return self.value - margin, self.value + margin


class Moments(NamedTuple):
    """The size, mean and standard deviation of one sample."""

    size: float
    mean: float
    deviation: float

    @classmethod
    def of(cls, values: Floats, counts: Floats | None = None) -> "Moments":
        """The moments of these values. `counts` says how many subjects each value stands for."""
        size = len(values) if counts is None else float(counts.sum())
        if not size:
            return cls(0, math.nan, math.nan)
        mean = float(np.average(values, weights=counts))
        squares = size * float(np.average((values - mean) ** 2, weights=counts))
        return cls(size, mean, math.sqrt(squares / (size - 1)) if size > 1 else math.nan)

    @property
    def squares(self) -> float:
        """The sum of squared deviations from the mean."""
        return (self.size - 1) * self.deviation**2 if self.size > 1 else 0.0

    @property
    def estimate(self) -> MeanEstimate:
        error = self.deviation / math.sqrt(self.size) if self.size else math.nan
        return MeanEstimate(self.mean, error, self.size - 1)


class TTest(NamedTuple):
    """A t statistic, with the p-values against a lower, a different and a higher mean."""

    t: float
    p_lower: float
    p: float
    p_upper: float


def t_test(estimate: MeanEstimate, null: float = 0.0) -> TTest:
    t = (estimate.value - null) / estimate.standard_error if estimate.standard_error else math.nan
    p = two_sided_p(t, estimate.df)
    return TTest(t, p / 2, p, 1 - p / 2) if t < 0 else TTest(t, 1 - p / 2, p, p / 2)


def combined(first: Moments, second: Moments) -> Moments:
    """The moments of two samples taken as one."""
    size = first.size + second.size
    mean = (first.size * first.mean + second.size * second.mean) / size
    squares = sum(each.squares + each.size * (each.mean - mean) ** 2 for each in (first, second))
    return Moments(size, mean, math.sqrt(squares / (size - 1)))


def difference(first: Moments, second: Moments, variances: Variances) -> MeanEstimate:
    """The first mean less the second, of independent samples.

    With unequal variances, the degrees of freedom are Satterthwaite's (1946), which R calls Welch's, or those
    of Welch (1947).
    """
    gap = first.mean - second.mean
    if variances == "equal":
        df = first.size + second.size - 2
        pooled = (first.squares + second.squares) / df if df else math.nan
        return MeanEstimate(gap, math.sqrt(pooled * (1 / first.size + 1 / second.size)), df)
    parts = [(each.estimate.standard_error**2, each.size) for each in (first, second)]
    variance = sum(part for part, _ in parts)
    if not variance > 0:
        return MeanEstimate(gap, math.sqrt(variance), math.nan)
    if variances == "welch":
        df = variance**2 / sum(part**2 / (size + 1) for part, size in parts) - 2
    else:
        df = variance**2 / sum(part**2 / (size - 1) for part, size in parts)
    return MeanEstimate(gap, math.sqrt(variance), df)
