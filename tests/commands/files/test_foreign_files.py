from pathlib import Path

import pandas as pd
import pyreadstat
import pytest

from rocstata.errors import Unsupported
from tests.data.readers.test_workbook import workbook
from tests.interpreter.running import DoFile
from tests.running import STUDY, dataset

TEXT = "A,b,c\n1,2,3\n4,5,6\n7,8,9\n"
SHEET = [["Title"], [], ["id", "d", "y", "z"], [1, 0, 1.5, 7], [2, 1, 2.5, 8], ["Total", 1, 4, 15]]


def loaded(lines, **files):
    for name, content in files.items():
        Path(name.replace("_", ".")).write_bytes(content.encode() if isinstance(content, str) else content)
    do = DoFile()
    do(lines)
    return {name: do.column(name) for name in do.context.data.names}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("import delimited a, rowrange(3)", {"a": [4, 7], "b": [5, 8], "c": [6, 9]}),
        ("import delimited a, rowr(:3) colr(2:l)", {"b": [2, 5], "c": [3, 6]}),
        ("import delimited a, rowrange(2:2) colrange(2:2) varnames(nonames)", {"v2": [2]}),
        ("import delimited x y using a, colrange(:2) rowrange(4)", {"x": [7], "y": [8]}),
        (
            "import delim a, bindq(strict) maxquotedrows(unlimited) charset(utf-8) delim(comma) colr(3)",
            {"c": [3, 6, 9]},
        ),
        ("insheet using a.csv, comma case clear", {"A": [1, 4, 7], "b": [2, 5, 8], "c": [3, 6, 9]}),
        ("insheet x y z using a.csv, names", {"x": [1, 4, 7], "y": [2, 5, 8], "z": [3, 6, 9]}),
        ("insheet using a.csv, nonames\nkeep v1", {"v1": ["A", "1", "4", "7"]}),
    ],
)
def test_text_files(line, expected):
    assert loaded(line, a_csv=TEXT) == expected


def test_marks_quotes_and_precision():
    assert loaded('import delimited a, groupsep(".") delim(";")', a_csv="y;z\n1.250;1\n")["y"] == [1250]
    assert loaded("import delimited a, stripquotes(yes)", a_csv='s,y\n5" nail,1\n')["s"] == ["5 nail"]
    assert loaded("insheet using a, tab double", a_raw="y\tz\n.1\t2\n")["y"] == [0.1]
    assert loaded('import delimited a, delimiters(" ", collapse)', a_csv="y   z\n1  2\n") == {
        "y": [1],
        "z": [2],
    }


def test_rows_beyond_rowrange_may_be_ragged():
    assert loaded("import delimited a, rowrange(2:2)", a_csv=TEXT + "the end\n")["a"] == [1]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("import excel a, cellrange(B3:C5) firstrow", {"d": [0, 1], "y": [1.5, 2.5]}),
        ("import excel a, cellra(C4)", {"C": [1.5, 2.5, 4], "D": [7, 8, 15]}),
        ("import excel a, cellrange(:A3)", {"A": ["Title", "id"]}),
        ("import excel a, cellrange(B2:B4) firstrow", {"B": ["d", "0"]}),
        ("import excel n ill using a, cellrange(A4:D5)", {"n": [1, 2], "ill": [0, 1]}),
        ("import excel y=C ill = B using a, cellrange(A4:D5)", {"y": [1.5, 2.5], "ill": [0, 1]}),
    ],
)
def test_workbooks(line, expected):
    assert loaded(line, a_xlsx=workbook(Data=SHEET)) == expected


def test_part_of_an_spss_file():
    pyreadstat.write_sav(pd.DataFrame({"d": [0, 1], "y": [5, 6]}), "a.zsav", compress=True)
    assert loaded("import spss y if d == 1 using a, zsav") == {"y": [6]}


@pytest.mark.parametrize(
    ("line", "text", "expected"),
    [
        ("infile a b using a", "1 2 3\n4,.a\n6", {"a": [1, 3, 2.0**1023 + 2.0**1011], "b": [2, 4, 6]}),
        (
            "infile str3 s _skip y1-y2 using a",
            "\"a b c\" x 1,,\n'd e' x 2 3",
            {"s": ["a b", "d e"], "y1": [1, 2], "y2": [None, 3]},
        ),
        ("infile byte(a b) _skip(2) using a if a > 1", "1 2 0 0 3.7 4 0 0", {"a": [3], "b": [4]}),
        ("infile a b using a, byvariable(2)", "1 2 3 4", {"a": [1, 2], "b": [3, 4]}),
        ("infile sex:sexes using a, automatic", "m f m", {"sex": [1, 2, 1]}),
        ('label define yes 0 "no" 1 "yes"\ninfile d:yes using a', "yes no", {"d": [1, 0]}),
    ],
)
def test_infile(line, text, expected):
    assert loaded(line, a_raw=text) == expected


