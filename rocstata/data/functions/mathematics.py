"""Mathematical and trigonometric functions."""

from collections.abc import Callable
from functools import reduce
from importlib import import_module
from typing import Any

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.functions.definition import (
    Formula,
    Function,
    Role,
    Rule,
    is_whole,
    numeric,
    of_numbers,
    only_if,
)
from rocstata.data.missing import MISSING, is_missing, missing_as_nan, undefined_as_missing


class _SpecialFunctions:
    """scipy.special, imported at its first use, since that takes longer than a small analysis."""

    def __getattr__(self, name: str) -> Formula:
        function: Formula = getattr(import_module("scipy.special"), name)
        setattr(self, name, function)
        return function


special = _SpecialFunctions()


def _round(x: Any, unit: Any = 1.0) -> Any:
    return np.where(unit == 0, x, np.floor(x / unit + 0.5) * unit)


def _extreme(of_some: Callable[..., float], of_arrays: np.ufunc) -> Rule:
    return Rule(
        lambda *values: of_some([value for value in values if value < MISSING] or [MISSING]),
        lambda *arrays: undefined_as_missing(reduce(of_arrays, map(missing_as_nan, arrays))),
    )


def _combinations(n: Any, k: Any) -> Any:
    valid = is_whole(n) & is_whole(k) & (k >= 0) & (k <= n)
    return only_if(valid, np.round(special.binom(n, k)))


_DIFFERENCE = numeric(lambda x, y: np.abs(x - y) / (np.abs(y) + 1))
_RELATIVE_DIFFERENCE = Rule(
    lambda x, y: 0.0 if x == y else _DIFFERENCE.one(x, y),
    lambda x, y: np.where(x == y, 0.0, _DIFFERENCE.many(x, y)),
)


def _running_sum() -> Callable[[float, float], float]:
    """The sum of one row after another. It starts anew when the first row of the group changes."""
    total, group = 0.0, -1.0

    def add(term: float, first_row: float) -> float:
        nonlocal total, group
        total, group = (total if first_row == group else 0.0) + (term if term < MISSING else 0.0), first_row
        return total if -MISSING < total < MISSING else MISSING

    return add


def _running_sums(terms: Floats, first_rows: Floats) -> Floats:
    """The running sums within groups. Each starts from zero, since a difference of totals rounds differently."""
    sums = np.where(is_missing(terms), 0.0, terms)
    starts = np.flatnonzero(np.diff(first_rows, prepend=-1))
    sizes = np.diff(starts, append=len(sums))
    # A long group takes a pass of its own. The short ones all advance together, a row at a time.
    long = sizes * sizes > len(sums)
    for start, end in zip(starts[long].tolist(), (starts + sizes)[long].tolist(), strict=True):
        np.cumsum(sums[start:end], out=sums[start:end])
    rows, ends = starts[~long] + 1, (starts + sizes)[~long]
    while (within := rows < ends).any():
        rows, ends = rows[within], ends[within]
        sums[rows] += sums[rows - 1]
        rows += 1
    return undefined_as_missing(sums)


def running_sum() -> Rule:
    """The rule for one use of sum(), which has a total of its own."""
    return Rule(_running_sum(), _running_sums)


def _rounding(usage: str, summary: str, formula: Formula, also: str = "") -> Function:
    return Function(usage, f"{summary}; .a stays .a", numeric(formula, keeps_missing=True), also=also)


FUNCTIONS = (
    of_numbers("abs(x)", "absolute value", np.abs),
    _rounding("ceil(x)", "round up", np.ceil),
    of_numbers("cloglog(p)", "ln(-ln(1 - p))", lambda p: np.log(-np.log1p(-p))),
    of_numbers("comb(n, k)", "the number of ways to choose k of n", _combinations),
    of_numbers("digamma(x)", "the derivative of lngamma()", lambda x: special.psi(x)),
    of_numbers("exp(x)", "e to the power x", np.exp),
    of_numbers("expm1(x)", "exp(x) - 1, precise for small x", np.expm1),
    _rounding("floor(x)", "round down", np.floor),
    _rounding("int(x)", "round toward zero", np.trunc, "trunc"),
    of_numbers("invcloglog(x)", "1 - exp(-exp(x))", lambda x: -np.expm1(-np.exp(x))),
    of_numbers("invlogit(x)", "1/(1 + exp(-x))", lambda x: 1 / (1 + np.exp(-x))),
    of_numbers("ln(x)", "natural logarithm", np.log, "log"),
    of_numbers("ln1m(x)", "ln(1 - x), precise for small x", lambda x: np.log1p(-x), "log1m"),
    of_numbers("ln1p(x)", "ln(1 + x), precise for small x", np.log1p, "log1p"),
    of_numbers("lnfactorial(n)", "ln(n!)", lambda n: only_if(is_whole(n), special.gammaln(n + 1)), "lnfact"),
    of_numbers("lngamma(x)", "the logarithm of the gamma function's size", lambda x: special.gammaln(x)),
    of_numbers("log10(x)", "logarithm to base 10", np.log10),
    of_numbers("logit(p)", "ln(p/(1 - p))", lambda p: np.log(p / (1 - p))),
    Function("max(x, ...)", "the largest that is not missing", _extreme(max, np.fmax)),
    Function("min(x, ...)", "the smallest that is not missing", _extreme(min, np.fmin)),
    of_numbers(
        "mod(x, y)", "x - y*floor(x/y), for y > 0", lambda x, y: only_if(y > 0, x - y * np.floor(x / y))
    ),
    Function("reldif(x, y)", "abs(x - y)/(abs(y) + 1); 0 for the same missing value", _RELATIVE_DIFFERENCE),
    _rounding("round(x[, unit])", "the nearest multiple of the unit, halves going up", _round),
    of_numbers("sign(x)", "-1, 0 or 1", np.sign),
    of_numbers("sqrt(x)", "square root", np.sqrt),
    Function("sum(x)", "the running sum, in which missing counts as 0", running_sum(), role=Role.SUM),
    of_numbers("trigamma(x)", "the derivative of digamma()", lambda x: special.polygamma(1, x)),
    of_numbers("sin(x)", "sine, in radians", np.sin),
    of_numbers("cos(x)", "cosine", np.cos),
    of_numbers("tan(x)", "tangent", np.tan),
    of_numbers("asin(x)", "inverse sine", np.arcsin),
    of_numbers("acos(x)", "inverse cosine", np.arccos),
    of_numbers("atan(x)", "inverse tangent", np.arctan),
    of_numbers("atan2(y, x)", "the angle of the point (x, y)", np.arctan2),
    of_numbers("sinh(x)", "hyperbolic sine", np.sinh),
    of_numbers("cosh(x)", "hyperbolic cosine", np.cosh),
    of_numbers("tanh(x)", "hyperbolic tangent", np.tanh),
    of_numbers("asinh(x)", "inverse hyperbolic sine", np.arcsinh),
    of_numbers("acosh(x)", "inverse hyperbolic cosine", np.arccosh),
    of_numbers("atanh(x)", "inverse hyperbolic tangent", np.arctanh),
)
