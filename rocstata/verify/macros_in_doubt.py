"""Macros and scalars whose contents in Stata's session cannot be known."""

from collections.abc import Callable
from typing import Any, TypeVar

Value = TypeVar("Value")

CLOCK = "the date or time at which Stata ran"


class WatchedMacros(dict[str, Value]):
    """`unknown` says, by name, what a macro's contents came from; whatever is set from one is unknown too.

    `on_read` is told that origin, or None for an undefined macro. `origin` gives that of a new value, if any.
    """

    def __init__(self, on_read: Callable[[str | None], None], origin: Callable[[], str]) -> None:
        super().__init__()
        self.unknown: dict[str, str] = {}
        self._on_read, self._origin = on_read, origin

    def get(self, name: str, default: Any = None, /) -> Any:
        if name in self.unknown or name not in self:
            self._on_read(self.unknown.get(name))
        return super().get(name, default)

    def __setitem__(self, name: str, value: Value) -> None:
        super().__setitem__(name, value)
        self.unknown.pop(name, None)
        if origin := self._origin():
            self.unknown[name] = origin
