"""A session that goes on past what it cannot run, and keeps track of what is then in doubt."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from rocstata.commands.console import Console
from rocstata.commands.context import Context
from rocstata.commands.general.loading import file_named
from rocstata.commands.settings import Settings
from rocstata.core.generators import Generators, Stream
from rocstata.core.grouping import group_codes, group_count
from rocstata.data.dataset import Dataset
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.script.session import Session
from rocstata.script.verify.doubts import Cause, Part, effects_of, is_fit, loads_data
from rocstata.script.verify.scratch import ScratchFiles
from rocstata.syntax.calls import Call

# Errors that speak of what we support or can find here, rather than of the data.
_BAD_SYNTAX = {100, 101, 102, 103, 120, 130, 131, 132, 133, 190, 197, 198, 199}
_OUR_LIMITS = {*_BAD_SYNTAX, *range(601, 700), *range(900, 1001)}
_NOT_FOUND, _FILE_NOT_FOUND = 111, 601
_RESULT_PARTS = {"r": Part.R, "e": Part.E, "fit": Part.E}
_TEMPORARY_NAMES = re.compile(r"temp(?:file|var|name)\s([\w\s]+)")
_LONGEST_QUOTE = 40


@dataclass
class Events:
    """What happened while one entry of the log ran. `relied_on` holds the doubts that touched it."""

    number: int = 0
    calls: list[Call] = field(default_factory=list)
    skipped: list[tuple[str, StataError]] = field(default_factory=list)
    relied_on: dict[Part, Cause] = field(default_factory=dict)
    drew: bool = False
    stood_in_for: str = ""
    read: Path | None = None


class WatchedContext(Context):
    """`stand_in` is the file of --data. Graphs and logs are not compared, so none is made."""

    def __init__(self, settings: Settings, console: Console, stand_in: str | None) -> None:
        self.doubts: dict[Part, Cause] = {}
        self.events = Events()
        super().__init__(settings, console)
        self.generators = _WatchedGenerators(settings.version, self)
        self.stand_in = stand_in
        self.doubts.update(dict.fromkeys((Part.R, Part.E, Part.GENERATOR), Cause("", 0)))

    def __getattribute__(self, name: str) -> Any:
        if name in _RESULT_PARTS:
            self.rely_on(_RESULT_PARTS[name])
        return super().__getattribute__(name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in _RESULT_PARTS:
            self.doubts.pop(_RESULT_PARTS[name], None)
        super().__setattr__(name, value)

    def rely_on(self, part: Part) -> None:
        if part in self.doubts:
            self.events.relied_on.setdefault(part, self.doubts[part])

    def offer_graph(self, call: Call, subject: Callable[[], object]) -> None:
        pass

    def run(self, call: Call) -> None:
        self.events.calls.append(call)
        if call.grammar.manages:
            return
        try:
            super().run(call)
        except StataError as error:
            if error.code != _FILE_NOT_FOUND or self.stand_in is None or not loads_data(call.text):
                raise
            self._load_stand_in(call)

    def _load_stand_in(self, call: Call) -> None:
        """The loading commands read `stand_in_data` in place of any URL, so the name is made into one."""
        name = file_named(call)
        self.events.stood_in_for = f"{name}, which was not found"
        self.stand_in_data = self.stand_in
        try:
            super().run(call._replace(body=call.body if call.using else "", using=f"missing://{name}"))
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


class WatchedSession(Session):
    """`lost_data` is the command whose file could not be read; `tied_sort` one that left tied rows."""

    context: WatchedContext

    def __init__(self, context: WatchedContext, files: ScratchFiles) -> None:
        super().__init__(context.settings, context.console)
        self.context, self.files = context, files
        self.goes_on = True
        self.lost_data: Cause | None = None
        self.tied_sort: Cause | None = None
        self._capturing = False
        self._temporaries = count()
        self._doubtful_files: dict[Path, Cause] = {}

    def with_prefixes(self, prefixes: Sequence[str], action: Callable[[], None]) -> None:
        before, self._capturing = self._capturing, self._capturing or "capture" in prefixes
        try:
            super().with_prefixes(prefixes, action)
        finally:
            self._capturing = before

    def run_command(self, command: str) -> None:
        context = self.context
        if temporary := _TEMPORARY_NAMES.fullmatch(command):
            # Skipping this would turn save `name' into a plain save, over the data that were read.
            context.locals.update({name: f"__{next(self._temporaries):06}" for name in temporary[1].split()})
            return
        data, order, stamps = context.data, context.data.sorted_by, self.files.stamps()
        try:
            super().run_command(command)
        except StataError as error:
            if not self.goes_on:
                raise
            excused = self.excuses(error)
            if excused:
                context.events.skipped.append((command, error))
            if excused or not self._capturing:
                self.skip(command)
            if self._capturing or not excused:
                raise
            return
        if context.data is not data and (loads_data(command) or not context.data.names):
            self._start_afresh(loaded=loads_data(command))
        elif context.data.sorted_by != order and not re.search(r"\bstable\b", command):
            self.tied_sort = self.cause(command) if _has_ties(context.data) else None
        if doubt := context.doubts.get(Part.DATA):
            written = (path for path, stamp in self.files.stamps().items() if stamps.get(path) != stamp)
            self._doubtful_files.update(dict.fromkeys(written, doubt))

    def excuses(self, error: StataError) -> bool:
        """Whether our failing tells nothing about the log. Under `capture`, Stata may well have failed too."""
        context = self.context
        if error.code in _OUR_LIMITS:
            return True
        if self._capturing:
            return False
        events = context.events
        doubted = any(part.lasts and cause.number < events.number for part, cause in context.doubts.items())
        lacks_results = Part.R in events.relied_on or Part.E in events.relied_on
        lacks_data = error.code == _NOT_FOUND and not context.data.names
        return doubted or lacks_results or lacks_data or bool(events.skipped)

    def skip(self, command: str, parts: frozenset[Part] | None = None) -> None:
        """Stata ran this command and we did not."""
        context, cause = self.context, self.cause(command)
        if parts is None and loads_data(command):
            self._start_afresh(loaded=False)
            if context.stand_in is None:
                context.data, self.lost_data = Dataset(), cause
            else:
                context.data = read_dataset(context.stand_in, context.read_options)
                context.events.stood_in_for = "its data"
        if parts is None and is_fit(command):
            context.e, context.fit = Stored(), None
        for part in sorted(effects_of(command) if parts is None else parts, key=list(Part).index):
            if part.lasts:
                context.doubts.setdefault(part, cause)
            else:
                context.doubts[part] = cause

    def cause(self, command: str) -> Cause:
        short = command if len(command) <= _LONGEST_QUOTE else f"{command[: _LONGEST_QUOTE - 4]} ..."
        return Cause(short, self.context.events.number)

    def _start_afresh(self, loaded: bool) -> None:
        context = self.context
        self.lost_data = self.tied_sort = None
        context.doubts.pop(Part.DATA, None)
        if loaded and context.files_read:
            path = context.files_read[-1]
            context.events.read = None if self.files.holds(path) else path
            if path in self._doubtful_files:
                context.doubts[Part.DATA] = self._doubtful_files[path]


def _has_ties(data: Dataset) -> bool:
    keys = [data[name].values for name in data.sorted_by if name in data]
    return bool(keys) and group_count(group_codes(keys, data.row_count)) < data.row_count
