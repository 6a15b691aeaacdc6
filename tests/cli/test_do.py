import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.running import STUDY, shell


def do(*arguments, stdin=""):
    return shell("rocstata", "do", *arguments, stdin=stdin)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_encodings_and_crlf(encoding):
    Path("a.do").write_bytes('display "é" ///\r\n 1\r\n'.encode(encoding))
    assert do("a") == (0, '. display "é" ///\n>  1\né1\n\n', "")


def test_an_error_closes_the_open_log_and_writes_no_target():
    Path("a.do").write_text("log using open.log\n\ndrop x\n", encoding="utf-8")
    done = do("a.do", "--log", "flag.log")
    assert done.status == 1
    assert done.errors.startswith("a.do:3: variable x not found\nr(111);\nhint: ")
    assert Path("open.log").read_text(encoding="utf-8").endswith(". drop x\nvariable x not found\nr(111);\n")
    assert not Path("flag.log").exists()


def test_a_then_line_may_leave_a_log_open():
    assert shell("roctab", STUDY, "d y1", "--then", "log using a.log", "--then", "count").status == 0
    assert Path("a.log").read_text(encoding="utf-8").endswith("  300\n")


def test_a_then_line_takes_by_with_options():
    done = shell("roctab", STUDY, "d y1", "--then", "by male, sort: roctab d y1 if age>=50, level=90")
    assert done.output.count("[90% conf. interval]") == 2


def test_the_flags():
    shutil.copy(STUDY, "f.dta")
    flags = ["--data", "f.dta", "--seed", "12345", "--stata-version", "13", "--threads", "1", "--textbook"]
    files = ["--log", "a.log", "--json", "a.json", "--save", "a.csv", "--graph", "a.svg"]
    done = do("-", *flags, *files, stdin="display runiform()\nroctab d y1\nkeep d\n")
    assert done.status == 0, done.errors
    assert ".30910601" in done.output and "Std. Err." in done.output
    assert Path("a.log").read_text(encoding="utf-8") == f'. use "f.dta"\n\n. set seed 12345\n\n{done.output}'
    assert [each["command"] for each in json.loads(Path("a.json").read_bytes())["results"]] == ["roctab d y1"]
    assert Path("a.csv").read_text(encoding="utf-8").startswith("d\n0\n")
    assert b"<svg" in Path("a.svg").read_bytes()


def test_reading_flags_reach_import():
    Path("a.csv").write_text("x;y\n1,234;2\n", encoding="utf-8")
    text = "import delimited a\nassert x == 1.234\n"
    assert do("-", "--decimal", ",", "--asdouble", "--json", "-", stdin=text).status == 0


@pytest.mark.parametrize("flag", [("--log", "a.do"), ("--save", "a.csv")])
def test_a_flag_never_overwrites_what_the_run_reads(flag):
    texts = {"a.do": "import delimited a\ndrop y\n", "a.csv": "x,y\n1,2\n"}
    for name, text in texts.items():
        Path(name).write_text(text, encoding="utf-8")
    assert do("a.do", *flag).status == 2
    assert {name: Path(name).read_text(encoding="utf-8") for name in texts} == texts


def test_wrong_files():
    assert do("absent").errors == "file absent.do not found\nr(601);\n"
    assert "--data" in do(STUDY).errors
    assert do("-", "--data", "-").status == 2


def test_help_and_parsing_need_no_numpy():
    code = (
        "import sys, rocstata.cli.do; from rocstata.interpreter.lines import innermost_call;"
        "innermost_call('version 14: bysort g: count', 19); innermost_call('exit', 19);"
        "assert 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_arguments_become_locals():
    done = do("-", "y1", "--seed", "1", "two words", "--", "-3", stdin="display `\"`1'|`2'|`3'|`4'|`0'\"'")
    assert (done.status, done.errors) == (0, "")
    assert 'y1|two words|-3||y1 "two words" -3\n' in done.output


def test_arguments_that_nothing_reads_get_a_warning():
    done = do("-", "study.dta", stdin="display 1")
    assert done.status == 0 and "study.dta is not used; data go after --data" in done.errors


def test_a_flag_with_two_values_takes_the_last_and_warns():
    once, same, twice = (
        do("-", *flags.split(), stdin="display runiform()")
        for flags in ("--seed 2", "--seed 2 --seed 2", "--seed=1 --seed 2")
    )
    assert once == same and twice.output == once.output
    assert twice.errors == "warning: --seed takes one value; only the last, 2, is used\n"
