"""Which cells of a text file are numbers, and their values."""

import re
from contextlib import suppress
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.data.missing import MISSING, MISSING_VALUES

Bytes = NDArray[np.uint8]

MISSING_WORDS = frozenset({"", ".", "NA", "N/A", "NaN", "NULL", "#N/A", "<NA>"})
LONGEST_PLAIN_CELL = 32

_WORD_VALUES = (
    MISSING_VALUES
    | {word.lower(): MISSING for word in MISSING_WORDS}
    | {"true": 1.0, "false": 0.0}
    | {sign + word: np.inf for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")}
)
_ASCII_FORMS = str.maketrans("−－＋．０１２３４５６７８９", "--+.0123456789")
_EXACT_WHOLE_NUMBERS = 2.0**53
_MOST_DIGITS = 19  # that 64 bits always hold
_EXACT_POWERS_OF_TEN = np.array([float(10**power) for power in range(_MOST_DIGITS + 1)])


def _number_pattern(mark: str) -> re.Pattern[str]:
    separators = ("," if mark == "." else ".") + " \u00a0\u2009\u202f'’"
    return re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?P<separator>[{separators}])[0-9]{{3}}(?:(?P=separator)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:e[+-]?[0-9]+)?"
    )


_NUMBERS = {mark: _number_pattern(mark) for mark in ".,"}


def cell_value(text: str, mark: str) -> float | None:
    """The value of a trimmed cell with this decimal mark: inf if too large, None if it is not a number."""
    text = text.lower() if text.isascii() else text.translate(_ASCII_FORMS).lower()
    if text in _WORD_VALUES:
        return _WORD_VALUES[text]
    match = _NUMBERS[mark].fullmatch(text)
    if match is None:
        return None
    digits = text.replace(match["separator"] or " ", "").replace(",", ".")
    value = float(digits)
    if not abs(value) < MISSING:
        return np.inf
    # Rounding would merge long identifiers, so those stay text.
    if (
        abs(value) >= _EXACT_WHOLE_NUMBERS
        and digits.lstrip("+-").isdigit()
        and Decimal(digits) != Decimal(value)
    ):
        return None
    return value


def plain_values(cells: Bytes, lengths: Integers, mark: str) -> Floats:
    """A fast `cell_value` for the cells that are plain numbers; NaN leaves a cell to it.

    `cells` has a row of bytes for each cell, of which the first `lengths` count.
    """
    inside = np.arange(cells.shape[1], dtype=np.uint8)[:, None] < np.minimum(lengths, 255).astype(np.uint8)
    places = np.ascontiguousarray(cells.T) * inside  # a row for each place, zero beyond a cell's end
    digits = places - np.uint8(ord("0"))
    is_digit, is_mark = digits < 10, places == ord(mark)
    digit_count, mark_count = is_digit.sum(axis=0, dtype=np.uint8), is_mark.sum(axis=0, dtype=np.uint8)
    negative = places[0] == ord("-")
    plain = (digit_count + mark_count + negative == lengths) & (digit_count > 0) & (mark_count <= 1)

    mantissa, decimals = _whole_and_decimals(digits, is_digit, is_mark)
    short = plain & (digit_count <= _MOST_DIGITS)
    powers = _EXACT_POWERS_OF_TEN.take(decimals, mode="clip")
    # The quotient of two exact doubles is correctly rounded.
    values: Floats = np.where(short & (mantissa < _EXACT_WHOLE_NUMBERS), mantissa / powers, np.nan)
    wide = np.flatnonzero(short & (mantissa >= _EXACT_WHOLE_NUMBERS) & (mark_count == 1))
    values[wide] = _rounded_quotients(mantissa[wide], powers[wide])
    values *= 1 - 2 * negative.view(np.int8)
    values[lengths == 0] = MISSING
    rest = np.flatnonzero(np.isnan(values) & (mark_count == 1) & (digit_count > 0) & (lengths <= len(places)))
    values[rest] = _long_decimals(places[:, rest], mark)
    return values


def _whole_and_decimals(digits: Bytes, is_digit: Mask, is_mark: Mask) -> tuple[NDArray[np.uint64], Bytes]:
    """12.50 is 1250 and 2."""
    count = digits.shape[1]
    whole, decimals, after_mark = np.zeros(count, np.uint64), np.zeros(count, np.uint8), np.zeros(count, bool)
    factors, addends = is_digit * np.uint8(9) + np.uint8(1), digits * is_digit
    for place in range(len(digits)):
        whole *= factors[place]
        whole += addends[place]
        after_mark |= is_mark[place]
        decimals += after_mark & is_digit[place]
    return whole, decimals


def _rounded_quotients(whole: NDArray[np.uint64], power: Floats) -> Floats:
    """whole / power for a numerator that a double cannot hold; NaN if too near a tie to be sure."""
    high = whole.astype(np.float64)
    low = (whole - high.astype(np.uint64)).view(np.int64)
    quotient = high / power
    # Dekker's exact product gives the exact remainder.
    product = quotient * power
    (q1, q2), (p1, p2) = _halves(quotient), _halves(power)
    product_error = ((q1 * p1 - product) + q1 * p2 + q2 * p1) + q2 * p2
    correction = ((high - product) - product_error + low) / power
    one, other = quotient + correction * (1 - 1e-9), quotient + correction * (1 + 1e-9)
    return np.where(one == other, one, np.nan)


def _halves(values: Floats) -> tuple[Floats, Floats]:
    """Two parts of 26 bits each, whose products are exact."""
    scaled = values * (2.0**27 + 1)
    high = scaled - (scaled - values)
    return high, values - high


def _long_decimals(places: Bytes, mark: str) -> Floats:
    """Still more digits, a tie or an exponent: Python's own conversion rounds these correctly."""
    spelling = bytearray(b"?" * 256)
    for byte in b"\x000123456789+-eE":
        spelling[byte] = byte
    spelling[ord(mark)] = ord(".")
    texts = np.frombuffer(places.T.tobytes().translate(spelling), f"S{len(places)}")
    with suppress(ValueError), np.errstate(all="ignore"):
        values = texts.astype(np.float64)
        return np.where(np.abs(values) < MISSING, values, np.inf)
    return np.full(len(texts), np.nan)
