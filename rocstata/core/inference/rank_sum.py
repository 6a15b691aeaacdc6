"""Wilcoxon's rank-sum test, also known as the Mann–Whitney test."""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.distributions import two_sided_p


class RankSum(NamedTuple):
    """The ranks of two groups. Each pair has the first group's figure first; `variance` allows for ties."""

    sizes: tuple[int, int]
    sums: tuple[float, float]
    variance: float

    @property
    def expected(self) -> tuple[float, float]:
        mean_rank = (sum(self.sizes) + 1) / 2
        return self.sizes[0] * mean_rank, self.sizes[1] * mean_rank

    @property
    def untied_variance(self) -> float:
        return math.prod(self.sizes) * (sum(self.sizes) + 1) / 12

    @property
    def z(self) -> float:
        return (self.sums[0] - self.expected[0]) / math.sqrt(self.variance) if self.variance else math.nan

    @property
    def p(self) -> float:
        return two_sided_p(self.z)

    @property
    def first_is_higher(self) -> float:
        """The chance that a value of the first group exceeds one of the second, a tie counting half."""
        first, second = self.sizes
        return (self.sums[0] - first * (first + 1) / 2) / (first * second)


def rank_sum(ranks: Floats, is_first: Mask) -> RankSum:
    sizes = int(is_first.sum()), int((~is_first).sum())
    sums = float(ranks[is_first].sum()), float(ranks[~is_first].sum())
    return RankSum(sizes, sums, math.prod(sizes) * float(ranks.var(ddof=1)) / len(ranks))


def exact_tails(ranks: Floats, is_first: Mask) -> tuple[float, float]:
    """The exact one-sided p-values: the chances of a rank sum as low as the first group's, and of one as high."""
    scores = np.rint(2 * ranks).astype(np.intp)
    # The work grows with the distance from the lowest possible sum, so the nearer tail is the one counted.
    is_high = scores[is_first].mean() > scores.mean()
    nearer, equal = _lower_tail(-scores if is_high else scores, is_first)
    farther = 1 - nearer + equal
    return (farther, nearer) if is_high else (nearer, farther)


def _lower_tail(scores: Integers, chosen: Mask) -> tuple[float, float]:
    """The chances of a sum of scores no greater than that of the chosen rows, and of an equal one."""
    if 2 * chosen.sum() > len(chosen):  # choosing these is leaving out the others, which are fewer
        scores, chosen = -scores, ~chosen
    scores = (scores - scores.min()) // max(np.gcd.reduce(scores - scores.min()), 1)
    ordered, size, total = np.sort(scores).tolist(), int(chosen.sum()), len(scores)
    observed = int(scores[chosen].sum()) - sum(ordered[:size])
    # ways[k, s] counts the choices of k rows, among those seen so far, that exceed the k lowest by s.
    ways = np.zeros((size + 1, observed + 1))
    ways[0, 0] = 1
    for row, score in enumerate(ordered):
        for taken in reversed(range(max(0, size - (total - row)), min(row + 1, size))):
            if (excess := score - ordered[taken]) <= observed:
                ways[taken + 1, excess:] += ways[taken, : observed + 1 - excess]
    choices = float(math.comb(total, size))
    return float(ways[size].sum()) / choices, float(ways[size, -1]) / choices
