"""What the user has asked to be done with a line that we cannot run."""

from collections.abc import Iterable
from typing import NamedTuple

from rocstata.errors import StataError, Unsupported
from rocstata.interpreter.lines import command_name, family_called, find_command
from rocstata.syntax.statements import LineError
from rocstata.unknown import Unknown

_WITHHELD = 459  # Stata's code for "something that should be true of your data is not"


class Policy(NamedTuple):
    """What to do with a line that we cannot run.

    strict: stop there with r(199), whatever `capture` says.
    skip: commands to pass over even so, whose files are not wanted. One that is in no table only prints.
    tries: run a withheld line on stale values all the same, for `verify` to compare.
    """

    strict: bool = False
    skip: Iterable[str] = ()
    tries: bool = False


class SkipList:
    """The commands of --skip, which may be abbreviated. One word stands for all of its subcommands too."""

    def __init__(self, typed: Iterable[str]) -> None:
        self._names = {_full_name(each.strip()) for each in typed}

    def __bool__(self) -> bool:
        return bool(self._names)

    def __contains__(self, name: str) -> bool:
        return name in self._names or name.partition(" ")[0] in self._names


def _full_name(typed: str) -> str:
    return command_name(typed) if find_command(typed) else family_called(command_name(typed))


class SkipRequested(Unsupported):
    """The error of a command that the user has asked to be passed over, even under --strict."""


class Refusal(StataError):
    """The error of a line that could not be run, where the policy forbids going on. `capture` does not catch it."""


class LineRefusal(LineError, Refusal):
    """A Refusal with its place in a do-file."""


def refusal_of(unknown: Unknown) -> Refusal:
    return Refusal(str(unknown), _WITHHELD)
