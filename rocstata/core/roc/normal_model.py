"""The marker as a normal linear model: y = z′β₀ + D·x′β₁ + σ_D·ε, for `rocreg, probit ml`.

The parameters are, in Stata's order: β₁ (constant last), σ₁, β₀ (constant last), σ₀. Source: Pepe (2003).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.models.covariance import VarianceRequest, sandwich
from rocstata.core.models.least_squares import independent_columns
from rocstata.core.models.techniques import Maximization, Maximum, maximize_by_technique
from rocstata.core.roc import binormal

_LOG_SQRT_2PI = 0.5 * math.log(2 * math.pi)
# A variable whose mean is this many times its standard deviation, as a date like 20240131 is, gets centred.
_FAR_FROM_ZERO = 1e3
# Stata's stopping rule depends on the marker's unit, and stops too soon if its spread is outside this range.
_USUAL_SPREAD = (1e-3, 1e6)


class NormalModel:
    """The likelihood of one marker, with `case_covariates` x and `control_covariates` z (rows, k).

    The coefficient of a collinear covariate stays at 0. The model is fitted on centred variables, and the matrix
    `uncentred` turns its parameters into those that are reported.
    """

    def __init__(
        self,
        values: Floats,
        is_case: Mask,
        case_covariates: Floats,
        control_covariates: Floats,
        weights: Floats,
    ) -> None:
        origin = _origins(values[:, None])[0]
        self._values, self._weights = values - origin, weights
        self.case_terms = case_covariates.shape[1] + 1
        case, nothing = is_case[:, None].astype(np.float64), np.zeros((len(values), 1))
        x_origin, z_origin = _origins(case_covariates[is_case]), _origins(control_covariates)
        self.uncentred = np.eye(len(x_origin) + len(z_origin) + 4)
        self.uncentred[len(x_origin), : len(x_origin)] = -x_origin
        self.uncentred[-2, self.case_terms + 1 : -2] = -z_origin
        self._centred = 2 * np.eye(len(self.uncentred)) - self.uncentred
        self._offset = origin * np.eye(len(self.uncentred))[-2]
        case_covariates, control_covariates = case_covariates - x_origin, control_covariates - z_origin
        x = np.where(is_case[:, None] & independent_columns(case_covariates[is_case]), case_covariates, 0)
        z = np.where(independent_columns(control_covariates), control_covariates, 0)
        # Each row's mean and σ are both linear in the parameters, with these coefficients.
        self._mean = np.hstack([x, case, nothing, z, nothing + 1, nothing])
        self._sigma = np.zeros_like(self._mean)
        self._sigma[:, self.case_terms], self._sigma[:, -1] = is_case, ~is_case
        self.free = np.any(self._mean, axis=0) | np.any(self._sigma, axis=0)

    def start(self, controls: Floats, cases: Floats) -> Floats:
        """Stata's starting values: slopes of 0, and the plain means and standard deviations of these values."""
        theta = np.zeros(len(self.free))
        theta[self.case_terms - 1 : self.case_terms + 1] = cases.mean() - controls.mean(), _deviation(cases)
        theta[-2:] = controls.mean(), _deviation(controls)
        return theta

    def maximized(self, start: Floats, maximization: Maximization) -> Maximum:
        """Maximize the likelihood. `start` is for the variables as given, and the result for the centred ones."""
        rules, spread = maximization.convergence, float(self._values.std())
        if not _USUAL_SPREAD[0] < spread < _USUAL_SPREAD[1]:
            tolerance = rules.coefficient_tolerance * min(spread, 1)
            rules = rules._replace(coefficient_tolerance=tolerance, likelihood_tolerance=0)
        return maximize_by_technique(
            self, self._centred @ (start - self._offset), maximization._replace(convergence=rules)
        )

    def reported(self, maximum: Maximum) -> Maximum:
        """The maximum and the path to it, for the variables as they were given."""
        out, back = self.uncentred, self._centred
        path = tuple(
            each._replace(
                theta=out @ each.theta + self._offset,
                gradient=each.gradient @ back,
                hessian=back.T @ each.hessian @ back,
            )
            for each in maximum.iterations
        )
        covariance = out @ maximum.covariance @ out.T
        return maximum._replace(
            theta=path[-1].theta, gradient=path[-1].gradient, covariance=covariance, iterations=path
        )

    def influence(self, maximum: Maximum) -> Floats:
        """How far each row, at a weight of 1, moves the reported parameters (rows, k)."""
        return self.scores(maximum.theta) @ maximum.covariance @ self.uncentred.T

    def robust_covariance(self, influence: Floats, variance: VarianceRequest) -> Floats:
        """The covariance of estimates on which the model's rows have this influence (rows, k)."""
        return sandwich(np.eye(influence.shape[1]), influence, self._weights, variance)

    def value(self, theta: Floats) -> float:
        standardized, sigma = self._standardized(theta)
        return float(self._weights @ (-0.5 * standardized * standardized - np.log(sigma) - _LOG_SQRT_2PI))

    def scores(self, theta: Floats) -> Floats:
        """The gradient of each row's unweighted log likelihood (rows, k)."""
        e, sigma = self._standardized(theta)
        scores: Floats = self._mean * (e / sigma)[:, None] + self._sigma * ((e * e - 1) / sigma)[:, None]
        return scores

    def derivatives(self, theta: Floats) -> tuple[Floats, Floats]:
        e, sigma = self._standardized(theta)
        weight = self._weights / (sigma * sigma)
        cross = (self._mean.T * (2 * e * weight)) @ self._sigma
        information = (self._mean.T * weight) @ self._mean + cross + cross.T
        information += (self._sigma.T * ((3 * e * e - 1) * weight)) @ self._sigma
        return self._weights @ self.scores(theta), -information

    def outer_product(self, theta: Floats) -> Floats:
        scores = self.scores(theta)
        return (scores.T * self._weights) @ scores

    def _standardized(self, theta: Floats) -> tuple[Floats, Floats]:
        sigma = self._sigma @ theta
        return (self._values - self._mean @ theta) / sigma, sigma


