"""Which file a name leads to, which reader it gets, and why it could not be read."""

import errno
import io
import sys
from pathlib import Path

import pytest

from rocstata.data.readers import source
from rocstata.data.readers.read import kind_of_file, local_copy_of, locate, read_dataset
from rocstata.data.readers.source import open_source
from rocstata.limits import BYTES_IN_MEMORY
from tests.data.readers.checking import refused
from tests.data.readers.test_loading_lines import FILES
from tests.systems import posix_only

EXCEL_HINT = "if it is open in another program, such as Excel, close it there"


def fail_to_open(monkeypatch, error):
    def failing(*_):
        raise error

    monkeypatch.setattr(Path, "open", failing)


def test_only_a_lone_dash_is_standard_input():
    assert [locate(name) for name in ("-", "(1).csv", "-1.csv")] == [None, Path("(1).csv"), Path("-1.csv")]


@posix_only("paths of over 260 characters by default")
def test_a_name_that_has_no_room_for_an_extension_is_found_without_one():
    Path("a" * 254).touch()
    assert locate("a" * 254) == Path("a" * 254)


@pytest.mark.parametrize("ending", ["?raw=true", "#top"])
def test_the_local_copy_is_named_without_the_query_of_its_address(ending):
    Path("a.dta").touch()
    assert local_copy_of(f"file:///folder/a.dta{ending}", "dta") == "a.dta"


@pytest.mark.parametrize(
    ("start", "kind"),
    [
        (bytes(12) + b"\xc2\xea\x81\x60", "sas7bdat"),
        (b"$FL3", "sav"),
        (b"HEADER RECORD*******LIBV8", "xpt8"),
        (b"z" * 456 + b"SPSSPORT", "por"),
        (b"z" * 456 + b"SPSSPORU", "delimited"),
        (b"z" * 456 + b"SPSSPORS", "delimited"),
    ],
    ids=lambda value: value if isinstance(value, str) else "start",
)
def test_a_files_first_bytes_outweigh_its_extension(start, kind):
    Path("a.txt").write_bytes(start)
    assert kind_of_file("a.txt") == kind


def test_only_the_reader_of_spss_files_turns_to_a_portable_one():
    assert read_dataset(str(FILES / "weighted.sav"), kind="sav").file_kind == "sav"
    assert refused(read_dataset, str(FILES / "portable.por"), kind="xpt").code == 610


@pytest.mark.parametrize("content", ["", "longer"])
def test_a_file_that_shrinks_or_grows_is_not_read_again(content):
    Path("a").write_text("text")
    opened = open_source(Path("a"))
    Path("a").write_text(content)
    error = refused(opened.whole)
    assert (error.message, error.code) == ("file a changed while it was being read", 692)


def test_the_limit_on_a_pipe_is_on_the_sum_of_its_pieces(monkeypatch):
    class SlowPipe(io.BytesIO):
        def read(self, size):
            return super().read(3)

    monkeypatch.setattr(source, "BYTES_IN_MEMORY", BYTES_IN_MEMORY._replace(most=8))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(SlowPipe(b"12345678")))
    assert open_source(None).whole() == b"12345678"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(SlowPipe(b"123456789")))
    assert refused(open_source, None).code == 909


@pytest.mark.parametrize(
    ("platform", "name", "error", "cause", "hint"),
    [
        (
            "win32",
            "file",
            PermissionError(errno.EACCES, "Permission denied"),
            "permission denied",
            EXCEL_HINT,
        ),
        ("win32", "folder", PermissionError(errno.EACCES, "Permission denied"), "is a directory", None),
        ("win32", "folder", OSError(errno.EIO, "Input/output error"), "input/output error", None),
        ("linux", "file", PermissionError(errno.EACCES, "Permission denied"), "permission denied", None),
        ("linux", "file", OSError("No medium"), "no medium", None),
    ],
)
def test_a_file_that_cannot_be_opened_is_given_its_cause(monkeypatch, platform, name, error, cause, hint):
    Path("folder").mkdir()
    with monkeypatch.context() as patch:
        fail_to_open(patch, error)
        patch.setattr(sys, "platform", platform)
        refusal = refused(open_source, Path(name))
    assert refusal.args == (f"file {name} could not be opened: {cause}", 603, hint)


def test_running_out_of_memory_is_statas_error_909(monkeypatch):
    with monkeypatch.context() as patch:
        fail_to_open(patch, MemoryError())
        error = refused(read_dataset, "a.csv")
    assert (error.message, error.code) == ("file a.csv is too large for the memory that is free", 909)
