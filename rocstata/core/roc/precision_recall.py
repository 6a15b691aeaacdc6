"""The precision–recall curve: the positive predictive value of each cutpoint against its sensitivity.

Sources: Davis and Goadrich (2006) for the curve, and for why its points are not joined by straight lines;
scikit-learn's average_precision_score for the average.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories
from rocstata.core.roc.thresholds import counts_at_thresholds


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
    found, _, false_alarms, _ = counts_at_thresholds(table)
    return PrecisionRecall(found / table.case_count, found / (found + false_alarms))
