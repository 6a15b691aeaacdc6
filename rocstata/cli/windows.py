"""What the shell commands do differently on Windows: quotes, the encoding of output, and the console."""

import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TextIO

import click

# One word of a command line, as Windows parts them: blanks count only outside double quotes.
_WORD = re.compile(r'(?:\\[\\"]|"(?:\\[\\"]|[^"])*"?|[^ \t"])+')
# A word in single quotes, perhaps between `name=` and a comma. An apostrophe, as in Crohn's, does not end it.
_SINGLE_QUOTED = re.compile(r"""((?:[^\s"']*=)?)'((?:"[^"]*"|'(?=\w)|[^"'])*)'(,?)(?!\S)""")
_USE_DOUBLE_QUOTES = "cmd.exe acts on > < | & and ^ even in single quotes, so put the line in double quotes"


def shell_arguments() -> list[str]:
    """The arguments of this process. cmd.exe knows no single quotes, so on Windows they are read here."""
    arguments = sys.argv[1:]
    if not arguments or arguments != sys.orig_argv[-len(arguments) :]:  # a caller has put in its own
        return arguments
    words = with_single_quotes_read(command_line(), arguments)
    if words != arguments:
        _refuse_lost_comparison()
    return words


def command_line() -> str:
    """This process's command line with its quotes, which sys.argv has lost. Only Windows keeps one."""
    if sys.platform == "win32":
        import ctypes

        read = ctypes.WinDLL("kernel32").GetCommandLineW
        read.restype = ctypes.c_wchar_p
        return str(read())
    return ""


def with_single_quotes_read(line: str, arguments: Sequence[str]) -> list[str]:
    """The arguments, which are the last words of the command line, with each single-quoted run as one word."""
    places = [word.start() for word in _WORD.finditer(line)][-len(arguments) :]
    if len(places) < len(arguments):
        return list(arguments)
    words, read_to = [], 0
    for place, argument in zip(places, arguments, strict=True):
        if place < read_to:
            continue
        if quoted := _SINGLE_QUOTED.match(line, place):
            argument, read_to = "".join(quoted.groups()), quoted.end()
        elif line[place] == "'" and not os.path.lexists(argument):
            raise click.UsageError(f"the quote of {argument} is not closed; {_USE_DOUBLE_QUOTES}")
        words.append(argument)
    return words


def _refuse_lost_comparison() -> None:
    """Of 'generate old = age > 50 if d', cmd.exe leaves a line that runs, and sends its output to a file called 50."""
    with suppress(OSError):
        output = os.fstat(sys.stdout.fileno())
        for path in Path().iterdir():
            if not path.suffix[1:2].isalpha() and path.is_file() and os.path.samestat(path.stat(), output):
                raise click.UsageError(f"the output is going to a file called {path}; {_USE_DOUBLE_QUOTES}")


def write_in_utf8() -> None:
    """Redirected output would otherwise be in a code page that lacks most of the world's letters."""
    if sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING"):
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8")


def can_edit_lines() -> bool:
    """Whether the prompt's line editor can run. On Windows it needs the console for its output too."""
    return _is_terminal(sys.stdin) and (sys.platform != "win32" or _is_terminal(sys.stdout))


def _is_terminal(stream: TextIO | None) -> bool:
    """Whether a stream is a terminal.

    `isatty` is not enough on Windows, where it is also true of NUL.
    """
    if stream is None or not stream.isatty():
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        return bool(ctypes.WinDLL("kernel32").GetConsoleMode(handle, ctypes.byref(mode)))
    return True
