"""Deciding what a column of cells is: numbers, with which decimal mark and storage type, or strings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rocstata.core.arrays import Floats, through_float32
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.readers.cells import FIRST_ROWS, Blanked, Cells
from rocstata.data.readers.names import Heading
from rocstata.data.readers.numbers import MISSING_WORDS, cell_value, is_no_number
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.remedies import remedy
from rocstata.data.readers.storage import beyond_range
from rocstata.data.storage_types import blocks_of, exact_storage
from rocstata.data.variable import FLOAT_LIMIT, SMALLEST_NORMAL_FLOAT, Variable
from rocstata.errors import StataError

_BLOCK_ROWS = 1 << 15
_LONGEST_QUOTATION = 40
_DECIMAL_FLAGS = "say which with --decimal '.' or --decimal ','"
_ADVICE = {
    r"[+-]?[0-9]{16,}": "has too many digits to be stored exactly, so the column was kept as text",
    r"[+-]?[0-9.,]+\s*%": "is not a number, since percent signs are not read",
    r"[+-]?[0-9]*([.,][0-9]{3})*[.,][0-9]+": "is not a number with the column's decimal mark (see --decimal)",
}


@dataclass(frozen=True)
class Surroundings:
    """What the rest of the file says about its numbers."""

    delimiter: str = ""
    decimal_marks: frozenset[str] = frozenset()


@dataclass(frozen=True)
class _Reading:
    """A column's values with one decimal mark, up to the first cell that is not a number."""

    values: Floats
    failed_row: int | None = None
    has_commas: bool = False


class _NotNumbersError(Exception):
    """A column cannot be read as numbers. `note` tells the user why."""

    def __init__(self, note: str, *, ambiguous: bool = False) -> None:
        self.note, self.ambiguous = note, ambiguous


def decimal_marks(cells: Iterable[str]) -> frozenset[str]:
    """The marks that some cell proves: 1,5 can only be read with a decimal comma."""
    proved = set()
    for cell in set(cells):
        marks = [mark for mark in ".," if cell_value(cell, mark) is not None]
        proved.update(marks if len(marks) == 1 else [])
    return frozenset(proved)


def check_column_numbers(options: ReadOptions, column_count: int) -> None:
    for option, numbers in (("stringcols", options.string_columns), ("numericcols", options.numeric_columns)):
        if numbers != "all" and not all(1 <= number <= column_count for number in numbers):
            raise StataError(f"{option}() is out of range: the file has {column_count} columns", 125)


def column_variable(
    cells: Cells, heading: Heading, number: int, options: ReadOptions, surroundings: Surroundings
) -> Variable:
    """The variable for the file's column `number`, counted from 1."""
    if is_forced_string(number, options):
        return Variable(heading.name, np.array(cells.texts(np.arange(len(cells))), dtype=object), "str")
    is_forced = options.numeric_columns == "all" or number in options.numeric_columns
    try:
        if is_forced:
            values, note = _forced_numbers(cells, options.decimal, surroundings), ""
        else:
            values, note = _numbers(cells, options.decimal, surroundings)
    except _NotNumbersError as refusal:
        if is_forced:
            raise StataError(f"column {heading.name} is ambiguous", 610, refusal.note) from None
        return _string_variable(cells, heading.name, refusal.note)
    if len(infinite := np.flatnonzero(np.isinf(values))):
        row = int(infinite[0])
        raise beyond_range(_quoted(cells, row), cells.place(row), heading.spelling or heading.name)
    return _number_variable(values, heading.name, note, options.as_double)


def is_forced_string(number: int, options: ReadOptions) -> bool:
    if options.string_columns == "all":
        return options.numeric_columns == "all" or number not in options.numeric_columns
    return number in options.string_columns


def _read(cells: Cells, mark: str, *, force: bool = False) -> _Reading:
    """Read the cells with one decimal mark. With `force`, one that is not a finite number is missing."""
    # The wrong mark, or a column of words, nearly always shows at once.
    for row, text in enumerate(() if force else cells.texts(np.arange(min(len(cells), FIRST_ROWS)))):
        if cell_value(text, mark) is None:
            return _Reading(np.empty(0), row)
    values, has_commas = cells.plain_values(mark), False
    remaining = np.flatnonzero(np.isnan(values))
    for first in range(0, len(remaining), _BLOCK_ROWS):
        rows = remaining[first : first + _BLOCK_ROWS]
        texts = cells.texts(rows)
        found: dict[str, float] = {}
        for text in dict.fromkeys(texts):
            value = cell_value(text, mark)
            if value is None and not force:
                return _Reading(values, int(rows[texts.index(text)]))
            found[text] = MISSING if value is None or (force and np.isinf(value)) else value
            has_commas = has_commas or ("," in text and value is not None)
        values[rows] = [found[text] for text in texts]
    return _Reading(values, None, has_commas)


def _forced_numbers(cells: Cells, stated: str | None, surroundings: Surroundings) -> Floats:
    """The numbers of a column whose other cells are to be missing."""
    try:
        return _numbers(Blanked(cells, is_no_number), stated, surroundings)[0]
    except _NotNumbersError as refusal:
        if refusal.ambiguous:
            raise
    return _read(cells, stated or ("," if surroundings.decimal_marks == {","} else "."), force=True).values


