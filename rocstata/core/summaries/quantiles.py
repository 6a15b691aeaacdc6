"""Quantiles by the rule of Stata's `summarize` and `pctile`, for one sample or for many groups at once.

With P = n·share, a quantile is the mean of sorted values P and P + 1 if P is whole, and otherwise value
ceil(P). Shares are fractions, so that "whole" is decided in integers.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import ascending_order

_LARGEST_DENOMINATOR = 10**9  # times a count of rows, this still fits in 64 bits


def share_of(percent: float) -> Fraction:
    """The share that a typed percentage means: 2.5 is exactly 1/40."""
    return (Fraction(repr(float(percent))) / 100).limit_denominator(_LARGEST_DENOMINATOR)


def equal_shares(parts: int) -> list[Fraction]:
    return [Fraction(part, parts) for part in range(1, parts)]


def quantiles(values: Floats, shares: Sequence[Fraction], weights: Floats | None = None) -> Floats:
    """One quantile for each share; NaN if there are no values. No value may be missing."""
    if not len(values):
        return np.full(len(shares), np.nan)
    order = np.argsort(values, kind="stable")
    numerators = np.array([share.numerator for share in shares], dtype=np.intp)
    denominators = np.array([share.denominator for share in shares], dtype=np.intp)
    if weights is None:
        below, above = _neighbours(len(values) * numerators, denominators)
    else:
        reached = np.cumsum(weights[order])
        targets = reached[-1] * numerators / denominators
        slack = reached[-1] * len(values) * _rounding_error(weights)
        below = np.searchsorted(reached, targets - slack, "left")
        above = np.searchsorted(reached, targets + slack, "right")
    ordered = values[order]
    return (ordered.take(below, mode="clip") + ordered.take(above, mode="clip")) / 2


def interpolated_quantiles(values: Floats, shares: Sequence[Fraction]) -> Floats:
    """The rule of the option `altdef`: the value at position (n + 1)·share, between the two nearest."""
    if not len(values):
        return np.full(len(shares), np.nan)
    positions = [float((len(values) + 1) * share) for share in shares]
    return np.asarray(np.interp(positions, np.arange(1, len(values) + 1), np.sort(values)), dtype=np.float64)


def group_quantiles(
    values: Floats, groups: Integers, group_count: int, share: Fraction, weights: Floats | None = None
) -> Floats:
    """One quantile for each of the groups, which are numbered from 0; NaN for a group with no rows."""
    if not len(values):
        return np.full(group_count, np.nan)
    order = ascending_order([groups, values], len(values))
    sizes = np.bincount(groups, minlength=group_count)
    if weights is None:
        below, above = _neighbours(sizes * share.numerator, np.array(share.denominator))
    else:
        import pandas as pd

        groups = groups[order]
        reached = pd.Series(weights[order]).groupby(groups).cumsum().to_numpy()
        totals = np.bincount(groups, weights[order], group_count)
        targets = (totals * share.numerator / share.denominator)[groups]
        slack = (totals * sizes * _rounding_error(weights))[groups]
        below = np.bincount(groups[reached < targets - slack], minlength=group_count)
        above = np.bincount(groups[reached <= targets + slack], minlength=group_count)
    ordered, starts = values[order], np.cumsum(sizes) - sizes
    low, high = (ordered.take(starts + np.clip(each, 0, sizes - 1), mode="clip") for each in (below, above))
    return np.where(sizes > 0, (low + high) / 2, np.nan)


def _neighbours(numerators: Integers, denominators: Integers) -> tuple[Integers, Integers]:
    """The two places, counted from 0, whose mean is the quantile at P. They differ only if P is whole."""
    above, remainder = np.divmod(numerators, denominators)
    return above - (remainder == 0), above


def _rounding_error(weights: Floats) -> float:
    """Sums of weights such as .1 are rounded at each step. Whole weights add up exactly."""
    return 0.0 if (weights == np.floor(weights)).all() else float(np.finfo(float).eps)
