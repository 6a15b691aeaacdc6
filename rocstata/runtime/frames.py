"""What belongs to one running program or do-file, and ends with it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from rocstata.data.dataset import Dataset
from rocstata.results.stored import Stored
from rocstata.syntax.options import Options
from rocstata.syntax.statements import Statement
from rocstata.unknown import Marks, Named


class Program(NamedTuple):
    """A program that the user has defined.

    `options` are those of its definition, such as rclass.
    """

    name: str
    body: tuple[Statement, ...]
    options: Options


class Preserved(NamedTuple):
    """What `preserve` saved, for `restore` to bring back.

    `results` is the e() of that moment, to which the data's e(sample) belongs.
    """

    data: Dataset
    file: Path | None
    results: Stored


@dataclass(eq=False, repr=False)
class Frame:
    """The state of one running program or do-file.

    `runs_else` says whether an `else` would run, and is None if no `if` awaits one. `returned` is what `return` has
    set so far. `marks` may hold "else", "preserve" and "return".
    """

    program: Program | None = None
    locals: Named[str] = field(default_factory=lambda: Named("local"))
    preserved: Preserved | None = None
    returned: Stored = field(default_factory=Stored)
    runs_else: bool | None = None
    temporary_names: list[str] = field(default_factory=list)
    temporary_files: list[Path] = field(default_factory=list)
    marks: Marks = field(default_factory=lambda: Marks("the outcome of"))

    @contextmanager
    def keeping_else(self) -> Iterator[None]:
        """Run a block whose `if`s and `else`s pair only with each other, and not with those around it."""
        runs_else, cause = self.runs_else, self.marks.cause_of("else")
        self.settle_else(None)
        try:
            yield
        finally:
            self.settle_else(runs_else)
            if cause:
                self.marks.mark("else", cause)

    def settle_else(self, runs: bool | None) -> None:
        """Record whether the next `else` runs, with None if no `if` awaits one."""
        self.runs_else = runs
        self.marks.clear("else")


class Temporaries:
    """The session's supply of names for `tempvar` and `tempname`, and of paths for `tempfile`."""

    def __init__(self) -> None:
        self._numbers = count()
        self._folder: TemporaryDirectory[str] | None = None

    def name(self) -> str:
        return f"__{next(self._numbers):06X}"

    def path(self) -> Path:
        """A new path for `tempfile`. As in Stata, the name has an extension, so that no command adds one."""
        self._folder = self._folder or TemporaryDirectory(prefix="rocstata-", ignore_cleanup_errors=True)
        return Path(self._folder.name, f"St.{next(self._numbers):06}")

    def holds(self, name: str) -> bool:
        """Whether a file's name lies in the session's temporary folder."""
        return self._folder is not None and name.startswith(self._folder.name)

    def close(self) -> None:
        if self._folder is not None:
            self._folder.cleanup()
            self._folder = None
