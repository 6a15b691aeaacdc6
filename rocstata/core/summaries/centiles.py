"""A percentile with a confidence interval that assumes no distribution, from the binomial law of the ranks."""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.summaries.quantiles import interpolated_quantiles, share_of


class Centile(NamedTuple):
    """A percentile and its limits. `is_held` if the sample is so small that its extreme stands in for a limit."""

    percent: float
    value: float
    lower: float
    upper: float
    is_held: bool


def centile(ordered: Floats, percent: float, level: float, *, conservative: bool) -> Centile:
    """A percentile of ascending values, with limits that are interpolated between them unless `conservative`."""
    tail, share = (100 - level) / 200, percent / 100
    lower = _lower_limit(ordered, share, tail, conservative)
    upper = _lower_limit(ordered[::-1], 1 - share, tail, conservative)
    return Centile(
        percent,
        float(interpolated_quantiles(ordered, [share_of(percent)])[0]),
        float(ordered[0]) if lower is None else lower,
        float(ordered[-1]) if upper is None else upper,
        lower is None or upper is None,
    )


def _lower_limit(ordered: Floats, share: float, tail: float, conservative: bool) -> float | None:
    """The lower confidence limit, or None if even the first value is too high for one.

    The quantile lies below value k + 1 with the probability of at most k successes in n trials.
    """
    from scipy.special import bdtr

    below = bdtr(np.arange(len(ordered)), len(ordered), share)
    if below[0] > tail:
        return None
    rank = int(np.searchsorted(below, tail, "right")) - 1
    if conservative or rank + 1 == len(ordered):
        return float(ordered[rank])
    return float(np.interp(tail, below[rank : rank + 2], ordered[rank : rank + 2]))
