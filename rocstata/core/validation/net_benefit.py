"""Decision curves: the net benefit of treating those whose predicted risk reaches a threshold.

Source: Vickers and Elkin (2006), Medical Decision Making 26: 565–574.
"""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories


def positive_rates(table: Categories, thresholds: Floats) -> tuple[Floats, Floats]:
    """The shares of the cases and of the controls whose risk, the table's value, is at or above each threshold."""
    below = np.searchsorted(table.values, thresholds, "left")
    return 1 - table.cases_reached[below] / table.case_count, 1 - table.controls_reached[
        below
    ] / table.control_count


def net_benefit(
    true_positive: Floats | float, false_positive: Floats | float, prevalence: float, thresholds: Floats
) -> Floats:
    """True positives per person, less false positives weighted by the odds of the threshold.

    Treating everyone has both rates equal to 1.
    """
    return true_positive * prevalence - false_positive * (1 - prevalence) * thresholds / (1 - thresholds)


def interventions_avoided(benefit: Floats, of_treating_all: Floats, thresholds: Floats) -> Floats:
    """The gain over treating everyone, as treatments spared per person with no case missed. NaN at a threshold of 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(thresholds > 0, (benefit - of_treating_all) * (1 - thresholds) / thresholds, np.nan)
