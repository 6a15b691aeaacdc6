"""Grouping a do-file's commands into blocks: braces, and the lines up to `end`."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rocstata import limits
from rocstata.errors import StataError
from rocstata.syntax.source import SourceLine, source_lines
from rocstata.unknown import Place

# Says of a command what it takes up to `end`: "commands", "text", or None if nothing.
BlockKind = Callable[[str], str | None]


class LineError(StataError):
    """An error with its place in a do-file. `hint` names the line; `advice` is the hint without it."""

    def __init__(self, error: StataError, place: Place) -> None:
        super().__init__(error.message, error.code, f"{place}: {error.hint}" if error.hint else str(place))
        self.file, self.number, self.advice = place.file, place.number, error.hint


class Statement(NamedTuple):
    """A command. One that opens a block has a `body`, and a `closing` line unless the file ends first."""

    file: str
    line: SourceLine
    body: tuple["Statement", ...] | None = None
    closing: SourceLine | None = None

    @property
    def place(self) -> Place:
        return Place(self.file, self.line.number)

    @property
    def has_braces(self) -> bool:
        return self.body is not None and self.line.text.endswith("{")

    def inner_lines(self) -> Iterator[SourceLine]:
        """Every line after the first."""
        for statement in self.body or ():
            yield statement.line
            yield from statement.inner_lines()
        if self.closing:
            yield self.closing


def statements(text: str, file: str, block_kind: BlockKind) -> Iterator[Statement]:
    """A do-file's statements. Each is read only when it is asked for, so that errors come in their order."""
    lines = source_lines(text)
    for line in lines:
        try:
            statement = _statement(Statement(file, line), lines, block_kind, depth=1)
        except StataError as error:
            raise LineError(error, Place(file, line.number)) from None
        yield statement


def _statement(first: Statement, rest: Iterator[SourceLine], block_kind: BlockKind, depth: int) -> Statement:
    kind = "braces" if first.line.text.endswith("{") else block_kind(first.line.text)
    if kind is None:
        return first
    limits.BLOCK_DEPTH.check(depth)
    body: list[Statement] = []
    for line in rest:
        if kind == "braces" and line.text.startswith("}") and line.text != "}":
            raise StataError(
                "program error:  code follows on the same line as close brace",
                hint=f"give the closing brace of line {line.number} a line of its own",
            )
        if line.text == ("}" if kind == "braces" else "end"):
            return first._replace(body=tuple(body), closing=line)
        inner = Statement(first.file, line)
        body.append(inner if kind == "text" else _statement(inner, rest, block_kind, depth + 1))
    return first._replace(body=tuple(body))
