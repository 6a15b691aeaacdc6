"""What a fitted model gives: each group's intercept, the risk averaged over groups, and intraclass correlations."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value
from rocstata.core.multilevel.likelihood import quadratures_for
from rocstata.core.multilevel.nesting import Grouping
from rocstata.core.multilevel.quadrature import inverse_logit, normal_rule

_LOGISTIC_VARIANCE = math.pi**2 / 3


class Intercepts(NamedTuple):
    """The predicted intercept of each row's groups, and its posterior standard deviation. Both are (levels, rows)."""

    values: Floats
    errors: Floats


def predicted_intercepts(
    index: Floats,
    outcome: Floats,
    weights: Floats,
    groupings: Sequence[Grouping],
    deviations: Floats,
    points: int | None,
) -> Intercepts:
    """The posterior means by a rule of so many points or, if `points` is None, the posterior modes.

    `index` is the fixed part. A row whose weight is 0 says nothing about its groups, but gets their intercepts.
    """
    values, errors = np.empty((2, len(groupings), len(index)))
    for quadrature in quadratures_for(outcome, weights, groupings, points or 1):
        block = quadrature.block
        (quadrature.adapt_to_means if points else quadrature.adapt_to_modes)(index[block.rows], deviations)
        for depth, layout in enumerate(quadrature.layouts):
            values[depth, block.rows] = deviations[depth] * block.for_rows(depth, layout.centres)
            errors[depth, block.rows] = deviations[depth] * block.for_rows(depth, layout.spreads)
    return Intercepts(values, errors)


def marginal_risks(index: Floats, deviations: Floats, points: int) -> Floats:
    """The probability of success at each fixed part, averaged over the distribution of the intercepts."""
    abscissas, weights = normal_rule(points)
    risks = np.zeros(len(index))
    for node in map(list, product(range(points), repeat=len(deviations))):
        risks += weights[node].prod() * inverse_logit(index + abscissas[node] @ deviations)
    return risks


def intraclass_correlations(variances: Floats, covariance: Floats, level: float) -> Floats:
    """For each level (levels, 4): the correlation of two latent outcomes in one group, its error, and its limits.

    The error is by the delta method, from the `covariance` of the variances. The limits are on the logit scale.
    """
    total = variances.sum() + _LOGISTIC_VARIANCE
    shares = variances.cumsum() / total
    gradients = (np.tri(len(variances)) - shares[:, None]) / total
    errors = np.sqrt(((gradients @ covariance) * gradients).sum(axis=1))
    with np.errstate(all="ignore"):
        logits, margins = (
            np.log(shares / (1 - shares)),
            critical_value(level) * errors / (shares * (1 - shares)),
        )
        return np.column_stack(
            [shares, errors, inverse_logit(logits - margins), inverse_logit(logits + margins)]
        )
