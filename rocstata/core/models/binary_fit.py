"""The likelihood of logit and probit, and where Stata starts to maximize it.

Source: [R] logit and [R] probit, Methods and formulas.
"""

import math

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.models.estimate import Estimate, ModelData
from rocstata.core.models.index_model import IndexLikelihood
from rocstata.core.models.links import Link, index_of, probability, slope_and_curvature
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.nearby_fit import fit_from_nearby

# Stata calls an outcome "completely determined" if its probability is above that at a logit of 18.
_CERTAIN = 1 / (1 + math.exp(-18))


class BinaryRows:
    """Each row's log likelihood: ln P(index) for a success, and ln P(−index) for a failure."""

    def __init__(self, success: Mask, link: Link) -> None:
        self._signs, self._link = np.where(success, 1.0, -1.0), link

    def chances(self, index: Floats) -> Floats:
        """The probability of the outcome that each row had."""
        return probability(self._link, self._signs * index)

    def values(self, index: Floats) -> Floats:
        return np.log(self.chances(index))

    def derivatives(self, index: Floats) -> tuple[Floats, Floats]:
        signed = self._signs * index
        slope, curvature = slope_and_curvature(self._link, signed, probability(self._link, signed))
        return self._signs * slope, curvature


def fit_binary(data: ModelData, link: Link, convergence: Convergence) -> Estimate:
    """Fit the model to an outcome in which anything but 0 is a success."""
    success = data.outcome != 0
    rows = BinaryRows(success, link)
    if (estimate := fit_from_nearby(data, rows)) is not None:
        return estimate
    likelihood = IndexLikelihood(data, rows)
    start = constant_only(likelihood, link)
    estimate = likelihood.maximized(start, convergence)
    assert estimate.walk is not None
    certain = rows.chances(likelihood.index(estimate.walk.last.theta)) > _CERTAIN
    has_null_model = data.has_constant and data.offset is None
    return estimate._replace(
        null_log_likelihood=estimate.walk.iterations[0].log_likelihood if has_null_model else None,
        figures={"N_cdf": int((certain & ~success).sum()), "N_cds": int((certain & success).sum())},
    )


def constant_only(likelihood: IndexLikelihood, link: Link) -> Floats:
    """Stata's start for a binary model: slopes of 0, and the constant that fits the share of successes."""
    data, start = likelihood.data, np.zeros(len(likelihood.design.matrix))
    if data.has_constant:
        total = data.weights.sum()
        start[-1] = index_of(link, (data.weights * (data.outcome != 0)).sum() / total)
        start[-1] -= 0 if data.offset is None else data.weights @ data.offset / total
    return start
