"""What the program that calls the compiled libraries answers, asked in this process."""

import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from rocstata.data.readers.library_process import labelled_columns, sheet_cells
from tests.data.readers.test_error_cells import zipped
from tests.data.readers.test_workbook import TABLE, workbook
from tests.systems import skip_if_wine_cannot_read_workbooks

FILES = Path(__file__).with_name("files")


def answer(content, sheet=None):
    skip_if_wine_cannot_read_workbooks()
    Path("book").write_bytes(content)
    return sheet_cells("book", sheet)


def with_cells(**cells):
    book = openpyxl.Workbook()
    for place, value in cells.items():
        book.active[place] = value
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def edited(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


def test_rows_and_columns_keep_their_numbers_and_blank_rows_are_left_out():
    assert answer(with_cells(B2="d", C2="y", B3=" ", B4=0, C5="#REF!", C6=2)) == {
        "names": ["Sheet"],
        "found": True,
        "name": "Sheet",
        "rows": {2: ["", "d", "y"], 4: ["", 0, ""], 6: ["", "", 2]},
        "columns": [1, 2, 3],
        "others": {},
        "errors": [(5, 3, "#REF!")],
        "has_unsaved_formulas": False,
    }


def test_errors_are_placed_in_columns_of_up_to_three_letters():
    found = answer(with_cells(A1=1, Z2="#NUM!", BC3="#REF!", BCD14="#N/A"))
    assert found["errors"] == [(2, 26, "#NUM!"), (3, 55, "#REF!"), (14, 1434, "#N/A")]


def test_an_error_that_does_not_say_where_it_is_is_not_listed():
    assert answer(edited(with_cells(A1=1, B1="#REF!"), b' r="B1"', b' s="0"'))["errors"] == []


def test_a_formula_without_its_value_is_reported():
    assert answer(with_cells(A1=1, A2="=A1"))["has_unsaved_formulas"]


@pytest.mark.parametrize(("last", "columns"), [(99_999, list(range(1, 11))), (100_000, [1, 10])])
def test_the_gaps_of_a_sheet_of_a_million_cells_are_closed(last, columns):
    found = answer(with_cells(A1="d", **{f"J{last}": 1}))
    assert (found["columns"], list(found["rows"])) == (columns, [1, last])


def test_a_sparse_sheet_keeps_the_order_of_many_columns():
    numbers = range(2, 1500, 2)
    cells = {f"{openpyxl.utils.get_column_letter(number)}3": number for number in numbers}
    found = answer(with_cells(**cells, B2000=7))
    assert (found["columns"], found["rows"][3], found["rows"][2000][0]) == (list(numbers), list(numbers), 7)


def test_a_sparse_sheet_is_left_as_it_is_if_a_cell_does_not_say_where_it_is():
    found = answer(edited(with_cells(A1=1, B1=2, J100000=3), b' r="B1"', b""))
    assert found["rows"] == {1: [1, 2, *[""] * 8], 100_000: [*[""] * 9, 3]}


@pytest.mark.parametrize(
    ("sheet", "name"), [("1", "2"), ("2", "2"), ("3", "Last"), ("MIDDLE", "Middle"), ("0", "")]
)
def test_a_sheet_is_chosen_by_name_before_position(sheet, name):
    found = answer(workbook(**{"2": [["a"]], "Middle": TABLE, "Last": TABLE}), sheet)
    assert (found["name"], found["found"], found["others"]) == (name, bool(name), {})


@pytest.mark.parametrize(("words", "name"), [(99, "First"), (100, "Second")])
def test_a_number_is_sought_in_the_first_hundred_rows_of_a_sheet(words, name):
    assert answer(workbook(First=[["a"]] * words + [[1]], Second=TABLE))["name"] == name


def test_without_numbers_the_first_filled_sheet_is_read_and_twenty_rows_of_the_others_are_kept():
    words = [f"w{row}" for row in range(21)]
    found = answer(workbook(Empty=[], Hidden=TABLE, First=[["a"]], Other=[[word] for word in words]))
    assert (found["name"], found["others"]) == ("First", {"Other": words[:20]})


def test_the_words_of_another_sheet_leave_out_its_numbers_and_gaps():
    assert answer(workbook(Data=TABLE, More=[["a", None, "b"], [1, 2, 3]]))["others"] == {"More": ["a", "b"]}


def test_an_empty_workbook_has_no_rows_or_columns():
    found = answer(workbook(Empty=[]))
    assert (found["name"], found["rows"], found["columns"]) == ("", {}, [])


@pytest.mark.parametrize("name", ["study.xls", "study.xlsb", "study.ods"])
def test_the_errors_of_other_kinds_of_workbook_are_left_to_the_caller(name):
    found = answer((FILES / name).read_bytes())
    assert (found["errors"], found["has_unsaved_formulas"]) == (None, False)
    assert found["columns"] == list(range(1, len(found["rows"][1]) + 1))


@pytest.mark.parametrize(
    "content",
    ["EncryptedPackage".encode("utf-16-le"), zipped({"META-INF/manifest.xml": "<encryption-data/>"})],
    ids=["xlsx", "ods"],
)
def test_an_encrypted_workbook_is_recognized(content):
    assert answer(content) == {"protected": True}


@pytest.mark.parametrize(
    "content",
    [b"text", zipped({"a": ""}), zipped({"xl/workbook.xml": ""}), zipped({"META-INF/manifest.xml": "<a/>"})],
    ids=["text", "archive", "half a workbook", "manifest"],
)
def test_a_damaged_workbook_is_not_taken_for_an_encrypted_one(content):
    skip_if_wine_cannot_read_workbooks()
    from python_calamine import CalamineError

    with pytest.raises(CalamineError):
        answer(content)


@pytest.mark.parametrize(("kind", "write"), [("sav", pyreadstat.write_sav), ("por", pyreadstat.write_por)])
def test_an_spss_file_gives_strings_and_its_own_numbers_for_dates(kind, write):
    frame = pd.DataFrame({"S": ["a", ""], "DAY": [86_400.0, np.nan]})
    write(frame, "file", file_label="A study", variable_format={"DAY": "DATE11"})
    found = labelled_columns("file", kind, "utf-8")
    assert (found["columns"]["S"], found["label"]) == (["a", ""], "A study")
    np.testing.assert_array_equal(found["columns"]["DAY"], frame["DAY"])
