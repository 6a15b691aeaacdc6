"""The cumulative/dynamic ROC curve: how a marker tells those who have had the event by a time from those who have not.

Source: Blanche, Dartigues and Jacqmin-Gadda (2013), Statistics in Medicine 32: 5381–5397.
"""

from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories
from rocstata.core.roc.trapezoid import exact_area, placements
from rocstata.core.survival.censoring import CensoredOutcome, StatusAtTime

FEW_AT_RISK, FEW_CASES = 20, 10  # below these, the normal interval of an area is not to be trusted
_TIMES_DRAWN = 60


class RankedMarker:
    """A marker that is sorted once, so that its curve at each further time costs one pass through the subjects."""

    def __init__(self, values: Floats) -> None:
        self.values = values
        self._distinct, self._ranks = np.unique(values, return_inverse=True)

    def table(self, status: StatusAtTime) -> Categories:
        """The weight of the controls and of the cases at each value of the marker."""
        controls = np.bincount(self._ranks, status.weights * status.is_control)
        cases = np.bincount(self._ranks, status.weights * status.is_case)
        return Categories(self._distinct, controls.astype(float), cases.astype(float))

    def table_of_known(self, status: StatusAtTime) -> Categories:
        """The table without the values that only censored subjects have."""
        table = self.table(status)
        held = table.controls + table.cases > 0
        return Categories(table.values[held], table.controls[held], table.cases[held])

    def area(self, status: StatusAtTime) -> tuple[float, Floats]:
        """The area under the curve, and each subject's influence on it."""
        table = self.table(status)
        area = exact_area(table)
        of_controls, of_cases = placements(table)
        as_control = (of_controls[self._ranks] - area) / table.control_count
        as_case = (of_cases[self._ranks] - area) / table.case_count
        return area, status.influence(np.where(status.is_case, as_case, as_control))


def times_to_draw(outcome: CensoredOutcome, asked: Sequence[float]) -> Floats:
    """An even grid over the times with enough cases and enough still at risk, widened to take in those asked for."""
    starts = np.sort(outcome.times[outcome.failed])[FEW_CASES - 1 : FEW_CASES]
    rows_beyond = len(outcome.times) - np.cumsum(np.bincount(outcome.time_ranks))
    ends = outcome.distinct_times[rows_beyond >= FEW_AT_RISK][-1:]
    span = [*asked, *starts, *ends] if len(starts) and len(ends) and starts[0] < ends[0] else asked
    return np.union1d(np.linspace(min(span), max(span), _TIMES_DRAWN), asked)
