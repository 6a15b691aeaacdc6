"""The words and flags of the shell commands."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import rocstata
from rocstata.commands.registry import SHELL_COMMANDS, grammar_named
from tests.running import EXAMPLES, STUDY, shell

LINE = "d y1 if age > -1 in -200/l, roc(.1,.2) breps(20)"


@pytest.mark.parametrize(
    "call",
    [
        ["rocreg", STUDY, "d", "y1", "if", "age", ">", "-1", "in", "-200/l,", "roc(.1,.2)", "breps(20)"],
        ["rocreg", STUDY, "d y1 if age > -1 in -200/l,", "roc=.1,.2", "breps=20"],
        ["rocreg", "--threads", "1", STUDY.removesuffix(".dta"), LINE],
        ["rocreg", EXAMPLES / "study.csv", LINE],
        ["rocstata", "rocreg", STUDY, LINE],
    ],
)
def test_every_spelling_of_a_line_gives_the_same_output(call):
    expected = shell("rocreg", STUDY, LINE)
    assert expected.status == 0
    assert shell(*call) == expected


def test_seed_is_set_seed_and_the_version_may_come_from_the_environment(monkeypatch):
    expected = shell("rocreg", STUDY, f"{LINE} bseed(5)", "--stata-version", "13.1")
    monkeypatch.setenv("ROCSTATA_VERSION", "13")
    assert shell("rocreg", STUDY, LINE, "--seed", 5) == expected
    assert "Std. Err." in expected.output


@pytest.mark.parametrize("name", SHELL_COMMANDS)
def test_help_and_version(name):
    done, grammar = shell(name, "--help"), grammar_named(name)
    wanted = [
        *grammar.usage,
        *grammar.examples,
        *(option.usage for option in grammar.options),
        "Quoting",
        "--json",
    ]
    assert (done.status, [text for text in wanted if text not in done.output]) == (0, [])
    assert shell(name, "--version") == (0, f"rocstata {rocstata.__version__}\n", "")


@pytest.mark.parametrize(
    "words",
    [
        ["--help"],
        ["rocreg", "--help"],
        ["verify", "--help"],
        ["roctab", STUDY, "d y, levle(1"],
        ["rocfit", STUDY, "d y, x"],
    ],
)
def test_help_and_syntax_errors_import_no_heavy_library(words):
    assert not {"numpy", "pandas", "scipy"} & imported_by(words)


@pytest.mark.parametrize(
    "words", [["rocreg", STUDY, "d y1 y2, pauc(.5)"], ["roctab", str(EXAMPLES / "study.csv"), "d y1"]]
)
def test_the_common_analyses_need_only_numpy(words):
    assert {"numpy", "pandas", "scipy", "matplotlib", "pyreadstat", "rich"} & imported_by(words) == {"numpy"}


def imported_by(words):
    call = [sys.executable, "-X", "importtime", "-m", "rocstata", *words]
    lines = subprocess.run(call, capture_output=True, text=True, check=False).stderr.splitlines()
    modules = {line.rpartition("|")[2].strip() for line in lines}
    assert "click" in modules
    return modules


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "Missing argument"),
        ([STUDY, "d y1", "--jsno", "x"], "--json"),
        ([STUDY, "d y1", "--seed", "-1"], "--seed"),
        ([STUDY, "d y1", "--stata-version", "new"], "not a Stata release"),
        ([STUDY, "d y1", "--save", "x.xlsx"], "must end in"),
        ([STUDY, "d y1", "--graph", "x.gif"], "must end in"),
        ([STUDY, "d y1", "--then", "summarize", "y3"], "put its line in quotes"),
        ([STUDY, "d y1", "--log", "-"], "needs a file name"),
        ([STUDY, "d y1", "--log", "x", "--json", "./x"], "same file"),
    ],
)
def test_a_wrong_call_exits_with_2(words, message):
    done = shell("rocreg", *words)
    assert (done.status, done.output) == (2, "")
    assert message in done.errors


def test_json_has_an_entry_per_analysis_with_null_for_missing():
    done = shell(
        "rocreg", STUDY, "d y1, nobootstrap", "--then", "roctab d y2", "--then", "count", "--json", "-"
    )
    document = json.loads(done.output)
    fit, area = document["results"][:2]
    assert (document["format"], fit["command"], area["command"]) == (
        1,
        "rocreg d y1, nobootstrap",
        "roctab d y2",
    )
    assert fit["e"]["b"] == {"rows": ["y1"], "columns": ["y1:auc"], "values": [[pytest.approx(0.78665)]]}
    assert fit["r"]["table"]["values"][1] == [None]
    assert (fit["e"]["N"], fit["e"]["cmd"], area["r"]["N"], area["e"]) == (300, "rocreg", 300, {})


def test_the_log_echoes_stata_lines_and_verifies():
    shutil.copy(STUDY, "f.dta")
    done = shell(
        "rocreg", "f.dta", "d y1, breps=20", "--seed", 3, "--then", "display e(N)", "--log", "run.log"
    )
    output = done.output.removesuffix("300\n")
    commands = '. use "f.dta"\n\n. set seed 3\n\n. rocreg d y1, breps(20)\n'
    assert Path("run.log").read_text() == f"{commands}{output}\n. display e(N)\n300\n"
    assert shell("rocstata", "verify", "run.log").status == 0


@pytest.mark.parametrize(("name", "read"), [("out", pd.read_stata), ("out.csv", pd.read_csv)])
def test_save_writes_every_column_and_the_new_ones(name, read):
    assert shell("rocreg", STUDY, "d y1, nobootstrap", "--save", name).status == 0
    (path,) = Path().iterdir()
    assert list(read(path)) == [*pd.read_stata(STUDY), "_roc_y1", "_fpr_y1"]


def test_a_comparison_that_the_shell_took_gets_a_warning():
    assert "the shell took that" in shell("roctab", STUDY, "d y1 if male & age").errors
    assert shell("roctab", STUDY, "d y1 if age > 50 & male").errors == ""


def test_control_characters_in_labels_never_reach_the_terminal():
    frame = pd.DataFrame({"d": [0, 0, 1, 1], "y": [1, 3, 2, 4]})
    frame.to_stata("f.dta", version=118, variable_labels={"y": "a\x1b[2J\x07\x9bb"})
    assert "marker: a?[2J??b\n" in shell("comproc", "f.dta", "d y, nobstrap").output
    assert "\x1b" not in shell("roctab", "f.dta", "d \x1b").errors


def test_a_mistyped_command_gets_a_suggestion():
    done = shell("rocstata", "rocrge")
    assert done.status == 2
    assert "did you mean rocreg?" in done.errors
