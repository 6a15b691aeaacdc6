"""`rocstata prompt`: from a pipe, interrupted in this process, and then in a real terminal."""

import os
import signal
import sys
from pathlib import Path

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import create_pipe_input

from rocstata.cli.dot_prompt.commands import unfinished, whole_commands
from rocstata.cli.dot_prompt.completion import completions
from rocstata.cli.dot_prompt.conversation import Conversation
from rocstata.cli.dot_prompt.editor import typed_commands
from rocstata.cli.dot_prompt.interrupts import Interrupts
from rocstata.cli.shell_session import ShellSession
from rocstata.data.readers.read import read_dataset
from rocstata.interpreter.session import Policy
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings
from tests.running import ROOT, STUDY, Lab, shell
from tests.systems import posix_only


def piped(text, *arguments):
    return shell("rocstata", "prompt", *arguments, stdin=text)


@pytest.mark.parametrize(
    ("text", "is_whole"),
    [
        ("roctab d y1", True),
        ("", True),
        ('display "{"', True),
        ('display "a ///"', True),
        ("roctab d y1 // {", True),
        ("roctab d ///", False),
        ("roctab d /// why", False),
        ("roctab d ///\n y1", True),
        ("/* a", False),
        ("foreach v in a {", False),
        ("if 1 {\nif 2 {\n}", False),
        ("if 1 {\nif 2 {\n}\n}", True),
        ("if 1 {\n} else {", True),
        ("program p\ndisplay 1", False),
        ("program drop p", True),
        ("quietly input x\n1", False),
        ("input x\n1\nend", True),
    ],
)
def test_where_a_command_ends(text, is_whole):
    assert (unfinished(text) is None) == is_whole


def test_a_piped_command_is_given_before_the_next_line_is_read():
    lines = iter(["input x\n", "1\n", "2\n", "end\r\n", "list ///\n", "x\n", "if 1 {\n"])
    commands = whole_commands(lines)
    assert next(commands) == "input x\n1\n2\nend"
    assert next(commands) == "list ///\nx"
    assert next(lines) == "if 1 {\n"


def test_piped_lines_print_what_a_do_file_prints():
    text = (
        "local m y1\n* why\n\nroctab d `m' ///\n if age>50\nforeach v in y1 y2 {\ncount if `v'>0\n}\n"
        'if 0 {\ndisplay "no"\n}\nelse {\ndisplay "yes"\n}\nprogram p\ndisplay 7\nend\np\n'
        "clear\ninput x\n1\nend\nlist\n"
    )
    assert piped(text, STUDY) == shell("rocstata", "do", "-", "--data", STUDY, stdin=text)


def test_an_error_ends_only_its_command_and_exit_ends_the_session():
    status, output, errors = piped("generate z = 5\nroctab d nosuch\ndisplay z\nexit\ndisplay 99\n", STUDY)
    assert status == 1
    assert "r(111);\n\n. display z\n5\n" in output
    assert "99" not in output
    assert "line 2" in errors


def test_an_error_in_a_program_restores_what_it_preserved():
    text = "program p\npreserve\nkeep in 1\nerror 9\nend\np\nassert _N > 1\n"
    assert piped(text, STUDY).output.count("r(9);") == 1


def test_an_unclosed_block_at_the_end_of_a_pipe_is_an_error():
    assert "r(612);" in piped("if 1 {\ndisplay 1\n").errors


def test_a_line_that_is_passed_over_says_so_and_what_hangs_on_it_is_withheld():
    status, output, errors = piped("count\nmixed y1 age\npredict p\nroctab d p\nroctab d y1\n", STUDY)
    assert status == 1
    assert errors.splitlines()[0] == "passed over: mixed, which rocstata does not run"
    assert "withheld: roctab, since variable p may have been changed by mixed (line 2)" in errors
    assert output.count("Asymptotic normal") == 1


def test_each_graph_gets_a_file_and_stays_in_memory():
    errors = piped("roctab d y1, graph\nroctab d y2, graph\ngraph export a.svg\n", STUDY).errors
    assert sorted(path.name for path in Path().iterdir()) == ["a.svg", "roctab-2.png", "roctab.png"]
    assert "graph written to roctab-2.png" in errors


