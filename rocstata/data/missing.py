"""Stata's missing values.

A Dataset holds them as Stata does, as 27 doubles above every number (. < .a < … < .z),
so that comparing and sorting need no special case.
"""

import numpy as np

from rocstata.core.arrays import Floats, Mask

MISSING = 2.0**1023
MISSING_STEP = 2.0**1011
MISSING_NAMES = (".", *(f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"))
MISSING_VALUES = {name: MISSING + index * MISSING_STEP for index, name in enumerate(MISSING_NAMES)}


def is_missing(values: Floats) -> Mask:
    return values >= MISSING


def missing_name(value: float) -> str:
    """`.` or `.a` to `.z`. NaN and the infinities are `.`."""
    if not MISSING <= value <= MISSING_VALUES[".z"]:
        return "."
    return MISSING_NAMES[int((value - MISSING) / MISSING_STEP)]


def undefined_as_missing(values: Floats | float) -> Floats:
    """Computed values for a Dataset: NaN, infinities and overflows become `.`."""
    return np.where(np.abs(values) < MISSING, values, MISSING)


def missing_as_nan(values: Floats) -> Floats:
    """A Dataset's values for the statistics."""
    return np.where(is_missing(values), np.nan, values)
