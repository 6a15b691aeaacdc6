"""Unquoted lines and completion: the rewriting itself, and then real interactive shells."""

import os
import shutil
import sysconfig
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.cli.shell.completion import completions
from rocstata.cli.shell.quotes import quoted, quoted_lines
from tests.running import STUDY, shell


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("rocreg f.dta d y1 if age>50, pauc(.5)", "rocreg f.dta 'd y1 if age>50, pauc(.5)'"),
        ("rocstata roctab ~/'a b'.dta d y*", "rocstata roctab ~/'a b'.dta 'd y*'"),
        ('roctab f d y if !mi(x) | s == "a" & x < 2', """roctab f 'd y if !mi(x) | s == "a" & x < 2'"""),
        ("roctab f d y if x>1, detail > out.txt", "roctab f 'd y if x>1, detail' > out.txt"),
        ("roctab f d y [fw=w]|less", "roctab f 'd y [fw=w]' |less"),
        ("roctab f d y 2>&1 | less", "roctab f 'd y' 2>&1 | less"),
        ("roctab f d y if x>1 --json - | jq .", "roctab f 'd y if x>1' --json - | jq ."),
        ("roctab --seed 1 f --textbook d y if x>1", "roctab --seed 1 f --textbook 'd y if x>1'"),
        ("roctab f d y --log $out && ls", "roctab f 'd y' --log $out && ls"),
        ("roctab f d y if x>1 && ls # all", "roctab f 'd y if x>1' && ls # all"),
        ("cd 'a b' && V=1 roctab f d y if x>1", "cd 'a b' && V=1 roctab f 'd y if x>1'"),
        ("cat <f |time roctab - d y if x>1", "cat <f |time roctab - 'd y if x>1'"),
        ("roctab f d y; rm $(ls) `ls`", "roctab f 'd y; rm $(ls) `ls`'"),
        ("roctab f d y, 'level(90)' hanley", "roctab f 'd y,' 'level(90)' hanley"),
        ("roctab f d y, title(it's (open", """roctab f 'd y, title(it'"'"'s (open'"""),
    ],
)
def test_bare_text_is_quoted(typed, read):
    assert quoted(typed) == read
    assert quoted(read) == read


@pytest.mark.parametrize(
    "line",
    [
        "ls (x) > rocreg",
        "rocreg --help | less",
        "echo roctab f d y",
        "git commit -m 'a; roctab f d y'",
        "for v in a b; do cd .; roctab f d $v; done",
        "rocstata do analysis.do > out",
        "rocreg f 'd y if x>1, pauc(.5)' > out; ls",
        'rocreg "$file" "d $marker" --then \'return list\'',
    ],
)
def test_other_lines_are_left_alone(line):
    assert quoted(line) == line


def test_pasted_lines_are_quoted_until_a_here_document_opens():
    assert (
        quoted_lines("cd x\nroctab f d y\ncat <<E\nroctab f d y")
        == "cd x\nroctab f 'd y'\ncat <<E\nroctab f d y"
    )


@given(st.text('dy if>(),$`;&!*[]=\\~{}" ', min_size=1).filter(str.strip))
def test_whatever_follows_if_reaches_the_command_in_one_quoted_word(text):
    line = "d y if " + text.replace(",", "").replace("&& ", "&&").strip() + "1"
    assert quoted(f"rocreg f {line}") == f"rocreg f '{line}'"


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("d y", "y1 y2 y3"),
        ("d y1 if ag", "age"),
        ("'d y1, nob", "nobootstrap nobstrata"),
        ("d y1, ctrlcov(ma", "male"),
        ("d y1 --te", "--textbook"),
        ("d y1 --log y", ""),
    ],
)
def test_completion(line, offered):
    shutil.copy(STUDY, "f.dta")
    word = line.replace("(", " ").split()[-1]
    assert completions(f"rocreg f.dta {line}", word) == offered.split()


@pytest.fixture(params=["bash", "zsh"])
def prompt(request, tmp_path):
    """Types a line into an interactive shell on a terminal, and returns what came back."""
    name = request.param
    if os.name != "posix" or not shutil.which(name):
        pytest.skip(f"there is no {name} on a POSIX terminal here")
    import pexpect

    shutil.copy(STUDY, "f.dta")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    child = pexpect.spawn(
        name,
        ["--norc", "--noprofile", "-i"] if name == "bash" else ["-f", "-i"],
        env={"PATH": path, "HOME": str(tmp_path), "TERM": "xterm", "PS1": "READY>", "LC_ALL": "C.UTF-8"},
        encoding="utf-8",
        timeout=60,
        dimensions=(50, 300),
    )
    child.delaybeforesend = None
    turns = iter(range(1000))

    def enter(line):
        turn = next(turns)
        child.send(f"{line}\r")
        child.send(f"echo END$(({turn}))\r")
        child.expect_exact(f"END{turn}\r")
        child.expect_exact("READY>")
        return child.logfile_read.take()

    class Screen(list):
        write = list.append

        def flush(self):
            pass

        def take(self):
            text = "".join(self).replace("\r\n", "\n")
            self.clear()
            return text

    child.logfile_read = Screen()
    child.expect_exact("READY>")
    if name == "zsh":
        enter("autoload -Uz compinit; compinit -u -D")
    elif "BASH3" in enter("echo BASH$BASH_VERSINFO"):
        pytest.skip("this bash is older than version 4")
    enter(f'eval "$(rocstata shell-init {name})"')
    yield enter
    child.close(force=True)


def test_a_bare_line_runs_and_is_never_evaluated(prompt):
    line = "d y1 if age>50 & !missing(y3), pauc(.5) nodots breps(20)"
    assert shell("rocreg", "f.dta", line).output in prompt(f"rocreg f.dta {line}")
    assert "r(198);" in prompt("roctab f.dta d y1 $(touch a) `touch b`; touch c")
    assert sorted(path.name for path in Path().iterdir() if not path.name.startswith(".")) == ["f.dta"]


def test_pipes_redirection_and_quoted_lines_still_work(prompt):
    prompt("cd . && roctab f.dta d y1 if age>50, level(90) > bare.txt")
    prompt("roctab f.dta 'd y1 if age>50, level(90)' | cat > quoted.txt")
    assert "90%" in Path("bare.txt").read_text() == Path("quoted.txt").read_text()


def test_other_commands_are_unchanged(prompt):
    assert "1 last 42\n" in prompt("false last\recho $? $_ $((6*7))")
    prompt("cat > here.txt <<'E'\rrocreg f.dta d y if x>1, roc(.2)\rE")
    assert Path("here.txt").read_text() == "rocreg f.dta d y if x>1, roc(.2)\n"


def test_tab_completes_files_variables_and_options(prompt):
    assert "Hanley" in prompt("roctab f.d\t d ag\t, hanl\t")
