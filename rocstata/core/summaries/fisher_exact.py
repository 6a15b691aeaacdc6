"""Fisher's exact test of a two-way table: the chance, given its margins, of a table no likelier than this one.

SciPy has the exact test for 2 × 2 tables only. Larger ones follow the network algorithm of Mehta and
Patel (1983), Journal of the American Statistical Association 78: 427–434.
"""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from rocstata.core.arrays import Floats

_SAME_CHANCE = 1e-7  # in the logarithm: tables whose chances differ only by rounding are equally likely

Totals = tuple[int, ...]


class TooMuchWork(Exception):
    """There are too many tables with these margins to go through."""


def two_by_two(counts: Floats) -> tuple[float, float]:
    """The two-sided p, and the smaller of the two one-sided ones."""
    from scipy.stats import fisher_exact

    table = counts.astype(np.int64)
    both, less, greater = (fisher_exact(table, side).pvalue for side in ("two-sided", "less", "greater"))
    return float(both), float(min(less, greater))


def any_table(counts: Floats, most_steps: int) -> float:
    """The two-sided p of a table of any size. Raises TooMuchWork after `most_steps`.

    Columns are filled in turn, and tables that leave the same row totals to fill go on together.
    """
    table = counts.astype(np.int64)
    table = table if table.shape[0] <= table.shape[1] else table.T
    network = _Network(tuple(sorted(table.sum(axis=0).tolist())), most_steps)
    start = tuple(sorted(table.sum(axis=1).tolist()))
    observed = -sum(map(_log_factorial, table.ravel().tolist())) + _SAME_CHANCE

    chance = 0.0
    # For each way to leave the row totals: the logs of the weights so far, and the chance of getting there by each.
    waiting = {start: [(np.zeros(1), np.ones(1))]}
    for column in range(len(network.columns)):
        reached, waiting = waiting, {}
        for left, paths in reached.items():
            weights, chances = _merged(paths)
            least, most = network.extremes(left, column)
            chance += chances[weights + most <= observed].sum()
            undecided = (weights + most > observed) & (weights + least <= observed)
            if not undecided.any():
                continue
            weights, chances = weights[undecided], chances[undecided]
            for rest, weight in network.steps(left, column):
                network.spend(1 + len(weights) // 20)
                share = math.exp(
                    weight + network.log_total(rest, column + 1) - network.log_total(left, column)
                )
                waiting.setdefault(rest, []).append((weights + weight, chances * share))
    return min(float(chance), 1.0)


class _Network:
    """The ways to fill a table's columns in turn. A table's weight is the product of 1/n! over its cells."""

    def __init__(self, columns: Totals, most_steps: int) -> None:
        self.columns, self._steps_left = columns, most_steps
        self._steps: dict[Totals, list[tuple[Totals, float]]] = {}
        self._extremes: dict[Totals, tuple[float, float]] = {}

    def spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise TooMuchWork

    def log_total(self, left: Totals, column: int) -> float:
        """The log of the summed weights of all the ways to finish."""
        return _log_factorial(sum(left)) - sum(map(_log_factorial, (*left, *self.columns[column:])))

    def steps(self, left: Totals, column: int) -> list[tuple[Totals, float]]:
        """Each way to fill the column: the row totals that it leaves, and the log of its weight."""
        if left not in self._steps:
            self._steps[left] = []
            for cells in _splits(self.columns[column], left):
                self.spend(1)
                rest = tuple(sorted(total - cell for total, cell in zip(left, cells, strict=True)))
                self._steps[left].append((rest, -sum(map(_log_factorial, cells))))
        return self._steps[left]

    def extremes(self, left: Totals, column: int) -> tuple[float, float]:
        """The logs of the least and the greatest weight of a way to finish."""
        if column == len(self.columns) - 1:
            return (only := -sum(map(_log_factorial, left))), only
        if left not in self._extremes:
            ends = [(weight, *self.extremes(rest, column + 1)) for rest, weight in self.steps(left, column)]
            self._extremes[left] = (
                min(w + least for w, least, _ in ends),
                max(w + most for w, _, most in ends),
            )
        return self._extremes[left]


def _splits(total: int, room: Totals) -> Iterator[Totals]:
    """Every way to share the total among places that hold at most these numbers."""
    if len(room) == 1:
        yield (total,)
        return
    for first in range(max(total - sum(room[1:]), 0), min(total, room[0]) + 1):
        yield from ((first, *others) for others in _splits(total - first, room[1:]))


def _merged(paths: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """Join paths whose weights are equal, adding up their chances."""
    weights, chances = (np.concatenate(part) for part in zip(*paths, strict=True))
    distinct, which = np.unique(weights.round(9), return_inverse=True)
    return distinct, np.bincount(which, chances).astype(np.float64)


@cache
def _log_factorial(number: int) -> float:
    return math.lgamma(number + 1)
