"""The derivatives of a block's log likelihood by the coefficients and by each level's σ, with its nodes held fixed.

The gradient of a log integral is the posterior mean of the gradient under it. Its Hessian is the posterior mean of
the Hessian, plus the posterior covariance of that gradient (Louis 1982, J. R. Statist. Soc. B 44: 226–233).
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.multilevel.quadrature import BlockQuadrature, Integral, inverse_logit


class BlockDerivatives(NamedTuple):
    """The derivatives of one block's log likelihood.

    `scores` (p, groups) has the gradient of each group of the top level, before its weight. `hessian` is (p, p).
    """

    scores: Floats
    hessian: Floats


def block_derivatives(
    quadrature: BlockQuadrature, integral: Integral, regressors: Floats, fixed_deviation: float | None = None
) -> BlockDerivatives:
    """The derivatives of a block's log likelihood. `regressors` (k, rows) are in the block's order.

    The nodes are held fixed as values of v. A model of one level may give its σ as `fixed_deviation`, and they are
    then held fixed as intercepts, σv.
    """
    levels, lowest, k = quadrature.levels, quadrature.levels[-1], len(regressors)
    masses, paths, weights = [], integral.nodes[0][None], levels[0].weights
    for depth, posterior in enumerate(quadrature.posteriors(integral)):
        if depth:
            weights = levels[depth - 1].spread(weights) * levels[depth].weights
            paths = np.concatenate([quadrature.inherited(depth, paths), integral.nodes[depth][None]])
        masses.append(posterior * weights)

    misses = inverse_logit(-integral.margins)
    slopes = misses * (quadrature.weights * quadrature.signs)
    curvatures = misses * (1 - misses) * quadrature.weights * lowest.spread(masses[-1])
    gradients = np.empty((k + len(levels), *masses[-1].shape))
    hessian = np.zeros((len(gradients), len(gradients)))
    for column, regressor in enumerate(regressors):
        gradients[column] = lowest.sums(slopes * regressor)
    hessian[:k, :k] = -(regressors * curvatures.sum(axis=0)) @ regressors.T
    if fixed_deviation is None:
        # Each σ is the coefficient of one more regressor, its level's v.
        gradients[k:] = paths * lowest.sums(slopes)
        hessian[k:, :k] = (
            -np.array([(lowest.spread(path) * curvatures).sum(axis=0) for path in paths]) @ regressors.T
        )
        hessian[:k, k:] = hessian[k:, :k].T
        hessian[k:, k:] = -_weighted_products(paths, lowest.sums(curvatures))
    else:
        # σ enters through the intercepts' normal density alone.
        gradients[k:] = (paths**2 - 1) / fixed_deviation
        hessian[k, k] = (masses[0] * (1 - 3 * paths**2)).sum() / fixed_deviation**2

    for depth in reversed(range(len(levels))):
        by_point = quadrature.by_own_point(gradients)
        means = np.einsum("paqg,aqg->pag", by_point, quadrature.by_own_point(integral.shares[depth]))
        by_point -= means[:, :, None]
        hessian += _weighted_products(by_point, masses[depth])
        gradients = levels[depth - 1].sums(means * levels[depth].weights) if depth else means[:, 0]
    return BlockDerivatives(gradients, hessian)


def _weighted_products(values: Floats, weights: Floats) -> Floats:
    """The weighted sums of products (p, p) of `values` (p, …), over all their other axes."""
    flat = values.reshape(len(values), -1)
    return (flat * weights.ravel()) @ flat.T
