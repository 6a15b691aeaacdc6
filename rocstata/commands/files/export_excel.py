"""`export excel`."""

from contextlib import suppress
from pathlib import Path

from rocstata.commands.files.grammar.export_excel import SheetChoice
from rocstata.commands.files.read import file_named
from rocstata.commands.files.write import data_to_export
from rocstata.errors import StataError, Unsupported
from rocstata.files import check_writable, file_exists, named_path, path_to_read, write_file
from rocstata.render.data.data_sheets import DataBlock, Sheets, data_workbook
from rocstata.render.workbooks import LONGEST_SHEET_NAME, NOT_IN_SHEET_NAMES
from rocstata.runtime.context import Context
from rocstata.runtime.files_in_use import ExportedWorkbook
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    options, path, sheet = call.options, named_path(file_named(call), ".xlsx"), _sheet_chosen(call)
    if path.suffix.lower() != ".xlsx":
        raise Unsupported(f"a workbook cannot be written as {path.suffix}", hint="end the name in .xlsx")
    if sheet.if_present and "replace" in options:
        raise StataError(
            f"option sheet(..., {sheet.if_present}) may not be combined with option replace", 184
        )
    adds = "replace" not in options and bool("sheet" in options or sheet.if_present) and file_exists(path)
    check_writable(path, replace=adds or "replace" in options)
    block = DataBlock(
        data_to_export(call, context),
        options.get("cell", "A1"),
        options.get("firstrow", ""),
        use_labels="nolabel" not in options,
        missing=options.get("missing", ""),
        date_format=options.get("datestring", ""),
    )
    sheets = _with_block(_sheets_in(path, context) if adds else {}, sheet, block)
    content = data_workbook(sheets)
    write_file(path, content, replace=adds or "replace" in options)
    context.files.last_workbook = ExportedWorkbook(content, sheets)
    context.console.show([f"file {path} saved"])


def _sheet_chosen(call: Call) -> SheetChoice:
    name, if_present = call.options.optional("sheet", SheetChoice) or ("Sheet1", "")
    is_legal = name.isprintable() and name == name.strip("'") and not set(name) & set(NOT_IN_SHEET_NAMES)
    if not (is_legal and 0 < len(name) <= LONGEST_SHEET_NAME):
        hint = (
            f"it needs 1 to {LONGEST_SHEET_NAME} characters, none of {NOT_IN_SHEET_NAMES}, and no ' at an end"
        )
        raise StataError("invalid name for a worksheet", 198, hint)
    older_spellings = (each for each in ("modify", "replace") if f"sheet{each}" in call.options)
    return SheetChoice(name, if_present or next(older_spellings, ""))


def _sheets_in(path: Path, context: Context) -> Sheets:
    """The sheets of an existing workbook, which must be the last one that this session wrote.

    A workbook is always written anew, and any other could lose formulas, charts or formats by that.
    """
    last = context.files.last_workbook
    with suppress(OSError):
        if last and path_to_read(path).read_bytes() == last.content:
            return last.sheets
    raise Unsupported(
        f"a sheet of {path} cannot be changed or added, since the rest of that workbook could be lost",
        hint="write a new workbook; or give replace with its first sheet, and then add the others",
    )


def _with_block(sheets: Sheets, sheet: SheetChoice, block: DataBlock) -> Sheets:
    """The sheets with a block of data written to one of them. As in Excel, case does not matter in a sheet's name."""
    name = next((each for each in sheets if each.lower() == sheet.name.lower()), sheet.name)
    if name in sheets and not sheet.if_present:
        raise StataError(
            f"worksheet {name} already exists", 602, f'write sheet("{name}", replace), or modify'
        )
    earlier = sheets.get(name, ()) if sheet.if_present == "modify" else ()
    return {**sheets, name: (*earlier, block)}
