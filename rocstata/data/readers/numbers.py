"""Which cells of a text file are numbers, and their values."""

import re
from decimal import Decimal

import numpy as np

from rocstata.data.missing import MISSING, MISSING_VALUES

MISSING_WORDS = frozenset({"", ".", "NA", "N/A", "NaN", "NULL", "#N/A", "<NA>"})
# What a spreadsheet shows for a formula that failed, in any language: #DIV/0!, #NAME?, #WERT!, Err:502.
ERROR_WORD = re.compile(r"#[¡¿]?[A-ZÀ-ÞА-Я/0.]{3,12}[!?]|#N/[AD]|#NV|Err:5[0-9]{2}")
# A result beyond what an assay can measure, such as <0.5.
CENSORED = re.compile(r"([<>≤≥])=? *(-?[0-9.,]+)")
EXACT_WHOLE_NUMBERS = 2.0**53

_WORD_VALUES = (
    MISSING_VALUES
    | {word.lower(): MISSING for word in MISSING_WORDS}
    | {"true": 1.0, "false": 0.0}
    | {sign + word: np.inf for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")}
)
_ASCII_FORMS = str.maketrans("−－＋．０１２３４５６７８９", "--+.0123456789")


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
        abs(value) >= EXACT_WHOLE_NUMBERS
        and digits.lstrip("+-").isdigit()
        and Decimal(digits) != Decimal(value)
    ):
        return None
    return value


def either_value(text: str) -> float | None:
    """The value of a cell with a decimal point or, failing that, with a decimal comma."""
    value = cell_value(text, ".")
    return cell_value(text, ",") if value is None else value


def is_number(text: str) -> bool:
    """Whether the cell holds a number that is not missing."""
    value = either_value(text)
    return value is not None and not MISSING <= value < np.inf


def is_result(text: str) -> bool:
    """Whether the cell holds a number, a result such as <0.5, or a spreadsheet's error in place of one."""
    return is_number(text) or bool(CENSORED.fullmatch(text) or ERROR_WORD.fullmatch(text))


def is_no_number(text: str) -> bool:
    """Whether the cell can be stored neither as a number nor as a missing value."""
    value = either_value(text)
    return value is None or value == np.inf
