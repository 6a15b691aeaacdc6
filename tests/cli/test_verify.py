"""`rocstata verify` from the shell."""

import io
import re
import subprocess
import sys
from functools import partial
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest
from rich.console import Console

from rocstata.verify.findings import Standard
from rocstata.verify.side_by_side import show_report
from tests.running import HANLEY, STUDY, shell
from tests.verify.logs import verified

LAST_DIGIT = ". display 1/3\n.33333334\n"


@pytest.mark.parametrize(
    ("run", "flags"),
    [
        (["rocreg", STUDY, "d y1 y2, breps(120)", "--seed", 4, "--then", "ereturn list"], []),
        (["rocreg", STUDY, "d y1 y2, probit ml roccov(age male)", "--then", "matrix list e(V)"], []),
        (["rocreg", STUDY, "d y1, breps(60)", "--stata-version", 12], []),
        (["rocreg", STUDY, "d y1, ctrlcov(male) breps(30)", "--textbook"], ["--textbook"]),
        (["comproc", STUDY, "d y1 y2, nsamp(30)", "--stata-version", 10], []),
        (["rocfit", HANLEY, "disease rating [fw=pop]"], []),
    ],
)
def test_a_log_of_our_own_verifies_strictly(run, flags):
    assert shell(*run, "--log", "a.log").status == 0
    done = shell("rocstata", "verify", "a.log", "--strict", *flags)
    assert (done.status, done.errors) == (0, ""), done.output


@pytest.mark.parametrize("log", ["a.log", "a.smcl"])
def test_a_log_that_a_do_file_opened_verifies(log):
    text = f'log using {log}\nuse "{STUDY}"\nforeach v in y1 y2 {{\nroctab d `v\'\n}}\nlog close\n'
    assert shell("rocstata", "do", "-", stdin=text).status == 0
    assert shell("rocstata", "verify", log, "--strict").status == 0


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ([], 1),
        (["--tolerance", "1e-6"], 0),
        (["--tolerance", "-1"], 2),
        (["--tolerance", "nan"], 2),
        (["--tolerance", "some"], 2),
        (["--data", "-"], 2),
        (["--data", "absent.dta"], 1),
    ],
)
def test_exit_status(flags, status):
    assert shell("rocstata", "verify", "-", *flags, stdin=LAST_DIGIT).status == status


def test_skip_keeps_the_data_known_past_a_command_of_the_users_own():
    log = f'. use "{STUDY}"\n\n. mytable d\n1 2\n\n. count\n  301\n\n. display 1\n1\n'
    assert shell("rocstata", "verify", "-", stdin=log).status == 0
    assert shell("rocstata", "verify", "-", "--skip", "mytable", stdin=log).status == 1


def test_what_is_no_log_is_refused():
    Path("a.do").write_text("roctab d y\n")
    assert "no commands found" in shell("rocstata", "verify", "a.do").errors
    assert "file a.log not found" in shell("rocstata", "verify", "a.log").errors


def test_control_characters_of_a_log_do_not_reach_the_terminal():
    assert "\x1b" not in shell("rocstata", "verify", "-", stdin=". di \x1b[2J\n\n. di 1\n2\x1b[2J\n").output


@pytest.mark.parametrize("width", [30, 200])
def test_on_a_terminal_the_differing_digit_is_marked_and_nothing_is_markup(width):
    screen = io.StringIO()
    console = Console(
        file=screen, force_terminal=True, color_system="standard", width=width, legacy_windows=False
    )
    show_report("[/a].log", verified('. display "[/b] " 1/4\n[/b] .26\x07\n'), Standard(), console)
    assert "".join(re.findall(r"\x1b\[1;7m(.*?)\x1b", screen.getvalue())) == "6?5"
    assert "[/b] .2" in screen.getvalue()
    assert "[/a].log" in screen.getvalue()


def test_help_imports_no_numpy():
    code = (
        "import sys, atexit; from rocstata.cli.main import rocstata; sys.argv[1:] = ['verify', '--help'];"
        "atexit.register(lambda: print('numpy' in sys.modules)); rocstata()"
    )
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "--tolerance" in output
    assert output.endswith("False\n")


@pytest.mark.parametrize(
    ("name", "write", "command"),
    [
        ("a.sav", pyreadstat.write_sav, 'import spss using "a.sav"'),
        ("a.xpt", partial(pyreadstat.write_xport, file_format_version=5), 'import sasxport5 "a.xpt"'),
        ("a.xpt", partial(pyreadstat.write_xport, file_format_version=8), 'import sasxport8 "a.xpt"'),
        ("text.xls", pd.DataFrame.to_csv, 'import delimited "text.xls"'),
        ("a.dta.gz", pd.DataFrame.to_stata, 'use "a.dta.gz"'),
    ],
)
def test_a_log_loads_its_data_as_stata_would_and_verifies(name, write, command):
    write(pd.DataFrame({"d": [0, 0, 1, 1], "y": [1, 3, 2, 4]}), name)
    assert shell("roctab", name, "d y", "--log", "a.log").status == 0
    assert Path("a.log").read_text().splitlines()[0] == f". {command}"
    done = shell("rocstata", "verify", "a.log", "--strict")
    assert (done.status, done.output.splitlines()[-1][:7]) == (0, "PASSED:"), done.output
    Path(name).rename(f"moved-{name}")
    assert shell("rocstata", "verify", "a.log", "--strict", "--data", f"moved-{name}").status == 0


def test_a_tolerance_that_is_no_number_is_refused_in_our_words():
    assert "some is not a number" in shell("rocstata", "verify", "a.log", "--tolerance", "some").errors
