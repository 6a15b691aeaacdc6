"""Tail areas and quantiles of the normal, t, chi-squared and F distributions."""

import math
from collections.abc import Callable
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from rocstata.core.arrays import Floats

# rocfit differentiates numerically, so its printed digits follow the last bit of Φ. On a table of ratings, that
# is the standard library's; SciPy takes over where an array is too long to go through value by value.
_SHORT = 256
_SQRT_2PI = math.sqrt(2 * math.pi)


def normal_cdf(z: float) -> float:
    return 0.5 * math.erfc(-z / math.sqrt(2))


def normal_quantile(p: float) -> float:
    """The standard normal quantile Φ⁻¹(p). It is infinite at 0 and 1, and NaN outside them."""
    if 0 < p < 1:
        return NormalDist().inv_cdf(p)
    return math.copysign(math.inf, p - 0.5) if p in (0, 1) else math.nan


def normal_density(z: Floats) -> Floats:
    return np.exp(-0.5 * z * z) / _SQRT_2PI


def normal_cdfs(z: Floats) -> Floats:
    """Φ of an array. The last bit can differ between short and long arrays."""
    if z.size <= _SHORT:
        return _each(normal_cdf, z)
    from scipy.special import ndtr

    return ndtr(z)


def normal_quantiles(p: Floats) -> Floats:
    """Φ⁻¹ of an array. The last bit can differ between short and long arrays."""
    if p.size <= _SHORT:
        return _each(normal_quantile, p)
    from scipy.special import ndtri

    return ndtri(p)


def _each(function: Callable[[float], float], values: Floats) -> Floats:
    return np.array([function(value) for value in values.ravel().tolist()]).reshape(values.shape)


@lru_cache(64)
def critical_value(level: float, df: float | None = None) -> float:
    """The z (or, given `df`, the t) that leaves `level` percent in the middle."""
    if df is None:
        return normal_quantile(0.5 + level / 200)
    from scipy.special import stdtrit

    return float(stdtrit(df, 0.5 + level / 200))


def two_sided_p(statistic: float, df: float | None = None) -> float:
    if df is None:
        return 2 * normal_cdf(-abs(statistic))
    from scipy.special import stdtr

    return float(2 * stdtr(df, -abs(statistic)))


def chi2_tail(statistic: float, df: int) -> float:
    """The upper tail area of the chi-squared distribution, by its finite series. NaN if `df` is not positive."""
    if df <= 0 or math.isnan(statistic):
        return math.nan
    half = statistic / 2
    if not 0 < half < math.inf:
        return float(half <= 0)
    powers = [df / 2 - 1 - step for step in range(df // 2)]
    terms = [math.exp(power * math.log(half) - half - math.lgamma(power + 1)) for power in powers]
    return min(math.fsum(terms) + (math.erfc(math.sqrt(half)) if df % 2 else 0.0), 1.0)


def f_tail(statistic: float, numerator_df: float, denominator_df: float) -> float:
    from scipy.special import fdtrc

    return float(fdtrc(numerator_df, denominator_df, statistic))
