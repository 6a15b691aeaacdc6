"""`rocstata verify` from the shell."""

import io
import re
import subprocess
import sys
from pathlib import Path

import pytest
from rich.console import Console

from rocstata.script.verify.findings import Standard
from rocstata.script.verify.side_by_side import show_report
from tests.running import HANLEY, STUDY, shell
from tests.script.verify.logs import verified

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
