"""How well the probabilities of a binary model fit and classify.

Shapes: n rows, in m groups.
Sources: Hosmer, Lemeshow and Sturdivant, Applied Logistic Regression, chapter 5; Pregibon (1981) for influence.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask, through_float32
from rocstata.core.categories import Categories


class Groups(NamedTuple):
    """The totals of groups of rows (m,): each one's size, and its observed and expected number of successes."""

    sizes: Floats
    observed: Floats
    expected: Floats

    @property
    def pearson_residuals(self) -> Floats:
        """Observed minus expected, in standard deviations; 0 for a group that is rightly predicted with certainty."""
        spread = np.sqrt(self.expected * (1 - self.expected / self.sizes))
        return np.where(self.observed == self.expected, 0, (self.observed - self.expected) / spread)

    @property
    def deviance_residuals(self) -> Floats:
        from scipy.special import xlogy  # here, since every graph imports this file

        failures, expected_failures = self.sizes - self.observed, self.sizes - self.expected
        half = xlogy(self.observed, self.observed) - xlogy(self.observed, self.expected)
        half += xlogy(failures, failures) - xlogy(failures, expected_failures)
        residuals: Floats = np.sign(self.observed - self.expected) * np.sqrt(np.maximum(2 * half, 0))
        return residuals


def grouped(codes: Integers, success: Mask, fitted: Floats, weights: Floats) -> Groups:
    """The totals of the groups that `codes` (n,) number from 0."""
    sizes, observed, expected = (
        np.bincount(codes, weights * each).astype(np.float64) for each in (1.0, success, fitted)
    )
    return Groups(sizes, observed, expected)


def pattern_diagnostics(patterns: Groups, hat: Floats) -> dict[str, Floats]:
    """The residuals, influence and numbers (m,) of covariate patterns with these leverages, under predict's names."""
    pearson, deviance = patterns.pearson_residuals, patterns.deviance_residuals
    return {
        "residuals": pearson,
        "rstandard": pearson / np.sqrt(1 - hat),
        "deviance": deviance,
        "hat": hat,
        "dbeta": pearson**2 * hat / (1 - hat) ** 2,
        "dx2": pearson**2 / (1 - hat),
        "ddeviance": deviance**2 / (1 - hat),
        "number": np.arange(1.0, len(hat) + 1),
    }


class Quantiles(NamedTuple):
    """Rows grouped by quantiles of their probability.

    `codes` (n,) gives each row's group. `numbers` (m,) count from 1, and skip the groups that ties leave empty.
    """

    codes: Integers
    numbers: Integers
    upper_limits: Floats


def quantile_groups(fitted: Floats, weights: Floats, count: int) -> Quantiles:
    """Divide the rows into groups of equal weight, by their probability.

    Group j ends at the first probability at which j/count of the total weight is reached. Ties stay together.
    """
    values, ranks = np.unique(fitted, return_inverse=True)
    reached = np.bincount(ranks, weights).cumsum()
    targets = np.arange(1, count + 1) * reached[-1]
    ends = np.searchsorted(reached * count, targets)
    exists = np.append(ends[:-1] != ends[1:], True)
    ends, targets = ends[exists], targets[exists]
    # As with any percentile, a limit that falls exactly between two rows is their midpoint.
    beyond = np.where(reached[ends] * count == targets, np.minimum(ends + 1, len(values) - 1), ends)
    return Quantiles(
        ends.searchsorted(ranks), np.flatnonzero(exists) + 1, (values[ends] + values[beyond]) / 2
    )


def classification_counts(success: Mask, fitted: Floats, weights: Floats, cutoff: float) -> Floats:
    """The classification table (3, 3) at a cutoff.

    Its rows are classified +, classified − and total; its columns are successes, failures and total.
    """
    table = np.zeros((3, 3))
    table[:2, :2] = np.bincount(2 * (fitted < cutoff) + ~success, weights, 4).reshape(2, 2)
    table[:2, 2] = table[:2, :2].sum(axis=1)
    table[2] = table[:2].sum(axis=0)
    return table


class CutoffCurves(NamedTuple):
    """Sensitivity and specificity at every cutoff, as lsens gives them.

    Each is (K + 2,), for the cutoff 1, the K distinct probabilities from the highest down, and 0.
    """

    cutoffs: Floats
    sensitivity: Floats
    specificity: Floats


def cutoff_curves(table: Categories) -> CutoffCurves:
    """The curves of lsens. Stata keeps both rates in floats, and finds specificity from the false-positive rate."""

    def share_not_below(reached: Floats) -> Floats:
        return through_float32(1 - np.append(reached[::-1], 0) / reached[-1])

    cutoffs = np.concatenate([[1.0], table.values[::-1], [0.0]])
    specificity = through_float32(1 - share_not_below(table.controls_reached))
    return CutoffCurves(cutoffs, share_not_below(table.cases_reached), specificity)
