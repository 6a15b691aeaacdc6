"""Commands that an ado-file defines."""

import json
from pathlib import Path

import pytest

from rocstata.errors import StataError
from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import run
from tests.running import STUDY

SCORE = """*! version 1.0
global loads = $loads + 1
program myscore, rclass
    version 14
    syntax varlist(min=2 max=2) [if]
    quietly roctab `varlist' `if'
    return scalar area = r(area)
    Show `r(area)'
end
program Show
    display "area " %6.4f `1'
end
"""
AREA = DoFile(STUDY)('quietly roctab d y1\ndisplay "area " %6.4f r(area)')


def write_ado(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def with_line(name, line):
    return f'program {name}\ndisplay "started"\ngenerate made = 1\n{line}\ndisplay "finished"\nend\n'


@pytest.mark.parametrize(
    ("path", "before"),
    [
        ("myscore.ado", ""),
        ("my ado/myscore.ado", 'adopath + "my ado"'),
        ("ado/m/myscore.ado", "adopath ++ ado"),
        ("ado/myscore.ado", "sysdir set PERSONAL ado"),
    ],
)
def test_the_file_is_run_once_and_its_program_called(path, before):
    write_ado(path, SCORE)
    do = DoFile(STUDY)
    assert do(f"global loads 0\n{before}\nmyscore d y1\nmyscore d y1\ndisplay $loads") == AREA * 2 + "1\n"
    assert do("program drop _allado\nquietly myscore d y1\ndisplay $loads, r(area) > .5") == "2 1\n"
    assert not do.session.omissions


def test_the_folders_are_searched_in_order():
    for folder in (".", "first", "last"):
        write_ado(f"{folder}/place.ado", f'program place\ndisplay "{folder}"\nend')
    assert DoFile()("adopath + last\nplace") == ".\n"
    assert DoFile()("adopath + last\nadopath ++ first\nplace") == "first\n"
    assert DoFile()("adopath + last\nadopath ++ first\nadopath - first\nadopath - .\nplace") == "last\n"
    assert DoFile().error("adopath last").code == DoFile().error("adopath +").code == 198


def test_a_subprogram_is_private():
    write_ado("myscore.ado", SCORE)
    do = DoFile(STUDY)
    assert do("program Show\ndisplay 7\nend\nmyscore d y1\nShow") == AREA + "7\n"
    assert do.error("program drop Show\nquietly myscore d y1\nShow").code == 199


def test_our_own_command_comes_first():
    write_ado("cutpt.ado", "program cutpt\ndisplay 7\nend")
    assert "Optimal" in DoFile(STUDY)("cutpt d y1").title()


def test_an_add_on_can_be_bootstrapped():
    write_ado("myscore.ado", SCORE)
    own, ours = DoFile(STUDY), DoFile(STUDY)
    own("bootstrap r(area), reps(5) seed(1): myscore d y1")
    ours("bootstrap r(area), reps(5) seed(1): roctab d y1")
    assert own("display _se[_bs_1]") == ours("display _se[_bs_1]")


@pytest.mark.parametrize(("line", "code"), [("myscore d", 102), ("myscore d absent", 111), ("other", 199)])
def test_a_slip_in_the_call_is_an_error(line, code):
    write_ado("myscore.ado", SCORE)
    write_ado("other.ado", SCORE)
    assert DoFile(STUDY).error(line).code == code


def test_what_was_printed_before_an_error_is_shown():
    write_ado("mine.ado", with_line("mine", "error 459"))
    do = DoFile(STUDY)
    assert (do.error("mine").code, do.printed) == (459, ["started\n"])


@pytest.mark.parametrize("loading", ["", "run rocss.ado\n"])
@pytest.mark.parametrize(
    "line",
    [
        "_crcslbl made y1",
        "mata: work()",
        "list y1 y2, someday",
        "drop absent",
        "sdtest y1 == 1\nif r(p) exit",
    ],
)
def test_a_listed_add_on_that_uses_what_we_lack_is_passed_over_as_without_its_file(line, loading):
    write_ado("rocss.ado", with_line("rocss", line))
    done = run(f"{loading}rocss d y1\nroctab d y1\ncapture confirm new variable made\ndisplay _rc")
    assert (done.status, done.errors) == (0, f"note: passed over: rocss ({2 + bool(loading)})\n")
    assert "started" not in done.output
    assert "Std. err." in done.output
    assert done.output.rstrip().endswith("\n0")


def test_an_add_on_in_no_table_leaves_unknown_what_its_lines_can_write():
    write_ado("mine.ado", with_line("mine", "roctab d y3\nwinsor2 y2, replace"))
    done = run("mine\nroctab d y1\nroctab d y2")
    assert ("started" in done.output, done.output.count("Std. err.")) == (False, 1)
    assert done.errors.splitlines() == [
        "note: passed over: mine (2)",
        "error: because mine (2: its ado-file uses what rocstata lacks: winsor2) was not run: withheld mine (2)",
        "error: because winsor2 (mine.ado:5) was not run: withheld roctab (4)",
        "ROC results: 1 of 3 printed",
    ]


def test_an_add_on_in_a_withheld_block_is_a_lost_result():
    write_ado("myscore.ado", SCORE)
    done = run("margins\nif r(N) myscore d y1")
    assert (done.status, "withheld myscore in if (3)" in done.errors) == (1, True)


def test_a_line_that_can_write_nothing_does_not_spoil_an_add_on():
    write_ado("mine.ado", with_line("mine", "set matsize 800\nroctab d y1"))
    done = run("mine", "--json", "out.json")
    assert (done.status, "finished" in done.output) == (0, True)
    assert "roctab d y1" in json.dumps(json.loads(Path("out.json").read_text()))


def test_strict_stops_inside_an_add_on():
    write_ado("rocss.ado", with_line("rocss", "codebook"))
    assert run("rocss d y1", "--strict").output.splitlines()[-1] == "r(199);"


def test_an_add_on_typed_alone_must_run_whole():
    write_ado("mine.ado", with_line("mine", "codebook"))
    with pytest.raises(StataError, match="uses what rocstata lacks: codebook"):
        DoFile(STUDY).session.execute("mine")


def test_a_name_may_be_in_a_folder_that_is_unknown():
    do = DoFile(STUDY)
    do("findfile x.ado\nadopath + `r(fn)'\nmine")
    assert [each.command for each in do.session.omissions.values()] == ["findfile", "adopath", "mine"]
