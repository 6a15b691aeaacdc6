"""A session: the data, the generator and the last results, and lines that run on them."""

from collections.abc import Callable, Sequence

import numpy as np

from rocstata.commands.console import Console
from rocstata.commands.context import Context
from rocstata.commands.registry import parse_command
from rocstata.commands.settings import Settings
from rocstata.errors import StataError
from rocstata.syntax.prefixes import split_prefixes
from rocstata.syntax.scanning import strip_comments


class Session:
    def __init__(self, settings: Settings, console: Console) -> None:
        self.context = Context(settings, console)

    def execute(self, text: str) -> None:
        """Run one line, with no macro expansion. Raises StataError."""
        prefixes, command = split_prefixes(strip_comments(text))
        self.with_prefixes(prefixes, lambda: self._run(command))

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
                self.with_prefixes(prefixes[1:], action)
                self.context.return_code = 0
            except StataError as error:
                self.context.return_code = error.code
                with console.silenced("noisily" not in prefixes):
                    console.show(error.message.splitlines())

    def _run(self, command: str) -> None:
        if not command:
            return
        call = parse_command(command, self.context.settings.version)
        # An undefined result is Stata's missing value, not a reason for NumPy to warn.
        with np.errstate(all="ignore"):
            try:
                self.context.run(call)
            except MemoryError:
                raise StataError("op. sys. refuses to provide memory", 909) from None
