"""Stata's search for regressors that predict a binary outcome perfectly, and the rows that it sets aside.

It looks at one regressor at a time, so a combination that separates the outcomes goes unnoticed.
Shapes: k regressors, n rows. Sources: [R] logit, Model identification; Albert and Anderson (1984) on separation.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Mask


class Separation(NamedTuple):
    """A regressor that decides the outcome wherever it is not at `boundary`.

    `outcome` is what it predicts if it has only one other value, and else None.
    """

    regressor: int
    boundary: float
    success_above: bool
    outcome: bool | None
    row_count: int


class Screening(NamedTuple):
    """`rows` (n,) are left after the `separations`. If one regressor decides them all, that is `complete`."""

    separations: tuple[Separation, ...]
    rows: Mask
    complete: Separation | None = None


def screen(regressors: Floats, success: Mask, is_base: Mask) -> Screening:
    """Set aside the rows that the first such regressor (k, n) decides, and look again, until none does.

    The indicator of a base level (k,) can only lose its own rows: the others have indicators of their own.
    """
    found: list[Separation] = []
    rows = np.ones(len(success), dtype=bool)
    while True:
        successes, failures = (regressors.compress(rows & each, axis=1) for each in (success, ~success))
        if not (successes.size and failures.size):
            return Screening(tuple(found), rows)
        low_1, high_1 = successes.min(axis=1), successes.max(axis=1)
        low_0, high_0 = failures.min(axis=1), failures.max(axis=1)
        above = high_0 <= low_1
        decides = above | (high_1 <= low_0)
        if not np.count_nonzero(decides):
            return Screening(tuple(found), rows)
        boundaries = np.where(above, high_0, high_1)
        apart = ((high_0 < low_1) | (high_1 < low_0)) & ~is_base
        varies = np.maximum(high_0, high_1) > np.minimum(low_0, low_1)
        candidates = apart if apart.any() else decides & varies & (~is_base | (boundaries == 0))
        if not candidates.any():
            return Screening(tuple(found), rows)
        first = int(candidates.argmax())
        away = rows & (regressors[first] != boundaries[first])
        outcome = bool(success[away][0]) if len(np.unique(regressors[first, away])) == 1 else None
        separation = Separation(first, float(boundaries[first]), bool(above[first]), outcome, int(away.sum()))
        if apart.any():
            return Screening(tuple(found), rows, separation)
        found.append(separation)
        rows &= ~away
