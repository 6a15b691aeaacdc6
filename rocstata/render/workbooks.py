"""What all Excel files that we write have in common."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from xlsxwriter import Workbook
from xlsxwriter.exceptions import XlsxFileError
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from rocstata import limits
from rocstata.errors import Shortcoming

NOT_IN_SHEET_NAMES = "[]:*?/\\"
LONGEST_SHEET_NAME = 31
_NO_DATE = datetime(1980, 1, 1)  # so that the same run gives the same bytes


@contextmanager
def new_workbook(target: io.BytesIO, *, row_by_row: bool = False) -> Iterator[Workbook]:
    """A new workbook, which is written to `target` when the block ends.

    `row_by_row` keeps only the current row in memory, so rows must be written in order.
    """
    try:
        with Workbook(target, {"constant_memory": row_by_row, "in_memory": not row_by_row}) as workbook:
            workbook.set_properties({"created": _NO_DATE})
            yield workbook
    except (OSError, XlsxFileError) as error:
        hint = "its rows wait in the folder for temporary files, which may be full"
        raise Shortcoming(f"the workbook could not be made: {error}", 699, hint) from error


def write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format | None = None) -> None:
    """Store the text as it is: never as a formula, a link or a number, and never cut short."""
    limits.EXCEL_CELL_LENGTH.check(len(text))
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for the XML of rich text. Given in pieces, it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *[style] * (style is not None))
    else:
        sheet.write_string(row, column, text, style)
