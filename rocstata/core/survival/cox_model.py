"""Fitting Cox's model through the interface that all models share: from `ModelData` to an `Estimate`.

The outcome is the time of exit. The model's own columns are "failed", "entry", perhaps "subject", and one whose name
starts with "stratum" for each variable that defines the strata.
"""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.grouping import first_rows, group_codes
from rocstata.core.models.estimate import Estimate, ModelData, Scores
from rocstata.core.survival.cox import CoxLikelihood
from rocstata.core.survival.cox_fit import fit_cox
from rocstata.core.survival.risk_sets import FollowUp


def follow_up_in(data: ModelData) -> FollowUp:
    strata = [values for role, values in data.columns.items() if role.startswith("stratum")]
    entries = data.columns["entry"]
    return FollowUp(
        data.outcome,
        data.columns["failed"] != 0,
        entries if entries.any() else None,
        data.weights,
        group_codes(strata, len(entries)) if strata else None,
    )


def follow_up_totals(data: ModelData) -> dict[str, float]:
    """The subjects, the failures and the time at risk, as sums of the weights and under their names in e()."""
    weights, subjects = data.weights, data.columns.get("subject")
    of_subjects = weights if subjects is None else weights[first_rows(group_codes([subjects], len(weights)))]
    return {
        "N_sub": float(of_subjects.sum()),
        "N_fail": float(weights @ (data.columns["failed"] != 0)),
        "risk": float(weights @ (data.outcome - data.columns["entry"])),
    }


def estimate_cox(data: ModelData, *, efron: bool, scales_weights: bool, most_iterations: int) -> Estimate:
    """Maximize the partial likelihood. With `scales_weights`, the weights are scaled to a mean of 1.

    The estimate's figures are the totals of follow-up, "has_ties", and a key such as "infinite3" for each
    regressor, by its position, that has no finite coefficient.
    """
    weights = data.weights / data.weights.mean() if scales_weights else data.weights
    places = np.flatnonzero(~data.is_base)
    follow_up = follow_up_in(data._replace(weights=weights))
    regressors = data.regressors[places] if data.is_base.any() else data.regressors
    likelihood = CoxLikelihood(regressors.T, follow_up, data.offset, efron)
    fit = fit_cox(likelihood, most_iterations)
    kept = np.isin(np.arange(len(data.is_base)), places[fit.estimable])

    def scores() -> Scores:
        weighted: Floats = likelihood.scores(fit.coefficients)[:, fit.estimable]
        return Scores(weighted / weights[:, None], weights)

    infinite = {f"infinite{place}": 1.0 for place in places[fit.infinite].tolist()}
    return Estimate(
        kept,
        fit.coefficients[fit.estimable],
        fit.log_likelihood,
        fit.covariance[np.ix_(fit.estimable, fit.estimable)],
        scores,
        null_log_likelihood=fit.walk.iterations[0].log_likelihood,
        walk=fit.walk,
        figures={**follow_up_totals(data), "has_ties": likelihood.has_ties, **infinite},
    )
