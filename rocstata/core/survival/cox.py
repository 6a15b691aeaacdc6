"""The partial likelihood of Cox's proportional hazards model.

With r = exp(xb + offset), each failure adds ln r − ln Σ r, where the sum is over the rows at risk.
Sources: Cox (1972), JRSS B 34: 187–220; Breslow (1974) and Efron (1977) for ties; Lin and Wei (1989) for the
score residuals.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.survival.risk_sets import FollowUp, RiskSets

_ROWS_AT_ONCE = 2**14


class CoxPoint(NamedTuple):
    """The log likelihood at some coefficients, with its gradient and the negative of its second derivative."""

    log_likelihood: float
    gradient: Floats
    information: Floats


class _Terms(NamedTuple):
    """The likelihood's denominators: each one's risk set, its weight, and the share of tied failures that it omits.

    Breslow's method has one for each risk set. Efron's has one for each failure: the kth of d tied failures,
    counted from 0, omits k/d of their total risk.
    """

    sets: Integers | slice
    weights: Floats
    omitted: Floats | None


class CoxLikelihood:
    """The partial likelihood of covariates (rows, k). Each evaluation costs a few passes through the rows."""

    def __init__(
        self, covariates: Floats, follow_up: FollowUp, offset: Floats | None = None, efron: bool = False
    ) -> None:
        self.sets = RiskSets(follow_up)
        # Centring changes nothing in theory, and keeps the information from being a difference of large numbers.
        self._columns = np.subtract(covariates.T, covariates.mean(axis=0)[:, None], order="C")
        self.size = len(self._columns)
        self.spreads: Floats = np.sqrt(np.einsum("kn,kn->k", self._columns, self._columns) / len(covariates))
        self._offset, self._weights = offset, follow_up.row_weights
        self._failing = self._weights * follow_up.failed
        self._terms = _Terms(slice(None), self.sets.total_failing(self._weights), None)
        if efron and self.has_ties:
            tied = np.bincount(self.sets.set_of_failure)
            sets = np.repeat(np.arange(self.sets.count), tied)
            earlier = np.arange(len(sets)) - (np.cumsum(tied) - tied)[sets]
            self._terms = _Terms(sets, (self._terms.weights / tied)[sets], earlier / tied[sets])

    @property
    def has_ties(self) -> bool:
        return self.sets.count < len(self.sets.failures)

    def at(self, coefficients: Floats) -> CoxPoint:
        """The log likelihood and its derivatives at these coefficients.

        The log likelihood is not finite where the risks are too far apart to be held in doubles.
        """
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            index, risks, totals, means = self._risk_sums(coefficients)
            weights = self._terms.weights
            expected = risks * self._over_terms_at_risk(weights / totals)
            return CoxPoint(
                float(self._failing @ index - weights @ np.log(totals)),
                self._columns @ (self._failing - expected),
                _cross_products(self._columns, expected) - _cross_products(means, weights),
            )

    def estimable(self, information: Floats) -> Mask:
        """Which covariates are not collinear with earlier ones within the risk sets, given the information at b = 0."""
        return sweep_inverse(information, self.spreads**2 * self._failing.sum())[1]

    def scores(self, coefficients: Floats) -> Floats:
        """The weighted score residuals (rows, k), which add up to the gradient."""
        _, risks, totals, means = self._risk_sums(coefficients)
        sets, weights = self.sets, self._terms.weights
        hazards = weights / totals
        scores: Floats = self._columns * (self._failing - risks * self._over_terms_at_risk(hazards))
        for column, mean in zip(scores, means, strict=True):
            mean_in_set = self._by_set(weights * mean) / self._by_set(weights)
            column += risks * self._over_terms_at_risk(hazards * mean)
            column[sets.failures] -= self._failing[sets.failures] * mean_in_set[sets.set_of_failure]
        return scores.T

    def _risk_sums(self, coefficients: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Each row's index and weighted risk; each term's total risk, and its risk-weighted means (k, terms)."""
        index = coefficients @ self._columns
        if self._offset is not None:
            index += self._offset
        index -= index.max()
        risks = self._weights * np.exp(index)
        totals = self._denominators(risks)
        means = np.empty((len(self._columns), len(totals)))
        for mean, column in zip(means, self._columns, strict=True):
            np.divide(self._denominators(risks * column), totals, out=mean)
        return index, risks, totals, means

    def _denominators(self, values: Floats) -> Floats:
        totals = self.sets.total_at_risk(values)[self._terms.sets]
        if self._terms.omitted is not None:
            totals -= self._terms.omitted * self.sets.total_failing(values)[self._terms.sets]
        return totals

    def _over_terms_at_risk(self, by_term: Floats) -> Floats:
        """For each row, the sum of `by_term` over the denominators, each times the share of the row that is in it."""
        totals = self.sets.total_while_at_risk(self._by_set(by_term))
        if self._terms.omitted is not None:
            totals[self.sets.failures] -= self._by_set(by_term * self._terms.omitted)[
                self.sets.set_of_failure
            ]
        return totals

    def _by_set(self, by_term: Floats) -> Floats:
        sets = self._terms.sets
        return by_term if isinstance(sets, slice) else np.bincount(sets, by_term).astype(float)


def _cross_products(columns: Floats, weights: Floats) -> Floats:
    """The weighted sums of products (k, k) of columns (k, n). Taking the rows in parts keeps the work in the cache."""
    products = np.zeros((len(columns), len(columns)))
    for start in range(0, len(weights), _ROWS_AT_ONCE):
        part = columns[:, start : start + _ROWS_AT_ONCE]
        products += (part * weights[start : start + _ROWS_AT_ONCE]) @ part.T
    return products
