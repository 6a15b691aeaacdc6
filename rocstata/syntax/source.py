"""Cutting a do-file into commands: comments, `///` and `#delimit`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rocstata.syntax.scanning import COMPOUND_QUOTE

_MARK = re.compile(r"""`"|"|/\*|(?<!\S)///?|[;\n]""")
_STAR_COMMENT_MARK = re.compile(r"/\*|(?<!\S)///?|[;\n]")
_COMMENT_MARK = re.compile(r"/\*|\*/")

_DELIMIT = re.compile(r"[ \t]*#[ \t]*d(?:e|el|eli|elim|elimi|elimit)?\b[ \t]*(;|cr\b|(?=\n|$|//))[^\n]*")
_BLANKS = re.compile(r"\s*")
_REST_OF_LINE = re.compile(r"[ \t]*(?://[^\n]*)?\n")


class SourceLine(NamedTuple):
    """One command. `typed` is what a log echoes, and `text` is that on one line, without comments.

    `delimiter` is `;` or `cr` on a `#delimit` line. `unclosed` marks a comment that runs to the file's end.
    """

    number: int
    typed: str
    text: str
    delimiter: str = ""
    unclosed: bool = False


def source_lines(text: str) -> Iterator[SourceLine]:
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    ending, position, number, counted = "\n", 0, 1, 0
    while (position := _end_of(_BLANKS, text, position) if ending == ";" else position) < len(text):
        number, counted = number + text.count("\n", counted, position), position
        if directive := _DELIMIT.match(text, position):
            ending = "\n" if directive[1] == "cr" else ";"
            yield SourceLine(number, directive[0], "", "cr" if ending == "\n" else ";")
            position = directive.end() + 1
            continue
        command, end, unclosed = _next_command(text, position, ending)
        if text[end - 1] == ending == ";":
            end = _end_of(_REST_OF_LINE, text, end)
        yield SourceLine(number, text[position:end].removesuffix("\n"), command, unclosed=unclosed)
        position = end


def _end_of(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position


def _next_command(text: str, position: int, ending: str) -> tuple[str, int, bool]:
    """The command's text, the index past its delimiter, and whether a comment was left open."""
    kept: list[str] = []
    first = ""  # the first character outside comments; `*` makes all the rest a comment
    unclosed = False
    while position < len(text):
        mark = (_STAR_COMMENT_MARK if first == "*" else _MARK).search(text, position)
        start, found = (mark.start(), mark[0]) if mark else (len(text), "")
        kept.append(text[position:start])
        first = first or kept[-1].lstrip()[:1]
        position = start + len(found)
        if found == ending or (found == "\n" and not first):
            break
        if found == "/*":
            closed_at = _end_of_comment(text, position)
            position, unclosed = closed_at or len(text), closed_at is None
        elif found.startswith("//"):
            position = _end_of_line(text, position) + (found == "///")
        elif found.endswith('"') and first != "*":
            position = _end_of_string(text, start, ending)
            kept.append(text[start:position])
            first = first or '"'
        else:
            kept.append(found)
    command = "" if first == "*" else re.sub(r"[\t\n]", " ", "".join(kept)).strip()
    return command, min(position, len(text)), unclosed


def _end_of_line(text: str, position: int) -> int:
    return end if (end := text.find("\n", position)) >= 0 else len(text)


def _end_of_comment(text: str, position: int) -> int | None:
    depth = 1
    for mark in _COMMENT_MARK.finditer(text, position):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return None


def _end_of_string(text: str, start: int, ending: str) -> int:
    """The index just past a string. One that is not closed stops with its line, unless lines end in semicolons."""
    limit = _end_of_line(text, start) if ending == "\n" else len(text)
    if text[start] == '"':
        return text.find('"', start + 1, limit) + 1 or limit
    depth = 0
    for mark in COMPOUND_QUOTE.finditer(text, start, limit):
        depth += 1 if mark[0] == '`"' else -1
        if depth == 0:
            return mark.end()
    return limit
