"""Writing delimited text."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING, missing_name
from rocstata.data.readers.options import delimiter_character
from rocstata.data.variable import SMALLEST_NORMAL_FLOAT, Variable
from rocstata.syntax.numlists import NUMBER

_BLOCK_ROWS = 1 << 16
# A spreadsheet runs a cell that starts so, even in quotes, unless it is simply a signed number.
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
# Every usual delimiter, since a spreadsheet may split the line at another one than ours.
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]|^\s|\s$')


def delimited_bytes(
    dataset: Dataset,
    *,
    delimiter: str = ",",
    use_labels: bool = False,
    header: bool = True,
    quote_strings: bool = False,
) -> bytes:
    """UTF-8 text. `.` is an empty cell, and `.a` to `.z` are written so."""
    delimiter = delimiter_character(delimiter)
    variables = list(dataset)

    cell_of = partial(text_cell, delimiter=delimiter, always_quoted=quote_strings)
    # A reader would pass over a row of nothing, and would take a run of spaces for one delimiter.
    blank, empty_row = ("." if delimiter == " " else ""), delimiter * (len(variables) - 1)
    blocks = [(delimiter.join(dataset.names) + "\n").encode()] if header and variables else []
    for first in range(0, dataset.row_count if variables else 0, _BLOCK_ROWS):
        rows = slice(first, first + _BLOCK_ROWS)
        columns = [_cells(v, rows, dataset.labels_of(v) if use_labels else {}, cell_of) for v in variables]
        if blank:
            columns = [[cell or blank for cell in column] for column in columns]
        lines = map(delimiter.join, zip(*columns, strict=True))
        text = "".join([f".{line}\n" if line == empty_row else f"{line}\n" for line in lines])
        blocks.append(text.encode(errors="replace"))
    return b"".join(blocks)


def text_cell(text: str, delimiter: str = ",", always_quoted: bool = False) -> str:
    """Text as a cell that no spreadsheet takes for a formula, or for several cells."""
    if _FORMULA.match(text) and not NUMBER.fullmatch(text):
        text = "'" + text
    quoted = always_quoted or delimiter in text or _NEEDS_QUOTES.search(text)
    return '"' + text.replace('"', '""') + '"' if quoted else text


def _cells(
    variable: Variable, rows: slice, labels: dict[float, str], cell_of: Callable[[str], str]
) -> list[str]:
    if variable.is_string:
        return [cell_of(text) for text in variable.values[rows].tolist()]
    distinct, positions = np.unique(variable.values[rows], return_inverse=True)
    is_float = variable.storage == "float"
    texts = [
        cell_of(labels[value]) if value in labels else _number_text(value, is_float)
        for value in distinct.tolist()
    ]
    cells: list[str] = np.array(texts, dtype=object)[positions].tolist()
    return cells


def _number_text(value: float, is_float: bool) -> str:
    """The fewest digits that read back as the stored value."""
    if not abs(value) < MISSING:
        name = missing_name(value)
        return "" if name == "." else name
    if value.is_integer():  # in full even for a float, because whole numbers are read exactly
        return repr(value).removesuffix(".0")
    if is_float and abs(value) >= SMALLEST_NORMAL_FLOAT:
        short = str(np.float32(value))
        if float(np.float32(float(short))) == value:
            return short
    return repr(value)
