"""One line of Stata, parsed. Nothing here imports NumPy, so that a syntax error answers at once."""

from typing import NamedTuple

from rocstata import limits
from rocstata.commands.registry import parse_command
from rocstata.syntax.calls import Call
from rocstata.syntax.prefixes import split_prefixes
from rocstata.syntax.scanning import strip_comments


class Line(NamedTuple):
    """`call` is None for a line that holds only a comment."""

    prefixes: tuple[str, ...]
    call: Call | None


def parse_line(text: str, version: int) -> Line:
    limits.MACRO_LENGTH.check(len(text))
    prefixes, command = split_prefixes(strip_comments(text))
    return Line(prefixes, parse_command(command, version) if command else None)
