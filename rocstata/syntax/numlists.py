"""Numbers and lists of numbers."""

import math
import re

from rocstata import limits
from rocstata.errors import StataError
from rocstata.syntax.tokens import UNSIGNED_NUMBER

NUMBER = re.compile(rf"[+-]?{UNSIGNED_NUMBER}")
_N = f"({NUMBER.pattern})"
_STEPPED = rf"{_N}\s*[(\[]\s*{_N}\s*[)\]]\s*{_N}"
_BY_ONE = rf"{_N}\s*/\s*{_N}"
_CONTINUED = rf"{_N}[\s,]+{_N}\s*(?:to|:)\s*{_N}"
_SEPARATOR = re.compile(r"[\s,]+|$")


def parse_number(text: str) -> float:
    """A finite number as Stata spells it. Raises ValueError, which the caller words."""
    if not NUMBER.fullmatch(text.strip()) or not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def parse_numlist(text: str) -> tuple[float, ...]:
    """The numbers of a list made of `.1 .2`, `.1,.2`, `.1(.1).5`, `1/3` and `.1 .2 to .5`, in any mixture."""
    text = text.strip()
    # The forms of a range take a millisecond to compile, which a lone number is spared.
    forms = (
        [NUMBER] if NUMBER.fullmatch(text) else [*map(re.compile, (_STEPPED, _BY_ONE, _CONTINUED)), NUMBER]
    )
    numbers: list[float] = []
    position = 0
    while position < len(text):
        item = next(filter(None, (form.match(text, position) for form in forms)), None)
        separator = item and _SEPARATOR.match(text, item.end())
        if not item or not separator:
            raise _invalid()
        numbers += _expand(item)
        limits.NUMLIST_LENGTH.check(len(numbers))
        position = separator.end()
    if not numbers:
        raise StataError("invalid numlist has too few elements", 122)
    return tuple(numbers)


def _expand(item: re.Match[str]) -> list[float]:
    if not all(math.isfinite(float(part)) for part in item.groups() or [item[0]]):
        raise _invalid()
    if item.re is NUMBER:
        return [float(item[0])]

    # Decimal steps keep the third of .1(.1).5 at .3, where doubles would drift.
    from decimal import Decimal

    parts = [Decimal(repr(float(part))) for part in item.groups()]
    first, last = parts[0], parts[-1]
    if item.re.pattern == _BY_ONE:
        step = Decimal(1 if last >= first else -1)
    else:
        step = parts[1] if item.re.pattern == _STEPPED else parts[1] - first
    if step == 0 or (steps := (last - first) / step) < 0:
        raise _invalid()
    limits.NUMLIST_LENGTH.check(float(steps))
    return [float(first + index * step) for index in range(int(steps) + 1)]


def _invalid() -> StataError:
    return StataError("invalid numlist", 121)
