"""The quotes that the Stata part of a line needs at a shell prompt, and where that part lies."""

import re
import shlex
import shutil
from typing import Literal, NamedTuple

import click

from rocstata.cli.analysis import analysis_command, leading_command
from rocstata.cli.help import TOOLS
from rocstata.commands.registry import SHELL_COMMANDS
from rocstata.errors import StataError
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.scanning import end_of_bracket, end_of_quote

_WORD = r"""(?:\\.|'[^']*+'|"(?:\\.|[^"\\])*+"|\$\([^()]*+\)|[^\s\\'"|&;<>()`])++"""
_SHELL_WORD = re.compile(_WORD)
# Words and redirections, with nothing that opens a loop, a group or a here-document.
_SIMPLE_COMMAND = rf"(?:(?!(?:do|then|else|case|\{{|#\S*)(?!\S)){_WORD}|[<>](?!<)&?|[ \t])*+"
_OPERATOR = r"(?:&&|\|\|?|;)"
_PLAIN_LINE = re.compile(rf"{_SIMPLE_COMMAND}(?:{_OPERATOR}{_SIMPLE_COMMAND})*+")
_START = re.compile(
    rf"(?:{_SIMPLE_COMMAND}{_OPERATOR})*?\s*+(?:(?:time|\w+=(?:{_WORD})?)\s++)*+"
    rf"(?:rocstata\s++|(?=(?:{'|'.join(SHELL_COMMANDS)})\s))(?!(?:{'|'.join(TOOLS)})\s)"
    r"(?P<first>\w+)(?=\s)(?=\s*+(?P<second>\w+)\s|)"
)
_SHELL_OPERATOR = re.compile(r"[0-9&]?[<>]|\|")
# These are no part of any Stata expression, so they are the shell's even after `if`.
_CHAIN = re.compile(r"(?:&&|\|\||#)\s")
_IF = re.compile(r"(?<!\w)if(?!\w)")
# After a quoted piece: the `> 50` of 'if age' > 50, or the `| age>50` of 'if male' | age>50.
_COMPARISON = re.compile(
    r"""(?:[&|]\s*[!~(]*\w+\s*)?(?:[<>]=?\s*-?[\d.]+(?![\w/.])|[<>!=~]=)|[&|]\s*[!~]?\w+\("""
)
_AMPERSAND = re.compile(r"&(?![&>])\s*([^\s#;&|<>]+)")
_JOB_BUILTINS = ("wait", "disown", "jobs", "fg", "bg", "exit", "cd")


class ShellPiece(NamedTuple):
    """One part of a line that was typed in the shell.

    The data file, flags and quoted pieces are the shell's words; `tail` is a pipe or redirection, to the end.
    """

    kind: Literal["command", "data", "flag", "piece", "stata", "tail"]
    text: str


def quoted_lines(text: str) -> str:
    """Several pasted lines, each quoted until one might open a string, a loop or a here-document."""
    lines = text.split("\n")
    for number, line in enumerate(lines):
        lines[number] = quoted(line)
        if not _PLAIN_LINE.fullmatch(lines[number]) and not line.lstrip().startswith("#"):
            break
    return "\n".join(lines)


def quoted(line: str) -> str:
    """The line with its bare Stata text in single quotes. Quoting it again changes nothing."""
    parts = split_line(line)
    if not any(part.kind == "stata" for part in parts):
        return line
    return " ".join(shlex.quote(part.text) if part.kind == "stata" else part.text for part in parts)


def command_of(line: str) -> tuple[Grammar, int] | None:
    """The Stata command that the shell's line runs, and where its name ends."""
    start = _START.match(line)
    grammar = leading_command([start["first"], start["second"] or ""]) if start else None
    if start is None or grammar is None or not grammar.runner:
        return None
    return grammar, start.end("second" if " " in grammar.name else "first")


def split_line(line: str) -> list[ShellPiece]:
    """The line's parts, if one of our commands starts it or follows `&&`, `|`, `;`, `time` or an assignment."""
    if (found := command_of(line)) is None:
        return []
    grammar, end = found
    options = [param for param in analysis_command(grammar.name).params if isinstance(param, click.Option)]
    takes_value = {name for option in options if not option.is_flag for name in option.opts}
    parts = [ShellPiece("command", line[:end])]
    rest, in_condition, quoted_condition = line[end:], False, False
    while rest := rest.lstrip():
        word = _SHELL_WORD.match(rest)
        kinds = [part.kind for part in parts]
        in_condition = in_condition or (quoted_condition and _continues_condition(rest))
        if _starts_tail(rest, kinds[-1], in_condition):
            part = ShellPiece("tail", rest)
        elif word and (rest.startswith("--") or parts[-1].text in takes_value):
            part, in_condition = ShellPiece("flag", word[0]), False
        elif word and grammar.in_shell.needs_data and "data" not in kinds:
            part = ShellPiece("data", word[0])
        elif rest[0] == "'" or (rest[0] == '"' and "stata" not in kinds):
            part = ShellPiece("piece", word[0] if word else rest)
            in_condition = in_condition and "," not in part.text
        else:
            length, in_condition = _bare_text(rest, in_condition)
            part = ShellPiece("stata", rest[:length].rstrip())
        parts.append(part)
        quoted_condition = part.kind == "piece" and _ends_in_condition(part.text, quoted_condition)
        rest = rest[len(part.text) :]
    return parts


def _ends_in_condition(piece: str, in_condition: bool) -> bool:
    """Whether a quoted piece leaves off between `if` and the comma."""
    text = re.sub(r'"[^"]*"', "", piece[1:-1])
    while (flatter := re.sub(r"\([^()]*\)", " ", text)) != text:
        text = flatter
    return "," not in text and (in_condition or bool(_IF.search(text)))


def _continues_condition(rest: str) -> bool:
    """Whether what follows a quoted `if` is more of it. A line that is quoted whole may still redirect or pipe."""
    if _COMPARISON.match(rest):
        return True
    if following := _AMPERSAND.match(rest):
        return following[1] not in _JOB_BUILTINS and not shutil.which(following[1])
    return rest[0] not in "&;#\\'" and not _SHELL_OPERATOR.match(rest)


def _starts_tail(rest: str, after: str, in_condition: bool) -> bool:
    if _CHAIN.match(rest):
        return True
    follows_shell_word = after in ("flag", "piece") and rest[0] in ";&#\\"
    return not in_condition and (follows_shell_word or bool(_SHELL_OPERATOR.match(rest)))


def _bare_text(text: str, in_condition: bool) -> tuple[int, bool]:
    """How far the Stata text runs, and whether it then stands between `if` and the comma."""
    position = 0
    while position < len(text):
        starts_word = position > 0 and text[position - 1].isspace()
        if starts_word and (text.startswith(("--", "'"), position) or _CHAIN.match(text, position)):
            break
        if (
            position
            and not in_condition
            and _SHELL_OPERATOR.match(text, position)
            and (starts_word or text[position] in "<>|")
        ):
            break
        in_condition = (in_condition or bool(_IF.match(text, position))) and text[position] != ","
        try:
            is_bracket = text[position] in "(["
            position = (
                end_of_bracket(text, position) if is_bracket else end_of_quote(text, position) or position + 1
            )
        except StataError:
            return len(text), in_condition
    return position, in_condition
