"""What is said when the program that calls a compiled library fails."""

import io
import pickle
import subprocess
import sys
from types import SimpleNamespace

import pytest

from rocstata.data.readers import library_process
from rocstata.data.readers.libraries import ask_library
from rocstata.data.readers.source import Source
from tests.data.readers.checking import refused
from tests.data.readers.test_loading_lines import FILES
from tests.systems import skip_if_wine_cannot_read_workbooks


@pytest.fixture
def refusal_after(monkeypatch):
    """The error for a process that ends as `run` says."""

    def refusal(run):
        monkeypatch.setattr(subprocess, "run", run)
        return refused(ask_library, "sheet_cells", Source("a.xlsx", bytes(1000)), "a workbook")

    return refusal


def test_a_process_that_cannot_start(refusal_after):
    def run(*_, **__):
        raise OSError(24, "Too many open files")

    assert refusal_after(run).args == ("file a.xlsx could not be read: Too many open files", 692, None)


def test_a_process_that_a_signal_ends(refusal_after):
    error = refusal_after(lambda *_, **__: subprocess.CompletedProcess([], -11, b""))
    assert error.message.endswith("it is damaged, or too large")


@pytest.mark.parametrize(
    ("seconds", "cause"), [(60.004, "it is damaged, or too large"), (60.006, "did not end")]
)
def test_a_process_has_a_minute_and_five_microseconds_a_byte(refusal_after, seconds, cause):
    def run(command, timeout, **_):
        if seconds > timeout:
            raise subprocess.TimeoutExpired(command, timeout)
        return subprocess.CompletedProcess(command, 1, b"")

    assert refusal_after(run).message.endswith(cause)


@pytest.mark.parametrize(
    ("cause", "has_hint"),
    [("bad encoding", True), ("bad codec", True), ("x" * 201, False)],
    ids=["encoding", "codec", "long"],
)
def test_a_librarys_complaint_is_cut_short_and_may_bring_a_hint(refusal_after, cause, has_hint):
    error = refusal_after(
        lambda *_, **__: subprocess.CompletedProcess([], 0, pickle.dumps({"failure": cause}))
    )
    assert error.message == f"file a.xlsx could not be read as a workbook: {cause[:200]}"
    assert bool(error.hint) == has_hint


def test_the_program_answers_each_task_and_reports_a_failure(monkeypatch):
    skip_if_wine_cannot_read_workbooks()

    def answer(task, *arguments):
        output = io.BytesIO()
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(pickle.dumps((task, arguments)))))
            patch.setattr(sys, "stdout", SimpleNamespace(buffer=output))
            library_process.main()
        return pickle.loads(output.getvalue())

    assert answer("sheet_cells", str(FILES / "study.ods"), None)["found"]
    assert "count" in answer("labelled_columns", str(FILES / "weighted.sav"), "sav", None)["columns"]
    assert "absent.xlsx" in answer("sheet_cells", "absent.xlsx", None)["failure"]
    assert "failure" in answer("labelled_columns", str(FILES / "weighted.sav"), "sav", "no such encoding")
