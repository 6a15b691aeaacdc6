"""The Kaplan–Meier estimate of survival.

Source: Kaplan and Meier (1958), JASA 53: 457–481.
"""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.survival.risk_sets import FollowUp, RiskSets


def survival_at_exits(follow_up: FollowUp) -> Floats:
    """For each row, the share of its stratum that survives beyond the row's own exit."""
    sets = RiskSets(follow_up)
    at_risk, failing = sets.total_at_risk(follow_up.row_weights), sets.total_failing(follow_up.row_weights)
    return sets.at_exits(sets.running(np.multiply, np.maximum(at_risk - failing, 0) / at_risk), 1.0)
