"""Which tests run which lines of the source, and how long each takes."""

import ast
import json
import pkgutil
import re
import shutil
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

from coverage import CoverageData

_ON_IMPORT = ""  # the context of the lines that run outside any test
_QUICK_SECONDS = 0.5
_OF_WHOLE_OUTPUTS = ("tests/test_cli_specs.py", "tests/test_against_stata.py")
# These read what was declared on import, so no line leads to them.
_OF_DECLARATIONS = (
    "tests/commands/test_declarations.py",
    "tests/commands/test_conduct.py",
    "tests/test_values_are_frozen.py",
    "tests/test_reference.py::test_the_pages_are_current",
)
_PASSED = "passed.json"


def record_suite(checkout, folder, jobs):
    """Run the suite on the unchanged source, and keep in `folder` the lines and the outcome of each test."""
    folder.mkdir(parents=True)
    (checkout / ".coveragerc").write_text(f"[run]\nrelative_files = true\ndata_file = {folder / 'lines'}\n")
    options = [f"-n{jobs}", "-p", __name__, "--cov=rocstata", "--cov-context=test", "--cov-report="]
    subprocess.run([sys.executable, "-m", "pytest", "-q", *options], cwd=checkout, check=False)
    shutil.move(checkout / _PASSED, folder)


def pytest_collection_finish():
    """Import all the source now. What runs on import would otherwise be credited to the one test that came first."""
    for module in pkgutil.walk_packages(import_module("rocstata").__path__, "rocstata."):
        if not module.name.endswith("__main__"):
            import_module(module.name)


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
        batches = defaultdict(dict)
        for test in self._tests_in(self._contexts(mutant, family)):
            file, is_slow = test.partition("::")[0], self.seconds[test] > _QUICK_SECONDS
            rank = 0 if Path(file).is_relative_to(own_folder) else 1 if file in _OF_WHOLE_OUTPUTS else 2
            batches[is_slow, rank, file][test] = self.seconds[test]
        return [batches[key] for key in sorted(batches, key=lambda key: (*key[:2], -len(batches[key])))]

    def _contexts(self, mutant, family):
        """Where the mutant's statement ran. One that runs only on import gets the tests of what may use it."""
        by_line = self._coverage.contexts_by_lineno(mutant.path.as_posix())
        start = _start_of_statement(mutant)
        # A line such as `if (` has no code of its own, and runs with the next.
        nearest = [*range(mutant.line, start - 1, -1), mutant.line + 1]
        contexts = next((set(by_line[line]) for line in nearest if line in by_line), set())
        files = list(map(Path, self._coverage.measured_files()))
        if mutant.path.parent.name == "grammar" and _ON_IMPORT in contexts:
            users = [file for file in files if file.is_relative_to(family)]
        elif set().union(*by_line.values()) <= {_ON_IMPORT}:  # only constants, or run in a process of its own
            users = [file for file in files if _mentions(file, mutant.path.stem)]
        elif _ON_IMPORT in contexts:
            constant = re.match("[A-Z_]*", mutant.original.splitlines()[start - 1])[0]
            importers = (file for file in files if constant and _mentions(file, mutant.path.stem))
            users = [mutant.path, *(file for file in importers if _mentions(file, constant))]
        else:
            users = []
        if _ON_IMPORT in contexts:
            contexts.update(f"{test}|run" for test in self.seconds if test.startswith(_OF_DECLARATIONS))
        for file in users:
            contexts.update(*self._coverage.contexts_by_lineno(file.as_posix()).values())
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


def _mentions(file, name):
    return re.search(rf"\b{name}\b", file.read_text(encoding="utf-8"))
