"""Files as people keep them, from the shell command to the area or the hint. The usual area is 11/12."""

import io
import shlex
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pyreadstat
import pytest

from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.running import shell

FILES = Path(__file__).with_name("files")
USUAL = ["7", "0.9167"]
DAY_2020 = 21_915


def roctab(name, *words):
    return shell("roctab", FILES / name if (FILES / name).exists() else name, *words)


def count_and_area(finished):
    assert finished.status == 0, finished
    return finished.output.splitlines()[-1].split()[:2]


def as_hinted(name, line):
    """Run the command again with the flags that its note or hint says to add."""
    advice = next(text for text in roctab(name, line).errors.splitlines() if " add --" in text)
    return roctab(name, line, *shlex.split(advice[advice.index(" add --") + 5 :]))


@pytest.mark.parametrize(
    ("name", "line", "expected", "note"),
    [
        ("error-cells.xlsx", "d ratio", ["4", "1.0000"], "3 cells hold a spreadsheet's errors (#NAME?)"),
        ("weighted.sav", "disease rating", ["6", "0.5000"], "add [fw=count]"),
        ("weighted.sav", "disease rating [fw=count]", ["100", "0.8500"], ""),
        ("name-clash.csv", "d neu", USUAL, '"NEU%" is neu, "NEU" is v3'),
        ("name-clash.csv", "d NEU%", USUAL, '"NEU%" is neu'),
        ("name-clash.csv", "d NEU", ["7", "0.7500"], '"NEU" is v3'),
        ("footer.csv", "d crp", ["9", "0.9500"], 'the last rows, "Min", "Max", were read as data'),
        ("footer.csv", "d crp in 1/7", USUAL, ""),
        ("units-row.csv", "disease crp", USUAL, 'row 2 ("mg/L", "ng/mL") describes the columns'),
        ("survey-export.csv", "Q1 Q2", USUAL, "rows 2 to 3"),
        ("number-row.xlsx", "disease crp", USUAL, ""),
        ("two-level.xlsx", "Disease Day1CRP", USUAL, ""),
        ("two-members.xpt", "d y", ["10", "0.6000"], "member A of the file was read; --sheet chooses B"),
        ("portable.por", "d y", ["4", "0.7500"], ""),
        ("stray-cell.xlsx", "d y", ["6", "0.8889"], ""),
        ("stray-cell-other-sheet.xlsx", "d y", ["6", "0.8889"], '--sheet chooses "Sheet2"'),
    ],
)
def test_the_area_and_its_note(name, line, expected, note):
    finished = roctab(name, line)
    assert count_and_area(finished) == expected
    assert note in finished.errors and bool(note) == bool(finished.errors)


@pytest.mark.parametrize("name", ["below-limit.csv", "footer.csv", "cover-sheet.xlsx"])
def test_a_hint_works_when_pasted(name):
    finished = as_hinted(name, "d crp")
    assert (count_and_area(finished), finished.errors) == (USUAL, "")


@pytest.mark.parametrize(
    "cells",
    [
        ["1", "2", "3", "5", "4", "6", "7", "n.d.", "not done"],
        ["< 1", "≤2", "3", "5", "4", "6", ">=7", "didn't run"],
        ["<0,5", "1,5", "3", "5", "4", "6", ">7,5"],
        ["<4", "<4", "<4", "6", "4", "7", ">7"],
    ],
)
def test_the_hint_for_codes_and_limits_works_when_pasted(cells):
    rows = "".join(f"{int(row > 3)};{cell}\n" for row, cell in enumerate(cells))
    Path("a.csv").write_text(f"d;y\n{rows}", encoding="utf-8")
    assert count_and_area(as_hinted("a.csv", "d y")) == USUAL


@pytest.mark.parametrize(
    ("ending", "start"),
    [("Mean (SD),1\nSource: lab,\n", 3), ("n,3\n", 3), ("Minimum,1\nstdev,1\nN,3\n", 3), ("4,1\n", None)],
)
def test_last_rows_that_may_not_be_data(read, ending, start):
    origin = read("id,y\n1,5\n2,6\n3,7\n" + ending).origin
    assert (origin.footer_start if origin.footer_note else None) == start


