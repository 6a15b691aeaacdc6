"""The files that a session has read or holds open."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from rocstata.data.readers.options import ReadOptions

if TYPE_CHECKING:
    from rocstata.render.data.data_sheets import Sheets
    from rocstata.runtime.postings import Posting


@dataclass(eq=False)
class OpenLog:
    """A log that is being kept. Its text waits here until the log is closed, and is then written whole."""

    path: Path
    kind: str
    mode: Literal["new", "replace", "append"]
    text: list[str] = field(default_factory=list)
    is_paused: bool = False  # by `log off`

    def write(self, text: str) -> None:
        if not self.is_paused:
            self.text.append(text)


class ExportedWorkbook(NamedTuple):
    """A file that `export excel` wrote, with the data from which it can be written again."""

    content: bytes
    sheets: "Sheets"


class FilesInUse:
    """How data files are to be read, which have been, and which logs and postfiles are open."""

    def __init__(self) -> None:
        self.read_options = ReadOptions()
        self.stand_in_data: str | None = None  # the file of --data, which is read in place of any URL
        self.read: list[Path] = []  # no flag may overwrite one of these
        self.readings: set[tuple[str, ReadOptions]] = set()  # each kind of data file read, and how
        self.logs: dict[str, OpenLog] = {}
        self.postings: dict[str, Posting] = {}  # by handle, whose mark is "postfile handle"
        self.last_workbook: ExportedWorkbook | None = None

    @contextmanager
    def noting_stops(self) -> Iterator[None]:
        """Mark the open postfiles as cut short, if Ctrl-C or an error stops the lines that the block runs."""
        try:
            yield
        except BaseException:
            for posting in self.postings.values():
                posting.was_cut_short = True
            raise
