"""The operators. Arithmetic on a missing value gives `.`; to a comparison it is a very large number, and true."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from rocstata import limits
from rocstata.core.arrays import AnyArray
from rocstata.data.functions.definition import Rule, numeric, row_wise
from rocstata.data.missing import MISSING
from rocstata.data.variable import as_bytes, as_text


def _arithmetic(of_two: Callable[[float, float], float], of_arrays: np.ufunc) -> Rule:
    def one(left: float, right: float) -> float:
        if left >= MISSING or right >= MISSING:
            return MISSING
        try:
            result = of_two(left, right)
        except (ArithmeticError, ValueError):
            return MISSING
        return result if -MISSING < result < MISSING else MISSING

    return Rule(one, numeric(of_arrays).many)


def _comparison(holds: Callable[[Any, Any], Any]) -> Rule:
    def many(left: AnyArray, right: AnyArray) -> AnyArray:
        return np.asarray(holds(left, right), dtype=np.float64)

    return Rule(lambda left, right: 1.0 if holds(left, right) else 0.0, many)


def _joined(left: str, right: str) -> str:
    text = left + right
    if len(text) > limits.STRING_LENGTH.most:
        limits.STRING_LENGTH.check(len(text))
    # The two halves of a character that substr() cut become that character again.
    return as_text(as_bytes(text)) if "\udc80" <= right[:1] <= "\udcff" else text


def _repeated(text: str, times: float) -> str:
    count = int(times) if 0 < times < MISSING and text else 0
    limits.STRING_LENGTH.check(len(text) * count)
    return text * count


COMPARISONS = {
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
    "~=": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
}
ON_NUMBERS = {
    "+": _arithmetic(operator.add, np.add),
    "-": _arithmetic(operator.sub, np.subtract),
    "*": _arithmetic(operator.mul, np.multiply),
    "/": _arithmetic(operator.truediv, np.divide),
    # Unlike np.power, which has shortcuts of its own, this is the C library's pow, as math.pow is.
    "^": _arithmetic(math.pow, np.float_power),
    "&": Rule(lambda left, right: 1.0 if left and right else 0.0, _comparison(np.logical_and).many),
    "|": Rule(lambda left, right: 1.0 if left or right else 0.0, _comparison(np.logical_or).many),
    **COMPARISONS,
}
# By the operator and whether each side is a string: the rule, and whether its result is a string.
BINARY: dict[tuple[str, bool, bool], tuple[Rule, bool]] = {
    **{(symbol, False, False): (rule, False) for symbol, rule in ON_NUMBERS.items()},
    **{(symbol, True, True): (rule, False) for symbol, rule in COMPARISONS.items()},
    ("+", True, True): (row_wise(_joined), True),
    ("*", True, False): (row_wise(_repeated), True),
    ("*", False, True): (row_wise(lambda times, text: _repeated(text, times)), True),
}
_NOT = Rule(lambda value: 0.0 if value else 1.0, lambda values: (values == 0).astype(np.float64))
UNARY = {
    "-": Rule(lambda value: -value if value < MISSING else MISSING, numeric(np.negative).many),
    "+": Rule(lambda value: value, lambda values: values),
    "!": _NOT,
    "~": _NOT,
}
