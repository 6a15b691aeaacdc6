"""Datasets as the sheets of an Excel workbook."""

import io
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_cell_to_rowcol
from xlsxwriter.worksheet import Worksheet

from rocstata import limits
from rocstata.core import calendar
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.variable import Variable, as_bytes
from rocstata.render.numbers import plain
from rocstata.render.workbooks import new_workbook, write_text
from rocstata.syntax.formats import parse_format

# Excel's number for Stata's day 0. Its calendar is true only from its day 61, since it gives 1900 a leap day.
_EXCEL_EPOCH, _FIRST_TRUE_DAY = 21_916, 61
# For Stata's days and times: how many make a day, and Excel's format.
_DATE_KINDS = {"td": (1, "yyyy-mm-dd"), "tc": (calendar.DAY, "yyyy-mm-dd hh:mm:ss")}
_ROWS_AT_ONCE = 4096
_NARROWEST_COLUMN, _WIDEST_COLUMN = 10, 40

_Converter = Callable[[float | str], float | str]


class DataBlock(NamedTuple):
    """Data that are written from a top left `cell` on. `first_row` is "variables", "varlabels" or empty."""

    data: Dataset
    cell: str
    first_row: str
    use_labels: bool
    missing: str
    date_format: str


Sheets = Mapping[str, tuple[DataBlock, ...]]  # a later block of a sheet is written over the earlier ones


def data_workbook(sheets: Sheets) -> bytes:
    content = io.BytesIO()
    with new_workbook(content, row_by_row=all(len(blocks) == 1 for blocks in sheets.values())) as workbook:
        style = cache(lambda number_format: workbook.add_format({"num_format": number_format}))
        for name, blocks in sheets.items():
            sheet = workbook.add_worksheet(name)
            for block in blocks:
                _write_block(sheet, block, style)
    return content.getvalue()


def _write_block(sheet: Worksheet, block: DataBlock, style: Callable[[str], Format]) -> None:
    (top, left), variables = xl_cell_to_rowcol(block.cell), list(block.data)
    limits.EXCEL_ROWS.check(
        top + bool(block.first_row) + block.data.row_count, "export delimited has no limit"
    )
    limits.EXCEL_COLUMNS.check(left + len(variables), "export delimited has no limit")
    looks = [_number_format(variable) for variable in variables]
    for column, (variable, look) in enumerate(zip(variables, looks, strict=True), left):
        heading = variable.title if block.first_row == "varlabels" else variable.name
        sheet.set_column(
            column, column, min(max(len(heading), len(look), _NARROWEST_COLUMN), _WIDEST_COLUMN) + 2
        )
        if block.first_row:
            write_text(sheet, top, column, _encodable(heading))
    columns = [
        (_converter(variable, block), style(look)) for variable, look in zip(variables, looks, strict=True)
    ]
    for first in range(0, block.data.row_count, _ROWS_AT_ONCE):
        rows = zip(
            *(variable.values[first : first + _ROWS_AT_ONCE].tolist() for variable in variables), strict=True
        )
        for row, values in enumerate(rows, top + bool(block.first_row) + first):
            for column, (value, (converted, style_of_number)) in enumerate(
                zip(values, columns, strict=True), left
            ):
                _write_cell(sheet, row, column, converted(value), style_of_number)


def _write_cell(sheet: Worksheet, row: int, column: int, value: float | str, look: Format) -> None:
    if not isinstance(value, str):
        sheet.write_number(row, column, value, look)
    elif value:
        write_text(sheet, row, column, _encodable(value))
    else:
        sheet.write_blank(row, column, None, look)


def _encodable(text: str) -> str:
    """The text with a replacement character for any bytes that are not UTF-8, which a .dta file's strings may hold."""
    return text if text.isascii() else as_bytes(text).decode(errors="replace")


def _number_format(variable: Variable) -> str:
    """Excel's format for a date or for fixed decimals; any other number is left to Excel."""
    layout = None if variable.is_string else parse_format(variable.format)
    if layout and layout.kind in _DATE_KINDS:
        return _DATE_KINDS[layout.kind][1]
    return "#,##" * layout.commas + f"{0:.{layout.digits}f}" if layout and layout.kind == "f" else "General"


def _converter(variable: Variable, block: DataBlock) -> _Converter:
    """What gives the cell for each of the variable's values. A date that Excel cannot hold, or a month, is text."""
    labels = block.data.labels_of(variable) if block.use_labels else {}
    kind = "" if variable.is_string else parse_format(variable.format).kind

    def converted(value: float | str) -> float | str:
        if isinstance(value, str):
            return value or block.missing
        if value in labels:
            return labels[value]
        if not abs(value) < MISSING:
            return block.missing
        if not kind.startswith("t") or kind == "ty":
            return value
        if kind in _DATE_KINDS and not block.date_format:
            day = value / _DATE_KINDS[kind][0]
            if _FIRST_TRUE_DAY - _EXCEL_EPOCH <= day < calendar.LAST_DAY + 1:
                return day + _EXCEL_EPOCH
        return plain(value, block.date_format or variable.format)

    return converted
