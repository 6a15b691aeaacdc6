"""The likelihood of Poisson regression, and where Stata starts to maximize it. Source: [R] poisson."""

import numpy as np
from scipy.special import gammaln, logsumexp

from rocstata.core.arrays import Floats
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.index_model import IndexLikelihood
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.newton_step import newton_step


class PoissonRows:
    """Each row's log likelihood, for a count whose mean is exp(index).

    Unlike glm, it sets no lower bound on the mean.
    """

    def __init__(self, counts: Floats) -> None:
        self._counts, self._log_factorials = counts, gammaln(counts + 1)

    def values(self, index: Floats) -> Floats:
        values: Floats = self._counts * index - np.exp(index) - self._log_factorials
        return values

    def derivatives(self, index: Floats) -> tuple[Floats, Floats]:
        mean = np.exp(index)
        return self._counts - mean, mean


def fit_poisson(data: ModelData, convergence: Convergence) -> Estimate:
    """Fit the model. Its null model keeps the offset."""
    likelihood = IndexLikelihood(data, PoissonRows(data.outcome))
    relative = data.outcome / np.average(data.outcome, weights=data.weights)
    start = _with_total_matched(likelihood, likelihood.least_squares(relative, data.weights))
    stepped = start + newton_step(*likelihood.derivatives(start)).direction
    estimate = likelihood.maximized(
        stepped if likelihood.value(stepped) > likelihood.value(start) else start, convergence
    )
    if not data.has_constant:
        return estimate
    return estimate._replace(
        null_log_likelihood=likelihood.value(_with_total_matched(likelihood, np.zeros(len(start))))
    )


def _with_total_matched(likelihood: IndexLikelihood, theta: Floats) -> Floats:
    """The coefficients with any constant shifted, so that the means add up to the counts."""
    data, shifted = likelihood.data, theta.copy()
    if data.has_constant:
        shifted[-1] += np.log(data.weights @ data.outcome) - logsumexp(
            likelihood.index(theta), b=data.weights
        )
    return shifted
