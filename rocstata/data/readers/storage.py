"""Choosing a storage type for numbers that come without one."""

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.dataset import INTEGER_RANGES, Storage
from rocstata.data.missing import is_missing
from rocstata.errors import StataError


def exact_storage(values: Floats) -> Storage:
    """The smallest integer type that holds the values, or else double."""
    present = values[~is_missing(values)]
    if np.array_equal(present, np.trunc(present)):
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
