"""Running tests on a mutant, in a process of its own and a copy of the checkout."""

import compileall
import multiprocessing
import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from py_compile import PycInvalidationMode

import pytest
from hypothesis import Phase, settings

_ROOT = Path(__file__).resolve().parents[2]
# Importing these takes longer than most catches do. A fork server, where there is one, does it once.
_LIBRARIES = ["pytest", "hypothesis.strategies", "pandas", "scipy.stats", "matplotlib.figure"]
_OPTIONS = ["-x", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]


def copy_checkout(folder):
    """Copy the files that git knows or would add, with the reference folder beside them."""
    listed = subprocess.check_output(
        ["git", "ls-files", "-co", "--exclude-standard", "-z"], cwd=_ROOT, text=True
    )
    for name in filter(None, listed.split("\0")):
        if (_ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(_ROOT / name, folder / name)
    # By default a compiled file is judged by its source's size and second, which a mutant may share.
    compileall.compile_dir(folder, quiet=1, invalidation_mode=PycInvalidationMode.CHECKED_HASH)
    shared, link = _ROOT.parent / "shared", folder.parent / "shared"
    if shared.exists() and not link.exists():
        link.symlink_to(shared)
    return folder


def try_mutant(mutant, batches, checkout, seconds):
    """Whether the mutant was caught, and how it ended. No test is begun after `seconds` of processor time."""
    has_server = "forkserver" in multiprocessing.get_all_start_methods()
    processes = multiprocessing.get_context("forkserver" if has_server else "spawn")
    if has_server:
        processes.set_forkserver_preload(_LIBRARIES)
    receiver, sender = processes.Pipe(duplex=False)
    process = processes.Process(target=_run_batches, args=(batches, checkout, seconds, sender))
    (checkout / mutant.path).write_text(mutant.mutated, encoding="utf-8")
    try:
        process.start()
        sender.close()
        return receiver.recv()
    except EOFError:
        return False, "SURVIVED, since its process ended with no verdict"
    finally:
        process.kill()
        process.join()
        (checkout / mutant.path).write_text(mutant.original, encoding="utf-8")


def _run_batches(batches, checkout, seconds, sender):
    os.chdir(checkout)
    os.environ.update(PYTHONPATH=str(checkout), PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    # The tests and the source must come from the copy, not from where this file was imported.
    sys.path.insert(0, str(checkout))
    del sys.modules["tests"]
    trial = _Trial(seconds, sender)
    threading.Thread(target=trial.watch_for_a_hang, daemon=True).start()
    for trial.batch in batches:
        file = next(iter(trial.batch)).partition("::")[0]
        if pytest.main([file, *_OPTIONS], [trial]) == pytest.ExitCode.USAGE_ERROR:
            sender.send((True, "caught on import"))
    sender.send((False, f"SURVIVED {sum(map(len, batches))} tests"))


class _Trial:
    """A pytest plug-in that runs only the tests of `batch`, and sends the verdict as soon as it is known."""

    def __init__(self, seconds, sender):
        self.batch, self._seconds, self._sender = {}, seconds, sender
        self._test, self._hung_at = "the import of the tests", 30

    def watch_for_a_hang(self):
        while time.process_time() < self._hung_at:
            time.sleep(0.5)
        self._sender.send((True, f"caught by {self._test}, which did not end"))

    def pytest_sessionstart(self):
        """Any failing example will do, so Hypothesis need not look for the smallest."""
        settings.register_profile("unshrunk", settings.default, phases=[Phase.explicit, Phase.generate])
        settings.load_profile("unshrunk")

    def pytest_collection_modifyitems(self, items):
        items[:] = [item for item in items if item.nodeid in self.batch]

    def pytest_runtest_logstart(self, nodeid):
        if time.process_time() > self._seconds:
            self._sender.send((False, "SURVIVED until the time was up"))
        self._test, self._hung_at = nodeid, time.process_time() + 20 + 5 * self.batch[nodeid]

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self._sender.send((True, f"caught by {report.nodeid}"))

    pytest_collectreport = pytest_runtest_logreport
