"""Parts of the empirical ROC curve, for a block of replicates at once: its height at a rate, and a partial area.

A curve joins its points by straight lines. Shapes: b replicates, n subjects, K distinct values.
Sources: McClish (1989) for the standardized partial area; Jiang, Metz and Nishikawa (1996) for the area over a range
of sensitivities.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers, Mask
from rocstata.core.categories import Categories

# A rate times the number of controls may fall just short of the whole number that it stands for.
_ROUNDING = 1e-14


class Curves(NamedTuple):
    """The empirical ROC curves of b replicates, as counts.

    The arrays (b, K + 1) hold how many controls and cases each cutpoint calls positive, from none up to all.
    """

    false_positives: Floats
    true_positives: Floats

    @property
    def rates(self) -> tuple[Floats, Floats]:
        """The false-positive and the true-positive rates."""
        across, up = self
        return across / across[:, -1:], up / up[:, -1:]


def curve_of(table: Categories) -> Curves:
    """The sample's own curve, as a block of one."""
    reached = (table.controls_reached, table.cases_reached)
    return Curves(*((each[-1] - each)[None, ::-1] for each in reached))


class RankedSubjects:
    """Subjects sorted once by a marker, highest first, so that the curve of any resample is a running sum."""

    def __init__(self, is_case: Mask, marker: Floats) -> None:
        values, codes = np.unique(-marker, return_inverse=True)
        order = np.argsort(codes, kind="stable")
        self._members: list[Integers] = [order[~is_case[order]], order[is_case[order]]]
        self._ends = [codes[members].searchsorted(np.arange(len(values) + 1)) for members in self._members]

    def curves(self, counts: Counts | Floats) -> Curves:
        """The curves when each subject is taken as often as `counts` (b, n) says."""

        def positives(members: Integers, ends: Integers) -> Floats:
            totals = np.zeros((len(counts), len(members) + 1))
            np.cumsum(counts.take(members, axis=1), axis=1, dtype=np.float64, out=totals[:, 1:])
            return totals.take(ends, axis=1)

        return Curves(*map(positives, self._members, self._ends))


def sensitivities_at(curves: Curves, rates: Floats) -> Floats:
    """The height (b, rates) of each curve at these false-positive rates; where it is vertical, its top."""
    across, up = curves
    controls, cases = across[0, -1], up[0, -1]  # the same in every replicate
    wanted = rates * controls
    reached = np.floor(wanted * (1 + _ROUNDING))
    # The rows are laid end to end, each above the last, so that one search serves them all.
    lifts = (controls + 1) * np.arange(len(across))[:, None]
    before = (across + lifts).ravel().searchsorted(reached + lifts, side="right") - 1
    after = before + (reached < controls)
    left, right, low, high = (each.ravel()[point] for each in curves for point in (before, after))
    along = (wanted - left).clip(0) / np.maximum(right - left, 1)
    heights: Floats = (low + along * (high - low)) / cases
    return heights


def partial_areas(curves: Curves, start: float, end: float, *, over_sensitivity: bool = False) -> Floats:
    """The area (b,) under each curve between two false-positive rates, or to its right between two sensitivities."""
    across, up = curves.rates
    if over_sensitivity:
        across, up = up, 1 - across
    cut = across.clip(start, end)
    widths = np.diff(across)
    # Each strip is as high as its segment is halfway along the part that lies within the range.
    along = ((cut[:, :-1] + cut[:, 1:]) / 2 - across[:, :-1]) / np.where(widths > 0, widths, 1)
    areas: Floats = (np.diff(cut) * (up[:, :-1] + along * np.diff(up))).sum(axis=1)
    return areas


def standardized(areas: Floats, start: float, end: float, *, over_sensitivity: bool = False) -> Floats:
    """Partial areas on McClish's scale, on which the diagonal has 0.5 and a perfect test has 1."""
    middle = (start + end) / 2
    by_chance = 1 - middle if over_sensitivity else middle
    return (1 + (areas / (end - start) - by_chance) / (1 - by_chance)) / 2