def test_infile_says_what_it_could_not_read():
    Path("a.raw").write_text("d y\n0 1\n1", encoding="utf-8")
    assert DoFile()("infile d y using a").splitlines() == [
        "'d' cannot be read as a number for d[1]",
        "'y' cannot be read as a number for y[1]",
        "(eof not at end of obs)",
        "(3 observations read)",
    ]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("import delimited a, rowrange(3:2)", 198),
        ("import delimited a, colrange(9)", 125),
        ("insheet x using a.csv", 102),
        ("import delimited x x x using a", 110),
        ("import excel a, cellrange(3)", 198),
        ("insheet a.csv", 100),
        ("infile a a using a.csv", 110),
        ("infile a using absent", 601),
        ("saveold a, version(9)", 198),
        ("sysuse auto", 601),
        ("clear everything", 101),
    ],
)
def test_slips(line, code):
    Path("a.csv").write_text(TEXT, encoding="utf-8")
    assert DoFile().error(line).code == code


@pytest.mark.parametrize(
    "line",
    [
        'import delimited a, delimiters(",;")',
        "import delimited a, bindquotes(nobind)",
        "import delimited a, parselocale(de_DE)",
        "import excel a, describe",
        "infile using dictionary",
        "export delimited a, datafmt",
    ],
)
def test_what_stata_has_and_we_lack(line):
    context = DoFile().context
    with pytest.raises(Unsupported):
        context.interpreter.run_call(context.interpreter.parse(line))


@pytest.mark.parametrize(
    ("options", "text"),
    [("", 'site\td\n"west"\t"control"\n'), ("comma noquote nolabel nonames", "west,0\n")],
)
def test_outsheet(options, text):
    assert DoFile(STUDY)(f"outsheet site d using a in 1, {options}") == ""
    assert Path("a.out").read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    ("options", "start"), [("", b"<stata_dta><header><release>117"), ("version(12)", b"s\x02")]
)
def test_saveold_writes_what_other_readers_open(options, start):
    do = DoFile(STUDY)
    do(f"sort id\nsaveold a, {options}")
    assert Path("a.dta").read_bytes().startswith(start)
    pd.testing.assert_frame_equal(pd.read_stata("a.dta"), pd.read_stata(STUDY))
    assert pyreadstat.read_dta("a.dta")[1].file_label == "Simulated marker study"
    do("use a")
    assert do.context.data.sorted_by == ("id",)


def test_saveold_never_cuts_a_string():
    do = DoFile(dataset(s=["x" * 3000, "y"]))
    assert do.error("saveold a, version(12)").code == 459
    do("saveold a")
    assert pd.read_stata("a.dta")["s"].tolist() == ["x" * 3000, "y"]


@pytest.mark.parametrize(
    ("option", "kept"), [("", ["used"]), ("orphans", ["spare", "used"]), ("nolabel", [])]
)
def test_the_value_labels_that_save_keeps(option, kept):
    do = DoFile(dataset(x=[1]))
    do(f'label define used 1 "a"\nlabel define spare 1 "b"\nlabel values x used\nsave a, {option}\nuse a')
    assert sorted(do.context.data.value_labels) == kept


def test_an_empty_file_needs_emptyok():
    do = DoFile()
    assert do.error("save a").code == 111
    do("save a, emptyok\nuse a")
    assert do.context.data.names == []


def test_each_form_of_clear_forgets_its_own():
    do = DoFile(dataset(x=[1]))
    do("program p\nend\nmatrix A = (1)\nclear mata\nclear ado\nclear programs")
    context = do.context
    assert ("p" in context.named.programs, "A" in context.named.matrices, context.data.names) == (
        False,
        True,
        ["x"],
    )
    do("clear frames")
    assert ("A" in context.named.matrices, context.data.names) == (True, [])


@pytest.mark.parametrize(
    ("write", "read"),
    [
        ("saveold {}", "use {}"),
        ("save {}", "sysuse {}"),
        ("outsheet using {}", "insheet using {}"),
        ("outsheet using {}, nonames", "infile x using {}"),
        ("export delimited using {}", "import delimited {}"),
    ],
)
def test_names_follow_cd_and_may_be_temporary(write, read):
    Path("sub").mkdir()
    do = DoFile(dataset(x=[1, 2]))
    do(f"cd sub\n{write.format('a.txt')}\nclear\n{read.format('a.txt')}")
    assert Path("sub/a.txt").exists() and do.column("x") == [1, 2]
    if not read.startswith("sysuse"):
        name = '"`t\'"'
        do(f"tempfile t\n{write.format(name)}\nclear\n{read.format(name)}")
        assert do.column("x") == [1, 2]


@pytest.mark.parametrize(
    "line", ["insheet using a", "infile x using a", "import delimited a", "sysuse a", "import excel a"]
)
def test_a_file_that_another_program_may_have_written_is_not_read(line):
    for name in ("a.raw", "a.csv"):
        Path(name).write_text("1\n", encoding="utf-8")
    assert DoFile()(f"shell make\n{line}\ncount") == ""


def test_the_file_of_data_is_read_as_the_import_line_says():
    Path("local.csv").write_text("d,y\n,mg\n0,1\n1,2\n", encoding="utf-8")
    do = DoFile()
    do.context.files.stand_in_data = "local.csv"
    do("import delimited https://example.invalid/a.csv, case(upper)\ndrop in 1")
    assert do.column("Y") == ["1", "2"]