def _origins(covariates: Floats) -> Floats:
    """What to subtract from each column (rows, k): its mean if that would swamp its spread, and otherwise 0."""
    means = covariates.mean(axis=0)
    return np.where(np.abs(means) > _FAR_FROM_ZERO * covariates.std(axis=0), means, 0)


def _deviation(values: Floats) -> float:
    return float(values.std(ddof=1)) if len(values) > 1 else math.nan


@dataclass(frozen=True)
class BinormalCurves:
    """The estimates of the markers' curves: for each, i_cons, the covariates' terms, s_cons and any area."""

    estimates: Floats
    covariance: Floats


def curve_estimates(
    models: Sequence[NormalModel], maxima: Sequence[Maximum], variance: VarianceRequest
) -> BinormalCurves:
    """The markers' ROC curves, by the delta method. Several markers need a robust `variance`, which is joint."""
    curves = [
        _curve(model.uncentred @ maximum.theta, model.case_terms)
        for model, maximum in zip(models, maxima, strict=True)
    ]
    estimates = np.concatenate([values for values, _ in curves])
    if not variance.robust:
        jacobian = curves[0][1] @ models[0].uncentred
        return BinormalCurves(estimates, jacobian @ maxima[0].covariance @ jacobian.T)
    influences = [
        model.influence(maximum) @ jacobian.T
        for model, maximum, (_, jacobian) in zip(models, maxima, curves, strict=True)
    ]
    return BinormalCurves(estimates, models[0].robust_covariance(np.hstack(influences), variance))


def _curve(theta: Floats, case_terms: int) -> tuple[Floats, Floats]:
    """The curve's terms β₁/σ₁ and σ₀/σ₁, then its area if it has no covariates, and their Jacobian."""
    numerators = [case_terms - 1, *range(case_terms - 1), len(theta) - 1]
    case_sigma = theta[case_terms]
    values = theta[numerators] / case_sigma
    jacobian = np.eye(len(theta))[numerators] / case_sigma
    jacobian[:, case_terms] = -values / case_sigma
    if case_terms > 1:
        return values, jacobian
    area = binormal.area(values[:1], values[1:])
    gradient = area.by_intercept * jacobian[0] + area.by_slope * jacobian[1]
    return np.append(values, area.value), np.vstack([jacobian, gradient])
