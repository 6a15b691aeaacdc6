"""Solving with a bordered matrix: a symmetric one that is tridiagonal apart from its first two rows and columns.

The Hessian of the binormal model has this shape, since a cut interacts only with its neighbours, the intercept and
the slope. The work grows linearly with the size.
"""

from functools import lru_cache

import numpy as np

from rocstata.core.arrays import Floats, Integers

# Dense arithmetic is quick up to this size. It stays in use there, since a fit's last digits follow its rounding.
MOST_TAKEN_AS_DENSE = 512
_BORDER = 2


@lru_cache(8)
def entry_places(size: int) -> tuple[Integers, Integers]:
    """The rows and columns of the entries that can be nonzero, on and above the diagonal.

    The diagonal comes first, then the rest of the first two rows, then the band above the diagonal.
    """
    every = np.arange(size)
    rows = [every, np.full(size - 1, 0), np.full(size - 2, 1), every[_BORDER:-1]]
    return np.concatenate(rows), np.concatenate([every, every[1:], every[2:], every[_BORDER + 1 :]])


def from_entries(entries: Floats, size: int) -> Floats:
    """The matrix with these entries, in the order of `entry_places`."""
    matrix, (rows, columns) = np.zeros((size, size)), entry_places(size)
    matrix[rows, columns] = matrix[columns, rows] = entries
    return matrix


class Bordered:
    """A bordered matrix, scaled to a diagonal of ±1. Its eigenvalues are those of the scaled matrix."""

    def __init__(self, matrix: Floats) -> None:
        self._scale = scale = np.sqrt(np.abs(matrix.diagonal()))
        border = matrix[:, :_BORDER] / scale[:, None] / scale[:_BORDER]
        self._corner, self._sides = border[:_BORDER], border[_BORDER:]
        self._diagonal = np.sign(matrix.diagonal()[_BORDER:])
        self._band = (matrix.diagonal(1) / scale[1:] / scale[:-1])[_BORDER:]

    @staticmethod
    def fits(matrix: Floats) -> bool:
        """Whether a symmetric matrix has this shape, with finite entries and no zero on its diagonal."""
        entries = matrix[entry_places(len(matrix))]
        has_no_others = np.count_nonzero(matrix != 0) == 2 * np.count_nonzero(entries) - len(matrix)
        return bool(has_no_others and np.isfinite(entries).all() and matrix.diagonal().all())

    def eigenvalues_below(self, bound: float) -> int:
        """Count the eigenvalues below the bound.

        By Sylvester's law of inertia, that is the number of negative pivots after the bound is subtracted from the
        diagonal.
        """
        count, pivot = 0, 1.0
        for own, beside in zip((self._diagonal - bound).tolist(), [0, *self._band.tolist()], strict=True):
            pivot = own - beside * beside / pivot or np.finfo(float).eps
            count += bool(pivot < 0)
        corner = self._eliminated(np.zeros(len(self._scale)), bound)[1][:, :_BORDER]
        return count + int((np.linalg.eigvalsh(corner) < 0).sum())

    def solve(self, vector: Floats) -> Floats:
        """The x for which the original matrix times x is the vector."""
        inner, outer = self._eliminated(vector / self._scale, 0)
        first = np.linalg.solve(outer[:, :_BORDER], outer[:, _BORDER:])
        rest = inner[:, _BORDER:] - inner[:, :_BORDER] @ first
        solution: Floats = np.concatenate([first, rest])[:, 0] / self._scale
        return solution

    def _eliminated(self, vector: Floats, shift: float) -> tuple[Floats, Floats]:
        """Eliminate the tridiagonal part from the equations, after subtracting `shift` from the diagonal.

        Returns that part's solutions for the two border columns and the vector, and the two equations that remain.
        """
        from scipy.linalg import solve_banded

        below = np.append(self._band, 0)
        bands = np.array([np.roll(below, 1), self._diagonal - shift, below])
        inner = solve_banded(
            (1, 1), bands, np.column_stack([self._sides, vector[_BORDER:]]), check_finite=False
        )
        outer = np.column_stack([self._corner, vector[:_BORDER]]) - self._sides.T @ inner
        return inner, outer - shift * np.eye(_BORDER, _BORDER + 1)
