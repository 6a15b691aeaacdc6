"""A pytest plug-in that holds each command's `writes` against what the command does, in every test.

It watches the lines that a test runs in its own process. A test fails if a line changed something that would not
have been marked unknown had the line been left out. A run of the whole suite fails if a command was never watched.
"""

from collections import Counter
from contextlib import contextmanager
from unittest import mock

import pytest

from rocstata.commands.registry import grammars
from rocstata.files import Workspace
from rocstata.interpreter import grammar as control
from rocstata.interpreter.session import Session
from tests.systems import is_wine
from tests.writes.state import State, marked_if_not_run, undeclared

MOST_LINES_OF_A_COMMAND = 20  # in one test, so that loops and replicates cost little
UNWATCHABLE = {
    "exit": "it always jumps",
    "continue": "it always jumps",
    "estat": "it only refuses a subcommand that the last fit lacks",
    "asdoc": "it always leaves its file out",
    "import sas": "its test is skipped without R, since nothing else writes such a file",
}
if is_wine():
    UNWATCHABLE["import excel"] = "Wine cannot load the library that reads workbooks"


class Watcher:
    """Compares the session before and after each line. `faults` describes what was written but not declared."""

    def __init__(self):
        self.commands, self.faults = set(), []
        self._lines, self._counts, self._files = set(), Counter(), []

    @contextmanager
    def watching(self):
        run_call = Session.run_call
        with (
            mock.patch.object(Session, "run_call", lambda session, call: self._run(run_call, session, call)),
            self._noting_files("note_written"),
            self._noting_files("erase"),
            self._noting_files("make_folder"),
            self._noting_files("remove_folder"),
        ):
            yield self

    def _noting_files(self, name):
        method = getattr(Workspace, name)

        def noting(workspace, path):
            method(workspace, path)
            self._files.append((workspace, workspace.located(path)))

        return mock.patch.object(Workspace, name, noting)

    def _run(self, run_call, session, call):
        name, context = call.grammar.name, session.context
        if session.policy.tries or call.text in self._lines or self._counts[name] >= MOST_LINES_OF_A_COMMAND:
            run_call(session, call)
            return
        self._counts[name] += 1
        before, files, omissions = State(context), len(self._files), session.omission_count
        run_call(session, call)
        if session.omission_count == omissions:
            marked = marked_if_not_run(call.text, session.statement, before, context)
            # A session in another thread may have written files meanwhile.
            own = [path for workspace, path in self._files[files:] if workspace is context.workspace]
            written = [path for path in own if is_users_file(path, call, context)]
            missing = list(undeclared(before, State(context), written, marked))
            self.faults += [f"`{call.text}` wrote {', '.join(missing)}"] if missing else []
            self._lines.add(call.text)
            self.commands.add(name)


def is_users_file(path, call, context):
    """False for a temporary file, for the picture that stands in for a .gph, and where a test redirects files."""
    is_stand_in = call.grammar.name == "graph save" and path.suffix == ".png"
    return (
        type(context.workspace) is Workspace and not context.temporaries.holds(str(path)) and not is_stand_in
    )


def never_watched(watched):
    """The commands that no test ran. One such as `logit_p` is left out: it runs, and is watched, as `predict`."""
    typed = (each for each in (*control.GRAMMARS, *grammars()) if not each.after)
    return sorted({grammar.name for grammar in typed} - watched - UNWATCHABLE.keys())


def runs_whole_suite(config):
    """Whether nothing but the usual `not slow` narrows the choice of tests."""
    chosen = {(config.invocation_params.dir / each).resolve() for each in config.args}
    narrowing = ("keyword", "lf", "stepwise", "deselect", "ignore", "ignore_glob", "collectonly")
    return (
        bool(chosen & {config.rootpath.resolve(), config.rootpath.resolve() / "tests"})
        and config.option.markexpr in ("", "not slow")
        and not any(getattr(config.option, name, None) for name in narrowing)
    )


class WritesPlugin:
    def __init__(self):
        self.watched, self.missed = set(), []

    def pytest_configure(self, config):
        config.addinivalue_line("markers", "finds_faults_in_writes: the test spoils a declaration on purpose")

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item):
        with Watcher().watching() as watcher:
            result = yield
        if "shared" not in item.fixturenames:  # every command must be tested without the reference folder too
            self.watched |= watcher.commands
        if watcher.faults and not item.get_closest_marker("finds_faults_in_writes"):
            lines = ["A command's `writes` is not complete:", *watcher.faults]
            pytest.fail("\n".join(lines), pytrace=False)
        return result

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node):
        """Under pytest-xdist, each worker hands over what it watched."""
        self.watched.update(getattr(node, "workeroutput", {}).get("watched", ()))

    def pytest_sessionfinish(self, session, exitstatus):
        config = session.config
        if hasattr(config, "workeroutput"):
            config.workeroutput["watched"] = sorted(self.watched)
        elif (
            runs_whole_suite(config) and not session.shouldfail and exitstatus != pytest.ExitCode.INTERRUPTED
        ):
            self.missed = never_watched(self.watched)
            if self.missed:
                session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter):
        if self.missed:
            terminalreporter.write_line(
                f"FAILED: no test ran these commands, so their `writes` was not checked: {', '.join(self.missed)}",
                red=True,
            )