def test_a_slip_does_not_settle_which_variable_is_the_status():
    Path("a.csv").write_text("ok,x\n0,3\n0,4\n1,1\n1,2\n")
    output = piped("roctab x ok\nroctab ok x\ndisplay r(area)\n", "a.csv", "--case", "0").output
    assert output.endswith("display r(area)\n1\n\n")


def test_the_log_of_a_session_with_an_error_verifies():
    piped("roctab d nosuch\nforvalues i = 1/2 {\nroctab d y`i'\n}\n", STUDY, "--log", "a.log", "--seed", "1")
    assert shell("rocstata", "verify", "a.log", "--strict").status == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("rocta", ["roctab"]),
        ("quietly bysort site: rocta", ["roctab"]),
        ("estat classi", ["classification"]),
        ("help rocgo", ["rocgold"]),
        ("h rocgo", ["rocgold"]),
        ("roctab d y1, cutpoint(", ["youden", "liu", "nearest", "sensitivity", "specificity"]),
        ("roctab d y1 if male, level(90) cut( s", ["sensitivity", "specificity"]),
        ("myp", ["myprogram"]),
        ("roctab d y", ["y1", "y2", "y3"]),
        ("roctab d y1 if inlist(d, ag", ["age"]),
        ("roctab d y1, lev", ["level("]),
        ("roctab d y1, level(90) ///\n bam", ["bamber"]),
        ("rocreg d y1, ctrlcov(ag", ["age"]),
        ("if 1 {\n  rocta", ["roctab"]),
        ('display "ag', []),
        ("display `ma", ["marker'"]),
        ("display ${ro", ["root}"]),
        ("use da", ["data/"]),
        ('merge 1:1 id using "data/a', ['a b.dta"']),
        ("nosuch, x", []),
    ],
)
def test_completion(text, expected):
    lab = Lab()
    lab.session.run_text("local marker y1\nglobal root x\nprogram myprogram\nend")
    Path("data").mkdir()
    Path("data/a b.dta").touch()
    assert list(completions(text, lab.context)[1]) == expected


