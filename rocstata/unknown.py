"""What cannot be known, because a line that Stata would have run was not run.

A mark lies beside the value that it puts in doubt, and the ordinary way of reading that value calls `meet`.
"""

from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager
from contextvars import ContextVar
from fnmatch import fnmatchcase
from typing import NamedTuple, TypeVar

Value = TypeVar("Value")


class Place(NamedTuple):
    """A line of a do-file, counted from 1. `file` is empty for text that has no name."""

    file: str
    number: int

    def __str__(self) -> str:
        return f"line {self.number} of {self.file}" if self.file else f"line {self.number}"


class Cause(NamedTuple):
    """The command that was passed over, by its name, and where it stands."""

    command: str
    place: Place | None = None

    def __str__(self) -> str:
        return f"{self.command} ({self.place})" if self.place else self.command


class PossibleFailure(Cause):
    """The cause of an unknown `_rc`: a command that was passed over under `capture`, and so might have failed."""


class Unknown(Exception):
    """Raised when a line reads something unknown. It is no StataError, so that `capture` cannot hide it."""

    def __init__(self, what: str, cause: Cause) -> None:
        super().__init__(what, cause)
        self.what, self.cause = what, cause

    def __str__(self) -> str:
        return f"{self.what} may have been changed by {self.cause}, which was not run"


# While `verify` tries a line in spite of its unknown inputs, the marks that the line meets gather here.
trial: ContextVar[list[Unknown] | None] = ContextVar("trial", default=None)


def meet(what: str, cause: Cause | None) -> None:
    """Raise Unknown if `what` has a cause to be unknown.

    While a line runs on `trial`, the cause is only recorded, and the line goes on with the value that we hold.
    """
    if cause is None:
        return
    met = trial.get()
    if met is None:
        raise Unknown(what, cause)
    if not met:
        met.append(Unknown(what, cause))


@contextmanager
def stale_values() -> Iterator[None]:
    """Let the block read unknown things at the values that we hold, without the line being withheld for that."""
    token = trial.set([])
    try:
        yield
    finally:
        trial.reset(token)


def is_pattern(name: str) -> bool:
    return "*" in name or "?" in name


def fits(name: str, pattern: str) -> bool:
    """Whether the name fits a pattern whose only wildcards are * and ?."""
    return fnmatchcase(name, pattern.replace("[", "[[]"))


class Marks:
    """Which names of one kind are unknown. A pattern marks every name that fits it, until that is written anew."""

    def __init__(self, kind: str = "") -> None:
        self._kind = kind
        self._named: dict[str, Cause] = {}
        self._patterns: dict[str, Cause] = {}
        self._written_since: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._named or self._patterns)

    def mark(self, name: str, cause: Cause) -> None:
        if is_pattern(name):
            self._patterns[name] = cause
            self._written_since = {each for each in self._written_since if not fits(each, name)}
        else:
            self._named[name] = cause

    def clear(self, name: str) -> None:
        self._named.pop(name, None)
        if self._patterns:
            self._written_since.add(name)

    def clear_all(self) -> None:
        self._named, self._patterns, self._written_since = {}, {}, set()

    def cause_of(self, name: str) -> Cause | None:
        if name in self._named or not self._patterns or name in self._written_since:
            return self._named.get(name)
        return next((cause for pattern, cause in self._patterns.items() if fits(name, pattern)), None)

    def meet(self, name: str) -> None:
        if cause := self.cause_of(name):
            meet(f"{self._kind} {name}".strip(), cause)

    def meet_any(self) -> None:
        """Meet every mark, for a line that reads all the names of this kind."""
        for name, cause in (self._named | self._patterns).items():
            meet(f"{self._kind} {name}".strip(), cause)


class Named(MutableMapping[str, Value]):
    """Macros, scalars or the like, by name.

    Reading an unknown one raises Unknown; writing or removing it makes it known.
    """

    def __init__(self, kind: str) -> None:
        self._values: dict[str, Value] = {}
        self.marks = Marks(kind)

    def __getitem__(self, name: str) -> Value:
        self.marks.meet(name)
        return self._values[name]

    def __setitem__(self, name: str, value: Value) -> None:
        self._values[name] = value
        self.marks.clear(name)

    def __delitem__(self, name: str) -> None:
        del self._values[name]
        self.marks.clear(name)

    def __iter__(self) -> Iterator[str]:
        self.marks.meet_any()
        return iter(self._values)

    def __len__(self) -> int:
        self.marks.meet_any()
        return len(self._values)

    def holds(self, name: str) -> bool:
        """Whether we have a value under the name, be it known or not."""
        return name in self._values

    def held(self) -> dict[str, Value]:
        """Every value that we have, be it known or not."""
        return dict(self._values)

    def discard(self, name: str) -> None:
        """Remove the name, if it is there, without reading it."""
        self._values.pop(name, None)
        self.marks.clear(name)

    def clear(self) -> None:
        self._values.clear()
        self.marks.clear_all()
