"""Stata's search for regressors that predict a binary outcome perfectly, and the rows that it sets aside.

It looks at one regressor at a time, so a combination that separates the outcomes goes unnoticed.
Shapes: k regressors, n rows. Sources: [R] logit, Model identification; Albert and Anderson (1984) on separation.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Mask


class Separation(NamedTuple):
    """A regressor that decides the outcome wherever it is not at `boundary`.

    `outcome` is the outcome that it predicts if it has only one value besides the boundary, and is otherwise None.
    `row_count` is the number of rows that it decides.
    """

    regressor: int
    boundary: float
    success_above: bool
    outcome: bool | None
    row_count: int


class Screening(NamedTuple):
    """The result of the search for perfect predictors.

    `rows` (n,) marks the rows that remain. `complete` is a regressor that decides all of those, if there is one.
    """

    separations: tuple[Separation, ...]
    rows: Mask
    complete: Separation | None = None


class OutcomeRanges(NamedTuple):
    """The range of each regressor (…, k) among the failures (0) and among the successes (1)."""

    low_0: Floats
    high_0: Floats
    low_1: Floats
    high_1: Floats

    @property
    def lowest(self) -> Floats:
        return np.minimum(self.low_0, self.low_1)

    @property
    def highest(self) -> Floats:
        return np.maximum(self.high_0, self.high_1)

    @property
    def decisive(self) -> Mask:
        """Which regressors are perfect predictors: they vary, and their two ranges share at most one value."""
        return ((self.high_0 <= self.low_1) | (self.high_1 <= self.low_0)) & (self.highest > self.lowest)


def outcome_ranges(regressors: Floats, success: Mask, present: Mask) -> OutcomeRanges:
    """The ranges of regressors (…, k, n) over the rows that are `present` (…, n)."""
    ends = []
    for chosen in (present & ~success, present & success):
        away = np.where(chosen, 0.0, np.inf)[..., None, :]
        ends += [
            (regressors + away).min(axis=-1, initial=np.inf),
            (regressors - away).max(axis=-1, initial=-np.inf),
        ]
    return OutcomeRanges(*ends)


def screen(
    regressors: Floats, success: Mask, is_base: Mask | None = None, present: Mask | None = None
) -> Screening:
    """Find the perfect predictors among the regressors (k, n), and set aside the rows that they decide.

    After each one the search starts again on the remaining rows. The indicator of a base level (`is_base`) can set
    aside only that level's rows, since the other levels have indicators of their own.
    """
    found: list[Separation] = []
    rows = np.ones(len(success), dtype=bool) if present is None else present
    is_free = np.ones(len(regressors), dtype=bool) if is_base is None else ~is_base
    while (rows & success).any() and (rows & ~success).any():
        low_0, high_0, low_1, high_1 = ranges = outcome_ranges(regressors, success, rows)
        if not ranges.decisive.any():
            break
        above = high_0 <= low_1
        boundaries = np.where(above, high_0, high_1)
        apart = ((high_0 < low_1) | (high_1 < low_0)) & is_free
        candidates = apart if apart.any() else ranges.decisive & (is_free | (boundaries == 0))
        if not candidates.any():
            break
        first = int(candidates.argmax())
        away = rows & (regressors[first] != boundaries[first])
        outcome = bool(success[away][0]) if len(np.unique(regressors[first, away])) == 1 else None
        separation = Separation(first, float(boundaries[first]), bool(above[first]), outcome, int(away.sum()))
        if apart.any():
            return Screening(tuple(found), rows, separation)
        found.append(separation)
        rows = rows & ~away
    return Screening(tuple(found), rows)
