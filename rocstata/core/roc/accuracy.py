"""The measures of a test's 2×2 table, each with its interval. What cannot be computed is NaN.

Sources: Clopper and Pearson (1934) for proportions; Simel, Samsa and Matchar (1991) for likelihood ratios;
Cornfield (1956) and Woolf (1955) for the odds ratio; Miettinen (1976) for test-based limits; and Mercaldo,
Lau and Zhou (2007) for predictive values at a given prevalence.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.core.categories import Categories
from rocstata.core.distributions import critical_value
from rocstata.core.roc.trapezoid import exact_limits

# Stata's search for Cornfield's limits stops at this change in a cell, which shows in the printed digits.
# See docs/explanation/stata-digits.md#the-order-of-operations.
_CORNFIELD_TOLERANCE = 0.001
_MOST_CORNFIELD_STEPS = 10_000


class Measure(NamedTuple):
    """A measure of accuracy, such as the sensitivity, with its confidence limits."""

    estimate: float
    lower: float = math.nan
    upper: float = math.nan

    def through(self, function: Callable[[float], float]) -> "Measure":
        """The measure on another scale, given by an increasing function."""
        return Measure(*map(function, self))

    def complement(self) -> "Measure":
        """One minus a proportion."""
        return Measure(1 - self.estimate, 1 - self.upper, 1 - self.lower)


class TwoByTwo(NamedTuple):
    """A test's 2×2 table. The counts are in the order in which they are usually called a, b, c and d."""

    true_positives: float
    false_negatives: float
    false_positives: float
    true_negatives: float

    @property
    def cases(self) -> float:
        return self.true_positives + self.false_negatives

    @property
    def controls(self) -> float:
        return self.false_positives + self.true_negatives

    @property
    def positives(self) -> float:
        return self.true_positives + self.false_positives

    @property
    def negatives(self) -> float:
        return self.false_negatives + self.true_negatives

    @property
    def size(self) -> float:
        return self.cases + self.controls

    def plus(self, amount: float) -> "TwoByTwo":
        return TwoByTwo(*(count + amount for count in self))

    def as_categories(self) -> Categories:
        """The test as a marker that is 0 when negative and 1 when positive."""
        a, b, c, d = self
        return Categories(*np.array([[0, 1], [d, c], [b, a]], dtype=np.float64))


class Accuracy(NamedTuple):
    """What is reported of a marker at one cutpoint."""

    counts: TwoByTwo
    sensitivity: Measure
    specificity: Measure
    ppv: Measure
    npv: Measure
    positive_ratio: Measure
    negative_ratio: Measure


def counts_at(table: Categories, cutpoint: float) -> TwoByTwo:
    """The counts when a value at or above the cutpoint is positive. The cutpoint need not be a value of the table."""
    below = table.values.searchsorted(cutpoint)
    missed, cleared = float(table.cases_reached[below]), float(table.controls_reached[below])
    return TwoByTwo(table.case_count - missed, missed, table.control_count - cleared, cleared)


def accuracy_of(table: TwoByTwo, known_prevalence: float | None, level: float) -> Accuracy:
    """A test's accuracy among independent subjects.

    The predictive values are at `known_prevalence` or, without one, at the table's own.
    """
    ratios = likelihood_ratios(table, level)
    if known_prevalence is None:
        values = predictive_values(table, level)
    else:
        values = predictive_values_at(known_prevalence, table, ratios)
    return Accuracy(table, sensitivity(table, level), specificity(table, level), *values, *ratios)


def proportion(successes: float, trials: float, level: float) -> Measure:
    """A proportion with its exact binomial interval."""
    if not trials:
        return Measure(math.nan)
    lower, upper = exact_limits(np.array([successes], dtype=np.float64), trials, level)
    return Measure(successes / trials, float(lower[0]), float(upper[0]))


def prevalence(table: TwoByTwo, level: float) -> Measure:
    return proportion(table.cases, table.size, level)


def sensitivity(table: TwoByTwo, level: float) -> Measure:
    return proportion(table.true_positives, table.cases, level)


def specificity(table: TwoByTwo, level: float) -> Measure:
    return proportion(table.true_negatives, table.controls, level)


def predictive_values(table: TwoByTwo, level: float) -> tuple[Measure, Measure]:
    """The positive and the negative predictive value at the table's own prevalence, with exact intervals."""
    return (
        proportion(table.true_positives, table.positives, level),
        proportion(table.true_negatives, table.negatives, level),
    )


