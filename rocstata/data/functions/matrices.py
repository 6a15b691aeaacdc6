"""The functions that give a number about a matrix. In a matrix, NaN is missing."""

from collections.abc import Callable

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.functions.definition import Function, Value, defined, row_wise
from rocstata.data.missing import MISSING
from rocstata.data.scope import NamedMatrix
from rocstata.errors import StataError


def _number_of(wanted: str, names: tuple[str, ...]) -> float:
    """The first row or column, from 1, that is called `equation:name`, `name` or `equation:`."""
    for number, full_name in enumerate(names, 1):
        equation, colon, name = full_name.rpartition(":")
        if wanted and wanted in (full_name, name, equation + colon):
            return number
    return MISSING


def _place(subscript: Value, names: tuple[str, ...]) -> float:
    if not isinstance(subscript, str):
        return subscript
    if (number := _number_of(subscript, names)) == MISSING:
        raise StataError(f"{subscript} not found", 111, f"the names are {' '.join(names[:20])}")
    return number


def _element(matrix: NamedMatrix, row: Value, column: Value) -> float:
    row, column = _place(row, matrix.rows), _place(column, matrix.columns)
    height, width = matrix.values.shape
    if 1 <= row < height + 1 and 1 <= column < width + 1:
        return defined(matrix.values[int(row) - 1, int(column) - 1])
    return MISSING


def _square(matrix: NamedMatrix) -> Floats:
    if matrix.values.shape[0] != matrix.values.shape[1]:
        raise StataError("conformability error", 503, "the matrix must be square")
    return matrix.values


def _determinant(matrix: NamedMatrix) -> float:
    from scipy.linalg import det

    # NumPy's goes by way of logarithms, and so is not exact for small whole numbers.
    return defined(det(_square(matrix), check_finite=False))


def _largest_difference(first: NamedMatrix, second: NamedMatrix) -> float:
    x, y = first.values, second.values
    if x.shape != y.shape:
        raise StataError("conformability error", 503, "the matrices must have the same shape")
    return defined(np.where(np.isnan(x) & np.isnan(y), 0, np.abs(x - y) / (np.abs(y) + 1)).max())


def _of(usage: str, summary: str, one: Callable[..., object], takes: str = "m") -> Function:
    return Function(usage, summary, row_wise(one, float), f"{takes}>n")


FUNCTIONS = (
    _of("rowsof(A)", "the number of rows", lambda matrix: matrix.values.shape[0]),
    _of("colsof(A)", "the number of columns", lambda matrix: matrix.values.shape[1]),
    _of(
        "rownumb(A, name)",
        "the number of the row of that name",
        lambda matrix, name: _number_of(name, matrix.rows),
        "ms",
    ),
    _of(
        "colnumb(A, name)",
        "the number of the column",
        lambda matrix, name: _number_of(name, matrix.columns),
        "ms",
    ),
    _of("el(A, row, column)", "the element, or missing if there is none", _element, "mx"),
    _of("trace(A)", "the sum of the diagonal", lambda matrix: defined(np.trace(_square(matrix)))),
    _of("det(A)", "the determinant", _determinant),
    _of(
        "diag0cnt(A)",
        "the number of zeros on the diagonal",
        lambda matrix: (np.diag(_square(matrix)) == 0).sum(),
    ),
    _of(
        "issymmetric(A)",
        "whether it equals its transpose",
        lambda matrix: np.array_equal(matrix.values, matrix.values.T, equal_nan=True),
    ),
    _of(
        "matmissing(A)",
        "whether any element is missing",
        lambda matrix: not (np.abs(matrix.values) < MISSING).all(),
    ),
    _of("mreldif(A, B)", "the largest reldif() of their elements", _largest_difference),
)
