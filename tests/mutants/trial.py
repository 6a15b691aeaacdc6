"""Running the tests on a mutant, in a copy of the checkout."""

import ast
import compileall
import os
import shutil
import subprocess
import sys
from collections import defaultdict
from itertools import chain, zip_longest
from pathlib import Path
from py_compile import PycInvalidationMode

from coverage import CoverageData

from tests.conftest import SHARED
from tests.running import ROOT

_PYTEST = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
# A mutant that makes one test run this long never ends, and so is caught.
_STOP_A_HANG = ["-o", "faulthandler_timeout=40", "-o", "faulthandler_exit_on_timeout=true"]
_BAD_INVOCATION = (4, 5)


def copy_checkout(folder):
    """Copy the files that git knows or would add, with the reference folder beside them."""
    listed = subprocess.check_output(
        ["git", "ls-files", "-co", "--exclude-standard", "-z"], cwd=ROOT, text=True
    )
    for name in filter(None, listed.split("\0")):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, folder / name)
    # By default a compiled file is judged by its source's size and second, which a mutant may share.
    compileall.compile_dir(folder / "rocstata", quiet=1, invalidation_mode=PycInvalidationMode.CHECKED_HASH)
    if SHARED.exists() and not (folder.parent / "shared").exists():
        (folder.parent / "shared").symlink_to(SHARED)
    return folder


def record_coverage(checkout, file):
    """Run the whole suite, and note in `file` which tests run each line. It must pass."""
    call = [*_PYTEST, "-n", "auto", "--cov=rocstata", "--cov-context=test", "--cov-report="]
    (checkout / ".coveragerc").write_text("[run]\nrelative_files = true\n")
    subprocess.run(call, cwd=checkout, env=_environment(checkout) | {"COVERAGE_FILE": str(file)}, check=True)


def tests_for(mutant, coverage_file):
    """The tests that run the mutant's line, taken from their files in turn so that a catch comes early.

    A constant or a declaration is run only on import. It gets the tests that use its file or, failing that, its family.
    """
    coverage = CoverageData(coverage_file)
    coverage.read()

    def running(path):
        return coverage.contexts_by_lineno(path.as_posix())

    path = mutant.path
    family = path.parents[path.parent.name == "grammar"]
    if _is_in_function(mutant):
        by_line = running(path)
        # Part of a long statement may be counted under its first line.
        start = max((line for line in by_line if line <= mutant.line), default=0)
        tests = set(by_line.get(start, ()))
    else:
        files = [path] if family == path.parent else map(Path, coverage.measured_files())
        lines = [running(file).values() for file in files if file.is_relative_to(family)]
        tests = set(chain.from_iterable(chain(*lines)))
    by_file = defaultdict(list)
    for test in sorted({test.rpartition("|")[0].partition("[")[0] for test in tests if test}):
        by_file[test.partition("::")[0]].append(test)
    own = [
        tests for file, tests in by_file.items() if file.startswith(f"tests/{'/'.join(family.parts[1:])}/")
    ]
    others = [tests for tests in by_file.values() if tests not in own]
    return [test for group in (own, others) for test in chain(*zip_longest(*group)) if test]


def _is_in_function(mutant):
    return any(
        isinstance(node, ast.FunctionDef) and node.body[0].lineno <= mutant.line <= node.end_lineno
        for node in ast.walk(ast.parse(mutant.original))
    )


def is_caught(mutant, tests, checkout, seconds):
    """Whether one of the tests fails within the time. A mutant that outlasts it counts as not caught."""
    if not tests:
        return False
    file = checkout / mutant.path
    file.write_text(mutant.mutated, encoding="utf-8")
    try:
        call = [*_PYTEST, "-x", *_STOP_A_HANG, *tests]
        done = subprocess.run(
            call, cwd=checkout, env=_environment(checkout), capture_output=True, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return False
    finally:
        file.write_text(mutant.original, encoding="utf-8")
    # A mutant that cannot be imported fails the same way as a wrong call of pytest, but names its own file.
    if done.returncode in _BAD_INVOCATION and mutant.path.name.encode() not in done.stdout + done.stderr:
        raise RuntimeError(f"pytest could not run the tests of {mutant.path}:\n{done.stderr.decode()}")
    return done.returncode != 0


def _environment(checkout):
    return os.environ | {"PYTHONPATH": str(checkout)}
