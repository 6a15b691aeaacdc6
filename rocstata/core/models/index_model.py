"""Maximum likelihood for a model in which each row's likelihood depends on one linear index, x′b + offset.

That is so of logit, probit, poisson and glm, which differ only in the `RowLikelihoods` and in where they start.
Shapes: k regressors, n rows, p coefficients. The constant, if there is one, comes last.
"""

from typing import NamedTuple, Protocol

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.estimate import Estimate, ModelData, Scores
from rocstata.core.models.maximizer import Convergence, maximize


class RowLikelihoods(Protocol):
    """The log likelihood of each row as a function of its index (n,)."""

    def values(self, index: Floats) -> Floats: ...

    def derivatives(self, index: Floats) -> tuple[Floats, Floats]:
        """Each row's first derivative with respect to its index, and minus its second."""


class ScaledDesign(NamedTuple):
    """The regressors that can be estimated, each as (x − centre) / unit, above a row of ones for any constant.

    Newton's path does not depend on the regressors' origin and unit, but its rounding errors do.
    `matrix` is (p, n). `kept` says which of the regressors, and of the constant, it has.
    """

    matrix: Floats
    kept: Mask
    centre: Floats
    unit: Floats

    @property
    def unscaling(self) -> Floats:
        """The matrix (p, p) that turns coefficients of the design into those of the regressors."""
        slopes, matrix = len(self.unit), np.eye(len(self.matrix))
        matrix[:, :slopes] /= self.unit
        matrix[slopes:, :slopes] = -self.centre / self.unit
        return matrix


def scaled_design(data: ModelData) -> ScaledDesign:
    """The design, without the bases and without each regressor that depends on the constant and the earlier ones."""
    lowest, highest = data.regressors.min(axis=1), data.regressors.max(axis=1)
    if data.has_constant:
        centre, unit = lowest / 2 + highest / 2, highest / 2 - lowest / 2
    else:
        centre, unit = np.zeros(len(lowest)), np.maximum(-lowest, highest)
    unit[(unit == 0) | data.is_base] = np.inf  # such a regressor becomes a row of zeros
    matrix = _scaled(data.regressors, centre, unit, data.has_constant)
    # The constant is never omitted, so it is swept first.
    order, kept = np.arange(len(matrix)) - data.has_constant, np.empty(len(matrix), dtype=bool)
    kept[order] = sweep_inverse(((matrix * data.weights) @ matrix.T)[order[:, None], order])[1]
    slopes = kept[: len(unit)]
    return ScaledDesign(matrix if kept.all() else matrix[kept], kept, centre[slopes], unit[slopes])


def _scaled(regressors: Floats, centre: Floats, unit: Floats, has_constant: bool) -> Floats:
    matrix = np.ones((len(regressors) + has_constant, regressors.shape[1]))
    np.divide(regressors - centre[:, None], unit[:, None], out=matrix[: len(regressors)])
    return matrix


class IndexLikelihood:
    """The weighted sum of the rows' log likelihoods, as a function of the coefficients of a design."""

    def __init__(self, data: ModelData, rows: RowLikelihoods) -> None:
        self.data, self.rows, self.design = data, rows, scaled_design(data)

    def index(self, theta: Floats) -> Floats:
        index: Floats = theta @ self.design.matrix
        return index if self.data.offset is None else index + self.data.offset

    def value(self, theta: Floats) -> float:
        return float(np.einsum("n,n", self.data.weights, self.rows.values(self.index(theta))))

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        slope, curvature = self.rows.derivatives(self.index(theta))
        matrix, weights = self.design.matrix, self.data.weights
        return matrix @ (weights * slope), -((matrix * (weights * curvature)) @ matrix.T)

    def least_squares(self, target: Floats, weights: Floats) -> Floats:
        """The coefficients whose index, offset included, is nearest to the target (n,) under these weights (n,)."""
        weighted = self.design.matrix * weights
        shifted = target if self.data.offset is None else target - self.data.offset
        return sweep_inverse(weighted @ self.design.matrix.T)[0] @ (weighted @ shifted)

    def maximized(self, start: Floats, convergence: Convergence) -> Estimate:
        """Maximize the likelihood from `start`, which holds coefficients of the scaled design."""
        walk = maximize(self, start, convergence)
        data, design, theta = self.data, self.design, walk.last.theta
        slope, curvature = self.rows.derivatives(self.index(theta))
        # Centred where the information lies, the regressors keep its matrix well conditioned despite outliers.
        mass, regressors = data.weights * curvature, data.regressors[design.kept[: len(data.regressors)]]
        centre = regressors @ (mass / (mass.sum() or 1)) * data.has_constant
        matrix = _scaled(regressors, centre, design.unit, data.has_constant)
        return Estimate(
            design.kept,
            design.unscaling @ theta,
            walk.last.log_likelihood,
            sweep_inverse((matrix * mass) @ matrix.T)[0],
            lambda: Scores((matrix * slope).T, data.weights),
            jacobian=design._replace(centre=centre).unscaling,
            walk=walk,
        )
