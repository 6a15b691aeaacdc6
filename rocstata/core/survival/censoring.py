"""Weights that let those whose outcome at some time is known stand in for those who were censored before it.

Each weight is the inverse of the chance of having stayed uncensored, by the Kaplan–Meier curve of censoring.
Source: Blanche, Dartigues and Jacqmin-Gadda (2013), Statistics in Medicine 32: 5381–5397.
"""

from dataclasses import dataclass

import numpy as np

from rocstata.core.arrays import Floats, Mask


class CensoredOutcome:
    """When each subject's follow-up ended, and whether in the event, in a competing event, or in censoring."""

    def __init__(self, times: Floats, failed: Mask, competing: Mask | None = None) -> None:
        self.times, self.failed = times, failed
        self.competing = np.zeros(len(times), dtype=bool) if competing is None else competing
        self.censored = ~(failed | self.competing)
        self.distinct_times, self.time_ranks = np.unique(times, return_inverse=True)
        ending = np.bincount(self.time_ranks)
        self.censored_at = np.bincount(self.time_ranks, self.censored)
        self.followed_to = np.cumsum(ending[::-1])[::-1]
        # Those who have an event at a time leave before anyone is censored at that time.
        exposed = self.followed_to - ending + self.censored_at
        self.uncensored_before = np.append(1.0, np.cumprod(1 - self.censored_at / np.maximum(exposed, 1)))

    def at(self, time: float) -> "StatusAtTime":
        """Someone must have been followed beyond this time."""
        passed = int(self.distinct_times.searchsorted(time, side="right"))
        ended = self.times <= time
        is_known = ~(ended & self.censored)
        weights = is_known / self.uncensored_before[np.minimum(self.time_ranks, passed)]
        is_case = ended & self.failed
        return StatusAtTime(self, time, is_case, is_known & ~is_case, weights)


@dataclass(frozen=True, eq=False)
class StatusAtTime:
    """Cases have had the event by `time`. Controls were followed beyond it, or had a competing event by then.

    The others were censored, and have a weight of 0. The weights add up to the number of subjects.
    """

    outcome: CensoredOutcome
    time: float
    is_case: Mask
    is_control: Mask
    weights: Floats

    def mean(self, values: Floats | Mask) -> tuple[float, Floats]:
        """The mean that the values would have had without censoring, and each subject's influence on it."""
        shares = self.weights * values / len(self.weights)
        return float(shares.sum()), self.influence(shares) - shares.mean()

    def share(self, marked: Mask, among: Mask) -> tuple[float, Floats]:
        """The weighted share of the cases or of the controls who are marked, and each subject's influence on it."""
        weights = self.weights * among / (self.weights @ among)
        share = float(weights @ marked)
        return share, self.influence(weights * (marked - share))

    def influence(self, direct: Floats) -> Floats:
        """Each subject's influence on a weighted statistic, allowing for the weights having been estimated.

        `direct` is the influence with the weights taken as known. A censoring at time s raises the weights of
        all who were followed beyond s, and so acts through the sum of their direct influences.
        """
        outcome = self.outcome
        by_time = np.bincount(outcome.time_ranks, direct)
        beyond = by_time.sum() - np.cumsum(by_time)
        per_censoring = np.where(outcome.distinct_times <= self.time, beyond / outcome.followed_to, 0)
        expected = np.cumsum(per_censoring * outcome.censored_at / outcome.followed_to)
        influence: Floats = direct + outcome.censored * per_censoring[outcome.time_ranks]
        return influence - expected[outcome.time_ranks]


def standard_error(influence: Floats) -> float:
    """The standard error of a statistic, from each subject's influence on it."""
    return float(np.sqrt(len(influence) * influence.var(ddof=1)))
