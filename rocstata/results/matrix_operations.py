"""Matrix operators and functions, with the row and column names that Stata gives their results.

Within an expression a name may be empty. `named` then gives it by its place, as r2 or c3.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from rocstata import limits
from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.errors import StataError
from rocstata.results.stored import Matrix

_SYMMETRY_TOLERANCE = 1e-9


def not_conformable(hint: str) -> StataError:
    return StataError("conformability error", 503, hint)


def size_of(matrix: Matrix) -> str:
    return f"{len(matrix.rows)} by {len(matrix.columns)}"


def check_size(rows: float, columns: float) -> None:
    if not (rows >= 1 and columns >= 1):
        raise not_conformable("a matrix needs at least one row and one column")
    limits.MATRIX_SIDE.check(max(rows, columns))


def unnamed(values: ArrayLike) -> Matrix:
    table = np.atleast_2d(np.asarray(values, dtype=np.float64))
    return Matrix(table, ("",) * table.shape[0], ("",) * table.shape[1])


def named(matrix: Matrix) -> Matrix:
    return Matrix(
        matrix.values,
        tuple(name or f"r{place}" for place, name in enumerate(matrix.rows, 1)),
        tuple(name or f"c{place}" for place, name in enumerate(matrix.columns, 1)),
    )


def joined(parts: Sequence[Matrix], *, side_by_side: bool) -> Matrix:
    """The parts joined side by side, or one under another. An empty part, which nullmat() gives, is left out."""
    parts = [part.transposed() if side_by_side else part for part in parts if part.values.size]
    if len({len(part.columns) for part in parts}) != 1:
        raise not_conformable(f"the parts need the same number of {'rows' if side_by_side else 'columns'}")
    rows = tuple(name for part in parts for name in part.rows)
    check_size(len(rows), 1)
    columns = tuple(_first_names(*(part.columns for part in parts)))
    stack = Matrix(np.vstack([part.values for part in parts]), rows, columns)
    return stack.transposed() if side_by_side else stack


def added(left: Matrix, right: Matrix, sign: int) -> Matrix:
    _check_same_size(left, right)
    rows, columns = _first_names(right.rows, left.rows), _first_names(right.columns, left.columns)
    return Matrix(left.values + sign * right.values, rows, columns)


def product(left: Matrix, right: Matrix) -> Matrix:
    if len(left.columns) == len(right.rows):
        return Matrix(left.values @ right.values, left.rows, right.columns)
    for factor, other in ((left, right), (right, left)):
        if factor.values.size == 1:
            return Matrix(other.values * factor.values, other.rows, other.columns)
    raise not_conformable(f"a {size_of(left)} matrix cannot be multiplied by a {size_of(right)} one")


def kronecker(left: Matrix, right: Matrix) -> Matrix:
    check_size(len(left.rows) * len(right.rows), len(left.columns) * len(right.columns))
    left, right = named(left), named(right)
    return Matrix(
        np.asarray(np.kron(left.values, right.values), np.float64),
        _crossed(left.rows, right.rows),
        _crossed(left.columns, right.columns),
    )


def hadamard(left: Matrix, right: Matrix) -> Matrix:
    _check_same_size(left, right)
    return Matrix(left.values * right.values, left.rows, left.columns)


def inverse(matrix: Matrix) -> Matrix:
    values = _complete_square(matrix)
    # The rank is judged with rows and columns scaled alike, so that the variables' units do not matter.
    scaled = values / np.abs(values).max(axis=1, keepdims=True).clip(np.finfo(float).tiny)
    scaled /= np.abs(scaled).max(axis=0).clip(np.finfo(float).tiny)
    if np.linalg.matrix_rank(scaled) < len(values):
        raise StataError("matrix has missing values", 504, "a singular matrix has no inverse; try invsym()")
    return Matrix(np.asarray(np.linalg.inv(values), np.float64), matrix.columns, matrix.rows)


def symmetric_inverse(matrix: Matrix) -> Matrix:
    """The generalized inverse of a symmetric matrix, as invsym() gives it.

    A column that depends on earlier ones gets zeros.
    """
    return Matrix(sweep_inverse(symmetric_values(matrix))[0], matrix.columns, matrix.rows)


def cholesky(matrix: Matrix) -> Matrix:
    try:
        return Matrix(
            np.asarray(np.linalg.cholesky(symmetric_values(matrix)), np.float64), matrix.rows, matrix.columns
        )
    except np.linalg.LinAlgError:
        raise StataError("matrix not positive definite", 506) from None


def correlations(matrix: Matrix) -> Matrix:
    values = symmetric_values(matrix)
    if (np.diag(values) <= 0).any():
        raise StataError("matrix has zero or negative values on diagonal", 508)
    return Matrix(values / np.sqrt(np.outer(np.diag(values), np.diag(values))), matrix.rows, matrix.columns)


def diagonal_matrix(vector: Matrix) -> Matrix:
    if 1 not in vector.values.shape:
        raise not_conformable(f"diag() takes a row or a column, not a {size_of(vector)} matrix")
    names = named(vector).columns if len(vector.rows) == 1 else named(vector).rows
    return Matrix(np.diag(vector.values.ravel()), names, names)


def diagonal_row(matrix: Matrix) -> Matrix:
    return Matrix(np.diag(_square(matrix))[None, :], ("",), matrix.columns)


def stacked_columns(matrix: Matrix) -> Matrix:
    check_size(matrix.values.size, 1)
    matrix = named(matrix)
    return Matrix(matrix.values.T.reshape(-1, 1), _crossed(matrix.columns, matrix.rows), ("",))


def symmetric_values(matrix: Matrix) -> Floats:
    """A symmetric matrix's values, with its halves averaged, since a product leaves rounding error between them."""
    values = _complete_square(matrix)
    scale = np.sqrt(np.abs(np.outer(np.diag(values), np.diag(values)))) + np.abs(values)
    if (np.abs(values - values.T) > _SYMMETRY_TOLERANCE * scale).any():
        raise StataError("matrix not symmetric", 505)
    return values / 2 + values.T / 2


OF_ONE_MATRIX: dict[str, Callable[[Matrix], Matrix]] = {
    "inv": inverse,
    "invsym": symmetric_inverse,
    "syminv": symmetric_inverse,
    "cholesky": cholesky,
    "corr": correlations,
    "diag": diagonal_matrix,
    "vecdiag": diagonal_row,
    "vec": stacked_columns,
}


def _first_names(*candidates: tuple[str, ...]) -> tuple[str, ...]:
    """For each place, the first name among the candidates that is not empty."""
    return tuple(next(filter(None, names), "") for names in zip(*candidates, strict=True))


def _crossed(equations: tuple[str, ...], names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(
        f"{each.rpartition(':')[2]}:{name.rpartition(':')[2]}" for each in equations for name in names
    )


def _check_same_size(left: Matrix, right: Matrix) -> None:
    if left.values.shape != right.values.shape:
        raise not_conformable(f"one matrix is {size_of(left)}, and the other {size_of(right)}")


def _square(matrix: Matrix) -> Floats:
    if len(matrix.rows) != len(matrix.columns):
        raise not_conformable(f"the matrix is {size_of(matrix)}, and must be square")
    return matrix.values


def _complete_square(matrix: Matrix) -> Floats:
    if not np.isfinite(_square(matrix)).all():
        raise StataError("matrix has missing values", 504)
    return matrix.values
