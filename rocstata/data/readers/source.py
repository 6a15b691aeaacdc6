"""The bytes to be read: a file, a pipe or standard input, perhaps gzipped."""

import gzip
import io
import os
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rocstata.errors import StataError
from rocstata.limits import BYTES_IN_MEMORY
from rocstata.typed_paths import with_name_as_typed

_GZIP_MARK = b"\x1f\x8b"
_BLOCK = 1 << 24


class Source(NamedTuple):
    """Something that can be opened again and again, for the columns that are read late."""

    name: str
    content: Path | bytes
    stamp: tuple[int, int] = (0, 0)  # a file's size and time of change when it was first opened

    @property
    def size(self) -> int:
        return len(self.content) if isinstance(self.content, bytes) else self.stamp[0]

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        if isinstance(self.content, bytes):
            yield io.BytesIO(self.content)
            return
        with _reported(self.name, self.content), self.content.open("rb") as file:
            if _stamp(os.fstat(file.fileno())) != self.stamp:
                raise StataError(f"file {self.name} changed while it was being read", 692)
            yield file

    def start(self, size: int) -> bytes:
        with self.open() as file:
            return file.read(size)

    def whole(self) -> bytes:
        if isinstance(self.content, bytes):
            return self.content
        BYTES_IN_MEMORY.check(self.size)
        with self.open() as file:
            return file.read()


def open_source(path: Path | None) -> Source:
    """The bytes of a file, unzipped if need be. A `path` of None is standard input."""
    source = _standard_input() if path is None else _file(path)
    return _unzipped(source) if source.start(2) == _GZIP_MARK else source


def _standard_input() -> Source:
    name = "(standard input)"
    if sys.stdin is None or sys.stdin.isatty():
        raise StataError("no data on standard input", 601, "pipe a CSV file in, or name a file in place of -")
    with _reported(name):
        return Source(name, _drained(sys.stdin.buffer))


def _file(path: Path) -> Source:
    name = f"{path}"
    with _reported(name, path), path.open("rb") as file:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode):
            return Source(name, path.absolute(), _stamp(status))
        return Source(name, _drained(file))


def _unzipped(source: Source) -> Source:
    with source.open() as file:
        try:
            return Source(source.name, _drained(gzip.GzipFile(fileobj=file)))
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise StataError(f"file {source.name} is a damaged or incomplete gzip file", 610) from error


def _drained(stream: BinaryIO | io.BufferedIOBase) -> bytes:
    content = io.BytesIO()
    while block := stream.read(_BLOCK):
        BYTES_IN_MEMORY.check(content.tell() + len(block))
        content.write(block)
    return content.getvalue()


def _stamp(status: os.stat_result) -> tuple[int, int]:
    return status.st_size, status.st_mtime_ns


@contextmanager
def _reported(name: str, path: Path | None = None) -> Iterator[None]:
    try:
        yield
    except (FileNotFoundError, NotADirectoryError) as error:
        raise StataError(f"file {name} not found", 601, _similar_file(path) if path else None) from error
    except OSError as error:
        cause, hint = (error.strerror or str(error)).lower(), None
        # Windows denies permission both for a folder and for a file that another program keeps to itself.
        if isinstance(error, PermissionError) and path and os.path.isdir(path):  # noqa: PTH112 - Path's can raise
            cause = "is a directory"
        elif isinstance(error, PermissionError) and sys.platform == "win32":
            hint = "if it is open in another program, such as Excel, close it there"
        raise StataError(f"file {name} could not be opened: {cause}", 603, hint) from error


def _similar_file(path: Path) -> str | None:
    """A hint for a file whose name differs only in its extension or letter case."""
    try:
        alike = sorted(other for other in path.parent.iterdir() if other.stem.lower() == path.stem.lower())
    except OSError:
        return None
    tables = {
        ".dta",
        ".csv",
        ".tsv",
        ".txt",
        ".xlsx",
        ".xls",
        ".xlsb",
        ".ods",
        ".sav",
        ".por",
        ".sas7bdat",
        ".xpt",
    }
    names = (with_name_as_typed(path, other.name) for other in alike if other.suffix.lower() in tables)
    return next((f"did you mean {name}?" for name in names), None)
