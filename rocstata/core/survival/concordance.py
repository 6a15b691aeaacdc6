"""Somers' D and Harrell's C: how often two variables put a pair of rows in the same order.

Sources: Harrell et al. (1982), JAMA 247: 2543–2546; Newson (2006), Stata Journal 6: 309–334.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.grouping import group_codes
from rocstata.core.survival.pair_sums import count_below_in_both, weight_below, weight_below_in_both
from rocstata.core.survival.risk_sets import FollowUp


class Ranking(NamedTuple):
    """The ranks of some values, perhaps censored.

    A right-censored value is never known to be below another, and a left-censored one is never known to be above.
    """

    ranks: Integers
    can_be_below: Mask
    can_be_above: Mask

    @classmethod
    def of(cls, values: Floats, censoring: Floats | None = None) -> "Ranking":
        """Rank the values. `censoring` is positive for a right-censored value, and negative for a left-censored one."""
        signs = np.zeros(len(values)) if censoring is None else censoring
        return cls(group_codes([values], len(values)), signs <= 0, signs >= 0)

    def reversed(self) -> "Ranking":
        return Ranking(-self.ranks, self.can_be_above, self.can_be_below)


class PairCounts(NamedTuple):
    """The counts behind Harrell's C.

    A pair is `comparable` if it is known who failed first. It is `as_expected` if that row had the higher risk, and
    `tied` if the risks are equal.
    """

    comparable: float
    as_expected: float
    tied: float

    @property
    def harrell_c(self) -> float:
        return (self.as_expected + self.tied / 2) / self.comparable if self.comparable else np.nan


class SomersD(NamedTuple):
    """D of each variable, and its jackknife covariance. `ordered_share` is the denominator, as a mean over pairs."""

    estimates: Floats
    covariance: Floats
    ordered_share: float


def count_pairs(follow_up: FollowUp, risks: Floats) -> PairCounts:
    """The counts behind Harrell's C. Pairs are formed within strata; entries and weights play no part."""
    size, strata = len(risks), follow_up.strata
    earliness, risk_ranks = _earliness(follow_up).ranks, group_codes([risks], size)
    same_risk = risk_ranks if strata is None else group_codes([strata, risk_ranks], size)
    ones, tied = np.ones(size), np.bincount(same_risk)[same_risk] > 1
    return PairCounts(
        float(weight_below(earliness, ones, strata) @ follow_up.failed),
        count_below_in_both(earliness, risk_ranks, follow_up.failed, strata),
        float(weight_below(earliness[tied], ones[tied], same_risk[tied]) @ follow_up.failed[tied]),
    )


def harrell_c(follow_up: FollowUp, risks: Floats) -> tuple[float, Floats]:
    """Harrell's C, and how far each unit of each row's weight moves it."""
    earliness, weights = _earliness(follow_up), follow_up.row_weights
    comparable = _ordered_pairs(earliness, weights, follow_up.strata)
    balance = _agreeing_less_disagreeing(earliness, Ranking.of(risks), weights, follow_up.strata)
    if not (total := weights @ comparable):
        return np.nan, np.full(len(risks), np.nan)
    d = float(weights @ balance / total)
    return (d + 1) / 2, (balance - d * comparable) / total


def somers_d(x: Ranking, ys: Sequence[Ranking], weights: Floats, clusters: Integers | None = None) -> SomersD:
    """Somers' D of each y with respect to x, from the pairs of rows that are in different clusters."""
    pairs, balances = _between_clusters(x, ys, weights, clusters)
    return _jackknife(pairs, balances, np.ones(len(pairs)))


def somers_d_of_counts(x: Ranking, ys: Sequence[Ranking], counts: Floats) -> SomersD:
    """Somers' D where each row stands for several subjects, each of whom is a unit of the jackknife."""
    pairs, balances = _between_clusters(x, ys, counts, None)
    return _jackknife(pairs, balances, counts)


def _between_clusters(
    x: Ranking, ys: Sequence[Ranking], weights: Floats, clusters: Integers | None
) -> tuple[Floats, Floats]:
    """For each cluster, the weight of its ordered pairs with other clusters, and each y's balance of agreement."""

    def sums(groups: Integers | None) -> Floats:
        balances = [_agreeing_less_disagreeing(x, y, weights, groups) for y in ys]
        return np.array([_ordered_pairs(x, weights, groups), *balances]) * weights

    totals = sums(None)
    if clusters is not None:
        totals = np.array([np.bincount(clusters, row) for row in totals - sums(clusters)])
    return totals[0], totals[1:]


def _jackknife(pairs: Floats, balances: Floats, counts: Floats) -> SomersD:
    """D and its covariance by Newson's jackknife, which is of the numerator and the denominator, not of their ratio."""
    units, total = counts.sum(), pairs.sum()
    with np.errstate(divide="ignore", invalid="ignore"):
        estimates = balances.sum(axis=1) / total
        residuals = (balances - np.outer(estimates, pairs)) / total
        covariance = 4 * units * (units - 1) / (units - 2) ** 2 * (residuals / counts) @ residuals.T
        return SomersD(estimates, covariance, float(total / (units * (units - 1))))


def _earliness(follow_up: FollowUp) -> Ranking:
    """How early each row fails. One that is censored at the time of a failure is taken to have outlived it."""
    lateness = 2 * group_codes([follow_up.exits], len(follow_up.exits)) + ~follow_up.failed
    return Ranking(lateness, follow_up.failed, np.ones(len(lateness), dtype=bool)).reversed()


def _ordered_pairs(x: Ranking, weights: Floats, groups: Integers | None) -> Floats:
    """For each row, the weight of the rows that x puts in a known order with it."""

    def over_lower(x: Ranking) -> Floats:
        return weight_below(x.ranks, weights * x.can_be_below, groups) * x.can_be_above

    return over_lower(x) + over_lower(x.reversed())


def _agreeing_less_disagreeing(x: Ranking, y: Ranking, weights: Floats, groups: Integers | None) -> Floats:
    """For each row, the weight of the rows that x and y put on the same side of it, less that on opposite sides."""

    def over_lower(x: Ranking, y: Ranking) -> Floats:
        lower = weight_below_in_both(x.ranks, y.ranks, weights * (x.can_be_below & y.can_be_below), groups)
        return lower * (x.can_be_above & y.can_be_above)

    agreeing = over_lower(x, y) + over_lower(x.reversed(), y.reversed())
    return agreeing - over_lower(x, y.reversed()) - over_lower(x.reversed(), y)
