"""Numbers as Stata's display formats print them."""

import math
from functools import lru_cache

from rocstata.data.missing import MISSING, missing_name
from rocstata.syntax.formats import NumberFormat, parse_format

_SMALLEST_WITHOUT_EXPONENT = 1e-5
_parsed = lru_cache(maxsize=256)(parse_format)


def formatted(value: float, display_format: str) -> str:
    """The value padded to the width of a format such as %9.0g, %8.4f or %10.0fc."""
    layout = _parsed(display_format)
    text = _digits(float(value), layout)
    if layout.left_aligned:
        return text.ljust(layout.width)
    return (
        text.zfill(layout.width) if layout.zero_padded and abs(value) < MISSING else text.rjust(layout.width)
    )


def plain(value: float, display_format: str = "%9.0g") -> str:
    """The same without padding."""
    return formatted(value, display_format).strip()


def _digits(value: float, layout: NumberFormat) -> str:
    if not abs(value) < MISSING:
        return missing_name(value)
    if layout.kind == "e":
        return f"{value:.{layout.digits or max(layout.width - 7, 1)}e}"
    text = _general(abs(value), layout) if layout.kind == "g" else _fixed(abs(value), layout)
    return f"-{text}" if value < 0 and text.strip("0.") else text


def _fixed(size: float, layout: NumberFormat) -> str:
    room = max(layout.width, 9)
    for separator in [",", ""] if layout.commas else [""]:
        if len(text := f"{size:{separator}.{layout.digits}f}") <= room:
            return text
    return _with_exponent(size, layout.width)


def _general(size: float, layout: NumberFormat) -> str:
    """As many digits as fit beside a sign and a point, with no leading or trailing zeros."""
    if size == 0:
        return "0"
    room = max(layout.width - 2, 1)
    exponent = math.floor(math.log10(size))
    decimals = room - max(exponent + 1, 0)
    if layout.digits:
        decimals = min(decimals, layout.digits - 1 - exponent)
    text = f"{size:.{max(decimals, 0)}f}"
    if size < _SMALLEST_WITHOUT_EXPONENT or len(text.partition(".")[0]) > room:
        return _with_exponent(size, layout.width, layout.digits)
    whole, _, fraction = text.partition(".")
    if layout.commas and len(grouped := f"{int(whole):,}") < layout.width:
        whole = grouped
    fraction = fraction.rstrip("0")
    return f"{whole.lstrip('0')}.{fraction}" if fraction else whole


def _with_exponent(size: float, width: int, significant: int = 0) -> str:
    exponent_digits = 2 if 1e-99 <= size < 1e100 else 3
    decimals = width - 5 - exponent_digits
    if significant:
        decimals = min(decimals, significant - 1)
    return f"{size:.{max(decimals, 1 if width < 8 else 0)}e}"
