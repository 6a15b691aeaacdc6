"""Weights that let those whose outcome at some time is known stand in for those who were censored before it.

Each is the inverse of the chance of having stayed uncensored, by the Kaplan–Meier curve of censoring. A row's
influence on a statistic is how far each unit of the row's own weight moves it.
Source: Blanche, Dartigues and Jacqmin-Gadda (2013), Statistics in Medicine 32: 5381–5397.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask, through_float32


def as_recorded(time: float, times: Floats) -> float:
    """The time as the data hold it. A float variable holds 1.1 as 1.10000002, and an event then is still by 1.1."""
    rounded = float(through_float32(time))
    return rounded if (times == rounded).any() and rounded > time else time


@dataclass(frozen=True, eq=False)
class CensoredOutcome:
    """When each row's follow-up ended, and whether in the event, in a competing event, or in censoring.

    `time_ranks` gives each row's place among the `distinct_times`. A row with a weight of 0 is absent.
    """

    times: Floats
    failed: Mask
    competing: Mask
    weights: Floats
    distinct_times: Floats
    time_ranks: Integers

    @classmethod
    def of(
        cls, times: Floats, failed: Mask, competing: Mask | None = None, weights: Floats | None = None
    ) -> "CensoredOutcome":
        competing = np.zeros(len(times), dtype=bool) if competing is None else competing
        weights = np.ones(len(times)) if weights is None else weights
        return cls(times, failed, competing, weights, *np.unique(times, return_inverse=True))

    def weighted(self, weights: Floats) -> "CensoredOutcome":
        """The same rows with other weights, which needs no new sort."""
        return replace(self, weights=weights)

    @cached_property
    def censored(self) -> Mask:
        return ~(self.failed | self.competing)

    @cached_property
    def censored_at(self) -> Floats:
        """The weight that is censored at each distinct time."""
        return self.by_time(self.censored)

    @cached_property
    def followed_to(self) -> Floats:
        """The weight that is followed up to each distinct time or beyond, and then 0."""
        return np.append(np.cumsum(self.by_time(1.0)[::-1])[::-1], 0)

    @cached_property
    def uncensored_before(self) -> Floats:
        """The chance of being uncensored just before each distinct time.

        An event comes before a censoring that ties.
        """
        exposed = self.followed_to[1:] + self.censored_at
        return np.append(1.0, np.cumprod(1 - _ratio(self.censored_at, exposed)))

    def by_time(self, values: Floats | Mask | float) -> Floats:
        """The weighted sum of the values of the rows that end at each distinct time."""
        return np.bincount(self.time_ranks, self.weights * values).astype(float, copy=False)

    def at(self, time: float) -> "StatusAtTime":
        """Who is a case and who a control at a time. Someone must have been followed beyond it."""
        time = as_recorded(time, self.distinct_times)
        passed = int(self.distinct_times.searchsorted(time, side="right"))
        ended = self.times <= time
        is_known = ~(ended & self.censored)
        inflation = is_known / self.uncensored_before[np.minimum(self.time_ranks, passed)]
        is_case = ended & self.failed
        return StatusAtTime(self, time, is_case, is_known & ~is_case, inflation)


@dataclass(frozen=True, eq=False)
class StatusAtTime:
    """Each row's status at a time, and its censoring weight.

    Cases have had the event by `time`. Controls were followed beyond it, or had a competing event by then.
    `inflation` is the censoring weight, which is 0 for everyone else. It leaves the total weight as it was.
    """

    outcome: CensoredOutcome
    time: float
    is_case: Mask
    is_control: Mask
    inflation: Floats

    @cached_property
    def weights(self) -> Floats:
        return self.outcome.weights * self.inflation

    def mean(self, values: Floats | Mask) -> tuple[float, Floats]:
        """The mean that the values would have had without censoring, and each row's influence on it."""
        total = self.outcome.weights.sum()
        mean = float(self.weights @ values / total)
        return mean, self.influence(values / total) - mean / total

    def share(self, marked: Mask, among: Mask) -> tuple[float, Floats]:
        """The weighted share of the cases or of the controls who are marked, and each row's influence on it."""
        weights = self.weights * among
        share = float((weights * marked).sum() / weights.sum())
        return share, self.influence(among * (marked - share) / weights.sum())

    def influence(self, slopes: Floats) -> Floats:
        """Each row's influence on a statistic, from the statistic's derivatives by the rows' inflated weights.

        A row acts directly, and through the curve of censoring. A censoring at time s raises the weights of all who
        were followed beyond s, and so acts through the sum of their direct influences.
        """
        outcome, direct = self.outcome, self.inflation * slopes
        by_time, followed = outcome.by_time(direct), outcome.followed_to[:-1]
        beyond = (by_time.sum() - np.cumsum(by_time)) * (outcome.distinct_times <= self.time)
        per_censoring = _ratio(beyond, followed)
        expected = np.cumsum(per_censoring * _ratio(outcome.censored_at, followed))
        influence: Floats = direct + outcome.censored * per_censoring[outcome.time_ranks]
        return influence - expected[outcome.time_ranks]


def _ratio(parts: Floats, totals: Floats) -> Floats:
    """The parts divided by the totals, with 0 at the times that nobody with a weight reaches."""
    return parts / np.where(totals > 0, totals, np.inf)
