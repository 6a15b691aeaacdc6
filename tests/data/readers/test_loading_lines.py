"""The lines of a log load the data that the shell read."""

import datetime
import shutil
from pathlib import Path

import pytest

from rocstata.data.missing import MISSING
from rocstata.data.readers.loading_lines import loading_lines
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset
from tests.data.readers.test_delimited import SAME_TABLE
from tests.data.readers.test_workbook import workbook
from tests.interpreter.running import DoFile
from tests.running import STUDY

FILES = Path(__file__).with_name("files")
DAY = datetime.date(2020, 1, 31)
CODED = 'd,y,z,s,w\n0,n.d.,-99,n.d.,-9.9\n1,2.5,3,"a ""$x""",1.5\n1,#REF!,-99.0,#REF!,2\n'


def contents(data):
    return [(each.name, each.storage, each.values.tolist(), each.label, each.format) for each in data]


def lines_that_load(name, content=None, **options):
    """Fails unless running them gives the same data."""
    if content is not None:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    data = read_dataset(name, ReadOptions(**options), wanted=lambda name: False)
    lines = loading_lines(name, data)
    do = DoFile()
    do("\n".join(lines))
    assert contents(do.context.data) == contents(data)
    return lines


@pytest.mark.parametrize("variant", SAME_TABLE)
def test_every_form_of_a_text_file(variant):
    assert len(lines_that_load("a.csv", SAME_TABLE[variant])) == 1


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("footer.csv", {}, ['import delimited "footer.csv"']),
        ("survey-export.csv", {}, ['import delimited "survey-export.csv", varnames(1) rowrange(4)']),
        ("number-row.xlsx", {}, ['import excel "number-row.xlsx", cellrange(A2) firstrow']),
        ("cover-sheet.xlsx", {"sheet": "2"}, ['import excel "cover-sheet.xlsx", sheet("Sheet2") firstrow']),
        ("two-members.xpt", {"sheet": "b"}, ['import sasxport5 "two-members.xpt", member("B")']),
        ("portable.por", {}, ['import spss using "portable.por"']),
        (
            "weighted.sav",
            {"missing": ("30",)},
            ['import spss using "weighted.sav"', "quietly replace count = . if count == 30"],
        ),
    ],
)
def test_sample_files(name, options, expected):
    shutil.copy(FILES / name, name)
    assert lines_that_load(name, **options) == expected


def test_two_levels_of_headings():
    assert lines_that_load("a.xlsx", (FILES / "two-level.xlsx").read_bytes())[:3] == [
        'import excel "a.xlsx", cellrange(A3)',
        "rename (A B C D E F) (ID Disease Day1CRP Day1PCT Day3CRP Day3PCT)",
        'label variable Day1CRP "Day 1 CRP"',
    ]
    lines = lines_that_load(
        "a.csv", "d,Day 1,,Day 3,\n,CRP,PCT,CRP,PCT\n0,1,,3,4\n1,5,,7,x\n", missing=("x",)
    )
    assert lines[0] == 'import delimited "a.csv", varnames(nonames) rowrange(3) numericcols(5)'


def test_codes_in_a_text_file():
    assert lines_that_load("a.csv", CODED, missing=("n.d.", "-99", "-9.9"))[:2] == [
        'import delimited "a.csv", numericcols(2)',
        'quietly replace s = "" if s == "n.d."',
    ]
    lines_that_load("b.csv", 's,y\n"a ""$x""",1\nb,2\n', missing=('a "$x"',))
    data = read_dataset("a.csv", ReadOptions(missing=("n.d.", "-99", "-9.9")))
    assert {each.name: each.values.tolist() for each in data} == {
        "d": [0, 1, 1],
        "y": [MISSING, 2.5, MISSING],
        "z": [MISSING, 3, MISSING],
        "s": ["", 'a "$x"', ""],
        "w": [MISSING, 1.5, 2],
    }


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("d;y\n0;1,5\n1;n.d.\n1;-99,9\n", {"missing": ("n.d.", "-99,9")}),
        ("d,y\n0,inf\n1,2\n", {"missing": ("inf",)}),
        ("d,y\n0,<5\n1,?\n1,TRUE\n", {"missing": ("?",)}),
        ("x,y\n\n1,2\n3,4\n", {"header": 3}),
        ("x,y\n1,2\n", {"header": 0}),
        ("x;y\n1.250;0,1\n", {"decimal": ",", "as_double": True, "delimiter": "semicolon"}),
        ("болезнь\n1\n".encode("cp1251"), {"encoding": "cp1251"}),
    ],
)
def test_flags_for_a_text_file(content, options):
    lines_that_load("a$b`c'.csv", content, **options)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (
            [
                ["d", "y", "day", "s"],
                [0, "n.d.", DAY, "n.d."],
                [True, 0.1, "n.d.", "b"],
                ["n.d.", -99, DAY, "c"],
            ],
            {"missing": ("n.d.", "-99")},
        ),
        ([["d", "CA 19-9", None], [None, "U/mL", "note"], [0, 0.1], [1, "1,5"]], {}),
        ([["d", "y", "day"], [None, "mg/L"], [0, 0.1, DAY], [1, 2, DAY]], {}),
        ([[], ["title"], [None, "a", "b"], [None, 1, 2], [None, 3, 4]], {"header": 4}),
        ([["d", "y"], [0, "1.250"], [1, "2"]], {"decimal": ","}),
        ([["d", "y"], [0, "1.25"], [1, "2"]], {"decimal": ","}),
        ([[0, 1], [1, 2]], {}),
    ],
)
def test_workbooks(rows, options):
    lines_that_load("a.xlsx", workbook(Cover=[["About"]], Data=rows), **options)


def test_codes_in_a_stata_file():
    assert lines_that_load(STUDY) == [f'use "{STUDY}"']
    assert len(lines_that_load(STUDY, missing=("west", "1"))) > 2
