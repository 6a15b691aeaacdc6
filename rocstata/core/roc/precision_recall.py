"""The precision–recall curve: the positive predictive value of each cutpoint against its sensitivity."""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories


class PrecisionRecall(NamedTuple):
    """The recall and the precision (K,) of calling each value, and all above it, positive; lowest value first."""

    recall: Floats
    precision: Floats

    @property
    def average_precision(self) -> float:
        """The mean, over the cases, of the precision at the case's own value. Nothing is interpolated."""
        return float(-np.diff(self.recall, append=0) @ self.precision)

    @property
    def share_of_cases(self) -> float:
        """The precision of calling everyone positive, which is that of a useless marker."""
        return float(self.precision[0])


def precision_recall(table: Categories) -> PrecisionRecall:
    found = table.case_count - table.cases_reached[:-1]
    false_alarms = table.control_count - table.controls_reached[:-1]
    return PrecisionRecall(found / table.case_count, found / (found + false_alarms))
