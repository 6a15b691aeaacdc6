"""The readers' refusals, notes and remedies, and the cells that give rise to them."""

import sys
from pathlib import Path

import pandas as pd
import pytest

from rocstata.data.missing import MISSING
from rocstata.data.readers.frame_codes import frame_without_codes
from rocstata.data.readers.frames import dataset_from_frame
from rocstata.data.readers.names import legal_headings
from rocstata.data.readers.numbers import cell_value, is_number
from rocstata.data.readers.read import read_dataset
from rocstata.data.readers.remedies import footer, remedy
from rocstata.data.readers.table import passed_over_note
from rocstata.data.readers.text_encodings import as_utf8, decode_leniently
from tests.data.readers.checking import refused
from tests.data.readers.test_delimited import column, values
from tests.data.readers.test_loading_lines import DAY, FILES, lines_that_load
from tests.data.readers.test_workbook import TABLE, workbook


@pytest.mark.parametrize(
    "options",
    [
        {"header": -1},
        {"header": 1.5},
        {"delimiter": ";;"},
        {"delimiter": ""},
        {"delimiter": "a"},
        {"decimal": ";"},
        {"encoding": "none"},
    ],
)
def test_a_bad_option_is_a_syntax_error(read, options):
    assert refused(read, column(1, 2), **options).code == 198


def test_what_cannot_be_read_has_its_return_code(read, monkeypatch):
    Path("folder.csv").mkdir()
    monkeypatch.setattr(sys, "stdin", None)
    names = ["file:///a.dta", "folder.csv", "absent/a.csv", "-"]
    assert [refused(read_dataset, name).code for name in names] == [603, 603, 601, 601]
    content = (FILES / "two-members.xpt").read_bytes()
    assert refused(read, content[:-1], "a.xpt").code == 610
    assert refused(read, content, "a.xpt", sheet="Z").args == (
        "member Z not found",
        601,
        "the members are A, B",
    )
    assert refused(read, bytes(8) + b"ENCRYPTED", "a.sav").code == 610


def test_a_file_of_another_name_is_not_suggested():
    Path("z.csv").touch()
    assert refused(read_dataset, "a.csv").hint is None


def test_a_portable_file_is_known_by_its_content(read):
    content = (FILES / "portable.por").read_bytes()
    assert read(content, "a.sav", kind="sav").file_kind == "por"
    assert read(column(*["zzz"] * 100)).file_kind == "delimited"


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,234.5", ".", 1234.5),
        ("1.234,5", ",", 1234.5),
        ("1 234", ".", 1234),
        ("−１", ".", -1),
        (str(2**53), ".", 2**53),
        (str(2**53 + 1), ".", None),
        (str(2**53 + 3), ".", None),
        (repr(2.0**1023), ".", float("inf")),
    ],
)
def test_the_value_of_a_cell(text, mark, value):
    assert cell_value(text, mark) == value
    assert is_number(text) == (value is not None)


@pytest.mark.parametrize(
    ("cells", "lines"),
    [
        ("<1 2 3", []),
        ("0 1 >2", []),
        ("<=1 1 3", []),
        ("≤1 1 3", []),
        ("<1 1", ['"0.75" if y == "<1"']),
        ("<1 >1", ['"0.75" if y == "<1"', '"1.25" if y == ">1"']),
    ],
)
def test_only_a_strict_limit_that_ties_with_another_result_is_moved(cells, lines):
    advice = remedy("y", cells.split()).replace('\\"', '"')
    assert advice.count("replace y =") == len(lines)
    assert "destring" in advice and all(line in advice for line in lines)


def test_a_unit_is_removed_only_from_numbers_whose_mark_is_clear():
    assert remedy("y", ["1,234%", "2,345%"]) == remedy("y", ["1,5%", "2.5%"]) == ""
    assert "dpcomma" in remedy("y", ["1,5%", "2%"])
    assert "dpcomma" not in remedy("y", ["1%", "2%"])


def test_a_footer_does_not_reach_past_a_row_of_data():
    assert footer([["1"], ["Mean"], ["Jo"], ["Total"]], 4)[0] == 3
    assert footer([["1"], ["Total"], ["2"]], 3) == (3, "")


def test_a_note_shows_twenty_characters_of_three_cells_of_the_first_row_passed_over():
    note = passed_over_note([2, 3, 5], [["x" * 21, "", "b", "c", "d"], ["e"], ["f"]])
    assert note.startswith(f'rows 2 to 5 ("{"x" * 20}", "b", "c") describe')


