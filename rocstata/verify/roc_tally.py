"""Counting a log's ROC results, and those of them that were checked."""

from collections.abc import Iterator, Sized
from contextlib import contextmanager
from dataclasses import dataclass

from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.unknown import Place

_Key = tuple[Place | None, int]  # a line, and the turn in which it ran


@dataclass(eq=False)
class RocResult:
    """One run of an ROC command. If it printed nothing it is `silent`, and is checked by its stored results."""

    ran: bool = False
    silent: bool = False
    checked: bool = False


class RocTally:
    """The ROC results of a log so far, each with whether it was checked."""

    def __init__(self) -> None:
        self.results: list[RocResult] = []
        self._of_entry: dict[_Key, RocResult] = {}
        self._sources: dict[int, tuple[Stored, RocResult]] = {}  # by the id of an r() or e()
        self._read: set[RocResult] = set()

    @contextmanager
    def running(self, key: _Key, context: Context, printed: Sized, calls: list[Call]) -> Iterator[None]:
        """Count the last of `calls`, which runs meanwhile, if it is an ROC command or a prefix that runs one.

        Earlier results that it reads do not count as checked.
        """
        analyses, length, first, read = (
            len(context.recording.analyses),
            len(printed),
            len(calls) - 1,
            context.recording.results_read,
        )
        if read is None:  # inside another, as in each replication of a bootstrap
            yield
            return
        context.recording.results_read = None
        try:
            yield
        finally:
            context.recording.results_read = read
        if not any(call.grammar.conduct.roc_result for call in calls[first:]):
            return
        result = self._of_entry.setdefault(key, RocResult(ran=True, silent=len(printed) == length))
        for analysis in context.recording.analyses[analyses:] if result.silent else ():
            self._sources |= {id(stored): (stored, result) for stored in (analysis.r, analysis.e)}

    def omit(self, place: Place | None, was_tried: bool) -> None:
        """Count a line with an ROC command that was left out, unless it ran on trial and is counted already."""
        if not (was_tried and self._of_entry):
            self._of_entry[place, -1] = RocResult()

    def end_entry(self, read: list[Stored], compared: bool, counts: bool) -> None:
        """Settle an entry's results. A silent one is checked by the first figures compared once it has been read."""
        results, self._of_entry = list(self._of_entry.values()), {}
        self.results += results if counts else []
        self._read |= {self._sources[id(each)][1] for each in read if id(each) in self._sources}
        if compared:
            for result in (*self._read, *(each for each in results if each.ran and not each.silent)):
                result.checked = True
            self._read.clear()
