"""The moments and percentiles of one variable, by the formulas of Stata's `summarize`."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.summaries.quantiles import quantiles

PERCENTS = (1, 5, 10, 25, 50, 75, 90, 95, 99)
_EXTREMES = 4


@dataclass(frozen=True)
class Detail:
    """What `summarize, detail` adds: the shape of the distribution, its percentiles and its extreme values.

    `smallest` and `largest` have four values each, ascending, with NaN for those that do not exist.
    """

    skewness: float
    kurtosis: float
    percentiles: dict[int, float]
    smallest: tuple[float, ...]
    largest: tuple[float, ...]


@dataclass(frozen=True)
class Descriptives:
    """The summary statistics of one variable. `weight` is the sum of the weights, and `total` that of the values."""

    count: float
    weight: float
    total: float
    mean: float = np.nan
    variance: float = np.nan
    least: float = np.nan
    most: float = np.nan
    detail: Detail | None = None

    @property
    def deviation(self) -> float:
        return float(np.sqrt(self.variance))


def describe(
    values: Floats, weights: Floats | None = None, *, analytic: bool = False, detail: bool = False
) -> Descriptives:
    """Summarize values of which none is missing. Weights are frequencies or, if `analytic`, only relative sizes."""
    if not len(values):
        return Descriptives(0, 0, 0)
    weights = np.ones(len(values)) if weights is None else weights
    weight, total = weights.sum(), (weights * values).sum()
    count = np.float64(len(values)) if analytic else weight
    least, most = values.min(), values.max()
    mean = least if least == most else total / weight
    with np.errstate(all="ignore"):
        second = np.average((values - mean) ** 2, weights=weights)
        variance = second * count / (count - 1) if count > 1 else np.nan
        extra = _detail(values, weights, values - mean, second) if detail else None
    return Descriptives(
        float(count), float(weight), float(total), float(mean), float(variance), least, most, extra
    )


def _detail(values: Floats, weights: Floats, deviations: Floats, second: float) -> Detail:
    # A power of two rescales without rounding, so the cubes of symmetric whole numbers still cancel to 0.
    scale = np.ldexp(1.0, np.frexp(np.sqrt(second))[1])
    scaled, spread = deviations / scale, np.sqrt(second) / scale
    ordered = np.sort(values)
    percentiles = quantiles(values, [Fraction(percent, 100) for percent in PERCENTS], weights)
    padding = [np.nan] * (_EXTREMES - len(values))
    return Detail(
        skewness=float(np.average(scaled**3, weights=weights) / spread**3),
        kurtosis=float(np.average(scaled**4, weights=weights) / spread**4),
        percentiles=dict(zip(PERCENTS, percentiles.tolist(), strict=True)),
        smallest=(*ordered[:_EXTREMES].tolist(), *padding),
        largest=(*padding, *ordered[-_EXTREMES:].tolist()),
    )
