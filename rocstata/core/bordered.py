"""Symmetric matrices that are tridiagonal but for their first two rows and columns, in time linear in their size.

The Hessian of the binormal model is one: a cut meets only its neighbours, the intercept and the slope.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from rocstata.core.arrays import Floats, Integers

# Dense arithmetic is quick up to this size. It stays in use there, since a fit's last digits follow its rounding.
MOST_TAKEN_AS_DENSE = 512
_BORDER = 2
# 1/|x| is 2/π times the integral of Im 1/(x − it) over ln t. These nodes give 12 digits for |x| from 1e-8 to 100.
_SPACING = 1 / 3
_NODES = np.exp(np.arange(-46, 33, _SPACING))


@lru_cache(8)
def entry_places(size: int) -> tuple[Integers, Integers]:
    """The row and column of each entry: the diagonal, the rest of the first two rows, and the band above it."""
    every = np.arange(size)
    rows = [every, np.full(size - 1, 0), np.full(size - 2, 1), every[_BORDER:-1]]
    return np.concatenate(rows), np.concatenate([every, every[1:], every[2:], every[_BORDER + 1 :]])


def from_entries(entries: Floats, size: int) -> Floats:
    """The matrix with these entries, in the order of `entry_places`."""
    matrix, (rows, columns) = np.zeros((size, size)), entry_places(size)
    matrix[rows, columns] = matrix[columns, rows] = entries
    return matrix


class Bordered:
    """A matrix with its rows and columns divided by `scale`, so that its diagonal is ±1."""

    def __init__(self, matrix: Floats) -> None:
        self.scale = scale = np.sqrt(np.abs(matrix.diagonal()))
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
        """How many eigenvalues lie below the bound: by Sylvester's law, the negative pivots once it is subtracted."""
        count, pivot = 0, 1.0
        for own, beside in zip((self._diagonal - bound).tolist(), [0, *self._band.tolist()], strict=True):
            pivot = own - beside * beside / pivot or np.finfo(float).eps
            count += bool(pivot < 0)
        corner = self._eliminated(np.zeros(len(self.scale)), np.array([bound]))[1][0, :, :_BORDER]
        return count + int((np.linalg.eigvalsh(corner) < 0).sum())

    def solve(self, vector: Floats) -> Floats:
        return np.asarray(self._solve_shifted(vector, np.zeros(1))[0], dtype=np.float64)

    def solve_absolute(self, vector: Floats) -> Floats:
        """Solve as if each eigenvalue were its absolute value, without finding any."""
        solution: Floats = self._solve_shifted(vector, 1j * _NODES).imag.sum(axis=0) * (2 * _SPACING / np.pi)
        return solution

    def _solve_shifted(self, vector: Floats, shifts: NDArray[np.inexact]) -> NDArray[np.inexact]:
        """The solution (shifts, size) with each shift subtracted from the diagonal."""
        inner, outer = self._eliminated(vector, shifts)
        first = np.linalg.solve(outer[..., :_BORDER], outer[..., _BORDER:])
        rest = inner[..., _BORDER:] - inner[..., :_BORDER] @ first
        return np.concatenate([first, rest], axis=1)[..., 0]

    def _eliminated(
        self, vector: Floats, shifts: NDArray[np.inexact]
    ) -> tuple[NDArray[np.inexact], NDArray[np.inexact]]:
        """For each shift, the band's solutions for the border and the vector, and the 2 equations that are left."""
        from scipy.linalg import solve_banded

        # The systems of all the shifts are laid end to end, as one.
        diagonal = (self._diagonal - shifts[:, None]).ravel()
        below = np.tile(np.append(self._band, 0), len(shifts))
        right = np.tile(np.column_stack([self._sides, vector[_BORDER:]]), (len(shifts), 1))
        inner = solve_banded(
            (1, 1), np.array([np.roll(below, 1), diagonal, below]), right, check_finite=False
        )
        inner = inner.reshape(len(shifts), -1, _BORDER + 1)
        outer = np.column_stack([self._corner, vector[:_BORDER]]) - self._sides.T @ inner
        return inner, outer - shifts[:, None, None] * np.eye(_BORDER, _BORDER + 1)