def predictive_values_at(
    known_prevalence: float, table: TwoByTwo, ratios: tuple[Measure, Measure]
) -> tuple[Measure, Measure]:
    """The positive and the negative predictive value by Bayes' rule, with limits from those of LR+ and LR−."""

    def risk(among_cases: float, among_controls: float, ratio: Measure) -> Measure:
        ill = known_prevalence * _quotient(among_cases, table.cases)
        well = (1 - known_prevalence) * _quotient(among_controls, table.controls)
        lower, upper = (odds(known_prevalence) * limit for limit in ratio[1:])
        return Measure(_quotient(ill, ill + well), lower / (1 + lower), upper / (1 + upper))

    a, b, c, d = table
    return risk(a, c, ratios[0]), risk(b, d, ratios[1]).complement()


def odds(probability: float) -> float:
    return _quotient(probability, 1 - probability)


def likelihood_ratios(table: TwoByTwo, level: float) -> tuple[Measure, Measure]:
    """LR+ and LR−, with limits that are normal on the log scale."""

    def ratio(among_cases: float, among_controls: float) -> Measure:
        estimate = _quotient(_quotient(among_cases, table.cases), _quotient(among_controls, table.controls))
        if not estimate > 0:
            return Measure(estimate)
        variance = (1 / among_cases - 1 / table.cases) + (1 / among_controls - 1 / table.controls)
        return _with_log_limits(estimate, variance, level)

    a, b, c, d = table
    return ratio(a, c), ratio(b, d)


def odds_ratio(table: TwoByTwo) -> float:
    a, b, c, d = table
    return _quotient(a * d, b * c)


def woolf_odds_ratio(table: TwoByTwo, level: float) -> Measure:
    """The odds ratio with limits that are normal on the log scale."""
    if not all(table):
        return Measure(odds_ratio(table))
    return _with_log_limits(odds_ratio(table), _log_odds_variance(table), level)


def cornfield_odds_ratio(table: TwoByTwo, level: float, *, exact: bool = False) -> Measure:
    """The odds ratio with Cornfield's limits, without a correction for continuity.

    Each is the odds ratio of the table with the same margins that lies z standard errors away.
    It is solved for if `exact`, and otherwise found by Stata's search.
    """
    z, limit = critical_value(level), _solved_limit if exact else _searched_limit
    return Measure(odds_ratio(table), limit(table, -z), limit(table, z))


def with_limits_from_test(ratio: float, table: TwoByTwo, level: float) -> Measure:
    """A ratio with test-based limits: those that agree with the table's Mantel–Haenszel chi-squared."""
    a, b, c, d = table
    margins = table.cases * table.controls * table.positives * table.negatives
    chi2 = _quotient((table.size - 1) * (a * d - b * c) ** 2, margins)
    if not (ratio > 0 and chi2 > 0):
        return Measure(ratio)
    return _with_log_limits(ratio, math.log(ratio) ** 2 / chi2, level)


def _solved_limit(table: TwoByTwo, z: float) -> float:
    """Cornfield's limit as the root of its equation, sought between the table and one with an empty cell."""
    from scipy.optimize import brentq

    a, b, c, d = table
    room = min(b, c) if z > 0 else -min(a, d)
    if not room:
        return odds_ratio(table)

    def excess(share: float) -> float:
        return share * room * math.sqrt(_log_odds_variance(_shifted(table, share * room))) - z

    return odds_ratio(_shifted(table, room * brentq(excess, 1e-30, 1 - 1e-12, xtol=1e-30)))


def _searched_limit(table: TwoByTwo, z: float) -> float:
    """Cornfield's limit by Stata's search.

    If that empties a cell, it starts again one count further out, and so at a small cell it can fail, giving NaN.
    """
    direction, start = math.copysign(1, z), 0.0
    shift, previous = start, math.inf
    for _ in range(_MOST_CORNFIELD_STEPS):
        cells = _shifted(table, shift)
        if min(cells) <= 0:
            start += direction
            shift, previous = start, math.inf
            if min(_shifted(table, start)) <= 0:
                break
        elif abs(shift - previous) < _CORNFIELD_TOLERANCE:
            return odds_ratio(cells)
        else:
            shift, previous = z / math.sqrt(_log_odds_variance(cells)), shift
    return math.nan


def _shifted(table: TwoByTwo, shift: float) -> TwoByTwo:
    """The table with the same margins that has `shift` more true positives."""
    a, b, c, d = table
    return TwoByTwo(a + shift, b - shift, c - shift, d + shift)


def _log_odds_variance(table: TwoByTwo) -> float:
    return sum(1 / count for count in table)


def _with_log_limits(estimate: float, log_variance: float, level: float) -> Measure:
    factor = math.exp(critical_value(level) * math.sqrt(log_variance))
    return Measure(estimate, estimate / factor, estimate * factor)


def _quotient(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else math.nan
