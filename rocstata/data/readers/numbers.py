"""Which cells of a text file are numbers, and their values."""

import re
from contextlib import suppress
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from rocstata.core.arrays import Floats, Integers
from rocstata.data.missing import MISSING, MISSING_VALUES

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
_EXACT_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])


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


def plain_values(cells: NDArray[np.uint8], lengths: Integers, mark: str) -> Floats:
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

    mantissa, decimals = np.zeros(len(lengths)), np.zeros(len(lengths), np.uint8)
    after_mark = np.zeros(len(lengths), bool)
    for factor, digit, counts, marks in zip(
        is_digit * np.uint8(9) + np.uint8(1), digits * is_digit, is_digit, is_mark, strict=True
    ):
        mantissa *= factor
        mantissa += digit
        after_mark |= marks
        decimals += after_mark & counts
    # The quotient of two exact doubles is correctly rounded.
    exact = plain & (mantissa < _EXACT_WHOLE_NUMBERS) & (decimals < len(_EXACT_POWERS_OF_TEN))
    values: Floats = mantissa / _EXACT_POWERS_OF_TEN.take(decimals, mode="clip")
    values *= 1 - 2 * negative.view(np.int8)
    if not exact.all():
        values[~exact] = np.nan
        values[lengths == 0] = MISSING
        longer = np.flatnonzero(~exact & (mark_count == 1) & (digit_count > 0) & (lengths <= len(places)))
        values[longer] = _long_decimals(places[:, longer], mark)
    return values


def _long_decimals(places: NDArray[np.uint8], mark: str) -> Floats:
    """Many digits or an exponent: Python's own conversion rounds these correctly."""
    spelling = bytearray(b"?" * 256)
    for byte in b"\x000123456789+-eE":
        spelling[byte] = byte
    spelling[ord(mark)] = ord(".")
    texts = np.frombuffer(places.T.tobytes().translate(spelling), f"S{len(places)}")
    with suppress(ValueError), np.errstate(all="ignore"):
        values = texts.astype(np.float64)
        return np.where(np.abs(values) < MISSING, values, np.inf)
    return np.full(len(texts), np.nan)
