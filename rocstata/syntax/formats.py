"""Display formats such as %9.0g and %10.2fc."""

import re
from typing import NamedTuple

from rocstata.errors import StataError

_FORMAT = re.compile(r"%(-?)(0?)([1-9][0-9]{0,2})\.([0-9]{1,2})([efg])(c?)")


class NumberFormat(NamedTuple):
    width: int
    digits: int
    kind: str
    commas: bool = False
    left_aligned: bool = False
    zero_padded: bool = False


def parse_format(text: str) -> NumberFormat:
    match = _FORMAT.fullmatch(text.strip())
    if not match or int(match[4]) >= int(match[3]):
        raise StataError("invalid %format", 120, "number formats look like %9.0g, %6.3f or %10.0fc")
    left, zeros, width, digits, kind, commas = match.groups()
    return NumberFormat(int(width), int(digits), kind, bool(commas), bool(left), bool(zeros))
