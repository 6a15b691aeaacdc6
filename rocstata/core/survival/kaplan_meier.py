"""The Kaplan–Meier estimate of survival.

Sources: Kaplan and Meier (1958), JASA 53: 457–481; Greenwood (1926) for the variance.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.survival.risk_sets import FollowUp, RiskSets


class SurvivalEstimate(NamedTuple):
    survival: float
    standard_error: float


def survival_at_exits(follow_up: FollowUp) -> Floats:
    """For each row, the share of its stratum that survives beyond the row's own exit."""
    sets = RiskSets(follow_up)
    at_risk, failing = sets.total_at_risk(follow_up.row_weights), sets.total_failing(follow_up.row_weights)
    return sets.at_exits(sets.running(np.multiply, np.maximum(at_risk - failing, 0) / at_risk), 1.0)


def survival_beyond(time: float, follow_up: FollowUp) -> SurvivalEstimate:
    """The share of a single stratum that survives beyond a time, with Greenwood's standard error."""
    sets = RiskSets(follow_up)
    passed = sets.times <= time
    at_risk = sets.total_at_risk(follow_up.row_weights)[passed]
    failing = sets.total_failing(follow_up.row_weights)[passed]
    if (failing >= at_risk).any():
        return SurvivalEstimate(0.0, math.nan)
    survival = float(np.prod(1 - failing / at_risk))
    return SurvivalEstimate(survival, survival * math.sqrt(np.sum(failing / at_risk / (at_risk - failing))))
