"""A quick fit of an index model whose answer is nearly known, as it is in each replicate of a validation.

It gives up on anything unusual, such as collinearity or separation, which is then left to Stata's walk.
"""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import DEPENDENCE, sweep_inverse
from rocstata.core.models.estimate import Estimate, ModelData, Scores
from rocstata.core.models.index_model import RowLikelihoods, ScaledDesign
from rocstata.core.models.plain_newton import plain_newton

_MOST_STEPS = 10
# Where a regressor separates the outcomes, every step moves some row's index by about 1, or 0.1 in a probit.
_NEGLIGIBLE_MOVE = 1e-5
_LEAST_PIVOT = 1e-7  # as a share of its diagonal element; well clear of what counts as collinear


def fit_from_nearby(data: ModelData, rows: RowLikelihoods) -> Estimate | None:
    """The maximum of a concave likelihood, from `data.nearby_index`. None without one, or if the steps fail."""
    if data.nearby_index is None:
        return None
    design, weights = _centred_design(data), data.weights

    def derivatives(index: Floats) -> tuple[Floats, Floats]:
        slope, curvature = rows.derivatives(index)
        return weights * slope, weights * curvature

    offset = 0.0 if data.offset is None else data.offset
    found = plain_newton(design.matrix, offset, derivatives, data.nearby_index, _MOST_STEPS, _NEGLIGIBLE_MOVE)
    if found is None:
        return None
    theta, index, information = found
    inverse, independent = sweep_inverse(information, information.diagonal() * _LEAST_PIVOT / DEPENDENCE)
    if not independent.all():
        return None
    return Estimate(
        design.kept,
        design.unscaling @ theta,
        float(weights @ rows.values(index)),
        inverse,
        lambda: Scores((design.matrix * rows.derivatives(index)[0]).T, weights),
        jacobian=design.unscaling,
    )


def _centred_design(data: ModelData) -> ScaledDesign:
    regressors = data.regressors[~data.is_base]
    centre = regressors.mean(axis=1) * data.has_constant
    matrix = np.ones((len(regressors) + data.has_constant, len(data.weights)))
    np.subtract(regressors, centre[:, None], out=matrix[: len(regressors)])
    kept = np.append(~data.is_base, np.ones(int(data.has_constant), dtype=bool))
    return ScaledDesign(matrix, kept, centre, np.ones(len(centre)))
