"""Counting the ROC results that a run has given and lost, for the last line of its summary."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from rocstata.syntax.calls import Call
from rocstata.unknown import Place


def may_give_roc_result(call: Call) -> bool:
    """Whether this is an ROC command, or a prefix that prints a result of its own, as `bootstrap:` does."""
    conduct = call.grammar.conduct
    return conduct.roc_result or (bool(call.inner) and conduct.reports)


@dataclass
class RocCount:
    """The ROC results of a run so far.

    A result that is printed counts in each turn of a loop. A line that runs silently counts once, and so does each
    ROC command of a block that is withheld.
    """

    printed: int = 0
    silent: set[Place | None] = field(default_factory=set)
    lost: int = 0
    _depth: int = 0  # how many of the commands that are running print a result of their own
    _has_roc_command: bool = False

    @property
    def given(self) -> int:
        return self.printed + len(self.silent)

    @property
    def total(self) -> int:
        return self.given + self.lost

    @contextmanager
    def running(self, call: Call, place: Place | None, is_silent: bool) -> Iterator[None]:
        """Count a call that succeeds if it is an ROC command, or a prefix such as `bootstrap:` that repeats one."""
        if not may_give_roc_result(call):
            yield
            return
        self._has_roc_command = call.grammar.conduct.roc_result or (self._has_roc_command and self._depth > 0)
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
        if self._has_roc_command and not self._depth:
            self.silent |= {place} if is_silent else set()
            self.printed += not is_silent
