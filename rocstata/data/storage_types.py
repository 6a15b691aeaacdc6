"""Storage types as commands name them: byte, int, long, float, double, str# and strL."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from rocstata.core.arrays import AnyArray, Floats
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.variable import (
    FLOAT_LIMIT,
    INTEGER_RANGES,
    STRL,
    Storage,
    Variable,
    as_stored,
    needed_width,
)
from rocstata.errors import StataError

TYPE = r"byte|int|long|float|double|strL|str(?:[1-9][0-9]{0,3})?"

NUMERIC_TYPES: tuple[Storage, ...] = ("byte", "int", "long", "float", "double")
STORAGE_BYTES = {"byte": 1, "int": 2, "long": 4, "float": 4, "double": 8}
STRL_POINTER_BYTES = 8
_WIDENING: tuple[Storage, ...] = ("byte", "int", "long", "double")
_BLOCK_VALUES = 1 << 14


def declared_width(declared: str) -> int:
    """The width of str20 or strL. A bare str has none, and gets that of its longest value."""
    return STRL if declared == "strL" else min(int(declared[3:] or 0), STRL)


def numeric_storage(declared: str) -> Storage:
    if declared not in NUMERIC_TYPES:
        raise StataError("type mismatch", 109, f"a {declared} variable cannot hold numbers")
    return declared


def blank_variable(name: str, declared: str, row_count: int) -> Variable:
    if declared.startswith("str"):
        return Variable(name, np.full(row_count, "", dtype=object), "str", width=declared_width(declared))
    return Variable(name, np.full(row_count, MISSING), cast(Storage, declared))


def stored(values: AnyArray, declared: str) -> AnyArray:
    """What a variable of the declared type keeps of the values."""
    if not declared.startswith("str"):
        return as_stored(values, cast(Storage, declared))
    if not declared[3:].isdigit():
        return values
    width = int(declared[3:])
    return np.array(
        [text.encode(errors="replace")[:width].decode(errors="ignore") for text in values], dtype=object
    )


def blocks_of(values: Floats) -> Iterator[Floats]:
    """The values in blocks. A test that goes block by block stays in the processor's cache, and can stop early."""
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


def promoted(storage: Storage, values: AnyArray) -> Storage:
    """The type that `replace` moves to. A float stays one, and rounds, unless it would overflow."""
    if storage in ("str", "double"):
        return storage
    present = values[~is_missing(values)]
    if np.abs(present).max(initial=0) >= FLOAT_LIMIT:
        return "double"
    if storage not in INTEGER_RANGES:
        return storage
    if storage != "long" and (present != np.trunc(present)).any():
        return "float"
    return max(storage, exact_storage(present), key=_WIDENING.index)


def common_storage(first: Storage, second: Storage) -> Storage:
    """The narrowest numeric type that holds all values of both. A float cannot hold every long."""
    if {first, second} == {"long", "float"}:
        return "double"
    return max(first, second, key=NUMERIC_TYPES.index)


def type_name(variable: Variable) -> str:
    """The type as `describe` shows it. A string is no narrower than its values."""
    if not variable.is_string:
        return variable.storage
    width = max(variable.width, needed_width(variable.values))
    return "strL" if width == STRL else f"str{width}"
