"""--case, --low and the reading flags, when the lines come from a do-file."""

from pathlib import Path

import pytest

from tests.running import STUDY, shell

CODING = "--data", "a.csv", "--case", "case", "--low", "hb"


@pytest.fixture(autouse=True)
def study_file(scratch_folder):
    Path("a.csv").write_text("group,hb\nControl,15\nControl,13\nControl,11\nCase,12\nCase,10\n")


def do(text, *flags):
    return shell("rocstata", "do", "-", *flags, stdin=text)


def test_an_analysis_is_recoded_after_its_macros_and_the_log_verifies():
    text = "local i 0\nlocal m1 hb\nquietly roctab group `m`++i''\ndisplay `i' \" \" r(area)\ndrop hb\n"
    status, output, _ = do(text, *CODING, "--log", "a.log")
    assert status == 0
    assert ". quietly roctab case_group neg_hb\n" in output
    assert "1 .83333333" in output
    do("local m hb\nroctab group `m'\n", *CODING, "--log", "a.log")
    assert shell("rocstata", "verify", "a.log", "--strict").status == 0


@pytest.mark.parametrize(
    "line",
    [
        "foreach v in hb {\ncapture roctab case_group `v'\n}",
        "program p\nroctab case_group hb\nend\np",
        "if 1 roctab case_group hb",
        "run b",
    ],
)
def test_an_analysis_that_the_flags_cannot_reach_is_refused(line):
    Path("b.do").write_text("roctab case_group hb\n")
    status, output, errors = do(f"quietly roctab group hb\n{line}\n", *CODING)
    assert (status, "do not reach" in errors, "Asymptotic" in output) == (1, True, False)


def test_a_block_can_name_the_recoded_variables():
    assert do("roctab group hb\nforeach v in neg_hb {\nroctab case_group `v'\n}\n", *CODING).status == 0


def test_a_note_says_when_another_status_is_not_recoded():
    errors = do(
        "roctab group hb\ngenerate d = case_group\nroctab d hb\nroctab case_group hb\n", *CODING
    ).errors
    assert errors.count("is taken as it is") == 1
    assert "--case applies to group, so d is taken" in errors


def test_capture_still_catches_a_slip_and_an_unknown_marker_is_still_withheld():
    text = "capture roctab group nosuch\ndisplay _rc\nroctab group hb\nmixed hb\npredict p\nroctab group p\n"
    status, output, errors = do(text, *CODING)
    assert (status, "\n111\n" in output, "withheld roctab (6)" in errors) == (1, True, True)


@pytest.mark.parametrize("flag", [("--case", "case"), ("--low", "hb"), ("--control", "x")])
def test_a_coding_flag_that_bears_on_no_line_is_an_error(flag):
    status, _, errors = do("count\n", "--data", "a.csv", *flag)
    assert status
    assert flag[0] in errors


@pytest.mark.parametrize(
    ("text", "flags", "is_idle"),
    [
        ("import delimited a.csv", ["--missing", "10"], False),
        ("import delimited a.csv", ["--header", "1"], False),
        ("import delimited a.csv, varnames(1)", ["--header", "1"], True),
        ("import delimited a.csv", ["--sheet", "2"], True),
        (f'use "{STUDY}"', ["--missing", "10"], True),
        ("count", ["--missing", "10", "--data", STUDY], False),
        ("count", ["--asdouble", "--data", STUDY], True),
        ("display 1", ["--delimiter", ";"], True),
    ],
)
def test_a_reading_flag_that_bears_on_no_file_gets_a_warning(text, flags, is_idle):
    status, _, errors = do(text, *flags)
    assert (status, f"warning: {flags[0]} had no effect" in errors) == (0, is_idle)


def test_the_other_subcommands_give_that_warning_too():
    Path("a.log").write_text(". display 1\n1\n")
    for words in (["display", "1"], ["verify", "a.log"], ["prompt"], ["count", STUDY]):
        assert "--asdouble had no effect" in shell("rocstata", *words, "--asdouble").errors
