"""Reading a variable in other rows, as x[_n-1] does. Rows count from 0, and -1 stands for no row."""

from typing import Any

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.data.functions.definition import Rule
from rocstata.data.missing import MISSING


def values_at(values: AnyArray, rows: Integers) -> AnyArray:
    """The values in those rows, and a missing value for a row before the first or after the last."""
    if not len(rows) or (rows.min() >= 0 and rows.max() < len(values)):
        return values[rows]
    blank = {"O": "", "i": -1}.get(values.dtype.kind, MISSING)
    if not len(values):
        return np.full(len(rows), blank, dtype=values.dtype)
    picked = values.take(rows, mode="clip")
    picked[(rows < 0) | (rows >= len(values))] = blank
    return picked


def inside(rows: Integers, first: Any, end: Any) -> Integers:
    """The rows, with -1 for any that is not from `first` up to, but without, `end`."""
    return np.where((rows >= first) & (rows < end), rows, -1)


def _row_at(subscript: float, first: int, end: int) -> int:
    return first + int(subscript) - 1 if 1 <= subscript < end - first + 1 else -1


def _rows_at(subscripts: Floats, first: Integers, end: Integers) -> Integers:
    return inside(first + np.clip(subscripts, 0, 2**31).astype(np.intp) - 1, first, end)


# The row that a subscript means, given the first row of the group and the first row after it.
ROW_OF_SUBSCRIPT = Rule(_row_at, _rows_at)