STATE = (
    "list in 1/3\ndescribe, short\n"
    'display "`m\' $g " s r(area) _b[y1] c(level) runiform()\nlabel list\nrestore\ncount'
)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, ZeroDivisionError])
@pytest.mark.parametrize(
    "command",
    [
        "rocreg d y1 y2, breps(200)",
        "replace y1 = runiform()",
        "p",
        "quietly forvalues i = 1/3 {\nlocal m `i'\nglobal g `i'\nscalar s = `i'\nlogit d y2\ndrop in 1\n}",
    ],
)
def test_a_command_that_is_stopped_at_any_point_leaves_the_session_as_it_was(command, stop):
    def state_after(calls):
        """The command is stopped at that call of a Python function; None runs it whole, and 0 not at all."""
        printed, seen = [], 0
        session = ShellSession(Settings(threads=1), Console([printed.append], print), Policy(), None)
        session.context.data = read_dataset(STUDY)
        conversation = Conversation(session, at_terminal=True)
        conversation.answer(
            "program p\npreserve\nkeep in 1/50\nlabel define l 1 a\nset level 90\ntempvar t\ngenerate `t' = 1\nend\n"
            "local m a\nglobal g b\nscalar s = 9\nset seed 1\npreserve\ndrop in 1\nlogit d y1\nroctab d y1"
        )

        def trace(frame, event, argument):
            nonlocal seen
            if (seen := seen + 1) == calls:
                raise stop

        def run_traced(statement, unreached=None):
            del session.run_statement
            before = sys.gettrace()
            sys.settrace(trace)
            try:
                session.run_statement(statement)
            finally:
                sys.settrace(before)

        if calls != 0:
            session.run_statement = run_traced
            conversation.answer(command)
            vars(session).pop("run_statement", None)
        printed.clear()
        conversation.answer(STATE)
        return "".join(printed), seen

    state_after(None)  # which loads the modules and fills the caches
    (untouched, _), (finished, total) = state_after(0), state_after(None)
    assert "r(" not in untouched.replace("r(area)", "")
    assert finished != untouched
    assert {state_after(total * tenths // 10)[0] for tenths in (3, 6, 9)} == {untouched}


def test_ctrl_c_waits_for_an_import_and_then_comes_once(tmp_path, monkeypatch):
    Path("slow_library.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)\nwhole = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    interrupts = Interrupts()
    with interrupts.installed():
        signal.raise_signal(signal.SIGINT)
        with interrupts.allowed():
            with pytest.raises(KeyboardInterrupt):
                __import__("slow_library")
                for _ in range(10**9):
                    pass
            signal.raise_signal(signal.SIGINT)
    assert sys.modules.pop("slow_library").whole


@pytest.mark.skipif(not hasattr(signal, "SIGHUP"), reason="there is no hangup signal")
def test_a_hangup_after_the_input_has_ended_does_not_cost_the_log(monkeypatch):
    monkeypatch.setattr(ShellSession, "close", lambda session: signal.raise_signal(signal.SIGHUP))
    assert piped("display 7\n", "--log", "a.log").status == 0
    assert Path("a.log").read_text() == ". display 7\n7\n\n"


def test_commands_can_be_typed_while_standard_output_is_closed(monkeypatch):
    monkeypatch.setenv("ROCSTATA_HISTORY", "")
    monkeypatch.setattr(sys, "stdout", None)
    with create_pipe_input() as keys, create_app_session(input=keys):
        keys.send_text("count\r")
        assert next(typed_commands(Lab().session.context)) == "count"


@posix_only("pseudo-terminal for pexpect")
def test_in_a_real_terminal():
    pexpect = pytest.importorskip("pexpect")
    settings = {"TERM": "xterm", "XDG_STATE_HOME": str(Path.cwd()), "PROMPT_TOOLKIT_NO_CPR": "1"}
    environment = {name: value for name, value in os.environ.items() if name != "ROCSTATA_HISTORY"}

    def started(*arguments):
        return pexpect.spawn(
            sys.executable,
            ["-m", "rocstata", "prompt", *arguments],
            env=environment | settings | {"PYTHONPATH": str(ROOT)},
            encoding="utf-8",
            timeout=60,
        )

    def type_in(keys, expected=None):
        terminal.expect_exact("\x1b[?2004h")  # the editor has started
        terminal.send(keys)
        if expected:
            terminal.expect_exact(expected)

    terminal = started(STUDY, "--log", "a.log")
    type_in("rocta\t", "b")
    terminal.send(" d y1 if age>50\r")
    terminal.expect_exact("Asymptotic normal")
    type_in("roctab d nosuch\r", "r(111);")
    type_in("half a line\x03")
    type_in("while 1 {\rif _N > 5 display 6 * 7000\rquietly keep in 1/5\r}\r", "42000")
    terminal.sendintr()
    terminal.expect_exact("--Break--")
    type_in("display 1000 + ///\r(_N > 5)\r", "1001")
    type_in("\x04")
    terminal.expect(pexpect.EOF)
    assert terminal.wait() == 0
    log = Path("a.log").read_text()
    assert ". roctab d y1 if age>50\n" in log
    assert "--Break--\nr(1);\n\n. display 1000 + ///\n> (_N > 5)\n1001\n" in log
    assert Path("rocstata/history").stat().st_mode & 0o777 == 0o600

    terminal = started(STUDY, "--log", "b.log")
    type_in("\x1b[A", "(_N > 5)")
    terminal.send("\r")
    terminal.expect_exact("1001")
    type_in("")
    terminal.kill(signal.SIGHUP)
    terminal.expect(pexpect.EOF)
    assert terminal.wait() == 128 + signal.SIGHUP
    assert "1001" in Path("b.log").read_text()


def test_help_may_be_cut_to_h_unless_a_program_has_that_name():
    in_full = shell("rocstata", "prompt", stdin="help roctab\n")
    assert "cutpoint" in in_full.output.lower()
    assert shell("rocstata", "prompt", stdin="h roctab\n") == in_full
    assert "\n7\n" in shell("rocstata", "prompt", stdin="program h\ndisplay 7\nend\nh roctab\n").output
