"""Finding the ado-file that defines a command, and the folders in which to look."""

import os
from contextlib import suppress
from pathlib import Path

from rocstata.errors import BAD_SYNTAX, Shortcoming, StataError, Unsupported
from rocstata.files import path_to_read
from rocstata.interpreter.lines import grammar_of, steers_interpreter
from rocstata.interpreter.policy import Refusal
from rocstata.runtime.frames import Program
from rocstata.syntax.statements import LineError
from rocstata.syntax.varlists import NAME
from rocstata.unknown import stale_values

ADO_PATH = "set adopath"  # the mark that says that the folders are unknown


class AdoFiles:
    """A session's search path for ado-files, and the programs of those that have been run."""

    def __init__(self) -> None:
        self.folders = [Path()]
        self.loaded: dict[str, dict[str, Program]] = {}  # by command: its program and its private subprograms

    def file_of(self, command: str) -> Path | None:
        """The first ado-file of this name. As in Stata, it may lie in a subfolder named for its first letter."""
        if not NAME.fullmatch(command):
            return None
        for folder in self.folders:
            for path in (folder / f"{command}.ado", folder / command[0].lower() / f"{command}.ado"):
                # Whether the file is unknown matters only if it is there, and is found out on reading it.
                with stale_values(), suppress(StataError):
                    if os.path.isfile(path_to_read(path)):  # noqa: PTH113 - Path.is_file raises on a long name
                        return path
        return None

    def defines(self, command: str) -> bool:
        return command in self.loaded or self.file_of(command) is not None


def is_our_syntax_error(error: StataError, line: str) -> bool:
    """Whether an error on this line of an add-on is ours. Add-ons work in Stata, so one of syntax most likely is.

    But `syntax`, `confirm` and `error` exist to refuse what the user has typed.
    """
    if error.code not in BAD_SYNTAX or isinstance(error, Unsupported | Shortcoming | LineError | Refusal):
        return False
    grammar = grammar_of(line)
    if grammar is None or steers_interpreter(grammar.runner):
        return False
    return "check" not in grammar.conduct.writes.split()


def is_from_ado_file(program: Program) -> bool:
    return any(statement.file.lower().endswith(".ado") for statement in program.body[:1])
