"""Storing numbers and dates that come without one of Stata's types."""

from collections.abc import Iterator

import numpy as np

from rocstata.core.arrays import AnyArray, Floats
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.variable import INTEGER_RANGES, Storage, Variable
from rocstata.errors import StataError

_BLOCK_VALUES = 1 << 14
_STATA_EPOCH = np.datetime64("1960-01-01", "ms")
_MILLISECONDS_IN_DAY = 86_400_000


def blocks_of(values: Floats) -> Iterator[Floats]:
    """A test that goes block by block stays in the processor's cache, and can stop early."""
    return (values[start : start + _BLOCK_VALUES] for start in range(0, len(values), _BLOCK_VALUES))


def exact_storage(values: Floats) -> Storage:
    """The smallest integer type that holds the values, or else double."""
    if all(np.array_equal(part, np.trunc(part)) for part in blocks_of(values)):  # missing values are whole
        present = values if values.max(initial=0) < MISSING else values[~is_missing(values)]
        least, most = present.min(initial=0), present.max(initial=0)
        for storage, (low, high) in INTEGER_RANGES.items():
            if low <= least and most <= high:
                return storage
    return "double"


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
    days = elapsed / _MILLISECONDS_IN_DAY
    if np.array_equal(days, np.trunc(days), equal_nan=True):
        values = checked_numbers(days, name)
        return Variable(name, values, exact_storage(values), display_format="%td")
    return Variable(name, checked_numbers(elapsed, name), "double", display_format="%tc")
