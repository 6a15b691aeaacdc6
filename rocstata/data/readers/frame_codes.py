"""Making missing values of the codes that a user names, in a DataFrame."""

from collections.abc import Sequence
from contextlib import suppress

import pandas as pd


def frame_without_codes(frame: pd.DataFrame, codes: Sequence[str]) -> pd.DataFrame:
    """A copy in which the codes are missing. A column that was text only because of them becomes numeric."""
    texts = [code.strip() for code in codes]
    numbers = pd.to_numeric(pd.Series(texts, dtype=object), errors="coerce").dropna().astype(float)
    frame = frame.copy()
    for place in range(frame.shape[1]):
        column = frame.iloc[:, place]
        if column.dtype.kind in "iuf":
            is_single = column.dtype.kind == "f" and getattr(column.dtype, "itemsize", 8) == 4
            column = column.mask(column.isin(numbers.astype("float32") if is_single else numbers))
        elif column.dtype.kind in "OU":
            cells = pd.Series(column.tolist(), index=column.index, dtype=object)
            is_code = cells.astype(str).str.strip().isin(texts) | pd.to_numeric(cells, errors="coerce").isin(
                numbers
            )
            if isinstance(column.dtype, pd.CategoricalDtype):
                column = column.cat.remove_categories(cells[is_code].unique().tolist())
            elif is_code.any():
                column = cells.mask(is_code)
                with suppress(ValueError, TypeError):
                    column = pd.to_numeric(column)
        frame.isetitem(place, column.array)
    return frame
