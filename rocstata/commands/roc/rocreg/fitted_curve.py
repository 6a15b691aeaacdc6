"""Estimates from a fitted binormal curve at chosen covariates, for predict and rocregplot."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.roc import binormal
from rocstata.core.sampling.intervals import BootstrapSummary, summarize
from rocstata.results.rocreg import RocregFit
from rocstata.runtime.context import Context

Kind = Literal["auc", "roc", "invroc", "pauc"]
DEFAULT_INTEGRATION_POINTS = 50
# A flatter curve has no inverse.
_LEAST_SLOPE = 1e-10


@dataclass(frozen=True)
class Question:
    """One statistic at m places: `covariates` (m, k) and, except for the area, `rates` (m,)."""

    kind: Kind
    covariates: Floats
    rates: Floats
    integration_points: int = DEFAULT_INTEGRATION_POINTS

    def answer(self, coefficients: Floats) -> binormal.Differentiated:
        """The statistic (sets, m) for each set of coefficients, whose order is intercept, covariates, slope."""
        intercept = coefficients[:, :1] + coefficients[:, 1:-1] @ self.covariates.T
        slope = coefficients[:, -1:]
        if self.kind == "auc":
            return binormal.area(intercept, slope)
        if self.kind == "roc":
            return binormal.roc(intercept, slope, self.rates)
        if self.kind == "invroc":
            return binormal.inverse_roc(intercept, np.where(slope > _LEAST_SLOPE, slope, np.nan), self.rates)
        return binormal.partial_area(intercept, slope, self.rates, self.integration_points)


class FittedCurve:
    """One classifier's curve, from a probit fit of either kind."""

    def __init__(self, fit: RocregFit, classifier: str) -> None:
        self._fit = fit
        self._names = [f"{classifier}:{term}" for term in ("i_cons", *fit.plan.roccov, "s_cons")]
        everything = fit.coefficients
        indices = [everything.names.index(name) for name in self._names]
        self._estimates = everything.estimates[indices][None]
        self._covariance = everything.covariance[np.ix_(indices, indices)]

    def values(self, question: Question) -> Floats:
        values: Floats = question.answer(self._estimates).value[0]
        return values

    def delta_errors(self, question: Question) -> Floats:
        _, by_intercept, by_slope = (each[0] for each in question.answer(self._estimates))
        gradient = np.column_stack([by_intercept, by_intercept[:, None] * question.covariates, by_slope])
        errors: Floats = np.sqrt(((gradient @ self._covariance) * gradient).sum(axis=1))
        return errors

    def saved_replicates(self, file: str, context: Context) -> Floats:
        from rocstata.commands.roc.rocreg.saved_replicates import saved_replicates

        return saved_replicates(file, self._fit, self._names, context)

    def bootstrap(self, question: Question, replicates: Floats, level: float) -> BootstrapSummary:
        """Summarize the statistic over saved replicates.

        Unlike in rocreg's tables, Stata's z0 counts the failed ones.
        """
        answers = question.answer(replicates).value
        return summarize(self.values(question), answers, level, z0_out_of=len(replicates))
