"""Follow-up to an event, and sums over those who are at risk at each time of failure."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.grouping import first_rows, group_codes, group_count


@dataclass(frozen=True, eq=False)
class FollowUp:
    """The follow-up of some rows to an event.

    Each row is at risk after its entry and up to its exit, where it fails or is censored.

    Without `entries` everyone is at risk from the start. `strata` are numbered from 0.
    """

    exits: Floats
    failed: Mask
    entries: Floats | None = None
    weights: Floats | None = None
    strata: Integers | None = None

    @property
    def row_weights(self) -> Floats:
        return np.ones(len(self.exits)) if self.weights is None else self.weights

    def at_rows(self, rows: Integers) -> "FollowUp":
        """The rows with these numbers, which may repeat. The strata keep their numbers."""
        parts = (self.exits, self.failed, self.entries, self.weights, self.strata)
        taken: list[Any] = [None if part is None else part[rows] for part in parts]
        return FollowUp(*taken)


class RiskSets:
    """The distinct times of failure in each stratum, in ascending order, and which rows are at risk at each.

    The times are sorted once. After that, each sum over all the risk sets is a single pass through the rows.
    """

    def __init__(self, follow_up: FollowUp) -> None:
        size = len(follow_up.exits)
        times, strata = follow_up.exits, follow_up.strata
        if follow_up.entries is not None:
            times = np.concatenate([times, follow_up.entries])
            strata = None if strata is None else np.tile(strata, 2)
        moments = group_codes([times] if strata is None else [strata, times], len(times))
        self.failures = np.flatnonzero(follow_up.failed)
        has_failure = np.zeros(group_count(moments), dtype=bool)
        has_failure[moments[self.failures]] = True
        self.count = int(has_failure.sum())

        # The last set at or before each time, counted from 1. A time before its stratum's first failure has 0.
        reached = np.cumsum(has_failure)[moments]
        self.set_of_failure: Integers = reached[self.failures] - 1
        one_failure_each = self.failures[first_rows(self.set_of_failure)]
        self.times: Floats = follow_up.exits[one_failure_each]
        self._stratum_blocks = None
        if strata is not None:
            reached[np.append(-1, strata[one_failure_each])[reached] != strata] = 0
            self._stratum_blocks = _blocks_of_equal_length(np.bincount(strata[one_failure_each]))
        self._at_exit = reached[:size]
        self._at_entry = None if follow_up.entries is None else reached[size:]

    def total_at_risk(self, values: Floats) -> Floats:
        """For each set, the sum of the values of its rows."""
        joining = np.bincount(self._at_exit, values, self.count + 1).astype(float, copy=False)
        if self._at_entry is not None:
            joining -= np.bincount(self._at_entry, values, self.count + 1)
        return self.running(np.add, joining[1:], backwards=True)

    def total_failing(self, values: Floats) -> Floats:
        """For each set, the sum of the values of the rows that fail there."""
        return np.bincount(self.set_of_failure, values[self.failures], self.count).astype(float, copy=False)

    def total_while_at_risk(self, by_set: Floats) -> Floats:
        """For each row, the sum of the values of the sets that it is in."""
        running = np.append(0.0, self.running(np.add, by_set))
        totals: Floats = running[self._at_exit]
        return totals if self._at_entry is None else totals - running[self._at_entry]

    def at_exits(self, by_set: Floats, before_first: float) -> Floats:
        """For each row, the value of the last set of its stratum up to its exit."""
        values: Floats = np.append(before_first, by_set)[self._at_exit]
        return values

    def running(self, operation: np.ufunc, by_set: Floats, backwards: bool = False) -> Floats:
        """Running sums or products that start afresh in each stratum.

        Differences of one long running sum would lose a stratum whose values are small beside another's.
        """
        step = -1 if backwards else 1
        running = np.empty(self.count)
        if self._stratum_blocks is None:
            operation.accumulate(by_set[::step], out=running[::step])
        for block in self._stratum_blocks or ():
            running[block[:, ::step]] = operation.accumulate(by_set[block[:, ::step]], axis=1)
        return running


def _blocks_of_equal_length(lengths: Integers) -> list[Integers]:
    """The positions in consecutive runs of these lengths: a matrix for each length, with a row for each run."""
    starts = np.cumsum(lengths) - lengths
    return [starts[lengths == length, None] + np.arange(length) for length in np.unique(lengths)]