def test_a_note_names_the_three_commonest_errors(read):
    errors = ["#REF!"] * 4 + ["#NUM!"] * 3 + ["#NAME?"] * 2 + ["#NULL!"]
    note = read(column(1, 2, *errors))["y"].reading_note
    assert note == "in y, 10 cells hold a spreadsheet's errors (#REF!, #NUM!, #NAME?), read as missing"


def test_a_note_names_six_headings_that_clash():
    note = legal_headings(["a" + "!" * count for count in range(7)])[0].note
    assert '"a!!!!!" is v6;' in note


def test_a_heading_that_needs_no_change_keeps_its_name():
    assert [heading.name for heading in legal_headings(["a~", "a"])] == ["v1", "a"]


def test_stray_bytes_in_utf8_are_windows_1252():
    assert decode_leniently("ééé".encode() + b" \x80 \xff", None) == "ééé € ÿ"
    assert as_utf8(b"\xef\xbb\xbfa\x80\x80\x80", "a", None) == ("a€€€".encode(), True)
    assert decode_leniently(b"abc \xc3\xa9 \xe9 \xe9", None) == "abc Ã© é é"


@pytest.mark.parametrize(
    ("cells", "dtype", "storage"),
    [
        ([0.5], "float16", "float"),
        ([3e38], "float32", "double"),
        ([2**53 + 1], "int64", "str"),
        ([2**53 + 3], "int64", "str"),
    ],
)
def test_a_frames_column_gets_a_type_that_holds_it(cells, dtype, storage):
    assert dataset_from_frame(pd.DataFrame({"y": pd.Series(cells, dtype=dtype)}))["y"].storage == storage


@pytest.mark.parametrize(
    ("cells", "dtype", "start", "code"),
    [
        ([1j], complex, "column y holds complex", 109),
        ([1, 10**400], object, "the number in row 2,", 610),
        ([1, 2.0**1023, float("inf")], float, f"{2.0**1023} in row 2,", 610),
    ],
)
def test_the_first_cell_of_a_frame_that_cannot_be_stored_is_named(cells, dtype, start, code):
    error = refused(dataset_from_frame, pd.DataFrame({"y": pd.Series(cells, dtype=dtype)}))
    assert (error.message[: len(start)], error.code) == (start, code)


def test_the_notes_on_a_frames_text():
    grades = pd.Categorical(["low"], ["low", "high"], ordered=True)
    data = dataset_from_frame(pd.DataFrame({"g": grades, "s": ["x" * 41]}))
    assert data["g"].reading_note.endswith('from "low" as 0')
    assert f'"{"x" * 40}" in row 1' in data["s"].reading_note
    assert data.origin.is_tidied


def test_a_code_is_found_among_floats_and_words_of_a_frame():
    frame = pd.DataFrame({"f": pd.Series([-9.9, 1], dtype="float32"), "s": ["-9.9", "word"]})
    assert frame_without_codes(frame, ["-9.9"]).isna().to_dict("list") == {
        "f": [True, False],
        "s": [True, False],
    }


def test_a_code_is_matched_as_the_column_stores_it():
    assert lines_that_load("a.csv", column(-9.9, -99, 0.5), missing=("-9.9", "-99"))[1:] == [
        "quietly replace y = . if y == -99",
        "quietly replace y = . if y == float(-9.9)",
    ]


@pytest.mark.parametrize(("count", "line"), [(1, "quietly drop in 1"), (2, "quietly drop in 1/2")])
def test_the_log_of_a_first_sheet_drops_its_rows_of_units(count, line):
    units = [[f"u{row}", f"mg{row}"] for row in range(count)]
    content = workbook(Z=[TABLE[0], *units, *TABLE[1:]], More=[["a"]])
    assert lines_that_load("a.xlsx", content)[:2] == ['import excel "a.xlsx", firstrow', line]


def test_a_range_of_a_sheets_rows_leaves_out_the_errors_beyond_it(read):
    content = workbook(Data=[["day", "#REF!"], ["day", "y"], [DAY, 1], [DAY, None], [DAY, "#NUM!"]])
    data = read(content, "a.xlsx", rows=(2, 4), string_columns=(1,))
    assert values(data) == {"day": ["2020-01-31"] * 2, "y": [1, MISSING]}
    assert data["y"].reading_note == ""
