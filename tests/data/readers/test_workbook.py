import datetime
import io

import openpyxl
import pytest

from rocstata.data.missing import MISSING
from rocstata.errors import StataError

TABLE = [["d", "y"], [0, 0.1], [1, 1.234]]
EXPECTED = {"d": [0, 1], "y": [0.1, 1.234]}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def values(dataset):
    return {variable.name: variable.values.tolist() for variable in dataset}


def test_cells_of_every_kind(read):
    day, noon = datetime.date(1960, 1, 3), datetime.datetime(1960, 1, 1, 12)
    rows = [
        ["Marker study"],
        [],
        [None, "Case", "CA 19-9", "typed", "day", "time", "spoiled", "low"],
        [None, True, 0.1, " 1,5", day, noon, 1.5, 2],
        [],
        [None, False, "NA", 1.234, None, noon, day, "<0.5"],
    ]
    dataset = read(workbook(Data=rows), "a.xlsx", wanted="Case".__eq__)
    assert values(dataset) == {
        "Case": [1, 0],
        "CA199": [0.1, MISSING],
        "typed": [1.5, 1.234],
        "day": [2, MISSING],
        "time": [43_200_000] * 2,
        "spoiled": ["1.5", "1960-01-03"],
        "low": ["2", "<0.5"],
    }
    assert (dataset["CA199"].storage, dataset["CA199"].label) == ("double", "CA 19-9")
    assert (dataset["day"].display_format, dataset["time"].display_format) == ("%td", "%tc")
    assert dataset["low"].reading_note.startswith('in low, "<0.5" in row 2 (cell H6) is not a number')
    assert dataset.variable("case").name == "Case"


def test_choosing_a_sheet(read):
    content = workbook(Cover=[["About"]], Hidden=[["x"], [1]], Empty=[], Data=TABLE, More=[["z"], [3]])
    dataset = read(content, "a.xlsx")
    assert values(dataset) == EXPECTED
    assert dataset["y"].reading_note == 'sheet "Data" was read; --sheet chooses "Cover", "More"'
    assert values(read(content, "a.xlsx", sheet="more")) == {"z": [3]}
    assert read(content, "a.xlsx", sheet="2")["x"].reading_note == ""
    with pytest.raises(StataError, match="worksheet Other not found") as caught:
        read(content, "a.xlsx", sheet="Other")
    assert '"Data", "More"' in caught.value.hint
    with pytest.raises(StataError, match="holds no data"):
        read(content, "a.xlsx", sheet="Empty")


def test_with_and_without_firstrow(read):
    content = workbook(Data=[[], *TABLE])
    assert values(read(content, "a.xlsx", header_row=1, case="upper")) == {"D": [0, 1], "Y": [0.1, 1.234]}
    assert values(read(content, "a.xlsx", header_row=0)) == {"A": ["d", "0", "1"], "B": ["y", "0.1", "1.234"]}


def test_a_workbook_under_another_name(read):
    assert values(read(workbook(Data=TABLE), "a.csv")) == EXPECTED


def test_typed_thousands_among_decimal_commas_are_not_guessed(read):
    assert "--decimal" in read(workbook(Data=[["x", "y"], ["0,5", "1.200"]]), "a.xlsx")["y"].reading_note


@pytest.mark.parametrize(
    "content", [b"", b"d,y\n0,1\n", workbook(Data=TABLE)[:-200]], ids=["empty", "text", "cut"]
)
def test_what_is_not_a_workbook(read, content):
    with pytest.raises(StataError, match="could not be read as a workbook"):
        read(content, "a.xlsx")


def test_a_formula_with_no_saved_value_gets_a_note(read):
    variable = read(workbook(Data=[*TABLE, [1, "=B2+1"]]), "data.xlsx")["y"]
    assert variable.values[-1] == MISSING
    assert "formulas saved without their values" in variable.reading_note
