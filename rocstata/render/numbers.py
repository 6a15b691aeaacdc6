"""Numbers as Stata's display formats print them (docs/explanation/stata-digits.md#number-formats)."""

import math

from rocstata.data.missing import MISSING, missing_name
from rocstata.errors import StataError
from rocstata.render.ties import noting_tie
from rocstata.syntax.formats import NumberFormat, parse_format, parse_string_format

_SMALLEST_WITHOUT_EXPONENT = 1e-5
_SWAPPED_POINTS = str.maketrans(".,", ",.")


def formatted(value: float | str, display_format: str) -> str:
    """The value padded to the width of a format such as %9.0g, %10.0fc, %td or, for a string, %-20s."""
    if isinstance(value, str):
        if (for_strings := parse_string_format(display_format)) is None:
            raise StataError("type mismatch", 109, f"{display_format} is not a format for strings")
        return f"{value:{for_strings.alignment}{for_strings.width}}"
    layout = parse_format(display_format)
    text = _digits(float(value), layout)
    if layout.left_aligned:
        return text.ljust(layout.width)
    return (
        text.zfill(layout.width) if layout.zero_padded and abs(value) < MISSING else text.rjust(layout.width)
    )


def plain(value: float | str, display_format: str = "%9.0g") -> str:
    """The value in a format, without the blanks that would pad it."""
    if isinstance(value, str):
        return value
    layout = parse_format(display_format)
    return formatted(value, display_format).strip() if layout.zero_padded else _digits(float(value), layout)


def _digits(value: float, layout: NumberFormat) -> str:
    if not abs(value) < MISSING:
        return missing_name(value)
    noting_tie(value)
    if layout.kind == "g":
        text = _general(abs(value), layout)
    elif layout.kind == "f":
        text = _fixed(abs(value), layout)
    elif layout.kind == "e":
        text = f"{abs(value):.{layout.digits or max(layout.width - 7, 1)}e}"
    elif layout.kind == "x":
        return _hexadecimal(value)
    else:
        from rocstata.render.dates import as_date

        return as_date(value, layout) or plain(value)
    if value < 0 and text.strip("0."):
        text = f"-{text}"
    return text.translate(_SWAPPED_POINTS) if layout.decimal_comma else text


def _hexadecimal(value: float) -> str:
    """A number in the format %21x, where 3 is +1.8000000000000X+001: the exponent is of 2, and is hexadecimal too."""
    digits, _, exponent = abs(value).hex()[2:].partition("p")
    return f"{'-' if value < 0 else '+'}{digits:0<15}X{int(exponent) if digits[0] == '1' else -1023:+04x}"


def _fixed(size: float, layout: NumberFormat) -> str:
    room = max(layout.width, 9)
    for separator in [",", ""] if layout.commas else [""]:
        if len(text := f"{size:{separator}.{layout.digits}f}") <= room:
            return text
    return _with_exponent(size, layout.width)


def _general(size: float, layout: NumberFormat) -> str:
    """As many digits as fit beside a sign and a point, with no leading or trailing zeros."""
    room = max(layout.width - 2, 1)
    if size.is_integer() and size < 10**room and not layout.commas:
        return str(int(size))
    if size == 0:
        return "0"
    exponent = math.floor(math.log10(size))
    decimals = room - max(exponent + 1, 0)
    if layout.commas:
        decimals -= max(exponent, 0) // 3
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
