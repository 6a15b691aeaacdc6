"""Display formats: %9.0g and %10.2fc for numbers, %td and %tcHH:MM for dates, %-20s for strings."""

import re
from functools import lru_cache
from typing import NamedTuple

from rocstata.errors import StataError, Unsupported

_NUMBER_FORMAT = re.compile(r"%(-?)(0?)([1-9][0-9]{0,2}|0)([.,])([0-9]{1,2})([efg])(c?)")
_STRING_FORMAT = re.compile(r"%([-~]?)([1-9][0-9]{0,3})s")
_DATE_FORMAT = re.compile(r"%(-?)(t[cCdwmqhyg]|d)(\S*)")

# The codes that may follow %td and its like, each with the most characters that it can print.
DATE_CODE_WIDTHS = {
    **dict.fromkeys(["CC", "cc", "YY", "yy", "NN", "nn", "DD", "dd", "WW", "ww", "Da", "da"], 2),
    **dict.fromkeys(["HH", "Hh", "hH", "hh", "MM", "mm", "SS", "ss", "am", "AM", ".s"], 2),
    **dict.fromkeys(["JJJ", "jjj", "Mon", "mon", "Day", "day", ".ss"], 3),
    **dict.fromkeys(["a.m.", "A.M.", ".sss"], 4),
    **dict.fromkeys(["Month", "month", "DAYNAME", "Dayname"], 9),
    **dict.fromkeys("hq.,:-_/\\", 1),
    "+": 0,
}
# The one-letter codes of Stata 9 and earlier, which later releases still read.
_OLD_DATE_CODES = {letter: 2 * letter for letter in "CcYyNnDdWw"}
_OLD_DATE_CODES |= {"M": "Month", "m": "Mon", "L": "month", "l": "mon", "J": "JJJ", "j": "jjj"}
_USUAL_DATE_CODES = {
    "tc": "DDmonCCYY_HH:MM:SS",
    "tC": "DDmonCCYY_HH:MM:SS",
    "td": "DDmonCCYY",
    "tw": "CCYY!www",
    "tm": "CCYY!mnn",
    "tq": "CCYY!qq",
    "th": "CCYY!hh",
    "ty": "CCYY",
}


class NumberFormat(NamedTuple):
    """A display format for numbers or dates.

    `kind` is e, f, g or x; or, for a date, td, tc and so on, and `codes` are then its parts in order.
    """

    width: int
    digits: int
    kind: str
    commas: bool = False
    left_aligned: bool = False
    zero_padded: bool = False
    decimal_comma: bool = False
    codes: tuple[str, ...] = ()


class StringFormat(NamedTuple):
    """A display format for strings. `alignment` is <, ^ or >."""

    width: int
    alignment: str


def parse_string_format(text: str) -> StringFormat | None:
    """The string format that the text spells, or None if it is not one."""
    match = _STRING_FORMAT.fullmatch(text.strip())
    return StringFormat(int(match[2]), {"": ">", "-": "<", "~": "^"}[match[1]]) if match else None


@lru_cache(maxsize=256)
def parse_format(text: str) -> NumberFormat:
    """A format for numbers, which may show them as dates."""
    text = text.strip()
    if (match := _NUMBER_FORMAT.fullmatch(text)) and (int(match[5]) < int(match[3]) or match[6] == "f"):
        left, zeros, width, point, digits, kind, commas = match.groups()
        # People write %0.3f and %3.3f for three decimals and no padding.
        return NumberFormat(
            max(int(width), int(digits) + 1),
            int(digits),
            kind,
            bool(commas),
            bool(left),
            bool(zeros),
            point == ",",
        )
    if match := _DATE_FORMAT.fullmatch(text):
        return _date_format("td" if match[2] == "d" else match[2], match[3], bool(match[1]))
    if text == "%21x":
        return NumberFormat(21, 0, "x")
    if text.startswith(("%tb", "%-tb")) or text in ("%8H", "%8L", "%16H", "%16L", "%e", "%f", "%g", "%s"):
        raise Unsupported(f"format {text} is not supported", 120)
    raise StataError("invalid %format", 120, "formats look like %9.0g, %6.3f, %10.0fc or %td")


def _date_format(kind: str, details: str, left_aligned: bool) -> NumberFormat:
    if kind == "tg":
        return NumberFormat(9, 0, "g", left_aligned=left_aligned)
    spellings = sorted([*DATE_CODE_WIDTHS, *_OLD_DATE_CODES], key=len, reverse=True)
    typed = re.findall("|".join(["!.", *map(re.escape, spellings), "."]), details or _USUAL_DATE_CODES[kind])
    codes = tuple(_OLD_DATE_CODES.get(code, code) for code in typed)
    for code in codes:
        if len(code) == 1 and code not in DATE_CODE_WIDTHS:
            raise StataError("invalid %format", 120, f"{code} is not a date code; write !{code} to print it")
    width = sum(DATE_CODE_WIDTHS.get(code, 1) for code in codes)
    return NumberFormat(width, 0, kind, left_aligned=left_aligned, codes=codes)
