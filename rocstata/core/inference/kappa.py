"""Cohen's kappa for two raters, with the standard error of Fleiss, Cohen and Everitt (1969)."""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats


class Kappa(NamedTuple):
    """The observed agreement, that expected by chance, and kappa.

    `null_error` is kappa's standard error if the raters agree only by chance. It serves a test, but no interval.
    """

    observed: float
    expected: float
    kappa: float
    null_error: float

    @property
    def z(self) -> float:
        return self.kappa / self.null_error if self.null_error else math.nan


def agreement_weights(categories: int, power: int | None) -> Floats:
    """The credit for each pair of ratings: 1 less a power of their distance or, with no power, for a match alone."""
    if power is None:
        return np.eye(categories)
    places = np.linspace(0, 1, categories)
    return np.asarray(1 - np.abs(places[:, None] - places) ** power)


def kappa(counts: Floats, weights: Floats) -> Kappa:
    """Cohen's kappa, with these agreement weights.

    `counts` is square, with the first rater's categories as rows and the second's as columns.
    """
    size = float(counts.sum())
    first, second = counts.sum(axis=1) / size, counts.sum(axis=0) / size
    observed, expected = float((weights * counts).sum()) / size, float(first @ weights @ second)
    centred = weights - (weights @ second)[:, None] - first @ weights + expected
    error = math.sqrt(float(first @ centred**2 @ second) / size) / (1 - expected)
    # With a rater who never varies the error is 0, and only rounding would be left of it.
    varies = min(np.count_nonzero(first), np.count_nonzero(second)) > 1
    return Kappa(observed, expected, (observed - expected) / (1 - expected), error * varies)
