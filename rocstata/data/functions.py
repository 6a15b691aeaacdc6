"""The functions that an expression can call. Arguments and results are arrays, one element per row."""

import re
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.core.arrays import AnyArray, Floats, Mask
from rocstata.core.distributions import chi2_tail, normal_cdfs, normal_density, normal_quantiles
from rocstata.data.missing import MISSING, MISSING_VALUES, is_missing, missing_as_nan, undefined_as_missing
from rocstata.data.variable import as_stored
from rocstata.errors import StataError
from rocstata.syntax.numlists import NUMBER

_ANY_NUMBER = 255


class Function(NamedTuple):
    """`kinds` has n, s or ? (either) per argument, its last letter serving for all later ones."""

    compute: Callable[..., AnyArray]
    kinds: str = "n"
    fewest: int = 1
    most: int = 1


def is_text(values: AnyArray) -> bool:
    return values.dtype == object


def type_mismatch() -> StataError:
    return StataError(
        "type mismatch", 109, "a string and a number cannot be mixed; strings go in double quotes"
    )


def absent(values: AnyArray) -> Mask:
    """Which elements are missing, be they numbers or strings."""
    return np.asarray(values == "", dtype=bool) if is_text(values) else is_missing(values)


def numeric(compute: Callable[..., AnyArray]) -> Callable[..., Floats]:
    """Wrap a NumPy function so that a missing argument or an undefined result gives `.`."""

    def with_missing(*arguments: Floats) -> Floats:
        result = undefined_as_missing(compute(*map(missing_as_nan, arguments)))
        return np.where(reduce(np.logical_or, map(is_missing, arguments)), MISSING, result)

    return with_missing


def _rounding(compute: Callable[..., AnyArray]) -> Callable[..., Floats]:
    """Stata's rounding functions keep `.a` as it is."""
    return lambda values, *rest: np.where(is_missing(values), values, numeric(compute)(values, *rest))


def _round(values: Floats, unit: Floats | float = 1.0) -> Floats:
    return np.where(np.equal(unit, 0), values, np.floor(values / unit + 0.5) * unit)


def _extreme(pick: np.ufunc) -> Callable[..., Floats]:
    return lambda *arguments: undefined_as_missing(reduce(pick, map(missing_as_nan, arguments)))


def _same_kind(*arguments: AnyArray) -> None:
    if len({is_text(argument) for argument in arguments}) > 1:
        raise type_mismatch()


def _inlist(values: AnyArray, *candidates: AnyArray) -> AnyArray:
    _same_kind(values, *candidates)
    found: AnyArray = reduce(np.logical_or, (values == candidate for candidate in candidates))
    return found


def _inrange(values: AnyArray, low: AnyArray, high: AnyArray) -> AnyArray:
    """A missing limit is no limit, and a missing value is in no range."""
    _same_kind(values, low, high)
    if is_text(values):
        return (low <= values) & (values <= high)
    return ~is_missing(values) & (is_missing(low) | (low <= values)) & (values <= high)


def _cond(test: Floats, if_true: AnyArray, if_false: AnyArray, *if_missing: AnyArray) -> AnyArray:
    _same_kind(if_true, if_false, *if_missing)
    chosen = np.where(test != 0, if_true, if_false)
    return np.where(is_missing(test), if_missing[0], chosen) if if_missing else chosen


def _each(compute: Callable[..., object], result: type = object) -> Callable[..., AnyArray]:
    return lambda *arguments: np.array([compute(*row) for row in zip(*arguments, strict=True)], dtype=result)


def number_in(text: str) -> float | None:
    """The number or missing value that the text spells, if it spells one."""
    text = text.strip()
    if NUMBER.fullmatch(text):
        return float(text) if abs(float(text)) < MISSING else MISSING
    return MISSING_VALUES.get(text)


def _real(text: str) -> float:
    return MISSING if (number := number_in(text)) is None else number


def _running_sum(values: Floats) -> Floats:
    return undefined_as_missing(np.cumsum(np.where(is_missing(values), 0, values)))


def _subinstr(text: str, old: str, new: str, times: float) -> str:
    count = int(max(min(times, text.count(old)), 0)) if old else 0
    limits.STRING_LENGTH.check(len(text) + count * (len(new) - len(old)))
    return text.replace(old, new, count)


def _word(text: str, number: float) -> str:
    words = text.split()
    return words[int(number) - (number > 0)] if 1 <= abs(number) <= len(words) else ""


