"""A session: the data, the generator and the last results, and lines that run on them."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress

import numpy as np

from rocstata import limits
from rocstata.commands.programming.flow import Exit
from rocstata.commands.programming.versions import under_version
from rocstata.commands.registry import runner_of
from rocstata.errors import StataError
from rocstata.interpreter.lines import Line, parse_uncommented
from rocstata.runtime.console import Console
from rocstata.runtime.context import Context
from rocstata.runtime.settings import Settings
from rocstata.syntax.calls import Call
from rocstata.syntax.prefixes import split_prefixes
from rocstata.syntax.scanning import strip_comments


class Session:
    def __init__(self, settings: Settings, console: Console) -> None:
        self.context = Context(settings, console)
        self.runs_else: bool | None = None  # None unless the last command was an `if`

    def execute(self, text: str) -> None:
        """Run one line, with no macro expansion. Raises StataError."""
        limits.MACRO_LENGTH.check(len(text))
        prefixes, command = split_prefixes(strip_comments(text))
        with suppress(Exit):
            self.with_prefixes(prefixes, lambda: self.run_command(command))

    def close(self) -> None:
        """Write the logs that are still open."""
        if self.context.logs:
            from rocstata.commands.files.logs import write_open_logs

            write_open_logs(self.context)

    def with_prefixes(self, prefixes: Sequence[str], action: Callable[[], None]) -> None:
        if not prefixes:
            action()
            return
        console = self.context.console
        with console.silenced(prefixes[0] != "noisily"):
            if prefixes[0] != "capture":
                self.with_prefixes(prefixes[1:], action)
                return
            try:
                with suppress(Exit):
                    self.with_prefixes(prefixes[1:], action)
                self.context.return_code = 0
            except StataError as error:
                self.context.return_code = error.code
                with console.silenced("noisily" not in prefixes):
                    console.show(error.message.splitlines())

    def run_command(self, command: str) -> None:
        """Run a command that is free of comments and macros."""
        line = parse_uncommented(command, self.context.settings.version)
        # An undefined result is Stata's missing value, not a reason for NumPy to warn.
        with np.errstate(all="ignore"):
            try:
                self.with_prefixes(line.prefixes, lambda: self._run(line))
            except MemoryError:
                raise StataError("op. sys. refuses to provide memory", 909) from None

    def run_call(self, call: Call) -> None:
        runner_of(call.grammar)(call, self.context)

    def _run(self, line: Line) -> None:
        def run_call(call: Call) -> None:
            self.with_prefixes(line.inner_prefixes, lambda: self.run_call(call))

        if line.call is None:
            return
        with under_version(line.version, self.context) if line.version else nullcontext():
            if line.by is None:
                run_call(line.call)
            else:
                from rocstata.interpreter.by_groups import run_by_groups

                run_by_groups(line.by, line.call, self.context, run_call)
