"""The baseline of a Cox model: the cumulative hazard and the survival of someone whose linear predictor is 0.

Sources: Breslow (1974), Biometrics 30: 89–99; Kalbfleisch and Prentice (2002), section 4.3.
"""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.survival.risk_sets import FollowUp, RiskSets

_MOST_STEPS = 100


def baseline_cumulative_hazard(follow_up: FollowUp, index: Floats) -> Floats:
    """Breslow's estimate of the baseline cumulative hazard at each row's exit. `index` is xb plus any offset."""
    sets, weights = RiskSets(follow_up), follow_up.row_weights
    hazards = sets.total_failing(weights) / sets.total_at_risk(weights * np.exp(index - index.max()))
    return _accumulated(sets, hazards, index.max())


def baseline_survival(follow_up: FollowUp, index: Floats) -> Floats:
    """The baseline survival at each row's exit, by Kalbfleisch and Prentice.

    Without covariates it is Kaplan–Meier's.
    """
    return np.exp(-_minus_log_survival(follow_up, index))


def log_hazards_by(time: float, follow_up: FollowUp, index: Floats, stratum_count: int) -> Floats:
    """For each stratum, ln(−ln S) of the baseline survival at a time. Adding a row's index gives that row's own.

    It is −∞ before the stratum's first failure, and NaN for a stratum without rows.
    """
    centre = index.mean()
    strata = np.zeros(len(index), dtype=np.intp) if follow_up.strata is None else follow_up.strata
    hazards = np.full(stratum_count, np.nan)
    np.fmax.at(
        hazards, strata, np.where(follow_up.exits <= time, _minus_log_survival(follow_up, index - centre), 0)
    )
    with np.errstate(divide="ignore"):
        logs: Floats = np.log(hazards) - centre
    return logs


def _minus_log_survival(follow_up: FollowUp, index: Floats) -> Floats:
    """−ln of the baseline survival at each row's exit.

    It is the sum of −ln α over the times of failure so far, where α is the chance of surviving that time, and r below
    is a row's relative risk.

    With h = −ln α, the sum of r/(exp(hr) − 1) over those who fail equals the sum of r over those who survive.
    The logarithm of the left side is convex in h, so Newton's steps rise to the root from any start below it.
    """
    sets, weights = RiskSets(follow_up), follow_up.row_weights
    risks, ones = np.exp(index - index.max()), np.ones(len(index))
    at_risk = sets.total_at_risk(weights * risks)
    surviving = at_risk - sets.total_failing(weights * risks)
    all_fail = (sets.total_at_risk(ones) == sets.total_failing(ones)) | (surviving <= 0)
    hazards = sets.total_failing(weights) / at_risk
    own_set, risks, weights = sets.set_of_failure, risks[sets.failures], weights[sets.failures]
    for _ in range(_MOST_STEPS):
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            terms = risks / np.expm1(hazards[own_set] * risks)
            total = np.bincount(own_set, weights * terms)
            slope = np.bincount(own_set, weights * terms * (terms + risks)) / total
            steps = np.where(all_fail, 0, np.log(total / surviving) / slope)
        hazards += steps
        if (np.abs(steps) <= 1e-13 * hazards).all():
            break
    return _accumulated(sets, np.where(all_fail, np.inf, hazards), index.max())


def _accumulated(sets: RiskSets, hazards: Floats, index: float) -> Floats:
    """The cumulative hazard at each row's exit for an index of 0, from the `hazards` of someone with this `index`."""
    with np.errstate(over="ignore"):
        return sets.at_exits(np.exp(np.log(sets.running(np.add, hazards)) - index), 0.0)
