"""The program that calls python-calamine or pyreadstat, in a process of its own.

It reads a pickled request on standard input and writes a pickled answer. It imports nothing of rocstata.
"""

import io
import pickle
import posixpath
import re
import sys
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

_SMALL_AREA = 1_000_000
_PLACE = re.compile(rb' r="([A-Z]{1,3})([0-9]+)"')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c( [^>]*\bt="e"[^>/]*)>(.*?)</(?:\w+:)?c>', re.DOTALL)
# The stream that holds an encrypted .xlsx; or the FILEPASS record at the start of an .xls workbook.
_PASSWORD = re.compile(
    "EncryptedPackage".encode("utf-16-le") + rb"|\x09\x08\x10\0\0\x06\x05\0.{12}(?:\x86\0\0\0)?\x2f\0",
    re.DOTALL,
)
# Programs such as openpyxl write a formula without its value, and calamine then gives an empty cell.
_UNSAVED_FORMULA = re.compile(rb'(?<!t="str")><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_PYREADSTAT_READERS = {
    "sav": "read_sav",
    "por": "read_por",
    "sas7bdat": "read_sas7bdat",
    "xpt": "read_xport",
    "xpt8": "read_xport",
}


class SheetDetails(NamedTuple):
    """What a sheet's XML tells and calamine does not. Rows and columns count from 1."""

    errors: Sequence[tuple[int, int, str]] = ()  # calamine gives these cells as empty
    has_unsaved_formulas: bool = False
    rows: Sequence[int] = range(1, sys.maxsize)  # the true number of each row that calamine will see
    columns: Sequence[int] = range(1, sys.maxsize)


