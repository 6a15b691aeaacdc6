"""Which tests run which lines of the source, and how long each takes."""

import ast
import json
import shutil
import subprocess
import sys
from collections import defaultdict
from itertools import groupby
from pathlib import Path

from coverage import CoverageData

_ON_IMPORT = ""  # the context of the lines that run outside any test
_QUICK_SECONDS = 0.5
_PASSED = "passed.json"


def record_suite(checkout, folder, jobs):
    """Run the suite on the unchanged source, and keep in `folder` the lines and the outcome of each test."""
    folder.mkdir(parents=True)
    (checkout / ".coveragerc").write_text(f"[run]\nrelative_files = true\ndata_file = {folder / 'lines'}\n")
    options = [f"-n{jobs}", "-p", __name__, "--cov=rocstata", "--cov-context=test", "--cov-report="]
    subprocess.run([sys.executable, "-m", "pytest", "-q", *options], cwd=checkout, check=False)
    shutil.move(checkout / _PASSED, folder)


def pytest_terminal_summary(terminalreporter):
    """The hook by which `record_suite` learns what passed."""
    seconds = {report.nodeid: report.duration for report in terminalreporter.getreports("passed")}
    Path(_PASSED).write_text(json.dumps(seconds), encoding="utf-8")


class RecordedSuite:
    """What `record_suite` kept. `seconds` has only the tests that passed, so no other can count as a catch."""

    def __init__(self, folder):
        self._coverage = CoverageData(folder / "lines")
        self._coverage.read()
        self.seconds = json.loads((folder / _PASSED).read_text(encoding="utf-8"))

    def batches_for(self, mutant):
        """The tests that may catch the mutant, a file at a time, as {test: seconds}. Likely catches come first."""
        family = mutant.path.parents[mutant.path.parent.name == "grammar"]
        own_folder = Path("tests", *family.parts[1:3])

        def batch(test):
            file = test.partition("::")[0]
            return self.seconds[test] > _QUICK_SECONDS, not Path(file).is_relative_to(own_folder), file

        tests = sorted(self._tests_in(self._contexts(mutant, family)), key=lambda test: (batch(test), test))
        batches = {key: {test: self.seconds[test] for test in group} for key, group in groupby(tests, batch)}
        return [
            batches[key] for key in sorted(batches, key=lambda key: (*key[:2], sum(batches[key].values())))
        ]

    def _contexts(self, mutant, family):
        """Where the mutant's statement ran. A constant or a declaration gets the tests of its whole folder."""
        by_line = self._coverage.contexts_by_lineno(mutant.path.as_posix())
        lines = range(_start_of_statement(mutant), mutant.line + 1)
        contexts = next((set(by_line[line]) for line in reversed(lines) if line in by_line), set())
        if _ON_IMPORT in contexts:
            files = [mutant.path.as_posix()]
            if family != mutant.path.parent or contexts.union(*by_line.values()) == {_ON_IMPORT}:
                files = [
                    file for file in self._coverage.measured_files() if Path(file).is_relative_to(family)
                ]
            for file in files:
                contexts.update(*self._coverage.contexts_by_lineno(file).values())
        return contexts

    def _tests_in(self, contexts):
        """A fixture is set up for the first test that needs it, but may serve any test of that file."""
        by_phase = defaultdict(set)
        for test, _, phase in (context.rpartition("|") for context in contexts):
            by_phase[phase].add(test)
        files = {test.partition("::")[0] for test in by_phase["setup"]}
        return [test for test in self.seconds if test in by_phase["run"] or test.partition("::")[0] in files]


def _start_of_statement(mutant):
    statements = (node for node in ast.walk(ast.parse(mutant.original)) if isinstance(node, ast.stmt))
    starts = (node.lineno for node in statements if node.lineno <= mutant.line <= node.end_lineno)
    return max(starts, default=mutant.line)
