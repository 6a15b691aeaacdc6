"""Stata's generalized inverse, and the Wald test that is built on it.

Source: Goodnight (1979), A tutorial on the SWEEP operator.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.distributions import chi2_tail

# A column is dependent when the earlier ones leave less than this share of its sum of squares.
DEPENDENCE = 1e-11
# The number of rows that are swept at a time. One matrix product then updates the others, which is quicker.
_PANEL = 64


class WaldTest(NamedTuple):
    """A chi-squared statistic, with its degrees of freedom and its p-value."""

    chi2: float
    df: int
    p: float


def sweep_inverse(matrices: Floats, scale: Floats | None = None) -> tuple[Floats, Mask]:
    """Invert symmetric matrices (…, k, k), giving zeros to each column that depends on earlier ones.

    Returns the inverses and which columns were kept (…, k). A pivot is judged against `scale`,
    by default the diagonal.
    """
    least = DEPENDENCE * np.abs(matrices.diagonal(axis1=-2, axis2=-1) if scale is None else scale).T
    # Here the axes are reversed, so that a block of matrices is indexed as one matrix is.
    swept = np.array(matrices.swapaxes(-1, -2).T, dtype=np.float64, order="C")
    kept, size = np.zeros(swept.shape[1:], dtype=bool), len(swept)
    for first in range(0, size, _PANEL):
        own = slice(first, first + _PANEL)
        panel, rows, scaled_rows = swept[own], [], []
        for place, column in enumerate(range(size)[own]):
            row, pivot = panel[place].copy(), panel[place, column]
            kept[column] = usable = pivot > least[column]
            if usable.ndim or not usable:  # the column may be dependent, and must then leave no trace
                row, pivot = np.where(usable, row, 0), np.where(usable, pivot, np.inf)
            reciprocal = 1 / pivot
            rows.append(row)
            scaled_rows.append(scaled := row * reciprocal)
            panel -= scaled[own, None] * row
            panel[place], panel[:, column], panel[place, column] = scaled, scaled[own], -reciprocal
        if size > _PANEL:
            swept = swept - np.einsum("pi...,pj...->ij...", scaled_rows, rows, optimize=True)
            swept[:, own], swept[own] = panel.swapaxes(0, 1), panel
    return np.subtract(0.0, swept.T.swapaxes(-1, -2), order="C"), kept.T


def rank(covariance: Floats) -> int:
    """The number of columns of a covariance matrix that do not depend on earlier ones."""
    return int(sweep_inverse(covariance)[1].sum())


def wald_test(
    estimates: Floats, covariance: Floats, contrasts: Floats, null: Floats | float = 0.0
) -> WaldTest:
    """Test contrasts @ estimates = null. Contrasts that depend on earlier ones are dropped."""
    if not (np.isfinite(covariance).all() and np.isfinite(estimates).all()):
        return WaldTest(np.nan, 0, np.nan)
    differences = contrasts @ estimates - null
    # Pivots are judged against the variances before they cancel, so that two identical markers differ by zero.
    scale = np.square(contrasts) @ np.diag(covariance)
    inverse, kept = sweep_inverse(contrasts @ covariance @ contrasts.T, scale)
    chi2, df = float(differences @ inverse @ differences), int(kept.sum())
    return WaldTest(chi2, df, chi2_tail(chi2, df))


def equality_test(estimates: Floats, covariance: Floats) -> WaldTest:
    """Test that all the estimates are equal."""
    others = len(estimates) - 1
    return wald_test(estimates, covariance, np.hstack([np.ones((others, 1)), -np.eye(others)]))
