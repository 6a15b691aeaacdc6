"""A quick fit of an index model whose answer is nearly known, as it is in each replicate of a validation.

Stata's walk starts from no slopes and tries several lengths of every step. Plain Newton steps from a good start reach
the same maximum in a fifth of the time. They give up on anything unusual, which is then left to the walk.
Shapes: p coefficients, n rows.
"""

import numpy as np

from rocstata.core.linear_algebra import DEPENDENCE, sweep_inverse
from rocstata.core.models.estimate import Estimate, ModelData, Scores
from rocstata.core.models.index_model import RowLikelihoods, ScaledDesign

_MOST_STEPS = 10
# Where a regressor separates the outcomes, every step moves some row's index by about 1, or 0.1 in a probit.
_NEGLIGIBLE_MOVE = 1e-5
_LEAST_PIVOT = 1e-7  # as a share of its diagonal element; well clear of what counts as collinear


def fit_from_nearby(data: ModelData, rows: RowLikelihoods) -> Estimate | None:
    """The maximum of a concave likelihood, from `data.nearby_index`. None without one, or if the steps fail."""
    if data.nearby_index is None:
        return None
    design, weights = _centred_design(data), data.weights
    matrix, offset = design.matrix, 0.0 if data.offset is None else data.offset
    index = data.nearby_index
    for _ in range(_MOST_STEPS):
        slope, curvature = rows.derivatives(index)
        mass = weights * curvature
        information = (matrix * mass) @ matrix.T
        # Newton's step as a weighted regression, since the start need not be a combination of these regressors.
        try:
            theta = np.linalg.solve(information, matrix @ (mass * (index - offset) + weights * slope))
        except np.linalg.LinAlgError:
            return None
        before, index = index, theta @ matrix + offset
        if np.abs(index - before).max() < _NEGLIGIBLE_MOVE:
            break
    else:
        return None
    inverse, independent = sweep_inverse(information, information.diagonal() * _LEAST_PIVOT / DEPENDENCE)
    if not independent.all():
        return None
    return Estimate(
        design.kept,
        design.unscaling @ theta,
        float(weights @ rows.values(index)),
        inverse,
        lambda: Scores((matrix * slope).T, weights),
        jacobian=design.unscaling,
    )


def _centred_design(data: ModelData) -> ScaledDesign:
    regressors = data.regressors[~data.is_base]
    centre = regressors.mean(axis=1) * data.has_constant
    matrix = np.ones((len(regressors) + data.has_constant, len(data.weights)))
    np.subtract(regressors, centre[:, None], out=matrix[: len(regressors)])
    kept = np.append(~data.is_base, np.ones(int(data.has_constant), dtype=bool))
    return ScaledDesign(matrix, kept, centre, np.ones(len(centre)))
