"""The data that every model is fitted to, and the estimate that it returns. Both hold arrays, without names.

Shapes: k regressors, n rows. Coefficients are in the order: regressors, any constant, any further parameters.
"""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.models.binary_separation import Screening
from rocstata.core.models.maximizer import Iteration, Walk


class ModelData(NamedTuple):
    """The rows that a model is fitted to.

    regressors: (k, n), without the constant. Those marked in `is_base` (k,) are left out by convention.
    outcome, weights, offset: (n,). The offset enters the linear index with a coefficient of 1.
    counts_rows: the weights are frequencies, or all 1.
    clusters: (n,), numbered from 0, for the variance.
    columns: whatever else the model needs of each row (n,), under names of its choosing, such as "trials".
    nearby_index: (n,), a linear index that is known to be close to the answer. A model may start from it, and may
        then leave out of its estimate all but what a search for terms needs.
    """

    regressors: Floats
    is_base: Mask
    outcome: Floats
    weights: Floats
    offset: Floats | None = None
    has_constant: bool = True
    counts_rows: bool = True
    clusters: Integers | None = None
    columns: Mapping[str, Floats] = MappingProxyType({})
    nearby_index: Floats | None = None

    @property
    def size(self) -> float:
        """The number of observations, as Stata counts them."""
        return float(self.weights.sum() if self.counts_rows else len(self.weights))

    def at_rows(self, rows: Mask | Integers) -> "ModelData":
        """The rows that a mask marks, or those with these numbers, which may repeat."""
        numbers = np.arange(len(self.weights))[rows]
        return self._replace(
            regressors=self.regressors.take(numbers, axis=1),
            outcome=self.outcome[numbers],
            weights=self.weights[numbers],
            offset=None if self.offset is None else self.offset[numbers],
            clusters=None
            if self.clusters is None
            else np.unique(self.clusters[numbers], return_inverse=True)[1],
            columns={name: values[numbers] for name, values in self.columns.items()},
            nearby_index=None if self.nearby_index is None else self.nearby_index[numbers],
        )

    def with_regressors(self, places: Sequence[int]) -> "ModelData":
        return self._replace(regressors=self.regressors[list(places)], is_base=self.is_base[list(places)])


class Scores(NamedTuple):
    """The gradient of each unit's own log likelihood (units, p), before it is multiplied by its weight (units,).

    A unit is a row or, if `first_rows` gives the first row of each, a group of rows.
    """

    values: Floats
    weights: Floats
    first_rows: Integers | None = None


class Estimate(NamedTuple):
    """The result of maximizing a model's likelihood, with everything that any variance is computed from.

    A model may work in p parameters of its own, such as the coefficients of centred regressors. The information and
    the scores are then in those, and `jacobian` (kept, p) holds the derivatives of the coefficients by them.

    kept: which coefficients were estimated. `coefficients` has only those.
    scores: called only if the variance needs them.
    null_log_likelihood: that of the model without regressors; None if Stata gives none.
    walk: the iterations; None if there was no need of any. `other_walks` are further logs, by name.
    screening: what the search for perfect predictors found. The fit is of the rows that it left.
    figures: the model's own results, under their names in e().
    dispersion: multiplies the inverse information to give the model's own covariance.
    sandwich_factor, residual_df: least squares corrects its robust variance for small samples, and tests by t.
    """

    kept: Mask
    coefficients: Floats
    log_likelihood: float
    inverse_information: Floats
    scores: Callable[[], Scores]
    jacobian: Floats | None = None
    null_log_likelihood: float | None = None
    walk: Walk | None = None
    other_walks: Mapping[str, Sequence[Iteration]] = MappingProxyType({})
    screening: Screening | None = None
    figures: Mapping[str, float] = MappingProxyType({})
    dispersion: float = 1.0
    sandwich_factor: float = 1.0
    residual_df: int | None = None

    @property
    def converged(self) -> bool:
        return self.walk is None or self.walk.converged

    @property
    def rank(self) -> int:
        return int(np.count_nonzero(self.inverse_information.diagonal()))

    @property
    def all_coefficients(self) -> Floats:
        """The coefficients, with 0 for each that was not kept."""
        values = np.zeros(len(self.kept))
        values[self.kept] = self.coefficients + 0.0  # which turns −0 into 0
        return values

    def padded(self, covariance: Floats) -> Floats:
        """A covariance of the kept coefficients, with rows and columns of 0 for the others."""
        matrix = np.zeros((len(self.kept), len(self.kept)))
        matrix[self.kept[:, None] & self.kept] = covariance.ravel()
        return matrix

    def reported(self, covariance: Floats) -> Floats:
        """Convert a covariance (p, p) of the model's own parameters into that of the kept coefficients."""
        if self.jacobian is not None:
            covariance = self.jacobian @ covariance @ self.jacobian.T
        return (covariance + covariance.T) / 2

    def influence(self) -> Floats:
        """How far each unit, at its weight, moves the kept coefficients (units, kept)."""
        scores, bread = self.scores(), self.inverse_information
        return (scores.values * scores.weights[:, None]) @ (
            bread if self.jacobian is None else self.jacobian @ bread
        ).T
