"""The log likelihood of a logistic model with random intercepts, in the three forms that Stata's commands maximize.

The parameters are the coefficients, then one for the spread of each level's intercepts. The forms have nearly the
same maximum. They differ in that parameter and in how the nodes follow it, and so in their paths and last digits.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from rocstata import limits
from rocstata.core.arrays import Floats, Mask
from rocstata.core.models.estimate import ModelData
from rocstata.core.models.newton_step import newton_step
from rocstata.core.multilevel.derivatives import BlockDerivatives, block_derivatives
from rocstata.core.multilevel.nesting import Grouping, blocks_of
from rocstata.core.multilevel.quadrature import BlockQuadrature

# Rows times nodes. The arrays of a block of this size stay in the processor's cache.
_CELLS_PER_BLOCK = 2**16
# A variance below this is taken to be zero. Nearer to zero, rounding would swamp the derivatives.
_NEGLIGIBLE_VARIANCE = 1e-8
_TOO_LARGE_HINT = "use fewer intpoints(), or enter a top level of few groups as a factor, as in i.region"


def quadratures_for(
    outcome: Floats, weights: Floats, groupings: Sequence[Grouping], points: int
) -> list[BlockQuadrature]:
    nodes = points ** len(groupings)
    limits.QUADRATURE_CELLS.check(nodes * int(np.bincount(groupings[0].codes).max()), _TOO_LARGE_HINT)
    blocks = blocks_of(groupings, max(_CELLS_PER_BLOCK // nodes, 1))
    return [BlockQuadrature(block, outcome, weights, points) for block in blocks]


class InterceptLikelihood:
    """The base of the three forms of the likelihood. If the model has a constant, the regressors must include ones."""

    def __init__(self, data: ModelData, groupings: Sequence[Grouping], points: int) -> None:
        self.quadratures = quadratures_for(data.outcome, data.weights, groupings, points)
        self.coefficient_count = len(data.regressors)
        self.top_weights = np.concatenate([each.levels[0].weights for each in self.quadratures])
        rows = [each.block.rows for each in self.quadratures]
        self._regressors = [data.regressors.take(each, axis=1) for each in rows]
        self._offsets = [0.0 if data.offset is None else data.offset[each] for each in rows]

    def blocks(self, theta: Floats) -> Iterator[tuple[BlockQuadrature, Floats, Floats]]:
        """Each block's quadrature, regressors and fixed part of the linear index."""
        for quadrature, regressors, offset in zip(
            self.quadratures, self._regressors, self._offsets, strict=True
        ):
            yield quadrature, regressors, theta[: self.coefficient_count] @ regressors + offset


class AdaptedLikelihood(InterceptLikelihood, ABC):
    """A likelihood whose nodes move only when it is told to adapt them. Its derivatives are exact for those nodes."""

    def __init__(self, data: ModelData, groupings: Sequence[Grouping], points: int) -> None:
        super().__init__(data, groupings, points)
        # At each node, the derivatives hold about six doubles for a row. For a group of the lowest level they hold
        # eight, and two more for each parameter.
        per_group = 8 + 2 * (self.coefficient_count + len(groupings))
        per_node = max(
            6 * len(each.block.rows) + per_group * len(each.levels[-1].weights) for each in self.quadratures
        )
        megabytes = 8 * per_node * points ** len(groupings) // 10**6
        limits.DERIVATIVE_MEGABYTES.check(megabytes, _TOO_LARGE_HINT)

    @abstractmethod
    def scores_and_hessian(self, theta: Floats) -> tuple[Floats, Floats]:
        """The top groups' scores (p, groups), before their weights, and the Hessian."""

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        scores, hessian = self.scores_and_hessian(theta)
        return scores @ self.top_weights, hessian

    def in_parameters(
        self, parts: Sequence[BlockDerivatives], first: Floats, second: Floats
    ) -> tuple[Floats, Floats]:
        """The top groups' scores (p, groups) and the Hessian by the parameters, from the blocks' derivatives by σ.

        `first` and `second` are the derivatives of each σ by its parameter.
        """
        k = self.coefficient_count
        scores = np.concatenate([part.scores for part in parts], axis=1)
        factors = np.concatenate([np.ones(k), first])
        hessian = np.sum([part.hessian for part in parts], axis=0) * np.outer(factors, factors)
        hessian[k:, k:] += np.diag(scores[k:] @ self.top_weights * second)
        return scores * factors[:, None], hessian


