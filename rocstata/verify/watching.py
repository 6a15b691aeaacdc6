"""A session that goes on past what it cannot run, and keeps track of what is then in doubt."""

import re
from collections.abc import Callable, Sequence
from copy import deepcopy
from itertools import count
from pathlib import Path

from rocstata.core.grouping import group_codes, group_count
from rocstata.data.dataset import Dataset
from rocstata.data.readers.read import read_dataset
from rocstata.errors import StataError
from rocstata.interpreter.session import Session
from rocstata.results.stored import Stored
from rocstata.syntax.calls import Call
from rocstata.verify.data_state import DataHistory, Preserved, copy_of
from rocstata.verify.doubts import (
    Cause,
    Part,
    effects_of,
    is_fit,
    loads_data,
    macros_set_by,
    sets_formats,
    variables_made_by,
)
from rocstata.verify.scratch import ScratchFiles
from rocstata.verify.watched_context import WatchedContext

# Errors that speak of what we support or can find here, rather than of the data.
_BAD_SYNTAX = {100, 101, 102, 103, 120, 130, 131, 132, 133, 190, 197, 198, 199}
_OUR_LIMITS = {*_BAD_SYNTAX, *range(601, 700), *range(900, 1001)}
_NOT_FOUND = 111
_TEMPORARY_NAMES = re.compile(r"temp(?:file|var|name)\s([\w\s]+)")
_PRESERVE = re.compile(r"preserve(\s*,\s*changed)?")
_RESTORE = re.compile(r"restore(?:\s*,\s*(not|pres\w*))?")
_LONGEST_QUOTE = 40


class _Unmade(StataError):
    """The command names a variable that a skipped one made."""


class WatchedSession(Session):
    context: WatchedContext

    def __init__(self, context: WatchedContext, files: ScratchFiles) -> None:
        super().__init__(context.settings, context.console)
        self.context, self.files = context, files
        self.goes_on = True
        self.history = DataHistory()
        self._preserved: list[Preserved] = []
        self._nesting = 0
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
        if self._preserves_or_restores(command):
            return
        data, order, stamps = context.data, context.data.sorted_by, self.files.stamps()
        try:
            if name := self.history.mistaken_name(command, data):
                raise _Unmade(f"variable {name} not found", _NOT_FOUND)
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
            self.history.tied_sort = self.cause(command) if _has_ties(context.data) else None
        if doubt := context.doubts.get(Part.DATA):
            written = (path for path, stamp in self.files.stamps().items() if stamps.get(path) != stamp)
            self._doubtful_files.update(dict.fromkeys(written, doubt))

    def run_call(self, call: Call) -> None:
        self.context.run(call)

    def excuses(self, error: StataError) -> bool:
        """Whether our failing tells nothing about the log. Under `capture`, Stata may well have failed too."""
        context = self.context
        if error.code in _OUR_LIMITS or isinstance(error, _Unmade):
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
                context.data, self.history.lost = Dataset(), cause
            else:
                context.data = read_dataset(context.stand_in, context.read_options)
                context.events.stood_in_for = "its data"
        if parts is None and is_fit(command):
            context.e, context.fit = Stored(), None
        if parts is None:
            self._note_what_it_made(command, cause)
        for part in sorted(effects_of(command) if parts is None else parts, key=list(Part).index):
            if part.lasts:
                context.doubts.setdefault(part, cause)
            else:
                context.doubts[part] = cause

    def cause(self, command: str) -> Cause:
        short = command if len(command) <= _LONGEST_QUOTE else f"{command[: _LONGEST_QUOTE - 4]} ..."
        return Cause(short, self.context.events.number)

    def enter(self, nesting: int) -> None:
        """The end of a do-file restores what that do-file preserved."""
        self._nesting = nesting
        while self._preserved and self._preserved[-1].nesting > nesting:
            self._restore(self._preserved.pop())

    def _preserves_or_restores(self, command: str) -> bool:
        context = self.context
        if _PRESERVE.fullmatch(command):
            kept = (
                copy_of(context.data),
                context.data_file,
                context.doubts.get(Part.DATA),
                deepcopy(self.history),
            )
            self._preserved.append(Preserved(*kept, self._nesting, len(context.analyses)))
            return True
        if not (restore := _RESTORE.fullmatch(command)) or not self._preserved:
            return False
        if restore[1] != "not":
            self._restore(self._preserved[-1])
        if restore[1] in (None, "not"):
            self._preserved.pop()
        return True

    def _restore(self, kept: Preserved) -> None:
        context = self.context
        context.data, context.data_file, self.history = copy_of(kept.data), kept.file, deepcopy(kept.history)
        if any(analysis.e.macros for analysis in context.analyses[kept.analysis_count :]):
            context.data.estimation_sample = None  # it marked the rows of an earlier fit
        context.doubts.pop(Part.DATA, None)
        if kept.doubt:
            context.doubts[Part.DATA] = kept.doubt

    def _note_what_it_made(self, command: str, cause: Cause) -> None:
        context = self.context
        self.history.unmade.update(name for name in variables_made_by(command) if name not in context.data)
        if sets_formats(command):
            self.history.reformatted = cause
        if Part.MACROS in effects_of(command):
            origins = dict.fromkeys(macros_set_by(command), f"a value from {cause}, which was not rerun")
            for macros in (context.locals, context.globals, context.scalars):
                macros.unknown.update(origins)

    def _start_afresh(self, loaded: bool) -> None:
        context = self.context
        self.history = DataHistory()
        context.doubts.pop(Part.DATA, None)
        if loaded and context.files_read:
            path = context.files_read[-1]
            context.events.read = None if self.files.holds(path) else path
            if path in self._doubtful_files:
                context.doubts[Part.DATA] = self._doubtful_files[path]


def _has_ties(data: Dataset) -> bool:
    keys = [data[name].values for name in data.sorted_by if name in data]
    return bool(keys) and group_count(group_codes(keys, data.row_count)) < data.row_count
