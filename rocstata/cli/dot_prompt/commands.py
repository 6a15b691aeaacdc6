"""Telling where a typed command ends, and reading whole commands from a pipe."""

import re
from collections.abc import Iterable, Iterator

from rocstata.errors import StataError
from rocstata.interpreter.lines import block_kind, first_word, program_called
from rocstata.runtime.context import Context
from rocstata.syntax.scanning import abbreviates
from rocstata.syntax.statements import Statement, statements

_NEXT_LINE = "\0"  # no command can be this
_MAY_CLOSE_BLOCK = re.compile(r"\}|\bend\b|\*/")


def asks_for_help(line: str, context: Context) -> bool:
    """Whether the line starts with `help`, which may be cut to `h` unless the user has a program of that name."""
    return abbreviates(first_word(line), "Help") and not program_called(line, context)


def unfinished(text: str) -> Statement | None:
    """The statement that the next line would still belong to: after `///`, or in an open block or comment."""
    try:
        *_, last = statements(f"{text}\n{_NEXT_LINE}", "", block_kind)
    except StataError:
        return None  # running it will say what is wrong
    return None if last.line.typed == _NEXT_LINE else last


def whole_commands(lines: Iterable[str]) -> Iterator[str]:
    """Each command or block as soon as its last line has come, and at the end any that is unfinished."""
    pending: list[str] = []
    in_block = False
    for line in lines:
        pending.append(line.rstrip("\r\n"))
        # The rows of a long `input` are not parsed again for each new one.
        if in_block and not _MAY_CLOSE_BLOCK.search("\n".join(pending[-2:])):
            continue
        statement = unfinished(text := "\n".join(pending))
        in_block = statement is not None and statement.body is not None
        if statement is None:
            yield text
            pending.clear()
    if pending:
        yield "\n".join(pending)
