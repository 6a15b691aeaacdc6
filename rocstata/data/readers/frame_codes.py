"""Making missing values of the codes that a user names, in a DataFrame."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from rocstata.data.readers.numbers import EXACT_WHOLE_NUMBERS, cell_value


def frame_without_codes(frame: pd.DataFrame, codes: Sequence[str]) -> pd.DataFrame:
    """A copy in which the codes are missing. A column that was text only because of them becomes numeric."""
    texts = [code.strip() for code in codes]
    numbers = _numbers(pd.Series(texts, dtype=object)).dropna().astype(float)
    frame = frame.copy()
    for place in range(frame.shape[1]):
        column = frame.iloc[:, place]
        if column.dtype.kind in "iuf":
            is_single = column.dtype.kind == "f" and getattr(column.dtype, "itemsize", 8) == 4
            is_code = column.isin(numbers.astype("float32") if is_single else numbers)
            # Masking makes floats of integers, but not of objects.
            is_long = column.dtype.kind != "f" and _has_long_integers(column, column)
            column = (column.astype(object) if is_long else column).mask(is_code)
        elif column.dtype.kind in "OU":
            cells = pd.Series(column.tolist(), index=column.index, dtype=object)
            values = _numbers(cells)
            is_code = cells.astype(str).str.strip().isin(texts) | values.isin(numbers)
            if isinstance(column.dtype, pd.CategoricalDtype):
                column = column.cat.remove_categories(cells[is_code].unique().tolist())
            elif is_code.any():
                column, values = cells.mask(is_code), values.mask(is_code)
                if _is_numeric(column) and not _has_long_integers(column, values):
                    column = values
        frame.isetitem(place, column.array)
    return frame


def _numbers(cells: "pd.Series[Any]") -> "pd.Series[Any]":
    """The cells' values, with NaN for those that are not numbers.

    pd.to_numeric only picks them out: in pandas 2 it rounds wrongly, and reads 0.00000000000000000012 as 0.
    """
    values = pd.to_numeric(cells, errors="coerce")
    return cells.where(values.notna(), np.nan).astype(float) if values.dtype.kind == "f" else values


def _is_numeric(cells: "pd.Series[Any]") -> bool:
    try:
        pd.to_numeric(cells)
    except (ValueError, TypeError):
        return False
    return True


def _has_long_integers(cells: "pd.Series[Any]", values: "pd.Series[Any]") -> bool:
    """Whether a double would round one of the cells, and so might merge two identifiers."""
    large = np.abs(values.to_numpy(dtype=np.float64, na_value=np.nan)) >= EXACT_WHOLE_NUMBERS
    return any(cell_value(str(cell).strip(), ".") is None for cell in cells[large].tolist())
