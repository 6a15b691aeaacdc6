import pytest

from rocstata.data.missing import MISSING
from rocstata.errors import StataError
from tests.data.readers.test_delimited import values
from tests.data.readers.test_workbook import workbook

ROWS = "0,1,2\n1,3,4\n"
TABLE = {"d": [0, 1], "a": [1, 3], "b": [2, 4]}


@pytest.mark.parametrize(
    "header",
    [
        "d,a,b\n,mg/L,%\n",
        "d,a,b\n(0/1),10^9/L,-\n\n",
        "d,a,b\nIll?,First,Second\n,mg,mg\n",
        "Title\nd,a,b\n,mg,\n",
        ",1,2\nd,a,b\n",
        "1,2,3\nd,a,b\n,mg,mg\n",
        "Title,,\n1,2,3\nd,a,b\n",
        ",Markers,\nd,a,b\n",
    ],
)
def test_the_headings_are_found_among_other_rows(read, header):
    assert values(read(header + ROWS)) == TABLE


@pytest.mark.parametrize(
    "header",
    ["d,Day 1,\n,a,b\n", "d,Day 1,Day 1\n,a,b\n", "Title\nd,Day 1,\n,a,b\n,mg,mg\n"],
)
def test_two_levels_are_joined(read, header):
    data = read(header + ROWS)
    assert values(data) == {"d": [0, 1], "day1a": [1, 3], "day1b": [2, 4]}
    assert data.names_in("Day1a Day 1 b b") == ["day1a", "day1b", "day1b"]


@pytest.mark.parametrize(
    "text",
    [
        "d,y\n0,ND\n1,5\n0,6\n",
        "d,y\nyes,pending\nno,5\nyes,6\n",
        "id,y\nP1,ND\nP2,5\nP3,6\nP4,ND\nP5,7\n",
        "id,y\nP1,<5\nP2,5\nP3,6\n",
        "id,y\nP1,#REF!\nP2,5\nP3,6\n",
        "id,y\nP1,NA\nP2,5\nP3,6\n",
    ],
)
def test_a_first_patient_without_a_number_is_kept(read, text):
    assert read(text).row_count == text.count("\n") - 1


def test_import_guesses_none_of_this(read):
    assert read("d,a,b\n,mg,mg\n" + ROWS, kind="delimited")["a"].values.tolist() == ["mg", "1", "3"]
    assert read("d,y\n0,#REF!\n1,2\n", kind="delimited")["y"].values.tolist() == ["#REF!", "2"]
    sheet = workbook(Data=[["d", "y"], [None, "mg"], [0, 1], [1, 2]])
    assert read(sheet, "a.xlsx", kind="excel")["y"].values.tolist() == ["mg", "1", "2"]


def test_a_stated_header_is_the_row_that_a_spreadsheet_shows(read):
    assert values(read("x,y,z\n\nd,a,b\n" + ROWS, header=3)) == TABLE
    sheet = workbook(Data=[[], ["x", "y", "z"], [], ["d", "a", "b"], [0, 1, 2], [1, 3, 4]])
    assert values(read(sheet, "a.xlsx", header=4)) == TABLE
    with pytest.raises(StataError, match="no names in row 3"):
        read(sheet, "a.xlsx", header=3)
    with pytest.raises(StataError, match="not a valid row"):
        read(ROWS, header=-1)


@pytest.mark.parametrize("word", ["#NULL!", "#DIV/0!", "#N/A", "#VALUE!", "#NAME?", "#WERT!"])
def test_a_spreadsheets_errors_read_alike_in_text_and_workbooks(read, word):
    from_text = read(f"d,y\n0,{word}\n1,2\n1,{word}\n")["y"]
    from_sheet = read(workbook(Data=[["d", "y"], [0, word], [1, 2], [1, word]]), "a.xlsx")["y"]
    for variable in (from_text, from_sheet):
        assert variable.values.tolist() == [MISSING, 2, MISSING]
        assert variable.reading_note == f"in y, 2 cells hold a spreadsheet's errors ({word}), read as missing"
