"""Tables as an Excel workbook, a sheet to each. A number keeps its digits, and gets a format that rounds it."""

import io
import math
from collections.abc import Callable, Sequence
from functools import cache, partial

from rich.cells import cell_len, set_cell_size
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from rocstata import limits
from rocstata.render.documents.cells import cell_text, decimals_of, exponent_decimals, needs_exponent
from rocstata.render.documents.plain_text import paragraph_lines
from rocstata.render.documents.spread import spread
from rocstata.render.documents.typeset import cell_rows, lettered_notes, note_letters
from rocstata.render.printable import one_line
from rocstata.render.workbooks import LONGEST_SHEET_NAME, NOT_IN_SHEET_NAMES, new_workbook, write_text
from rocstata.results.document import Cell, Quantity, ResultTable, Subheading, as_cell

_HEADING_ROW = 2
_WIDEST_COLUMN, _WIDEST_HEADING_WORD, _NARROWEST_NOTE = 45, 20, 70  # in characters
_LINE_POINTS = 15
_WIDEST_UPRIGHT = 90  # a wider table is printed across the page


def workbook_bytes(tables: Sequence[ResultTable]) -> bytes:
    content = io.BytesIO()
    with new_workbook(content) as workbook:
        style = cache(lambda **properties: workbook.add_format({"valign": "top", **properties}))
        for place, table in enumerate(tables, 1):
            _fill(workbook.add_worksheet(_sheet_name(place, table.title)), spread(table), place, style)
    return content.getvalue()


def _sheet_name(place: int, title: str) -> str:
    allowed = "".join(" " if each in f"{NOT_IN_SHEET_NAMES}'" else each for each in one_line(title))
    # Excel counts some characters as two, as a screen does.
    return set_cell_size(one_line(f"{place} {allowed}")[:LONGEST_SHEET_NAME], LONGEST_SHEET_NAME).rstrip()


def _fill(sheet: Worksheet, table: ResultTable, place: int, style: Callable[..., Format]) -> None:
    last_row = _HEADING_ROW + len(table.rows)
    notes = [f"[{letter}] {note}" if letter else note for letter, note in lettered_notes(table)]
    limits.EXCEL_ROWS.check(last_row + len(notes) + 2, "write this table as .csv")
    limits.EXCEL_COLUMNS.check(len(table.headings), "write this table as .csv")
    marks = {note: f" [{letter}]" for note, letter in note_letters(table).items()} | {"": ""}
    headings = [cell_text(cell) + marks[cell.note] for cell in map(as_cell, table.headings)]
    columns = list(zip(*cell_rows(table), strict=True)) or [() for _ in headings]
    widths = [_width(heading, cells, marks) for heading, cells in zip(headings, columns, strict=True)]
    sides = ["right" if any(cell.numbers for cell in cells) else "left" for cells in columns]

    write_text(sheet, 0, 0, f"Table {place}. {one_line(table.title)}", style(bold=True))
    for column, (heading, width, side) in enumerate(zip(headings, widths, sides, strict=True)):
        sheet.set_column(column, column, width)
        look = style(bold=True, top=2, bottom=1, text_wrap=True, valign="bottom", align=side)
        write_text(sheet, _HEADING_ROW, column, heading, look)
    sheet.set_row(_HEADING_ROW, _height(headings, widths))
    indent = 0
    for row, cells in enumerate(table.rows, _HEADING_ROW + 1):
        rule = 2 * (row == last_row)
        if isinstance(cells, Subheading):
            write_text(sheet, row, 0, one_line(cells.text), style(bold=True, bottom=rule))
            indent = 1
            continue
        for column, (cell, side) in enumerate(zip(map(as_cell, cells), sides, strict=True)):
            look = partial(style, bottom=rule, align=side, indent=indent * (column == 0))
            _write_cell(sheet, row, column, cell, marks[cell.note], look)
        sheet.set_row(row, _height([as_cell(cell).text for cell in cells], widths))
    _write_notes(sheet, last_row + 1, notes, widths, style(text_wrap=True, font_size=10))
    _set_up_page(sheet, table.label_columns, sum(widths))


def _width(heading: str, cells: Sequence[Cell], marks: dict[str, str]) -> int:
    """Room for the longest cell, and for the heading on about three lines."""
    longest = max((cell_len(cell_text(cell) + marks[cell.note]) for cell in cells), default=0)
    for_heading = max([cell_len(heading) // 3, *map(cell_len, heading.split())])
    return min(max(longest, min(for_heading, _WIDEST_HEADING_WORD)), _WIDEST_COLUMN) + 4


def _height(texts: Sequence[str], widths: Sequence[int]) -> int:
    """The height of a row whose texts are wrapped. Not every spreadsheet works it out by itself."""
    lines = (len(paragraph_lines(text, width - 3)) for text, width in zip(texts, widths, strict=True))
    return _LINE_POINTS * max(1, *lines)


def _write_cell(
    sheet: Worksheet, row: int, column: int, cell: Cell, mark: str, style: Callable[..., Format]
) -> None:
    """Write one cell. A missing number leaves it empty, but for the letter of its footnote."""
    value = cell.numbers[0].value if cell.numbers else None
    if value is not None and math.isfinite(value):
        sheet.write_number(row, column, value, style(num_format=_number_format(cell, mark)))
    elif text := (("" if value is not None and math.isnan(value) else cell_text(cell)) + mark).strip():
        # The quote prefix keeps `=1+1` text even after the reader has edited the cell.
        write_text(sheet, row, column, text, style(text_wrap=True, quote_prefix=text[0] in "=+-@"))
    else:
        sheet.write_blank(row, column, None, style())


def _number_format(cell: Cell, mark: str) -> str:
    """Excel's format for a cell's number.

    A prefix such as ≥ and a footnote's letter are part of the format, so that the cell stays a number.
    """
    quantity = cell.numbers[0]
    before, after = _literal(f"{one_line(cell.text)} " * bool(cell.text)), _literal(mark)
    digits = _digits_format(quantity)
    if quantity.notation == "p":
        least = f"{10**-quantity.digits:.{quantity.digits}f}"
        return f'[<{least}]{before}"<{least}"{after};{before}{digits}{after}'
    return f"{before}{digits}{after};{before}-{digits}{after}" if before else digits + after


def _digits_format(quantity: Quantity) -> str:
    if needs_exponent(quantity):
        return f"{0:.{exponent_decimals(quantity)}f}E+00"
    zeros = f"{0:.{decimals_of(quantity)}f}"
    return {"count": f"#,##{zeros}", "percent": f"{zeros}%"}.get(quantity.notation, zeros)


def _literal(text: str) -> str:
    return '"' + text.replace('"', "'") + '"' if text else ""


def _write_notes(
    sheet: Worksheet, first_row: int, notes: list[str], widths: list[int], style: Format
) -> None:
    """Write the notes under a table. Each spans the table, and further columns if that is narrow."""
    usual_width = 9
    span = len(widths) + max(math.ceil((_NARROWEST_NOTE - sum(widths)) / usual_width), len(widths) == 1)
    for row, note in enumerate(notes, first_row):
        sheet.merge_range(row, 0, row, span - 1, "", style)
        write_text(sheet, row, 0, note, style)
        sheet.set_row(row, _height([note], [max(sum(widths), _NARROWEST_NOTE)]))


def _set_up_page(sheet: Worksheet, label_columns: int, width: int) -> None:
    sheet.freeze_panes(_HEADING_ROW + 1, min(label_columns, 1))
    sheet.repeat_rows(_HEADING_ROW)
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(2)
    if width > _WIDEST_UPRIGHT:
        sheet.set_landscape()
