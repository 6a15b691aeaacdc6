"""Tests and measures of association in a two-way table of counts, whose shape is (rows, columns).

Source: Agresti (2013), Categorical Data Analysis, chapters 2 and 3.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats


class Association(NamedTuple):
    """A measure of association, with its asymptotic standard error."""

    value: float
    standard_error: float


def expected_counts(counts: Floats) -> Floats:
    """The counts that would be expected if rows and columns were independent."""
    expected: Floats = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    return expected


def degrees_of_freedom(counts: Floats) -> int:
    return int((counts.shape[0] - 1) * (counts.shape[1] - 1))


def pearson_chi2(counts: Floats) -> float:
    expected = expected_counts(counts)
    return float(((counts - expected) ** 2 / expected).sum())


def likelihood_ratio_chi2(counts: Floats) -> float:
    filled = counts > 0
    return max(
        float(2 * (counts[filled] * np.log(counts[filled] / expected_counts(counts)[filled])).sum()), 0
    )


def cramers_v(counts: Floats) -> float:
    """Cramér's V. That of a 2 × 2 table has the sign of the association."""
    size = math.sqrt(pearson_chi2(counts) / counts.sum() / (min(counts.shape) - 1))
    if counts.shape == (2, 2) and counts[0, 0] * counts[1, 1] < counts[0, 1] * counts[1, 0]:
        return -size
    return size


def gamma(counts: Floats) -> Association:
    """Goodman and Kruskal's gamma, with its asymptotic standard error."""
    agreeing, disagreeing = _pairs_of_each_cell(counts)
    p, q = (counts * agreeing).sum(), (counts * disagreeing).sum()
    spread = np.sqrt((counts * (q * agreeing - p * disagreeing) ** 2).sum())
    return Association(float((p - q) / (p + q)), float(4 * spread / (p + q) ** 2))


def tau_b(counts: Floats) -> Association:
    """Kendall's tau-b, with its asymptotic standard error."""
    agreeing, disagreeing = _pairs_of_each_cell(counts)
    n, rows, columns = counts.sum(), counts.sum(axis=1), counts.sum(axis=0)
    row_pairs, column_pairs = n**2 - (rows**2).sum(), n**2 - (columns**2).sum()
    scale, balance = np.sqrt(row_pairs * column_pairs), agreeing - disagreeing
    tau = (counts * balance).sum() / scale
    margins = np.add.outer(rows * column_pairs, columns * row_pairs)
    squares = (counts * (2 * scale * balance + tau * margins) ** 2).sum()
    variance = (squares - n**3 * tau**2 * (row_pairs + column_pairs) ** 2) / scale**4
    return Association(float(tau), math.sqrt(max(variance, 0)))


def _pairs_of_each_cell(counts: Floats) -> tuple[Floats, Floats]:
    """For a subject in each cell, how many others are concordant with it, and how many discordant."""

    def above_left(table: Floats) -> Floats:
        return np.pad(table.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))[:-1, :-1]

    def both_corners(table: Floats) -> Floats:
        return above_left(table) + above_left(table[::-1, ::-1])[::-1, ::-1]

    return both_corners(counts), both_corners(counts[:, ::-1])[:, ::-1]
