"""Storing numbers and dates that come without one of Stata's types."""

import numpy as np

from rocstata.core.arrays import AnyArray, Floats
from rocstata.core.calendar import DAY
from rocstata.data.missing import MISSING
from rocstata.data.storage_types import exact_storage
from rocstata.data.variable import Variable
from rocstata.errors import StataError

_STATA_EPOCH = np.datetime64("1960-01-01", "ms")


def beyond_range(shown: str, place: str, column: str) -> StataError:
    return StataError(
        f"{shown} in {place}, column {column}, is infinite or too large to store",
        610,
        "replace it with a finite number, or make it missing",
    )


def checked_numbers(values: Floats, column: str) -> Floats:
    """A copy with NaN as Stata's missing value. An infinity is refused."""
    if len(beyond := np.flatnonzero(np.abs(values) >= MISSING)):
        raise beyond_range(str(values[beyond[0]]), f"row {beyond[0] + 1}", column)
    return np.where(np.isnan(values), MISSING, values)


def date_variable(name: str, moments: AnyArray) -> Variable:
    """datetime64 values as Stata's days since 1960, or its milliseconds if any has a time of day."""
    with np.errstate(invalid="ignore"):
        elapsed = (moments.astype("datetime64[ms]") - _STATA_EPOCH) / np.timedelta64(1, "ms")
    days = elapsed / DAY
    if np.array_equal(days, np.trunc(days), equal_nan=True):
        values = checked_numbers(days, name)
        return Variable(name, values, exact_storage(values), display_format="%td")
    return Variable(name, checked_numbers(elapsed, name), "double", display_format="%tc")
