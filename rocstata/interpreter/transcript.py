"""Echoing a do-file's lines as a Stata log does."""

from rocstata.render.echo import wrapped
from rocstata.runtime.context import Context
from rocstata.syntax.source import SourceLine
from rocstata.syntax.statements import Statement


class Transcript:
    """The echo of one file."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._last: SourceLine | None = None

    def echo(self, line: SourceLine, number: int | None = None) -> None:
        console, linesize = self._context.console, self._context.settings.linesize
        self._last = line
        prompt = ". " if number is None else f"{number:>3}. "
        first, *continued = line.typed.expandtabs().split("\n")
        typed = [prompt + first, *(f"> {each}" for each in continued)]
        console.show(part for each in typed for part in wrapped(each, linesize))
        if line.delimiter:
            console.show([f"delimiter now {line.delimiter}"])

    def echo_rest(self, statement: Statement) -> None:
        """The lines of a block that have not been echoed, because they did not run."""
        lines = list(statement.inner_lines())
        done = next((place + 1 for place, line in enumerate(lines) if line is self._last), 0)
        for line in lines[done:]:
            self.echo(line)

    def echo_numbered(self, statement: Statement, first_number: int) -> None:
        """The body of a loop or a program.

        Stata offers a number once. If a blank line or a comment takes it, the next command gets a plain dot.
        """
        number, offered = first_number, False
        for line in statement.inner_lines():
            self.echo(line, None if offered else number)
            offered = not line.text
            number += bool(line.text)
