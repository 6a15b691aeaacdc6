"""Functions that choose, test and classify, and those that ask about the session."""

from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from rocstata import files
from rocstata.core.arrays import AnyArray, Floats
from rocstata.data.functions.definition import (
    Function,
    Rule,
    Value,
    absent,
    constant,
    is_text,
    is_whole,
    numeric,
    only_if,
    row_wise,
)
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.variable import FLOAT_LIMIT, INTEGER_RANGES, as_stored
from rocstata.errors import StataError
from rocstata.syntax.formats import parse_format, parse_string_format


def _is_absent(value: Value) -> bool:
    return value == "" if isinstance(value, str) else value >= MISSING


def _missing(value: Value, *others: Value) -> float:
    return 1.0 if _is_absent(value) or (others and any(map(_is_absent, others))) else 0.0


def _any(masks: Any) -> Floats:
    return np.asarray(reduce(np.logical_or, masks), dtype=np.float64)


def _choice(test: float, if_true: Value, if_false: Value, *if_missing: Value) -> Value:
    if if_missing and test >= MISSING:
        return if_missing[0]
    return if_true if test else if_false


def _choices(test: Floats, if_true: AnyArray, if_false: AnyArray, *if_missing: AnyArray) -> AnyArray:
    chosen = np.where(test != 0, if_true, if_false)
    return np.where(is_missing(test), if_missing[0], chosen) if if_missing else chosen


def _in_range(value: Any, low: Any, high: Any) -> float:
    within = (_is_absent(low) or low <= value) and (_is_absent(high) or value <= high)
    return 1.0 if within and not _is_absent(value) else 0.0


def _in_ranges(values: AnyArray, low: AnyArray, high: AnyArray) -> Floats:
    below_top = (absent(high) | (values <= high)) if is_text(values) else values <= high
    return (~absent(values) & (absent(low) | (low <= values)) & below_top).astype(np.float64)


def _on_codes(formula: Callable[..., Any]) -> Rule:
    """The rule for a NumPy formula that sees missing values as they are held, above every number."""
    return Rule(lambda *values: float(formula(*map(np.float64, values))), formula)


def _clipped(x: Floats, low: Floats, high: Floats) -> Floats:
    low = np.where(is_missing(low), -MISSING, low)
    return np.where(is_missing(x), x, np.where(low > high, MISSING, np.minimum(np.maximum(x, low), high)))


def _ascend(bounds: tuple[Floats, ...]) -> Any:
    return sum(first > second for first, second in pairwise(bounds)) == 0


def _recoded(x: Floats, *bounds: Floats) -> Floats:
    chosen = reduce(lambda above, bound: np.where(x <= bound, bound, above), reversed(bounds))
    return np.where(_ascend(bounds), np.where(is_missing(x), x, chosen), MISSING)


def _interval(x: Floats, *bounds: Floats) -> Floats:
    return np.where(_ascend(bounds) & ~is_missing(x), sum(x > bound for bound in bounds), MISSING)


def _autocode(x: Any, count: Any, low: Any, high: Any) -> Any:
    def bound(place: Any) -> Any:
        return np.where(place >= count, high, low + place * (high - low) / count)

    # The quotient can be rounded to the wrong side of a bound, so the bounds around it decide.
    place = np.clip(np.ceil((x - low) / (high - low) * count) - 1, 1, count)
    for _ in range(2):
        place = place + (x > bound(place))
    return only_if((count > 0) & is_whole(count) & (low < high), bound(place))


def _chopped(x: Any, tolerance: Any) -> Any:
    nearest = np.floor(x + 0.5)
    return np.where(np.abs(x - nearest) < tolerance, nearest, x)


def _file_exists(name: str) -> bool:
    try:
        return files.path_to_read(files.named_path(name)).is_file()
    except (StataError, OSError):
        return False


def _format_width(text: str) -> float:
    try:
        return (parse_string_format(text) or parse_format(text)).width
    except StataError:
        return MISSING


_LARGEST = {**INTEGER_RANGES, "float": (-FLOAT_LIMIT * (1 - 2.0**-24), FLOAT_LIMIT * (1 - 2.0**-24))}
_LARGEST["double"] = (-MISSING * (1 - 2.0**-53), MISSING * (1 - 2.0**-53))

FUNCTIONS = (
    Function(
        "autocode(x, n, low, high)",
        "the top of that one of n equal intervals which holds x",
        numeric(_autocode),
    ),
    Function(
        "chop(x, tolerance)", "round(x) if x is that near it, else x", numeric(_chopped, keeps_missing=True)
    ),
    Function(
        "clip(x, low, high)", "x, moved into the range; a missing limit is no limit", _on_codes(_clipped)
    ),
    Function(
        "cond(test, yes, no[, missing])", "yes if the test is true, else no", Rule(_choice, _choices), "n?>?"
    ),
    Function("fileexists(path)", "whether the file exists", row_wise(_file_exists, float), "s>n"),
    Function("float(x)", "x as a float variable holds it", _on_codes(lambda x: as_stored(x, "float"))),
    Function("fmtwidth(format)", "the width of a display format", row_wise(_format_width, float), "s>n"),
    Function(
        "inlist(x, a, ...)",
        "whether x equals one of the others",
        Rule(
            lambda value, *others: 1.0 if value in others else 0.0,
            lambda values, *others: _any(values == other for other in others),
        ),
        "?>n",
    ),
    Function(
        "inrange(x, low, high)",
        "whether low <= x <= high; a missing limit is no limit, and a missing x is in no range",
        Rule(_in_range, _in_ranges),
        "?>n",
    ),
    Function("irecode(x, bound, ...)", "how many of the ascending bounds are below x", _on_codes(_interval)),
    Function(
        "missing(x, ...)",
        'whether any is a missing value or ""',
        Rule(_missing, lambda *arrays: _any(map(absent, arrays))),
        "x>n",
        also="mi",
    ),
    Function(
        "recode(x, bound, ...)",
        "the first of the ascending bounds that x does not exceed, or else the last",
        _on_codes(_recoded),
    ),
    Function(
        "scalar(exp)", "the expression, with its names read as scalars", row_wise(lambda value: value), "?>?"
    ),
    Function("epsdouble()", "the precision of a double", constant(2.0**-52)),
    Function("epsfloat()", "the precision of a float", constant(2.0**-23)),
    Function("smallestdouble()", "the smallest positive double with full precision", constant(2.0**-1022)),
    *(
        Function(f"{end}{storage}()", f"the {word} number that the type {storage} holds", constant(limit))
        for storage, both in _LARGEST.items()
        for end, word, limit in zip(("min", "max"), ("lowest", "highest"), both, strict=True)
    ),
)
