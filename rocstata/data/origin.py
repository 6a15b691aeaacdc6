"""What is known about the file that a Dataset was read from, beyond its variables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from rocstata.errors import StataError
from rocstata.syntax.shell_words import shell_word


class Loading(NamedTuple):
    """The options of the command that reads a file, and the lines that must follow it."""

    options: Sequence[str] = ()
    lines: Sequence[str] = ()


class Origin(NamedTuple):
    """How a Dataset was read from its file, and what the reader noticed there that later notes and hints can use."""

    loading: Callable[[], Loading] = Loading  # called only for a log, since it may read every column
    row_count: int | None = None  # of a text file or sheet, as it was read
    is_tidied: bool = False  # read by the shell or for a Python session, not by Stata's `import`
    footer_start: int = 0  # the first of some last rows, such as Total, that may not be data
    footer_note: str = ""
    case_weight: str = ""  # the variable by which SPSS weights the rows
    other_sheets: Mapping[str, frozenset[str]] = {}  # their headings, case-folded
    encoding_hint: Callable[[str], str] = lambda _: (
        ""
    )  # for a word that another encoding would find in the file

    @contextmanager
    def explaining_absence(self, typed: Sequence[str]) -> Iterator[None]:
        """If the block fails to find one of these names, make the error's hint say which sheet or encoding has it."""
        try:
            yield
        except StataError as error:
            found = {
                sheet: [word for word in typed if word.casefold() in headings]
                for sheet, headings in self.other_sheets.items()
            }
            best = max(found, key=lambda sheet: len(found[sheet]), default="")
            if error.message.endswith("not found") and found.get(best):
                error.hint = f'sheet "{best}" has {" ".join(found[best])}; add --sheet {shell_word(best)}'
            error.hint = next(filter(None, map(self.encoding_hint, typed)), error.hint)
            raise
