"""The likelihood of a generalized linear model, where Stata starts to maximize it, and its measures of fit.

Source: [R] glm, Methods and formulas.
"""

import math

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.families import GAUSSIAN, IDENTITY, GlmFamily, MeanLink
from rocstata.core.models.index_model import IndexLikelihood
from rocstata.core.models.least_squares import normal_log_likelihood
from rocstata.core.models.maximizer import Convergence, Walk

# Stata keeps a mean this far inside its range, so that a log or identity link always has a likelihood.
_MARGIN = 1e-8


class GlmRows:
    """Each row's log likelihood, for a family and a link. If the family has a scale, it is taken to be 1."""

    def __init__(self, outcome: Floats, trials: Floats, family: GlmFamily, link: MeanLink) -> None:
        self._outcome, self._trials, self._family, self._link = outcome, trials, family, link
        self._saturated = family.saturated(outcome, trials)

    def means(self, index: Floats) -> Floats:
        return np.clip(
            self._link.mean(index), self._family.lowest_mean + _MARGIN, self._family.highest_mean - _MARGIN
        )

    def deviances(self, index: Floats) -> Floats:
        return self._family.deviance(self._outcome, self._trials, self.means(index))

    def pearson_squares(self, index: Floats) -> Floats:
        mean = self.means(index)
        return (self._outcome - self._trials * mean) ** 2 / (self._trials * self._family.variance(mean))

    def values(self, index: Floats) -> Floats:
        return self._saturated - self.deviances(index) / 2

    def derivatives(self, index: Floats) -> tuple[Floats, Floats]:
        mean, family = self.means(index), self._family
        residual, slope, variance = (
            self._outcome - self._trials * mean,
            self._link.slope(mean),
            family.variance(mean),
        )
        weight = slope / variance
        # The observed information differs from the expected by this, which is 0 for a canonical link.
        change = self._link.bend(mean) / variance - weight * weight * family.variance_slope(mean)
        return residual * weight, self._trials * slope * weight - residual * change


def fit_glm(data: ModelData, family: GlmFamily, link: MeanLink, convergence: Convergence) -> Estimate:
    """Fit the model. A binomial outcome's numbers of trials are `data.columns["trials"]`, and are 1 without it."""
    trials = data.columns.get("trials", np.ones(len(data.outcome)))
    rows = GlmRows(data.outcome, trials, family, link)
    likelihood = IndexLikelihood(data, rows)
    start = _reweighted_start(likelihood, trials, family, link)
    # For linear regression the start is the answer, and Stata stops there.
    is_exact = family is GAUSSIAN and link is IDENTITY
    estimate = likelihood.maximized(start, convergence._replace(iterations=0) if is_exact else convergence)
    assert estimate.walk is not None
    index, iterations = likelihood.index(estimate.walk.last.theta), estimate.walk.iterations
    if family.has_scale:
        total = float(data.weights.sum())
        iterations = tuple(
            each._replace(log_likelihood=normal_log_likelihood(-2 * each.log_likelihood, total))
            for each in iterations
        )
    value, size, count = iterations[-1].log_likelihood, data.size, len(start)
    deviance, pearson = (
        float(data.weights @ rows.deviances(index)),
        float(data.weights @ rows.pearson_squares(index)),
    )
    divisor = size - count or math.nan
    scale, means = pearson / divisor if family.has_scale else 1.0, link.mean(index)
    return estimate._replace(
        log_likelihood=value,
        walk=Walk(iterations, is_exact or estimate.converged),
        dispersion=scale,
        figures={
            "df": size - count,
            "phi": scale,
            "aic": (2 * count - 2 * value) / size,
            "bic": deviance - (size - count) * math.log(size),
            "deviance": deviance,
            "deviance_p": pearson,
            "dispers": deviance / divisor,
            "dispers_p": pearson / divisor,
            "N_inadmissible": int(((means < family.lowest_mean) | (means > family.highest_mean)).sum()),
        },
    )


def _reweighted_start(
    likelihood: IndexLikelihood, trials: Floats, family: GlmFamily, link: MeanLink
) -> Floats:
    """One step of iteratively reweighted least squares, from means that lie near the outcomes."""
    outcome, weights = likelihood.data.outcome, likelihood.data.weights
    mean = family.first_mean(outcome, trials, float(np.average(outcome, weights=weights)))
    slope = link.slope(mean)
    target = link.index_of(mean) + (outcome / trials - mean) / slope
    weights = weights * trials * slope * slope / family.variance(mean)
    # A first mean may lie where the link is undefined, as a negative one does for the log.
    usable = np.isfinite(target) & np.isfinite(weights)
    return likelihood.least_squares(np.where(usable, target, 0), np.where(usable, weights, 0))
