"""The finer rules of the commands for files, folders and logs."""

import os
import stat
from dataclasses import replace
from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.running import HANLEY, dataset, shell


def session():
    return DoFile(dataset(x=[1, 2]))


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("save taken.dta", "taken.dta"),
        ("saveold taken.dta", "taken.dta"),
        ("outsheet using taken.out", "taken.out"),
        ("export excel using taken.xlsx", "taken.xlsx"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_before_the_analysis(line, file):
    finished = shell("rocstata", "count", HANLEY, "--then", line.replace(file, f"nowhere/{file}"))
    assert (finished.status != 0, finished.output) == (True, "")
    assert file in finished.errors


def test_the_commands_for_folders_and_for_reading_need_no_data_file():
    session()("save small")
    assert shell("rocstata", "mkdir", "inner").status == 0
    assert Path("inner").is_dir()
    assert shell("rocstata", "use", "small", "--then", "count").output.split()[-1] == "2"


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions")
@pytest.mark.parametrize(("mask", "private", "public"), [(0o077, 0o700, 0o755), (0o027, 0o750, 0o755)])
def test_a_public_folder_can_be_read_by_everyone(mask, private, public):
    before = os.umask(mask)
    try:
        session()("mkdir own\nmkdir open, public")
    finally:
        os.umask(before)
    assert [stat.S_IMODE(Path(name).stat().st_mode) & 0o777 for name in ("own", "open")] == [private, public]


def test_a_bare_cd_goes_home_but_on_windows(monkeypatch):
    Path("home").mkdir()
    monkeypatch.setenv("HOME", str(Path("home").resolve()))
    assert (Path(session()("cd").strip()).name == "home") == (os.name != "nt")


@pytest.mark.parametrize("name", ["A", "z"])
def test_closing_one_log_leaves_the_others_open(name):
    do = session()
    do(f"log using first.log, name({name}) nomsg\nlog using second.log, name(m) nomsg\nlog close {name}")
    assert (Path("first.log").exists(), Path("second.log").exists()) == (True, False)
    do("log close _all")
    assert Path("second.log").exists()


@pytest.mark.parametrize("line", ["log close", "log close A", "log close z"])
def test_a_log_that_is_not_open_cannot_be_closed(line):
    assert session().error(line).code == 606


def test_a_log_says_if_there_was_nothing_to_replace():
    do = session()
    assert "not found" in do("log using a.log, replace\nlog close")
    assert "not found" not in do("log using a.log, replace\nlog close\nlog using b.log\nlog close")


@pytest.mark.parametrize("option", ["", "replace", "append"])
def test_a_file_that_appears_while_a_log_is_open_is_overwritten_only_with_replace(option):
    do = session()
    do(f"log using a.log, nomsg {option}\ndisplay 1")
    Path("a.log").write_text("theirs\n", encoding="utf-8")
    if option:
        do("quietly log close")
    else:
        assert "so the log is in" in do.error("quietly log close").hint
    expected = {"": "theirs\n", "replace": "1\n", "append": "theirs\n1\n"}[option]
    assert Path("a.log").read_text(encoding="utf-8") == expected
    assert len(list(Path().glob("a*"))) == (1 if option else 2)


def test_pausing_and_resuming_a_log_draw_a_rule_across_the_line():
    do = session()
    do("set linesize 60\nlog using a.log")
    assert do("log off").splitlines()[-1] == do("log on").splitlines()[0] == "-" * 60
    assert do("log on") == "(log already on)\n"


@pytest.mark.parametrize(
    ("version", "start"),
    [
        (11, b"\x73"),
        (12, b"\x73"),
        (13, b"<stata_dta><header><release>117<"),
        (14, b"<stata_dta><header><release>118<"),
    ],
)
def test_saveold_writes_the_format_of_each_release(version, start):
    session()(f"saveold a, version({version})")
    assert Path("a.dta").read_bytes().startswith(start)


def test_a_name_with_blanks_can_be_erased_in_quotes():
    Path("a b").touch()
    session()('erase "a b"')
    assert not Path("a b").exists()


@pytest.mark.parametrize("line", ["pwd here", "label dir here", "append here using other"])
def test_a_word_that_has_no_place_is_refused(line):
    do = session()
    do("save other")
    assert "not allowed" in do.error(line).message


@pytest.mark.parametrize("content", [b"A workbook of another program", b"Theirs"])
def test_no_sheet_is_added_to_a_workbook_that_has_since_been_changed(content):
    do = session()
    do("export excel using a.xlsx")
    Path("a.xlsx").write_bytes(content)
    do("export excel using a.xlsx, sheet(more)")
    assert do.session.omission_count == 1
    assert Path("a.xlsx").read_bytes() == content


def test_the_cause_of_a_failure_is_given_in_the_systems_words_alone():
    with pytest.raises(OSError) as raised:
        Path("nowhere").rmdir()
    assert session().error("rmdir nowhere").hint == f"line 1: {raised.value.strerror.lower()}"


def test_a_file_is_found_under_a_name_in_another_case():
    do = session()
    do("save Study\nclear\nuse study")
    assert do.column("x") == [1, 2]


def test_the_shells_header_row_serves_a_sheet_unless_the_line_chooses_cells():
    do = DoFile(dataset(a=["title", "x", "y", "z"], b=["draft", "k", "m", "n"]))
    do("export excel using a.xlsx")
    do.context.files.read_options = replace(do.context.files.read_options, header=2)
    for options, names, rows in [
        ("firstrow", ["x", "k"], 2),
        ("firstrow cellrange(A3)", ["y", "m"], 1),
        ("", ["A", "B"], 4),
    ]:
        do(f"import excel a.xlsx, clear {options}")
        assert (do.context.data.names, do.context.data.row_count) == (names, rows)


@pytest.mark.parametrize(
    ("stand_in", "line", "name", "values"),
    [
        ("local.csv", "insheet using https://example.invalid/a.csv, nonames", "v2", ["y", "mg", "1", "2"]),
        ("local.csv", "import excel https://example.invalid/a.xlsx, firstrow", "y", ["mg", "1", "2"]),
        ("local.dta", "import delimited https://example.invalid/a.csv, varnames(2)", "x", [1, 2]),
    ],
)
def test_a_stand_in_file_is_read_as_the_line_says_only_if_of_its_kind(stand_in, line, name, values):
    Path("local.csv").write_text("d,y\n,mg\n0,1\n1,2\n", encoding="utf-8")
    do = session()
    do("save local")
    do.context.files.stand_in_data = stand_in
    do(f"{line} clear")
    assert do.column(name) == values