class VarianceLikelihood(AdaptedLikelihood):
    """The likelihood of `melogit`.

    Its parameters are variances. Between adaptations, the nodes are fixed values of v.
    """

    def adapt(self, theta: Floats) -> None:
        for quadrature, _, index in self.blocks(theta):
            quadrature.adapt_to_means(index, self._deviations(theta))

    def value(self, theta: Floats) -> float:
        if (theta[self.coefficient_count :] <= 0).any():
            return math.nan
        deviations = self._deviations(theta)
        return math.fsum(
            each.integral(index, deviations).log_likelihood for each, _, index in self.blocks(theta)
        )

    def scores_and_hessian(self, theta: Floats) -> tuple[Floats, Floats]:
        """The top groups' scores and the Hessian.

        A variance that has reached zero gets no score and no curvature, so that the walk leaves it there.
        """
        deviations = np.maximum(self._deviations(theta), math.sqrt(_NEGLIGIBLE_VARIANCE))
        parts = [
            block_derivatives(quadrature, quadrature.integral(index, deviations), regressors)
            for quadrature, regressors, index in self.blocks(theta)
        ]
        scores, hessian = self.in_parameters(parts, 1 / (2 * deviations), -1 / (4 * deviations**3))

        def hold(parameters: Mask) -> None:
            scores[parameters] = hessian[parameters] = hessian[:, parameters] = 0

        is_zero = (theta < _NEGLIGIBLE_VARIANCE) & (np.arange(len(theta)) >= self.coefficient_count)
        if is_zero.any():
            # It is let go again only if both its own slope and the step of all the parameters would raise it.
            hold(is_zero & (scores @ self.top_weights <= 0))
            hold(is_zero & (newton_step(scores @ self.top_weights, hessian).direction <= 0))
        return scores, hessian

    def _deviations(self, theta: Floats) -> Floats:
        return np.sqrt(theta[self.coefficient_count :])


class PanelLikelihood(AdaptedLikelihood):
    """The likelihood of `xtlogit`: one level, with parameter ln σ². Between adaptations, the nodes are fixed in σv."""

    _adapted_at: float | None = None  # the parameter at the last adaptation

    def adapt(self, theta: Floats) -> None:
        self._adapted_at = theta[-1]
        for quadrature, _, index in self.blocks(theta):
            quadrature.adapt_to_means(index, np.exp(theta[-1:] / 2))

    def value(self, theta: Floats) -> float:
        deviations = np.exp(theta[-1:] / 2)
        factor = 1.0 if self._adapted_at is None else np.exp((self._adapted_at - theta[-1]) / 2)
        return math.fsum(
            each.integral(index, deviations, [each.layouts[0].scaled(factor)]).log_likelihood
            for each, _, index in self.blocks(theta)
        )

    def scores_and_hessian(self, theta: Floats) -> tuple[Floats, Floats]:
        deviations = np.exp(theta[-1:] / 2)
        parts = [
            block_derivatives(quadrature, quadrature.integral(index, deviations), regressors, deviations[0])
            for quadrature, regressors, index in self.blocks(theta)
        ]
        return self.in_parameters(parts, deviations / 2, deviations / 4)


class ModalLikelihood(InterceptLikelihood):
    """The form of `meqrlogit`: the parameters are ln σ, and the nodes move to the modes at every evaluation.

    So the derivatives are numerical. They are differences over the rows of `steps` (p, p).
    A parameter whose step is 0 gets no derivatives, so that the walk leaves it where it is.
    """

    def __init__(self, data: ModelData, groupings: Sequence[Grouping], points: int, steps: Floats) -> None:
        super().__init__(data, groupings, points)
        self._steps = steps

    def value(self, theta: Floats) -> float:
        deviations, total = np.exp(theta[self.coefficient_count :]), 0.0
        for quadrature, _, index in self.blocks(theta):
            quadrature.adapt_to_modes(index, deviations)
            total += quadrature.integral(index, deviations).log_likelihood
        return total

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        moving, centre = self._steps.any(axis=1), self.value(theta)
        steps = self._steps[moving]
        ahead, behind, far_ahead, far_behind = (
            np.array([self.value(theta + length * step) for step in steps]) for length in (1, -1, 2, -2)
        )
        # An error in the gradient moves the maximum, so the gradient takes four points.
        rises = (8 * (ahead - behind) - (far_ahead - far_behind)) / 12
        bends = np.diag(ahead + behind - 2 * centre)
        for one, other in combinations(range(len(steps)), 2):
            step = steps[one] + steps[other]
            both = self.value(theta + step) + self.value(theta - step) - 2 * centre
            bends[one, other] = bends[other, one] = (both - bends[one, one] - bends[other, other]) / 2
        inverse = np.zeros((len(theta), len(steps)))
        inverse[moving] = np.linalg.inv(steps[:, moving])
        return inverse @ rises, inverse @ bends @ inverse.T