def sheet_cells(path: str, sheet: str | None) -> dict[str, Any]:
    """The chosen sheet, or else the first visible one with a number in it, to pass over a cover sheet."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content, parts = _examined(Path(path).read_bytes())
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))  # a path would go by its extension
    except Exception:
        if _PASSWORD.search(content) or _has_encrypted_parts(content):
            return {"protected": True}
        raise
    sheets = [entry for entry in workbook.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
    names = [entry.name for entry in sheets]
    if sheet is None:
        choices = [entry.name for entry in sheets if entry.visible == SheetVisibleEnum.Visible]
    else:
        choices = [name for name in names if name.casefold() == sheet.casefold()]
        choices += [name for number, name in enumerate(names, 1) if str(number) == sheet]
        choices = choices[:1]
    filled = [cells for cells in map(workbook.get_sheet_by_name, choices) if cells.start is not None]
    chosen = next(filter(_has_numbers, filled), filled[0] if filled else None)
    part = parts.get(chosen.name if chosen else "", SheetDetails())
    rows = chosen.to_python(skip_empty_area=False) if chosen else []
    return {
        "names": names,
        "found": bool(choices),
        "name": chosen.name if chosen else "",
        "rows": {part.rows[place]: row for place, row in enumerate(rows) if any(map(_is_filled, row))},
        "columns": list(part.columns[: len(rows[0])]) if rows else [],
        "others": {other.name: _opening_words(other) for other in filled if other is not chosen},
        "errors": part.errors if parts else None,
        "has_unsaved_formulas": part.has_unsaved_formulas,
    }


def _is_filled(cell: object) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _has_numbers(sheet: Any) -> bool:
    return any(isinstance(cell, int | float) for row in sheet.to_python(nrows=100) for cell in row)


def _opening_words(sheet: Any) -> list[str]:
    return [cell for row in sheet.to_python(nrows=20) for cell in row if isinstance(cell, str) and cell]


def _has_encrypted_parts(content: bytes) -> bool:
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(content)) as archive:
        return b"encryption-data" in archive.read("META-INF/manifest.xml")
    return False


def _examined(content: bytes) -> tuple[bytes, dict[str, SheetDetails]]:
    """An .xlsx workbook with the gaps in its sparse sheets closed, and what the XML of each sheet tells."""
    if not content.startswith(b"PK"):
        return content, {}
    parts, closed_up = {}, {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name, member in _sheet_members(archive).items():
            xml = archive.read(member)
            parts[name] = SheetDetails(_errors(xml), _UNSAVED_FORMULA.search(xml) is not None)
            if compact := _without_gaps(xml):
                closed_up[member], rows, columns = compact
                parts[name] = parts[name]._replace(rows=rows, columns=columns)
        if not closed_up:
            return content, parts
        rewritten = io.BytesIO()
        with zipfile.ZipFile(rewritten, "w") as copy:
            for member in archive.namelist():
                copy.writestr(member, closed_up.get(member) or archive.read(member))
    return rewritten.getvalue(), parts


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """The member of the archive that holds each sheet; none, if it is not an .xlsx workbook."""
    members = set(archive.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members:
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
    return {
        sheet.get("name", ""): targets[link]
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and targets.get(link) in members
    }


def _errors(xml: bytes) -> list[tuple[int, int, str]]:
    found = []
    for attributes, inside in _ERROR_CELL.findall(xml) if b't="e"' in xml else ():
        place, word = _PLACE.search(attributes), re.search(rb"v>(#[^<]{1,20})<", inside)
        if place and word:
            found.append((int(place[2]), _column_number(place[1]), word[1].decode(errors="replace")))
    return found


def _without_gaps(xml: bytes) -> tuple[bytes, list[int], list[int]] | None:
    """A sparse sheet without its empty rows and columns, and the true numbers of those that are left.

    calamine makes room for every cell up to the last, so that one stray cell in row 1,048,576 costs a gigabyte.
    """
    columns = set(re.findall(rb' r="([A-Z]{1,3})[0-9]', xml))
    rows = re.findall(rb' r="([0-9]+)"', xml)
    area = max(map(_column_number, columns), default=0) * max(map(int, rows), default=0)
    if area < max(_SMALL_AREA, len(xml)):
        return None
    places = _PLACE.findall(xml)
    if len(places) != len(re.findall(rb"<(?:\w+:)?c[ />]", xml)):  # some cells do not say where they are
        return None
    true_rows = sorted({*map(int, rows), *(int(row) for _, row in places)})
    letters = sorted(columns, key=_column_number)
    new_rows = {row: b"%d" % number for number, row in enumerate(true_rows, 1)}
    alphabet = (bytes(word) for length in (1, 2, 3) for word in product(range(65, 91), repeat=length))
    new_letters = dict(zip(letters, alphabet, strict=False)) | {b"": b""}
    xml = re.sub(
        rb' r="([A-Z]{0,3})([0-9]+)"',
        lambda old: b' r="%s%s"' % (new_letters[old[1]], new_rows[int(old[2])]),
        xml,
    )
    return xml, true_rows, list(map(_column_number, letters))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def labelled_columns(path: str, kind: str, encoding: str | None) -> dict[str, Any]:
    """An SPSS or SAS file. User-missing values come as missing, and dates as the file's own numbers."""
    import numpy as np
    import pyreadstat

    read: Any = getattr(pyreadstat, _PYREADSTAT_READERS[kind])
    given = {} if kind == "por" else {"encoding": encoding}  # a portable file has its own table of characters
    columns, about = read(path, output_format="dict", disable_datetime_conversion=True, **given)
    for name, cells in columns.items():
        if about.readstat_variable_types[name] == "string":
            columns[name] = [cell if isinstance(cell, str) else "" for cell in cells]
        else:
            columns[name] = np.array(cells, dtype=np.float64)
    return {
        "columns": dict(columns),
        "label": about.file_label or "",
        "labels": about.column_names_to_labels,
        "value_labels": about.variable_value_labels,
        "formats": about.original_variable_types,
    }


def main() -> None:
    task, arguments = pickle.load(sys.stdin.buffer)
    answer: dict[str, Any]
    try:
        answer = sheet_cells(*arguments) if task == "sheet_cells" else labelled_columns(*arguments)
    except BaseException as error:  # a panic in Rust is not an Exception
        answer = {"failure": str(error) or type(error).__name__}
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
