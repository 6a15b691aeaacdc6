"""What --json keeps of each analysis until the run ends."""

import weakref
from collections.abc import Iterator
from functools import cached_property
from tempfile import SpooledTemporaryFile
from typing import IO

from rocstata.results.stored import Analysis

_BYTES_IN_MEMORY = 1 << 22


class JsonRecord:
    """The analyses of a run, as the document of --json.

    The entries wait as text, on disk once they are long, since each r(detail) has a row for every value.
    """

    def __init__(self) -> None:
        self._count = 0

    @cached_property
    def _entries(self) -> IO[bytes]:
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
