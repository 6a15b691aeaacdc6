"""Echoing a do-file's lines as a Stata log does."""

from collections.abc import Iterable

from rocstata.interpreter.source import SourceLine
from rocstata.render.echo import wrapped
from rocstata.runtime.context import Context


def echo_line(line: SourceLine, context: Context, number: int | None = None) -> None:
    prompt = ". " if number is None else f"{number:>3}. "
    first, *continued = line.typed.expandtabs().split("\n")
    typed = [prompt + first, *(f"> {each}" for each in continued)]
    context.console.show(part for each in typed for part in wrapped(each, context.settings.linesize))
    if line.delimiter:
        context.console.show([f"delimiter now {line.delimiter}"])


def echo_loop_body(lines: Iterable[SourceLine], context: Context) -> None:
    """Stata offers a number once. If a blank line or a comment takes it, the next command gets a plain dot."""
    number, offered = 2, False
    for line in lines:
        echo_line(line, context, None if offered else number)
        offered = not line.text
        number += bool(line.text)
