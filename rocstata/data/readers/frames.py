"""A Dataset from a pandas DataFrame."""

import datetime
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from rocstata.data.dataset import Dataset
from rocstata.data.missing import is_missing
from rocstata.data.origin import Origin
from rocstata.data.readers.names import assemble, legal_headings, with_notes
from rocstata.data.readers.numbers import EXACT_WHOLE_NUMBERS
from rocstata.data.readers.remedies import remedy
from rocstata.data.readers.storage import beyond_range, checked_numbers, date_variable
from rocstata.data.storage_types import exact_storage
from rocstata.data.variable import FLOAT_LIMIT, Variable
from rocstata.errors import StataError


def dataset_from_frame(frame: pd.DataFrame) -> Dataset:
    """A copy of the frame's columns; its index is left out."""
    spellings = ["_".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in frame.columns]
    headings = legal_headings(spellings)
    value_labels: dict[str, dict[float, str]] = {}

    def variable(column: int) -> Variable:
        name, series = headings[column].name, frame.iloc[:, column]
        if not isinstance(series.dtype, pd.CategoricalDtype):
            return _variable(name, series)
        categories = series.cat.categories
        # Unordered categories come alphabetically, and as codes would make "case" 0 and "control" 1.
        if not series.cat.ordered:
            return _variable(name, series.astype(object))
        if all(map(_is_number, categories)):
            note = f"in {name}, the numbers are used as they are, and not in the order of the categories"
            return with_notes(
                _variable(name, series.astype(object)), "" if categories.is_monotonic_increasing else note
            )
        # As in DataFrame.to_stata: the codes from 0, labelled.
        value_labels[name] = {float(code): str(category) for code, category in enumerate(categories)}
        codes = series.cat.codes.to_numpy()
        values = checked_numbers(np.where(codes < 0, np.nan, codes), name)
        note = f'in {name}, the categories are numbered in their order, from "{categories[0]}" as 0'
        return Variable(name, values, exact_storage(values), value_label=name, reading_note=note)

    dataset = assemble(headings, len(frame), variable, None)
    dataset.value_labels, dataset.origin = value_labels, Origin(is_tidied=True)
    return dataset


def _variable(name: str, series: "pd.Series[Any]") -> Variable:
    kind = series.dtype.kind
    if kind == "c":
        raise StataError(f"column {name} holds complex numbers", 109)
    if kind == "M":
        return date_variable(name, pd.DatetimeIndex(series).tz_localize(None).to_numpy())
    if kind == "m":  # in milliseconds, like Stata's clock times
        return _variable(name, pd.Series(pd.TimedeltaIndex(series) / pd.Timedelta(milliseconds=1)))
    if kind not in "biuf":
        return _from_objects(name, series)
    values = checked_numbers(series.to_numpy(dtype=np.float64, na_value=np.nan), name)
    sizes = np.abs(values[~is_missing(values)])
    if kind == "f":
        narrow = getattr(series.dtype, "itemsize", 8) <= 4 and sizes.max(initial=0) < FLOAT_LIMIT
        return Variable(name, values, "float" if narrow else "double")
    if sizes.max(initial=0) >= EXACT_WHOLE_NUMBERS:
        return _from_objects(name, series)
    return Variable(name, values, exact_storage(values))


def _from_objects(name: str, series: "pd.Series[Any]") -> Variable:
    cells = [None if absent else cell for cell, absent in zip(series.tolist(), series.isna(), strict=True)]
    present = [(row, cell) for row, cell in enumerate(cells, 1) if cell is not None]
    if present and all(isinstance(cell, datetime.date) for _, cell in present):
        local = [cell.replace(tzinfo=None) if isinstance(cell, datetime.datetime) else cell for cell in cells]
        return date_variable(name, np.array(local, dtype="datetime64[ms]"))
    faults = ((row, cell, fault) for row, cell in present if (fault := _fault(cell, row, name)))
    if first := next(faults, None):
        texts = np.array(["" if cell is None else str(cell) for cell in cells], dtype=object)
        note = f'in {name}, "{str(first[1])[:40]}" in row {first[0]} {first[2]}'
        return with_notes(Variable(name, texts, "str"), note, remedy(name, texts.tolist()))
    values = checked_numbers(np.array([np.nan if cell is None else float(cell) for cell in cells]), name)
    return Variable(name, values, exact_storage(values))


def _is_number(cell: object) -> bool:
    return isinstance(cell, Real | Decimal | np.bool_)


def _fault(cell: Any, row: int, name: str) -> str:
    """Why this cell makes its column a string, if it does."""
    if not _is_number(cell):
        return "is text, not a number" if isinstance(cell, str) else "is not a number"
    try:
        value = float(cell)
    except OverflowError:
        raise beyond_range("the number", f"row {row}", name) from None
    if isinstance(cell, int | np.integer) and int(value) != int(cell):
        return "has too many digits to be stored exactly, so the column was kept as text"
    return ""
