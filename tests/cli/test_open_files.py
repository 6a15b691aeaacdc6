"""Writing to a file that is open in Word or Excel: the old file stays, and the new results get another name."""

import errno
import os
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import rocstata
from rocstata import StataError, disk
from tests.running import STUDY, Lab, shell

OPEN = "could not be changed: it is open in another program, such as Word or Excel, or is protected"


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(disk, "_SECONDS_BETWEEN_RENAMES", (0, 0))


@pytest.fixture
def hold(monkeypatch):
    """Makes files and holds them open. Only Windows then refuses to replace them, so elsewhere that is mocked."""
    held, replace = set(), os.replace

    def refusing(source, target):
        if Path(target).name in held:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    def hold_open(*names):
        for name in names:
            Path(name).write_bytes(b"old")
            handles.enter_context(Path(name).open("rb"))  # noqa: SIM115 - the stack closes it
            held.add(name)

    if sys.platform != "win32":
        monkeypatch.setattr(os, "replace", refusing)
    with ExitStack() as handles:
        yield hold_open


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def assert_both_are_kept(name):
    written = files()
    assert written.pop(name) == b"old"
    assert len(written.pop(name.replace(".", "-2."))) > 50
    assert written == {}


@pytest.mark.parametrize(
    ("flag", "name"),
    [
        ("--table", "t.xlsx"),
        ("--report", "t.docx"),
        ("--log", "t.log"),
        ("--json", "t.json"),
        ("--graph", "t.svg"),
        ("--save", "t.csv"),
    ],
)
def test_the_file_of_a_flag(flag, name, hold):
    hold(name)
    done = shell("roctab", STUDY, "d y1", flag, f"./{name}")
    hint = f"hint: the new results are in ./{name.replace('.', '-2.')} instead"
    assert (done.status, done.errors) == (1, f"file ./{name} {OPEN}\nr(603);\n{hint}\n")
    assert_both_are_kept(name)


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        ("save t, replace", "t.dta"),
        ("export delimited t, replace", "t.csv"),
        ("export excel t, replace", "t.xlsx"),
        ("log using t.log, replace|log close", "t.log"),
        ("roctab d y1, graph|graph export t.svg, replace", "t.svg"),
        ("rocreg d y1, probit breps(5) bsave(t, replace)", "t.dta"),
        ("bootstrap r(area), reps(5) saving(t, replace): roctab d y1", "t.dta"),
        ("logit d y1|estimates save t, replace", "t.ster"),
        ("postfile h x using t, replace|post h (1)|postclose h", "t.dta"),
    ],
)
def test_the_file_of_a_command(lines, name, hold):
    hold(name)
    with pytest.raises(StataError, match=OPEN):
        Lab()(*lines.split("|"))
    assert_both_are_kept(name)


def test_the_file_of_a_keyword_in_python(hold):
    hold("t.md")
    with pytest.raises(StataError, match=OPEN):
        rocstata.run("roctab d y1", STUDY, table="t.md")
    assert_both_are_kept("t.md")


def test_of_several_files_each_is_replaced_or_gets_a_name_that_is_free(hold):
    flags = ["--log", "a.txt", "--json", "a-2.txt", "--table", "t.md"]
    shell("roctab", STUDY, "d y1", *flags)
    new = files()
    hold("a.txt", "t.md")
    Path("a-2.txt").write_bytes(b"old")
    assert shell("roctab", STUDY, "d y1", *flags).errors.splitlines() == [
        f"file a.txt {OPEN}",
        f"file t.md {OPEN}",
        "r(603);",
        "hint: the new results are in a-3.txt and t-2.md instead; the other files were written as asked",
    ]
    assert files() == new | {"a.txt": b"old", "t.md": b"old", "a-3.txt": new["a.txt"], "t-2.md": new["t.md"]}


def test_a_graph_that_has_no_name_is_written_all_the_same(hold):
    hold("t.log")
    assert shell("roctab", STUDY, "d y1, graph", "--log", "t.log").status == 1
    assert sorted(files()) == ["roctab.png", "t-2.log", "t.log"]


def test_a_log_that_cannot_be_added_to(monkeypatch):
    def refusing(path, content):
        raise PermissionError(errno.EACCES, "Permission denied")

    Path("t.log").write_bytes(b"old")
    monkeypatch.setattr("rocstata.files.append_whole", refusing)
    with pytest.raises(StataError, match=OPEN):
        Lab()("log using t.log, append", "log close")
    assert_both_are_kept("t.log")


@pytest.mark.parametrize(
    ("refusals", "status", "names"),
    [
        ([errno.EACCES] * 2, 0, ["t.log"]),
        ([errno.EACCES] * 3, 1, ["t-2.log", "t.log"]),
        ([errno.EBUSY], 1, ["t-2.log", "t.log"]),
        ([errno.EIO], 1, ["t.log"]),
    ],
    ids=["for a moment", "for good", "on a shared disk", "another failure"],
)
def test_only_a_lasting_refusal_is_taken_for_an_open_file(refusals, status, names, monkeypatch):
    replace, left = os.replace, list(refusals)

    def refusing(source, target):
        if left:
            raise OSError(left.pop(), "Refused")
        replace(source, target)

    Path("t.log").write_bytes(b"old")
    monkeypatch.setattr(os, "replace", refusing)
    assert (shell("roctab", STUDY, "d y1", "--log", "t.log").status, sorted(files())) == (status, names)
    assert (files()["t.log"] == b"old") == bool(status)
