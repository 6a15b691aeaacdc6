"""`export excel`, read back by openpyxl."""

from datetime import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from rocstata import Session, StataError

TEXTS = ["=1+1", "<r><b>x</b></r>", "http://example.org", "007", " 血清 "]


@pytest.fixture
def session():
    session = Session(pd.DataFrame({"d": [0, 1, None], "y": [0.25, None, -3], "name": ["a", "", "c"]}))
    session.run('label define d 0 "well"\nlabel values d d\nlabel variable y "Marker"\nformat y %9.2fc')
    return session


def cells(sheet="Sheet1"):
    return [list(row) for row in openpyxl.load_workbook("a.xlsx")[sheet].iter_rows(values_only=True)]


def test_by_default_there_are_labels_and_empty_cells_but_no_names(session):
    assert session.run("export excel a").text == "file a.xlsx saved\n"
    assert cells() == [["well", 0.25, "a"], [1, None, None], [None, -3, "c"]]
    assert openpyxl.load_workbook("a.xlsx").active["B1"].number_format == "#,##0.00"


def test_the_options_choose_the_place_the_headings_the_codes_and_the_missing_text(session):
    session.run(
        'export excel y d name using a in 1/2, sheet("My, data") cell(b2) first(varl) nolabel miss("NA")'
    )
    assert cells("My, data") == [
        [None, None, None, None],
        [None, "Marker", "d", "name"],
        [None, 0.25, 0, "a"],
        [None, "NA", 1, "NA"],
    ]


def test_text_stays_text():
    Session(pd.DataFrame({"t": TEXTS})).run("export excel a, firstrow(variables)")
    column = openpyxl.load_workbook("a.xlsx").active["A"]
    assert [cell.value for cell in column] == ["t", *TEXTS]
    assert {(cell.data_type, cell.hyperlink) for cell in column} == {("s", None)}


def test_dates_are_excels_unless_it_cannot_hold_them_or_text_is_asked_for():
    session = Session()
    session.run(
        "set obs 2\ngenerate day = cond(_n == 1, td(1mar1900), td(28feb1900))\n"
        "generate double time = tc(2jan2020 06:30:00)\ngenerate month = tm(2020m3)\ngenerate year = 2020\n"
        "format day %td\nformat time %tc\nformat month %tm\nformat year %ty\nexport excel a"
    )
    assert cells()[0] == [datetime(1900, 3, 1), datetime(2020, 1, 2, 6, 30), "2020m3", 2020]
    assert cells()[1][0] == "28feb1900"
    session.run('export excel day using a, replace datestring("%tdCCYY/NN/DD")')
    assert cells() == [["1900/03/01"], ["1900/02/28"]]


def test_import_excel_reads_back_what_was_written(session):
    before = session.data
    session.run("export excel a, firstrow(variables) nolabel\nimport excel a, firstrow clear")
    pd.testing.assert_frame_equal(session.data, before)


def test_sheets_are_added_modified_and_replaced_in_the_runs_own_workbook(session):
    session.run("export excel y using a, sheet(one)\nexport excel name using a, sheet(two)\nreplace y = 9")
    session.run("export excel d using a in 3, sheet(TWO, modify)")
    assert (cells("one"), cells("two")) == ([[0.25], [None], [-3]], [[None], [None], ["c"]])
    session.run("export excel y using a in 1, sheet(two) sheetreplace")
    assert cells("two") == [[9]]
    with pytest.raises(StataError, match="worksheet one already exists"):
        session.run("export excel a, sheet(one)")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a", "already exists"),
        ("a, sheet(new)", "could be lost"),
        ("a, sheetmodify", "could be lost"),
        ("a, sheetreplace replace", "may not be combined"),
        ("a.xls", "cannot be written as .xls"),
        ("a, replace sheet(a/b)", "invalid name"),
        (f"a, replace sheet({'x' * 32})", "invalid name"),
        ("a, replace cell(A1048575)", "too many rows"),
        ("a, replace cell(XFC1)", "too many columns"),
        ("a, replace cell(1A)", "cell"),
        ("a, replace datestring(%9.0g)", "datestring"),
        (f'a, replace missing("{"x" * 32768}")', "too many characters"),
    ],
    ids=lambda text: text[:30],
)
def test_a_refusal_leaves_the_earlier_file_whole(session, line, message):
    session.run("export excel a")
    Path("a.xlsx").write_bytes(b"saved again by Excel")
    with pytest.raises(StataError, match=message):
        session.run(f"export excel {line}")
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [
        ("a.xlsx", b"saved again by Excel")
    ]


def test_a_temporary_folder_that_cannot_be_written_is_named(session, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", "no such folder")
    with pytest.raises(StataError, match="workbook could not be made"):
        session.run("export excel a")
    assert not list(Path().iterdir())
