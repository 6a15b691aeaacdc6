"""A context that notes what each command reads, and whether that is in doubt."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rocstata.commands.files.read import file_named
from rocstata.commands.registry import runner_of
from rocstata.core.generators import Generators, Stream
from rocstata.errors import StataError
from rocstata.interpreter.macros import CLOCK_GLOBALS
from rocstata.runtime.console import Console
from rocstata.runtime.context import Context
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call
from rocstata.verify.doubts import (
    Cause,
    Part,
    is_roc_analysis,
    loads_data,
)
from rocstata.verify.macros_in_doubt import CLOCK, WatchedMacros

_FILE_NOT_FOUND = 601
_RESULT_PARTS = {"r": Part.R, "e": Part.E, "fit": Part.E}


@dataclass
class Events:
    """What happened while one entry of the log ran. `relied_on` holds the doubts that touched it.

    `unknown` says where a value that it used came from, if we cannot know that value.
    """

    number: int = 0
    calls: list[Call] = field(default_factory=list)
    skipped: list[tuple[str, StataError]] = field(default_factory=list)
    relied_on: dict[Part, Cause] = field(default_factory=dict)
    unknown: str = ""
    drew: bool = False
    stood_in_for: str = ""
    read: Path | None = None


class WatchedContext(Context):
    """`stand_in` is the file of --data. Graphs and logs are not compared, so none is made."""

    def __init__(self, settings: Settings, console: Console, stand_in: str | None) -> None:
        self.doubts: dict[Part, Cause] = {}
        self.events = Events()
        self.has_read_roc_results = self._in_roc_analysis = False
        self._roc_results: set[Part] = set()
        super().__init__(settings, console)
        self.locals: WatchedMacros[str] = WatchedMacros(self._read_macro, self._unknown_origin)
        self.globals: WatchedMacros[str] = WatchedMacros(self._read_macro, self._unknown_origin)
        self.scalars: WatchedMacros[float | str] = WatchedMacros(self._read_scalar, self._unknown_origin)
        self.generators = _WatchedGenerators(settings.version, self)
        self.stand_in = stand_in
        self.draws_graphs = False
        self.doubts.update(dict.fromkeys((Part.R, Part.E, Part.GENERATOR), Cause("", 0)))

    def __getattribute__(self, name: str) -> Any:
        if name in _RESULT_PARTS:
            self.rely_on(_RESULT_PARTS[name])
            self.has_read_roc_results |= (
                _RESULT_PARTS[name] in self._roc_results and not self._in_roc_analysis
            )
        return super().__getattribute__(name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in _RESULT_PARTS:
            self.doubts.pop(_RESULT_PARTS[name], None)
            (self._roc_results.add if self._in_roc_analysis else self._roc_results.discard)(
                _RESULT_PARTS[name]
            )
        super().__setattr__(name, value)

    def rely_on(self, part: Part) -> None:
        if part in self.doubts:
            self.events.relied_on.setdefault(part, self.doubts[part])

    def stored_value(self, kind: str, name: str) -> float | str:
        if kind == "c" and name in CLOCK_GLOBALS.values():
            self._read_macro(CLOCK)
        return super().stored_value(kind, name)

    def _read_macro(self, origin: str | None) -> None:
        if origin is None and Part.MACROS in self.doubts:
            origin = f"a macro that may come from {self.doubts[Part.MACROS]}"
        self.events.unknown = self.events.unknown or origin or ""

    def _read_scalar(self, origin: str | None) -> None:
        """An undefined scalar is an error, or else the name was a variable's."""
        if origin:
            self._read_macro(origin)

    def _unknown_origin(self) -> str:
        causes = (cause for part, cause in self.events.relied_on.items() if part in (Part.R, Part.E))
        return self.events.unknown or next((f"a value that may come from {cause}" for cause in causes), "")

    def run(self, call: Call) -> None:
        self.events.calls.append(call)
        if call.grammar.manages:
            return
        self._in_roc_analysis = is_roc_analysis(call.text)
        try:
            runner_of(call.grammar)(call, self)
        except StataError as error:
            if error.code != _FILE_NOT_FOUND or self.stand_in is None or not loads_data(call.text):
                raise
            self._load_stand_in(call)
        finally:
            self._in_roc_analysis = False

    def _load_stand_in(self, call: Call) -> None:
        """The loading commands read `stand_in_data` in place of any URL, so the name is made into one."""
        name = file_named(call)
        self.events.stood_in_for = f"{name}, which was not found"
        self.stand_in_data = self.stand_in
        try:
            runner_of(call.grammar)(
                call._replace(body=call.body if call.using else "", using=f"missing://{name}"), self
            )
        finally:
            self.stand_in_data = None


class _WatchedGenerators(Generators):
    def __init__(self, version: int, context: WatchedContext) -> None:
        super().__init__(version)
        self._context = context

    @property
    def stream(self) -> Stream:
        self._context.events.drew = True
        self._context.rely_on(Part.GENERATOR)
        return super().stream

    def seed(self, seed: int) -> None:
        self._context.doubts.pop(Part.GENERATOR, None)
        super().seed(seed)
