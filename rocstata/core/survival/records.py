"""Turning records with a time each into spans at risk, as `stset` does, and counting those that it leaves out."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.grouping import ascending_order, group_codes, group_count


class Exclusion(Enum):
    """Why a record is left out. The first reason that applies is the one that counts."""

    CONDITION = auto()
    NO_SUBJECT = auto()
    NO_TIME = auto()
    SAME_INSTANT = auto()
    NEVER_ENTERED = auto()
    BEFORE_ENTRY = auto()
    AFTER_EXIT = auto()
    BAD_WEIGHT = auto()


class Records(NamedTuple):
    """The data as the user has them, in the user's units of time. Missing is NaN, and a missing subject is −1.

    Without `subjects`, each record is one. Without `exits`, a subject leaves at its first failure.
    """

    times: Floats
    failed: Mask
    qualifies: Mask
    origins: Floats
    subjects: Integers | None = None
    entries: Floats | None = None
    exits: Floats | None = None
    weights: Floats | None = None


class Spans(NamedTuple):
    """The span of time for which each record is at risk: after its start and up to its end.

    Both are counted from the subject's origin. `excluded` counts the records that are not `used`, by reason.
    """

    used: Mask
    starts: Floats
    ends: Floats
    failed: Mask
    origins: Floats
    excluded: dict[Exclusion, int]


def spans_at_risk(records: Records) -> Spans:
    times, subjects = records.times, records.subjects
    used, excluded = np.ones(len(times), dtype=bool), {}

    def exclude(reason: Exclusion, marked: Mask) -> None:
        if count := int(np.count_nonzero(used & marked)):
            excluded[reason] = count
            used[marked] = False

    def earliest(values: Floats) -> Floats:
        """For each record, the smallest value among its subject's records that are still in use."""
        if subjects is None:
            return values
        smallest = np.full(group_count(subjects) + 1, np.nan)
        np.fmin.at(smallest, subjects[used], values[used])
        return smallest[subjects]

    exclude(Exclusion.CONDITION, ~records.qualifies)
    if subjects is not None:
        exclude(Exclusion.NO_SUBJECT, subjects < 0)
    exclude(Exclusion.NO_TIME, np.isnan(times))
    previous = np.full(len(times), -np.inf)
    if subjects is not None:
        exclude(Exclusion.SAME_INSTANT, _at_same_instant(subjects, times, used))
        previous = _previous_times(subjects, times, used)
    origins = earliest(records.origins)
    entries = origins if records.entries is None else np.maximum(origins, earliest(records.entries))
    exclude(Exclusion.NEVER_ENTERED, np.isnan(entries))
    exclude(Exclusion.BEFORE_ENTRY, times <= entries)
    exits = earliest(np.where(records.failed, times, np.nan) if records.exits is None else records.exits)
    starts = np.maximum(previous, entries)
    exclude(Exclusion.AFTER_EXIT, starts >= exits)
    if records.weights is not None:
        exclude(Exclusion.BAD_WEIGHT, ~(records.weights > 0))
    failed = records.failed & ~(times > exits)
    return Spans(used, starts - origins, np.fmin(times, exits) - origins, failed, origins, excluded)


def _at_same_instant(subjects: Integers, times: Floats, used: Mask) -> Mask:
    instants = group_codes([subjects[used], times[used]], int(used.sum()))
    shared = np.zeros(len(used), dtype=bool)
    shared[used] = np.bincount(instants)[instants] > 1
    return shared


def _previous_times(subjects: Integers, times: Floats, used: Mask) -> Floats:
    """The time of each subject's record before this one; −∞ for its first."""
    rows = np.flatnonzero(used)
    rows = rows[ascending_order([subjects[rows], times[rows]], len(rows))]
    follows = subjects[rows[1:]] == subjects[rows[:-1]]
    previous = np.full(len(used), -np.inf)
    previous[rows[1:][follows]] = times[rows[:-1][follows]]
    return previous
