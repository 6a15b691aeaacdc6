"""Storage types as commands name them: byte, int, long, float, double, str# and strL."""

from typing import cast

import numpy as np

from rocstata.core.arrays import AnyArray
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.readers.dta_format import LONGEST_FIXED_STRING
from rocstata.data.readers.storage import exact_storage
from rocstata.data.variable import FLOAT_LIMIT, INTEGER_RANGES, Storage, Variable, as_stored

TYPE = r"byte|int|long|float|double|strL|str(?:[1-9][0-9]{0,3})?"

_WIDENING: tuple[Storage, ...] = ("byte", "int", "long", "double")


def blank_variable(name: str, declared: str, row_count: int) -> Variable:
    if declared.startswith("str"):
        return Variable(name, np.full(row_count, "", dtype=object), "str")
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


def type_name(variable: Variable, at_least: Variable | None = None) -> str:
    """A string variable is as wide as its longest value, or that of `at_least`."""
    if not variable.is_string:
        return variable.storage
    texts = set(variable.values.tolist()) | set(at_least.values.tolist() if at_least else ())
    width = max((len(text.encode(errors="replace")) for text in texts), default=1)
    return "strL" if width > LONGEST_FIXED_STRING else f"str{max(width, 1)}"
