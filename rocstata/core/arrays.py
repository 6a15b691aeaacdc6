"""Names for the kinds of array that pass between modules."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
# How often a replicate takes each unit. Single bytes keep a million of them in the processor's cache,
# and the chance that a unit is taken over 127 times is below 1e-200.
Counts = NDArray[np.int8]
Mask = NDArray[np.bool_]
AnyArray = NDArray[Any]


def through_float32(values: Floats | float) -> Floats:
    """Round values to single precision, as storing them in one of Stata's float variables does.

    See docs/explanation/stata-digits.md#rounding-to-float.
    """
    with np.errstate(over="ignore"):
        return np.asarray(values, dtype=np.float32).astype(np.float64)
