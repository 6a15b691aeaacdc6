"""Finding the cells of an .xls, .xlsb or .ods sheet that hold an error such as #DIV/0!.

calamine gives them as empty cells. They are sought only to be counted in a note, so a file that is not
laid out as expected has none. Those of an .xlsx sheet are found in library_process.py, which has its XML.
"""

import io
import posixpath
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

ErrorCell = tuple[int, int, str]  # the row and the column, counted from 1, and the error

_WORDS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_XLS_SHEET_START = b"\x09\x08\x10\0\0\x06\x10\0"
# A BOOLERR record that is an error, or a FORMULA record whose result is one: row, column, style, code.
_XLS_ERROR = re.compile(rb"\x05\x02\x08\0(...\0)..(.)\x01|\x06\0..(...\0)..\x02.(.)...\xff\xff", re.DOTALL)
_XLSB_ROW, _XLSB_ERRORS, _XLSB_SHEET = 0, (3, 11), 156
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_REPEATS = 2**20


def error_cells(content: bytes, sheet: str, position: int) -> list[ErrorCell]:
    """The errors in a sheet, which is given both by name and by its `position` among the worksheets, from 0."""
    try:
        if not content.startswith(b"PK"):
            return list(_of_xls(content.split(_XLS_SHEET_START)[position + 1]))
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "content.xml" in archive.namelist():
                return list(_of_ods(archive.read("content.xml"), sheet))
            return list(_of_xlsb(archive, sheet))
    except (LookupError, ValueError, struct.error, zlib.error, zipfile.BadZipFile, ElementTree.ParseError):
        return []


def _of_xls(records: bytes) -> Iterator[ErrorCell]:
    for match in _XLS_ERROR.finditer(records):
        row, column = struct.unpack("<HH", match[1] or match[3])
        if word := _WORDS.get((match[2] or match[4])[0]):
            yield row + 1, column + 1, word


def _of_xlsb(archive: zipfile.ZipFile, sheet: str) -> Iterator[ErrorCell]:
    links = {}
    for kind, data in _xlsb_records(archive.read("xl/workbook.bin")):
        if kind == _XLSB_SHEET:  # two numbers, then two strings that each follow their length
            end = 12 + 2 * struct.unpack_from("<I", data, 8)[0]
            links[data[end + 4 :].decode("utf-16-le")] = data[12:end].decode("utf-16-le")
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    target = {link.get("Id"): link.get("Target", "") for link in relations}[links[sheet]]
    row = 0
    for kind, data in _xlsb_records(archive.read(posixpath.join("/xl", target).lstrip("/"))):
        if kind == _XLSB_ROW:
            (row,) = struct.unpack_from("<I", data)
        elif kind in _XLSB_ERRORS and data[8] in _WORDS:
            yield row + 1, struct.unpack_from("<I", data)[0] + 1, _WORDS[data[8]]


def _xlsb_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(content):
        kind, position = _seven_bit_number(content, position)
        size, position = _seven_bit_number(content, position)
        yield kind, content[position : position + size]
        position += size


def _seven_bit_number(content: bytes, position: int) -> tuple[int, int]:
    """A number of up to four bytes, each of which says in its top bit if another follows; and where it ends."""
    number = 0
    for place in range(4):
        number |= (content[position + place] & 127) << 7 * place
        if content[position + place] < 128:
            break
    return number, position + place + 1


def _of_ods(xml: bytes, sheet: str) -> Iterator[ErrorCell]:
    if b'value-type="error"' not in xml:
        return
    tables = {
        table.get(f"{_ODS_TABLE}name"): table
        for table in ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table")
    }
    row = 1
    for cells in tables[sheet].iter(f"{_ODS_TABLE}table-row"):
        column, height = 1, int(cells.get(f"{_ODS_TABLE}number-rows-repeated", 1))
        for cell in cells:
            width = int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
            if cell.get(_ODS_TYPE) == "error" and height * width <= _MOST_REPEATS:
                word = "".join(cell.itertext()).strip()[:20]
                yield from (
                    (row + down, column + across, word) for down in range(height) for across in range(width)
                )
            column += width
        row += height