@pytest.mark.parametrize(
    "words",
    [
        ["two-level.xlsx", "Disease Day1CRP"],
        ["survey-export.csv", "Q1 Q2", "--missing", "7"],
        ["below-limit.csv", "d crp", "--missing", "<0.5", "--missing", ">200", "--header", "1"],
    ],
    ids=lambda words: words[0],
)
def test_the_log_verifies_without_the_flags(words):
    assert roctab(*words, "--log", "a.log").status == 0
    assert shell("rocstata", "verify", "a.log").status == 0


def test_a_patient_called_max_is_no_footer(read):
    assert read("name,y\nAnn,5\nBob,6\nMax,7\n").origin.footer_note == ""


def test_an_empty_sample_is_explained():
    assert "no row has both disease and crp" in roctab("repeating.csv", "disease crp").errors
    assert "the file has headings but no rows" in shell("roctab", "-", "d y", stdin="d,y\n").errors


def test_a_stray_cell_keeps_its_place():
    book = openpyxl.Workbook()
    for place, value in {"B2": "d", "B3": 1, "B4": "#REF!", "D2": "y", "D3": 2, "XFD900000": "stray"}.items():
        book.active[place] = value
    book.save("a.xlsx")
    data = read_dataset("a.xlsx")
    assert (data.names, data.row_count) == (["d", "y", "XFD"], 2)
    assert "cell XFD900000" in data["XFD"].reading_note and "1 cell holds" in data["d"].reading_note


def test_spss_months_quarters_and_weeks_are_dates():
    data = read_dataset(str(FILES / "month-dates.sav"))
    assert {data[name].format for name in "abceg"} == {"%td"}
    assert {data[name].values[0] for name in "abceg"} == {DAY_2020}


def test_sas_dates_and_moments():
    formats = {"a": "DATEAMPM22.", "b": "E8601DZ20.", "c": "MONYY7.", "e": "TIME8."}
    pyreadstat.write_xport(pd.DataFrame(dict.fromkeys(formats, (60.0,))), "a.xpt", variable_format=formats)
    found = [(each.values[0], each.display_format) for each in read_dataset("a.xpt")]
    assert found == [(60_000, "%tc"), (60_000, "%tc"), (60, "%td"), (60, "")]


def test_the_case_weight_is_found_after_a_long_string_and_labels():
    frame = pd.DataFrame({"site": ["x" * 20], "d": [1], "number_of_patients": [3]})
    pyreadstat.write_sav(frame, "a.sav", column_labels=["Site", "Ill", ""], missing_ranges={"d": [9]})
    content = bytearray(Path("a.sav").read_bytes())
    assert read_dataset("a.sav").origin.case_weight == ""
    content[76] = 5
    Path("a.sav").write_bytes(content)
    assert read_dataset("a.sav").origin.case_weight == "number_of_patients"


def encrypted_ods():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:file-entry><manifest:encryption-data/>")
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.xlsx", b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")),
        ("a.ods", encrypted_ods()),
        ("a.sav", b"\x1c" + bytes(7) + b"ENCRYPTEDSAV" + bytes(40)),
    ],
    ids=["xlsx", "ods", "sav"],
)
def test_a_password_is_named(read, name, content):
    with pytest.raises(StataError, match="is protected by a password"):
        read(content, name)


@pytest.mark.parametrize("name", ["study.xls", "study.ods", "study.xlsb"])
def test_other_kinds_of_workbook(name):
    """Each has the usual seven rows, and one with an error."""
    finished = roctab(name, "d crp")
    assert count_and_area(finished) == USUAL
    assert "in crp, 1 cell holds a spreadsheet's error (#DIV/0!)" in finished.errors


def test_a_binary_strl_keeps_its_bytes():
    DoFile()(f'use "{FILES / "binary-strl.dta"}"\nsave a')
    assert b"\x81\x08\0\0\0\x89PNG\0\xff\xd8\x01" in Path("a.dta").read_bytes()
