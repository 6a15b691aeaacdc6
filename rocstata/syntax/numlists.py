"""Numbers and lists of numbers."""

import math
import re
from decimal import Decimal

from rocstata import limits
from rocstata.errors import StataError
from rocstata.syntax.tokens import UNSIGNED_NUMBER

NUMBER = re.compile(rf"[+-]?{UNSIGNED_NUMBER}")
_N = f"({NUMBER.pattern})"
_STEPPED = re.compile(rf"{_N}\s*[(\[]\s*{_N}\s*[)\]]\s*{_N}")
_BY_ONE = re.compile(rf"{_N}\s*/\s*{_N}")
_CONTINUED = re.compile(rf"{_N}[\s,]+{_N}\s*(?:to|:)\s*{_N}")
_FORMS = (_STEPPED, _BY_ONE, _CONTINUED, NUMBER)
_SEPARATOR = re.compile(r"[\s,]+|$")


def parse_number(text: str) -> float:
    """A finite number as Stata spells it. Raises ValueError, which the caller words."""
    if not NUMBER.fullmatch(text.strip()) or not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def parse_numlist(text: str) -> tuple[float, ...]:
    """The numbers of a list made of `.1 .2`, `.1,.2`, `.1(.1).5`, `1/3` and `.1 .2 to .5`, in any mixture."""
    text = text.strip()
    numbers: list[float] = []
    position = 0
    while position < len(text):
        item = next(filter(None, (form.match(text, position) for form in _FORMS)), None)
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
    parts = [Decimal(repr(float(part))) for part in item.groups()]
    first, last = parts[0], parts[-1]
    if item.re is _BY_ONE:
        step = Decimal(1 if last >= first else -1)
    else:
        step = parts[1] if item.re is _STEPPED else parts[1] - first
    if step == 0 or (steps := (last - first) / step) < 0:
        raise _invalid()
    limits.NUMLIST_LENGTH.check(float(steps))
    return [float(first + index * step) for index in range(int(steps) + 1)]


def _invalid() -> StataError:
    return StataError("invalid numlist", 121)
