"""The readers' rules of thumb, on each side of where they change their mind."""

from pathlib import Path

import openpyxl
import pytest

from rocstata.data.readers.library_process import sheet_cells
from rocstata.data.readers.remedies import footer, remedy
from rocstata.data.readers.text_encodings import as_utf8
from rocstata.errors import StataError
from tests.running import shell
from tests.systems import skip_if_wine_cannot_read_workbooks


def roctab(text, *flags):
    Path("a.csv").write_text(text, encoding="utf-8")
    return shell("roctab", "a.csv", "d y", *flags)


def notes_on(values):
    done = roctab("d,y\n" + "".join(f"{row % 2},{value}\n" for row, value in enumerate(values)))
    assert done.status == 0, done.errors
    return done.errors


@pytest.mark.parametrize(
    "code", [-9, -77, -88, -98, -99, -888, -999, -9999, -99999, 99, 888, 999, 9999, 99999]
)
def test_a_usual_code_for_missing_is_pointed_out(code):
    assert f"y is {code} in 1 row, far from" in notes_on([0, 1, 2, 3, 19, code])


@pytest.mark.parametrize(
    "values", [[0, 1, 2, 3, -9], [-1, 1, 2, 3, 4, -9], [0, 1, 2, 3, 20, 99], [0, 1, 2, 3, 4, 98]]
)
def test_a_value_that_may_be_a_result_is_not(values):
    assert "far from" not in notes_on(values)


def test_the_rows_with_a_code_are_counted():
    assert "y is -9 in 2 rows," in notes_on([0, 1, 2, 3, 4, -9, -9])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("d,y\n0,1\n1,2\n0,3\n1,4,5\n", "line 5 has 3 cells instead of 2"),
        ('d,y,s\n0,1,"a\nb"\n1,2,c\n0\n1,4,c\n', "line 5 has 1 cell instead of 3"),
        ("d;y\n0;1\n1;2\n0;3\n1;4;5\n", "a cell with the delimiter in it needs quotes"),
        ("d,y\n0,1\n1,2\n0,3\n1,4,5\n", "a decimal comma too"),
        ("d,y\n0,1\n1,2\n0,3\n1," + "x" * 40 + "\n", '"' + "x" * 40 + '" in row 4 (line 5'),
        ("d,y\n0,1\n1,2\n0,3\n1," + "x" * 41 + "\n", '"' + "x" * 40 + '..." in row 4'),
        ('d,y\n0,1\n1,"1,234"\n', "could be 1234 or 1.234"),
        ("id,d,y\n1,0,\n1,,3\n2,,4\n", "1 have only d, and 2 only y"),
    ],
)
def test_a_refusal_says_where_and_why(text, message):
    done = roctab(text)
    assert done.status != 0
    assert message in done.errors


def test_a_footnote_is_named_by_its_line_and_its_first_thirty_characters():
    done = roctab("d,y\n0,1\n1,2\n0,3\n1,4\n\nValues are in milligrams per litre\nSecond note\n")
    assert 'from line 7 ("Values are in milligrams per l")' in done.errors


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-16", "utf-32", "utf-8-sig"])
def test_wide_encodings_are_recognized_with_or_without_a_mark(encoding):
    assert as_utf8("é,y\r\n0,1\r".encode(encoding), "a", None) == ("é,y\n0,1\n".encode(), False)


def test_a_few_control_bytes_do_not_make_a_file_binary():
    assert as_utf8(b"\x01" * 81, "a", None) == (b"\x01" * 81, False)
    with pytest.raises(StataError) as raised:
        as_utf8(b"\x01" * 82, "a", None)
    assert raised.value.code == 610


@pytest.fixture
def workbook():
    book = openpyxl.Workbook()
    book.active.title = "About"
    book.active.append(["Read me", None, "first"])
    book.create_sheet("Empty")
    data = book.create_sheet("Data")
    for row in (["d", "y"], [0, 1.5], [1, "#DIV/0!"]):
        data.append(row)
    book.create_sheet("Hidden").sheet_state = "hidden"
    book["Hidden"].append([1])
    book.save("a.xlsx")
    return book


def test_the_first_sheet_with_numbers_is_read_and_the_words_of_the_other_visible_ones_kept(workbook):
    skip_if_wine_cannot_read_workbooks()
    found = sheet_cells("a.xlsx", None)
    assert found["others"] == {"About": ["Read me", "first"]}
    assert found == sheet_cells("a.xlsx", "3") | {"others": found["others"]}
    assert sheet_cells("a.xlsx", "data") == sheet_cells("a.xlsx", "3")


@pytest.mark.parametrize(
    ("cells", "advice"),
    [
        ("1 2 3 a b c", 'to read "a", "b", "c" as missing, add'),
        ("1 2 3 4 a b c d", ""),
        ("1 2 a b c", ""),
        ("1 2 3 4 5 1x2", 'correct the file or, to read "1x2" as missing'),
        ("1 2 3 4 1x2", ""),
        ("1% 2% a b c", 'to read the numbers without their "%"'),
        ("1% 2% a b c d", ""),
        ("1% 2", ""),
        ("<1,000 2", ""),
    ],
)
def test_a_remedy_is_offered_only_for_a_column_that_is_mostly_numbers(cells, advice):
    found = remedy("y", cells.split())
    assert found.startswith(advice) if advice else found == ""


def test_a_result_beyond_a_limit_is_moved_by_a_quarter_of_the_smallest_gap():
    found = remedy("y", ["<1", "1", "3", "9", ">9"])
    assert 'y = "0.5" if y == "<1"' in found
    assert 'y = "9.5" if y == ">9"' in found


@pytest.mark.parametrize(
    ("openers", "start", "line"),
    [
        (["1", "2", "Total"], 9, "drop in 10"),
        (["a", "Min", "Max", "A note"], 7, "drop in 8/10"),
        (["1", "SD"], 9, "drop in 10"),
        (["a", "SD"], 10, ""),
        (["Total", "1"], 10, ""),
        (["Min", "Max"], 10, ""),
    ],
)
def test_summary_rows_are_found_at_the_foot_of_ten_rows(openers, start, line):
    found, note = footer([[opener] for opener in openers], 10)
    assert (found, note.partition("--first ")[2].strip("'\"")) == (start, line)


def test_a_damaged_workbook_gets_no_hint_about_encodings():
    Path("a.xlsx").write_bytes(b"PK\x03\x04 and no more")
    done = shell("roctab", "a.xlsx", "d y")
    assert "r(610)" in done.output + done.errors
    assert "--encoding" not in done.errors
