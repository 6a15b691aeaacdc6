"""Facts about the .dta format that its reader and its writer share."""

import numpy as np

from rocstata.core.arrays import AnyArray, Floats
from rocstata.data.missing import MISSING, MISSING_NAMES, MISSING_STEP
from rocstata.data.variable import FLOAT_LIMIT, INTEGER_RANGES, Storage

NUMBER_CODES: dict[Storage, str] = {"byte": "i1", "int": "i2", "long": "i4", "float": "f4", "double": "f8"}

# From format 117. A type up to LONGEST_FIXED_STRING is a string of that many bytes.
TAGGED_TYPES: dict[Storage, int] = dict(zip(NUMBER_CODES, range(65530, 65525, -1), strict=True))
LONGEST_FIXED_STRING = 2045
MAP_ENTRIES = 14
STRL_TYPE = 32768
STRL_BINARY, STRL_TEXT = 129, 130
# A strL cell is 8 bytes: this many for a variable's number, and the rest for a row's.
STRL_VARIABLE_BYTES = {117: 4, 118: 2, 119: 3}

_FLOAT_MISSING_STEP = 2.0**115
_OLDEST_MISSING_DOUBLE = 2.0**333
_FIRST_RELEASE_WITH_LETTERS = 113


def decode_numbers(stored: AnyArray, storage: Storage, release: int) -> Floats:
    """A file's numbers, with its codes for missing values turned into a Dataset's."""
    with np.errstate(invalid="ignore"):  # a signalling NaN
        values = stored.astype(np.float64)
    first, step = _missing_codes(storage)
    has_letters = release >= _FIRST_RELEASE_WITH_LETTERS
    if storage in INTEGER_RANGES and not has_letters:
        first += len(MISSING_NAMES) - 1
    if storage == "double" and release <= 105:
        values[values == _OLDEST_MISSING_DOUBLE] = MISSING
    if len(values) and not (values.max() < first and values.min() > -np.inf):
        values[~np.isfinite(values)] = first
        missing = values >= first
        letters = np.floor((values[missing] - first) / step)
        letters[(letters >= len(MISSING_NAMES)) | (not has_letters)] = 0
        values[missing] = MISSING + letters * MISSING_STEP
    return values


def encode_numbers(values: Floats, storage: Storage) -> AnyArray:
    """A Dataset's numbers as a file of the current format holds them, with its codes for missing values."""
    first, step = _missing_codes(storage)
    missing = values >= MISSING
    coded = values.copy()
    coded[missing] = first + (values[missing] - MISSING) / MISSING_STEP * step
    return coded.astype("<" + NUMBER_CODES[storage])


def _missing_codes(storage: Storage) -> tuple[float, float]:
    """The code of `.`, and the distance from it to `.a` and from each letter to the next."""
    if storage in INTEGER_RANGES:
        return INTEGER_RANGES[storage][1] + 1, 1
    return (FLOAT_LIMIT, _FLOAT_MISSING_STEP) if storage == "float" else (MISSING, MISSING_STEP)
