"""Firth's penalized logistic regression, whose estimates are finite even where regressors separate the outcomes.

It maximizes L + ½ ln det I, where L is the log likelihood of logit and I its information.
Sources: Firth (1993), Biometrika 80: 27–38; Heinze and Schemper (2002), Statistics in Medicine 21: 2409–2419.
"""

import math

import numpy as np
from scipy.special import expit

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.binary_fit import BinaryRows, constant_only
from rocstata.core.models.estimate import Estimate, ModelData, Scores
from rocstata.core.models.index_model import IndexLikelihood
from rocstata.core.models.maximizer import Convergence, maximize
from rocstata.errors import StataError


class _Penalized:
    """A logit likelihood with the penalty added."""

    def __init__(self, plain: IndexLikelihood) -> None:
        self._plain, self._design = plain, plain.design.matrix
        # The determinant is that of the regressors in their own units.
        self._log_units = float(np.log(plain.design.unit).sum())

    def value(self, theta: Floats) -> float:
        sign, log_determinant = np.linalg.slogdet(-self._plain.derivatives(theta)[1])
        return (
            self._plain.value(theta) + float(log_determinant) / 2 + self._log_units if sign > 0 else math.nan
        )

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        gradient, hessian = self._plain.derivatives(theta)
        design, inverse, p = self._design, sweep_inverse(-hessian)[0], expit(self._plain.index(theta))
        mass = self._plain.data.weights * p * (1 - p)
        leverage = mass * np.einsum("kn,kn->n", design, inverse @ design)
        # For each coefficient, the inverse of I times the derivative of I by that coefficient.
        changes = np.array([inverse @ ((design * (mass * (1 - 2 * p) * row)) @ design.T) for row in design])
        bend = (design * (leverage * (1 - 6 * p * (1 - p)))) @ design.T - np.einsum(
            "iab,jba->ij", changes, changes
        )
        return gradient + design @ (leverage * (0.5 - p)), hessian + bend / 2


def fit_firth(data: ModelData, convergence: Convergence) -> Estimate:
    """Fit the model. As in Coveney's firthlogit, the information is that of the penalized likelihood."""
    plain = IndexLikelihood(data, BinaryRows(data.outcome != 0, "logit"))
    walk = maximize(_Penalized(plain), constant_only(plain, "logit"), convergence)
    last, design = walk.last, plain.design
    inverse = sweep_inverse(-last.hessian)[0]
    return Estimate(
        design.kept,
        design.unscaling @ last.theta,
        last.log_likelihood,
        inverse,
        _no_scores,
        design.unscaling,
        walk=walk,
    )


def _no_scores() -> Scores:
    raise StataError("a robust variance is not allowed", hint="the penalty is no sum over observations")
