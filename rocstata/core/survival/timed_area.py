"""The cumulative/dynamic ROC curve: how a marker tells those who have had the event by a time from those who have not.

Source: Blanche, Dartigues and Jacqmin-Gadda (2013), Statistics in Medicine 32: 5381–5397.
"""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories
from rocstata.core.roc.trapezoid import exact_area, placements
from rocstata.core.survival.censoring import StatusAtTime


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

    def area(self, status: StatusAtTime) -> tuple[float, Floats]:
        """The area under the curve, and each subject's influence on it."""
        table = self.table(status)
        area = exact_area(table)
        of_controls, of_cases = placements(table)
        as_control = (of_controls[self._ranks] - area) / table.control_count
        as_case = (of_cases[self._ranks] - area) / table.case_count
        return area, status.influence(status.weights * np.where(status.is_case, as_case, as_control))