def _substr(text: str, start: float, length: float) -> str:
    if start == 0 or abs(start) > len(text) or length < 0:
        return ""
    first = int(start) - 1 if start > 0 else len(text) + int(start)
    return text[first : first + int(min(length, len(text)))]


def _chi2tail(df: float, statistic: float) -> float:
    return chi2_tail(statistic, int(df)) if 0 < df <= 10_000 and df == int(df) else np.nan


def _chi2(df: Floats, statistic: Floats) -> AnyArray:
    from scipy.special import chdtr

    return np.where(df > 0, chdtr(df, np.maximum(statistic, 0)), np.nan)


def _ttail(df: Floats, statistic: Floats) -> AnyArray:
    from scipy.special import stdtr

    return np.where(df > 0, stdtr(df, -statistic), np.nan)


def _invttail(df: Floats, p: Floats) -> AnyArray:
    from scipy.special import stdtrit

    # SciPy's search can stop a hair away from the median.
    quantile = np.where(p == 0.5, 0.0, -stdtrit(df, p))
    return np.where((df > 0) & (p > 0) & (p < 1), quantile, np.nan)


FUNCTIONS: dict[str, Function] = {
    "abs": Function(numeric(np.abs)),
    "ceil": Function(_rounding(np.ceil)),
    "chi2": Function(numeric(_chi2), "n", 2, 2),
    "chi2tail": Function(numeric(_each(_chi2tail, float)), "n", 2, 2),
    "cond": Function(_cond, "n?", 3, 4),
    "exp": Function(numeric(np.exp)),
    "float": Function(lambda values: as_stored(values, "float")),
    "floor": Function(_rounding(np.floor)),
    "inlist": Function(_inlist, "?", 2, _ANY_NUMBER),
    "inrange": Function(_inrange, "?", 3, 3),
    "int": Function(_rounding(np.trunc)),
    "invlogit": Function(numeric(lambda x: 1 / (1 + np.exp(-x)))),
    "invnormal": Function(numeric(normal_quantiles)),
    "invttail": Function(numeric(_invttail), "n", 2, 2),
    "ln": Function(numeric(np.log)),
    "log10": Function(numeric(np.log10)),
    "logit": Function(numeric(lambda p: np.log(p / (1 - p)))),
    "max": Function(_extreme(np.fmax), "n", 1, _ANY_NUMBER),
    "min": Function(_extreme(np.fmin), "n", 1, _ANY_NUMBER),
    "missing": Function(lambda *values: reduce(np.logical_or, map(absent, values)), "?", 1, _ANY_NUMBER),
    "mod": Function(numeric(lambda x, y: np.where(y > 0, x - y * np.floor(x / y), np.nan)), "n", 2, 2),
    "normal": Function(numeric(normal_cdfs)),
    "normalden": Function(numeric(normal_density)),
    "real": Function(_each(_real, float), "s"),
    "reldif": Function(numeric(lambda x, y: np.abs(x - y) / (np.abs(y) + 1)), "n", 2, 2),
    "round": Function(_rounding(_round), "n", 1, 2),
    "sign": Function(numeric(np.sign)),
    "sqrt": Function(numeric(np.sqrt)),
    "strlen": Function(_each(lambda text: len(text.encode(errors="replace")), float), "s"),
    "strlower": Function(_each(str.lower), "s"),
    "strpos": Function(_each(lambda text, part: text.find(part) + 1, float), "s", 2, 2),
    "strtrim": Function(_each(lambda text: re.sub(r"^ +| +$", "", text)), "s"),
    "strupper": Function(_each(str.upper), "s"),
    "subinstr": Function(_each(_subinstr), "sssn", 4, 4),
    "substr": Function(_each(_substr), "sn", 3, 3),
    "sum": Function(_running_sum),
    "ttail": Function(numeric(_ttail), "n", 2, 2),
    "word": Function(_each(_word), "sn", 2, 2),
    "wordcount": Function(_each(lambda text: len(text.split()), float), "s"),
}
_SYNONYMS = {
    "invnorm": "invnormal",
    "length": "strlen",
    "log": "ln",
    "lower": "strlower",
    "mi": "missing",
    "trim": "strtrim",
    "trunc": "int",
    "upper": "strupper",
}
FUNCTIONS |= {synonym: FUNCTIONS[name] for synonym, name in _SYNONYMS.items()}
