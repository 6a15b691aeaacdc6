"""Counting a log's ROC results, and those of them that were checked."""

from collections.abc import Iterator, Sized
from contextlib import contextmanager
from dataclasses import dataclass

from rocstata.interpreter.omissions import Omission
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.unknown import Place

_Key = tuple[Place | None, int]  # a line, and the turn in which it ran


@dataclass(eq=False)
class RocResult:
    """One that ran without printing is `silent`, and is checked by way of its stored results."""

    ran: bool = False
    silent: bool = False
    checked: bool = False


class RocTally:
    def __init__(self) -> None:
        self.results: list[RocResult] = []
        self._of_entry: dict[_Key, RocResult] = {}
        self._sources: dict[int, RocResult] = {}  # by the id of an r() or e() that the context keeps alive
        self._read: set[RocResult] = set()

    @contextmanager
    def running(self, key: _Key, context: Context, printed: Sized) -> Iterator[None]:
        """Around an ROC command. What that reads of earlier results checks none of them."""
        result = self._of_entry.setdefault(key, RocResult())
        analyses, length, read = len(context.analyses), len(printed), context.results_read
        context.results_read = None
        try:
            yield
        finally:
            context.results_read = read
        result.ran, result.silent = True, len(printed) == length
        for analysis in context.analyses[analyses:]:
            self._sources |= {id(analysis.r): result, id(analysis.e): result}

    def omit(self, omission: Omission) -> None:
        """A line with an ROC command was passed over or withheld. If it was tried, it is counted already."""
        if not any(omission.unknown or place == omission.place for place, _ in self._of_entry):
            self._of_entry[omission.place, -1] = RocResult()

    def end_entry(self, read: list[Stored], compared: bool, counts: bool) -> None:
        """A silent result is checked by the first figures that are compared once it has been read."""
        results, self._of_entry = list(self._of_entry.values()), {}
        self.results += results if counts else []
        self._read |= {self._sources[id(each)] for each in read if id(each) in self._sources}
        if compared:
            for result in (*self._read, *(each for each in results if each.ran and not each.silent)):
                result.checked = result.checked or result.silent or result in results
            self._read.clear()
