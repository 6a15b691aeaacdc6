"""Stata's generalized inverse, and the Wald test that is built on it.

Source: Goodnight (1979), A tutorial on the SWEEP operator.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.distributions import chi2_tail

# A column is dependent when the earlier ones leave less than this share of its sum of squares.
DEPENDENCE = 1e-11
_LARGEST_SWEPT_AS_LISTS, _LARGEST_SWEPT = 10, 64


class WaldTest(NamedTuple):
    chi2: float
    df: int
    p: float


def sweep_inverse(matrices: Floats, scale: Floats | None = None) -> tuple[Floats, Mask]:
    """Invert symmetric matrices (…, k, k), giving zeros to each column that depends on earlier ones.

    Returns the inverses and which columns were kept (…, k). A pivot is judged against `scale`,
    by default the diagonal.
    """
    if matrices.ndim == 2 and scale is None and (inverse := small_inverse(matrices)) is not None:
        return inverse, np.ones(len(inverse), dtype=bool)
    swept = np.array(matrices, dtype=np.float64)
    size = swept.shape[-1]
    least = DEPENDENCE * np.abs(np.diagonal(matrices, axis1=-2, axis2=-1) if scale is None else scale)
    kept = np.zeros(swept.shape[:-1], dtype=bool)
    if size > _LARGEST_SWEPT:
        for index in np.ndindex(swept.shape[:-2]):
            swept[index], kept[index] = _factored_inverse(swept[index], least[index])
        return swept, kept
    for column in range(size):
        pivot = swept[..., column, column].copy()
        kept[..., column] = usable = pivot > least[..., column]
        reciprocal = np.where(usable, 1 / np.where(usable, pivot, 1), 0)
        row = np.where(usable[..., None], swept[..., column, :], 0)
        scaled = row * reciprocal[..., None]
        swept -= scaled[..., :, None] * row[..., None, :]
        swept[..., column, :] = swept[..., :, column] = scaled
        swept[..., column, column] = -reciprocal
    return 0.0 - swept, kept


def small_inverse(matrix: Floats) -> Floats | None:
    """The inverse that `sweep_inverse` gives, to the bit; None unless the matrix (k, k) is small and of full rank.

    With so few elements, Python's own arithmetic is several times faster than calls to NumPy.
    """
    if not 0 < len(matrix) <= _LARGEST_SWEPT_AS_LISTS:
        return None
    swept: list[list[float]] = matrix.tolist()
    places = range(len(swept))
    for column, own in enumerate([swept[place][place] for place in places]):
        row = swept[column]
        if not row[column] > DEPENDENCE * abs(own):
            return None
        reciprocal = 1 / row[column]
        swept[column] = scaled = [each * reciprocal for each in row]
        for place in places:
            if place != column:
                other, factor = swept[place], scaled[place]
                for each in places:
                    other[each] -= factor * row[each]
                other[column] = factor
        scaled[column] = -reciprocal
    inverse: Floats = 0.0 - np.array(swept)
    return inverse


def _factored_inverse(matrix: Floats, least: Floats) -> tuple[Floats, Mask]:
    """The sweep's result from a Cholesky factor, which has the same pivots and is far faster for a large matrix."""
    factor, kept = np.zeros_like(matrix), np.zeros(len(matrix), dtype=bool)
    for column in range(len(matrix)):
        remainder = matrix[column:, column] - factor[column:, :column] @ factor[column, :column]
        if least[column] < remainder[0] < np.inf:
            factor[column:, column], kept[column] = remainder / np.sqrt(remainder[0]), True
    inverse, among_kept = np.zeros_like(matrix), np.ix_(kept, kept)
    root = np.linalg.inv(factor[among_kept].T)
    inverse[among_kept] = root @ root.T
    return inverse, kept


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
    # Judged against the variances before they cancel, so that a marker less its copy counts as zero.
    scale = np.square(contrasts) @ np.diag(covariance)
    inverse, kept = sweep_inverse(contrasts @ covariance @ contrasts.T, scale)
    chi2, df = float(differences @ inverse @ differences), int(kept.sum())
    return WaldTest(chi2, df, chi2_tail(chi2, df))


def equality_test(estimates: Floats, covariance: Floats) -> WaldTest:
    """Test that all the estimates are equal."""
    others = len(estimates) - 1
    return wald_test(estimates, covariance, np.hstack([np.ones((others, 1)), -np.eye(others)]))
