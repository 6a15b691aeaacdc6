"""Where the errors of an .xls, .xlsb or .ods sheet are, in workbooks that are built record by record."""

import io
import struct
import zipfile

import pytest

from rocstata.data.readers.error_cells import error_cells

CODES = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
UNKNOWN_CODE = 0x2B


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def xls(*sheets):
    start = struct.pack("<4H12x", 0x0809, 16, 0x0600, 0x0010)
    return b"\xd0\xcf\x11\xe0" + b"".join(start + records for records in sheets)


def xls_constant(row, column, code):
    return struct.pack("<5HBB", 0x0205, 8, row, column, 15, code, 1)


def xls_formula(row, column, code):
    return struct.pack("<5HBxB3xH", 0x0006, 22, row, column, 15, 2, code, 0xFFFF)


@pytest.mark.parametrize("record", [xls_constant, xls_formula])
def test_the_errors_of_each_xls_sheet(record):
    every_code = b"".join(record(301, code, code) for code in [UNKNOWN_CODE, *CODES])
    content = xls(record(0, 0, 7), every_code, record(2, 1, 7))
    assert error_cells(content, "", 0) == [(1, 1, "#DIV/0!")]
    assert error_cells(content, "", 1) == [(302, code + 1, word) for code, word in CODES.items()]
    assert error_cells(content, "", 2) == [(3, 2, "#DIV/0!")]
    assert error_cells(content, "", 3) == []


def seven_bits(number):
    return bytes([number]) if number < 128 else bytes([128 + number % 128]) + seven_bits(number // 128)


def xlsb_record(kind, data):
    return seven_bits(kind) + seven_bits(len(data)) + data


def xlsb(**sheets):
    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    entries = [
        xlsb_record(156, struct.pack("<II", 0, 1) + wide(f"rId{name}") + wide(name)) for name in sheets
    ]
    links = "".join(f'<Relationship Id="rId{name}" Target="worksheets/{name}.bin"/>' for name in sheets)
    book = {
        "xl/workbook.bin": b"".join([xlsb_record(131, b""), *entries, xlsb_record(157, b"")]),
        "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
    }
    return zipped(book | {f"xl/worksheets/{name}.bin": b"".join(records) for name, records in sheets.items()})


def xlsb_cell(kind, column, code):
    return xlsb_record(kind, struct.pack("<IIB", column, 1, code))


def test_the_errors_of_each_xlsb_sheet():
    constant, boolean, formula = 3, 4, 11
    data = [xlsb_record(0, struct.pack("<I", 301))]
    data += [xlsb_cell(constant, 5, code) for code in [UNKNOWN_CODE, *CODES]]
    data += [xlsb_cell(boolean, 6, 0), xlsb_cell(formula, 7, 7)]
    content = xlsb(Cover=[xlsb_cell(constant, 0, 7)], Results=data)
    assert error_cells(content, "Cover", 0) == [(1, 1, "#DIV/0!")]
    assert error_cells(content, "Results", 1) == [
        *((302, 6, word) for word in CODES.values()),
        (302, 8, "#DIV/0!"),
    ]
    assert error_cells(content, "Other", 2) == []


@pytest.mark.parametrize("size", [0, 127, 128, 255, 2**14, 2**21 + 1])
def test_an_xlsb_record_of_any_size_is_stepped_over(size):
    content = xlsb(Data=[xlsb_record(128, b"\xff" * size), xlsb_cell(3, 1, 7)])
    assert error_cells(content, "Data", 0) == [(1, 2, "#DIV/0!")]


def ods(**sheets):
    spaces = (
        'xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
        'xmlns:c="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    )
    tables = "".join(f'<t:table t:name="{name}">{"".join(rows)}</t:table>' for name, rows in sheets.items())
    return zipped({"content.xml": f"<document {spaces}>{tables}</document>"})


def ods_row(*cells, times=None):
    repeats = f' t:number-rows-repeated="{times}"' if times else ""
    return f"<t:table-row{repeats}>{''.join(cells)}</t:table-row>"


def ods_cell(kind, text="", times=None):
    repeats = f' t:number-columns-repeated="{times}"' if times else ""
    return f'<t:table-cell c:value-type="{kind}"{repeats}><p> {text} </p></t:table-cell>'


def test_the_errors_of_an_ods_sheet_with_repeated_rows_and_columns():
    rows = [
        ods_row(ods_cell("date"), ods_cell("error", "#REF!")),
        ods_row(ods_cell("float", times=4), times=3),
        ods_row(ods_cell("float", times=2), ods_cell("error", "#NUM!", times=2), times=3),
        ods_row(ods_cell("error", "#" * 21)),
    ]
    content = ods(Cover=[ods_row(ods_cell("error", "#N/A"))], Data=rows)
    block = [(row, column, "#NUM!") for row in (5, 6, 7) for column in (3, 4)]
    assert error_cells(content, "Data", 1) == [(1, 2, "#REF!"), *block, (8, 1, "#" * 20)]


@pytest.mark.parametrize(("rows", "columns", "count"), [(1024, 1024, 2**20), (17, 61_681, 0)])
def test_an_error_may_be_repeated_as_often_as_a_sheet_has_rows(rows, columns, count):
    content = ods(Data=[ods_row(ods_cell("error", "#N/A", times=columns), times=rows)])
    assert len(error_cells(content, "Data", 0)) == count


@pytest.mark.parametrize(
    "content",
    [
        b"PK",
        zipped({"content.xml": '<a value-type="error"'}),
        ods(Data=[ods_row(ods_cell("error"), times="many")]),
        xlsb(Data=[xlsb_record(0, b"")]),
    ],
    ids=["archive", "XML", "count", "record"],
)
def test_a_workbook_that_is_not_laid_out_as_expected_has_no_errors(content):
    assert error_cells(content, "Data", 0) == []
