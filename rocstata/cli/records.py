"""What --json and --table keep of each analysis until the run ends."""

import weakref
from collections.abc import Iterator
from functools import cached_property
from typing import IO

from rocstata.errors import StataError
from rocstata.render.printable import printable
from rocstata.results.document import ResultTable
from rocstata.results.stored import Analysis, Matrix

_BYTES_IN_MEMORY = 1 << 22


class JsonRecord:
    """The entries wait as text, on disk once they are long, since each r(detail) has a row for every value."""

    def __init__(self) -> None:
        self._count = 0

    @cached_property
    def _entries(self) -> IO[bytes]:
        from tempfile import SpooledTemporaryFile

        entries = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115 - it lasts as long as the record
        weakref.finalize(self, entries.close)
        return entries

    def add(self, analysis: Analysis) -> None:
        from rocstata.render.stored_json import json_entry

        self._entries.write(json_entry(analysis, is_first=not self._count).encode())
        self._count += 1

    def blocks(self) -> Iterator[bytes]:
        """The document in pieces. It is ASCII, so each can be decoded alone."""
        from rocstata.render.stored_json import JSON_OPENING, json_closing

        yield JSON_OPENING.encode()
        self._entries.seek(0)
        yield from iter(lambda: self._entries.read(_BYTES_IN_MEMORY), b"")
        yield json_closing(self._count).encode()


class TableRecord:
    def __init__(self) -> None:
        self._tables: list[tuple[str, Matrix | ResultTable]] = []

    def add(self, analysis: Analysis) -> None:
        """One that has no table, such as a test, gives a row of its scalars."""
        if analysis.document:
            self._tables += [(analysis.command, table) for table in analysis.document().tables]
            return
        main, scalars = analysis.table, analysis.r.scalars
        if main is None and scalars:
            main = Matrix.of(list(scalars.values()), ["r()"], list(scalars))
        tables = (main, *analysis.more_tables)
        self._tables += [(analysis.command, table) for table in tables if table is not None]

    def blocks(self, suffix: str) -> Iterator[bytes]:
        from rocstata.render.table_files import csv_lines, markdown_lines

        if not self._tables:
            raise StataError(
                "no table to write", 301, "--table needs a command that prints a table of figures"
            )
        lines = (csv_lines if suffix == ".csv" else markdown_lines)(self._tables)
        return (f"{printable(line)}\n".encode() for line in lines)