def _numbers(cells: Cells, stated: str | None, surroundings: Surroundings) -> tuple[Floats, str]:
    """The column's values, and a note if the rest of the file had to settle them."""
    first = _read(cells, stated or ".")
    if stated:
        if first.failed_row is not None:
            raise _stray_cell(cells, first.failed_row)
        return first.values, ""
    commas_likely = surroundings.delimiter == ";" or "," in surroundings.decimal_marks
    if first.failed_row is None and not first.has_commas and not commas_likely:
        return first.values, ""
    point, comma = first, _read(cells, ",")
    if point.failed_row is None:
        if comma.failed_row is None and not np.array_equal(point.values, comma.values):
            return _settled(cells, point.values, comma.values, surroundings.decimal_marks)
        return point.values, ""
    if comma.failed_row is not None:
        raise _stray_cell(cells, max(point.failed_row, comma.failed_row))
    if surroundings.delimiter == "," and "." in surroundings.decimal_marks:
        raise _stray_cell(cells, point.failed_row)  # here "1,2" is more likely a list of codes
    return comma.values, ""


def _settled(cells: Cells, point: Floats, comma: Floats, marks: frozenset[str]) -> tuple[Floats, str]:
    """Choose between two readings of cells like 1,234 or 1.234, by the marks that other columns prove."""
    row = int(np.argmax(point != comma))
    cell = _quoted(cells, row)
    if marks == {","} and "," in cell:
        return comma, ""
    if marks == {"."}:
        note = (
            f"{cell} was read as {point[row]:.15g}, since other columns have decimal points (see --decimal)"
        )
        return point, note if "," in cell else ""
    note = f"{cell} in {cells.place(row)} could be {point[row]:.15g} or {comma[row]:.15g}; {_DECIMAL_FLAGS}"
    raise _NotNumbersError(note, ambiguous=True)


def _stray_cell(cells: Cells, row: int) -> _NotNumbersError:
    (text,) = cells.texts(np.array([row]))
    kinds = (advice for pattern, advice in _ADVICE.items() if re.fullmatch(pattern, text))
    return _NotNumbersError(f"{_quoted(cells, row)} in {cells.place(row)} {next(kinds, 'is not a number')}")


def _quoted(cells: Cells, row: int) -> str:
    (text,) = cells.texts(np.array([row]))
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= _LONGEST_QUOTATION else f'"{text[:_LONGEST_QUOTATION]}..."'


def _string_variable(cells: Cells, name: str, note: str) -> Variable:
    texts = ["" if text in MISSING_WORDS else text for text in cells.texts(np.arange(len(cells)))]
    note = "; ".join(filter(None, [note, remedy(name, texts)]))
    return Variable(name, np.array(texts, dtype=object), "str", reading_note=_about(name, note))


def _number_variable(values: Floats, name: str, note: str, as_double: bool) -> Variable:
    """Store numbers as Stata's import delimited does: whole ones exactly, and decimals as float."""
    storage = exact_storage(values)
    if storage == "double" and not as_double:
        present = ~is_missing(values)
        exact = values if present.all() else values[present]
        rounded = through_float32(exact)
        if _float_will_do(exact, rounded):
            note = "; ".join(filter(None, [note, _ties_note(exact)]))
            storage, values[present] = "float", rounded
    return Variable(name, values, storage, reading_note=_about(name, note))


def _float_will_do(exact: Floats, rounded: Floats) -> bool:
    """Whether there are decimals, and float would neither change a whole number nor lack the range."""
    has_fractions = False
    for part, rounded_part in zip(blocks_of(exact), blocks_of(rounded), strict=True):
        whole, size = part == np.trunc(part), np.abs(rounded_part)
        lost = (part != rounded_part) & (whole | (size < SMALLEST_NORMAL_FLOAT))
        if lost.any() or size.max() >= FLOAT_LIMIT:
            return False
        has_fractions = has_fractions or not whole.all()
    return has_fractions


def _has_few_digits(exact: Floats) -> bool:
    """Whether all the values lie on one grid of six digits, which float keeps apart. This spares a sort."""
    scale = 10.0 ** (5 - int(np.floor(np.log10(max(exact.max(), -exact.min())))))
    return all(np.array_equal(np.rint(part * scale) / scale, part) for part in blocks_of(exact))


def _ties_note(exact: Floats) -> str:
    if _has_few_digits(exact):
        return ""
    ordered = np.sort(exact)
    rounded = ordered.astype(np.float32)
    merged = np.flatnonzero((rounded[1:] == rounded[:-1]) & (ordered[1:] != ordered[:-1]))
    if not len(merged):
        return ""
    low, high = ordered[merged[0] : merged[0] + 2].tolist()
    return f"rounding to float, as Stata does, made ties ({low} and {high}); --asdouble avoids that"


def _about(name: str, note: str) -> str:
    return f"in {name}, {note}" if note else ""
