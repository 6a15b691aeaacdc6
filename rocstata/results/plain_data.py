"""Converting results to JSON's lists, objects, numbers and strings, and back.

The way back is guided by the type annotations of the class that is expected, never by the data. So a file can give
values only: it cannot name a class or any code.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.syntax.calls import Weight
from rocstata.syntax.expressions import parse_expression

# JSON has no such numbers.
_NOT_FINITE = ("nan", "inf", "-inf")


def as_plain(value: Any) -> Any:
    """A named tuple or dataclass, with all that it holds, as data that JSON can write exactly."""
    if isinstance(value, np.ndarray | np.generic):
        return as_plain(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, Weight):
        return {"kind": value.kind, "text": value.text}
    if names := _field_names(type(value)):
        return {name: as_plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {name: as_plain(each) for name, each in value.items()}
    return [as_plain(each) for each in value] if isinstance(value, tuple | list) else value


def from_plain(data: Any, kind: Any) -> Any:
    """The value of this type that `as_plain` made the data from. Raises TypeError or ValueError if there is none.

    A field that the data lack takes its default, so a class can gain fields and still read older data.
    """
    origin, arguments = get_origin(kind), get_args(kind)
    if kind == Floats:
        return np.array(data, dtype=np.float64)
    if origin in (Union, UnionType):
        return None if data is None and NoneType in arguments else from_plain(data, arguments[0])
    if origin in (dict, Mapping):
        return {name: from_plain(each, arguments[1]) for name, each in _checked(data, dict).items()}
    if origin in (tuple, Sequence):
        is_uniform = origin is Sequence or arguments[-1] is Ellipsis
        kinds = arguments[:1] * len(data) if is_uniform else arguments
        return tuple(from_plain(*pair) for pair in zip(_checked(data, list), kinds, strict=True))
    if kind is Weight:
        text = _checked(_checked(data, dict).get("text"), str)
        return Weight(_checked(data.get("kind"), str), text, parse_expression(text))
    if names := _field_names(kind):
        hints = get_type_hints(kind)
        return kind(
            **{name: from_plain(data[name], hints[name]) for name in names if name in _checked(data, dict)}
        )
    if kind in (float, int):
        return float(data) if data in _NOT_FINITE else _checked(data, int | float)
    return _checked(data, kind)


def _field_names(kind: Any) -> Sequence[str]:
    return [each.name for each in fields(kind)] if is_dataclass(kind) else getattr(kind, "_fields", ())


def _checked(data: Any, kind: Any) -> Any:
    if not isinstance(data, kind):
        raise TypeError(f"expected {kind}")
    return data
