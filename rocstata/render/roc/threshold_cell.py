"""A cutpoint as a table's cell, rounded so that a reader who applies it gets the rates that stand beside it."""

from rocstata.render.documents.cells import quantity_text
from rocstata.results.document import Cell, measurement

_FEWEST_DIGITS, _DIGITS_OF_A_READING, _MOST_DIGITS = 4, 6, 15


def threshold_cell(value: float, nearest_negative: float, *, low_is_positive: bool, is_fixed: bool) -> Cell:
    """A cell such as `≥ 3.5`. `nearest_negative` is the closest observed value that is not positive, or NaN.

    A reading, or a number fixed in advance, keeps all its digits. A computed score keeps as few as still classify
    every subject the same.
    """
    sign, direction = ("≤", -1) if low_is_positive else ("≥", 1)
    keeps_all = is_fixed or float(f"{value:.{_DIGITS_OF_A_READING}g}") == value
    for digits in () if keeps_all else range(_FEWEST_DIGITS, _MOST_DIGITS):
        cell = measurement(value, digits, prefix=sign)
        shown = direction * float(quantity_text(cell.numbers[0]))
        if shown <= direction * value and not shown <= direction * nearest_negative:
            return cell
    return measurement(value, _MOST_DIGITS, prefix=sign)
