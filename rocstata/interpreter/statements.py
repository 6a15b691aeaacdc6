"""Grouping a do-file's commands into blocks: braces, and the rows between `input` and `end`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from rocstata import limits
from rocstata.errors import StataError
from rocstata.interpreter.source import SourceLine, source_lines
from rocstata.syntax.prefixes import split_prefixes

_INPUT = re.compile(r"inp(?:ut?)?(?:\s|$)")


class LineError(StataError):
    """An error with its place in a do-file. `hint` names the line; `advice` is the hint without it."""

    def __init__(self, error: StataError, name: str, number: int) -> None:
        place = f"line {number} of {name}" if name else f"line {number}"
        super().__init__(error.message, error.code, f"{place}: {error.hint}" if error.hint else place)
        self.number, self.advice = number, error.hint


class Statement(NamedTuple):
    """A command. One that opens a block has a `body`, and a `closing` line unless the file ends first."""

    line: SourceLine
    body: tuple["Statement", ...] | None = None
    closing: SourceLine | None = None

    @property
    def is_input(self) -> bool:
        return self.body is not None and not self.line.text.endswith("{")

    def inner_lines(self) -> Iterator[SourceLine]:
        """Every line after the first."""
        for statement in self.body or ():
            yield statement.line
            yield from statement.inner_lines()
        if self.closing:
            yield self.closing


@contextmanager
def located(name: str, line: SourceLine) -> Iterator[None]:
    try:
        yield
    except LineError:
        raise
    except StataError as error:
        raise LineError(error, name, line.number) from None


def statements(text: str, name: str) -> Iterator[Statement]:
    """Each is read only when the one before has run, so that errors come in their order."""
    lines = source_lines(text)
    for line in lines:
        with located(name, line):
            statement = _statement(line, lines, depth=1)
        yield statement


def _statement(line: SourceLine, rest: Iterator[SourceLine], depth: int) -> Statement:
    has_braces = line.text.endswith("{")
    if not has_braces and not _INPUT.match(split_prefixes(line.text)[1]):
        return Statement(line)
    limits.BLOCK_DEPTH.check(depth)
    body: list[Statement] = []
    for inner in rest:
        if has_braces and inner.text.startswith("}") and inner.text != "}":
            raise StataError(
                "program error:  code follows on the same line as close brace",
                hint=f"give the closing brace of line {inner.number} a line of its own",
            )
        if inner.text == ("}" if has_braces else "end"):
            return Statement(line, tuple(body), inner)
        body.append(_statement(inner, rest, depth + 1) if has_braces else Statement(inner))
    return Statement(line, tuple(body))
