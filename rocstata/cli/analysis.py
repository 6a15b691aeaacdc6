"""`rocreg DATA LINE`, and its like for every other Stata command: the words, the flags and --help."""

import os
import re
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import takewhile
from typing import Any

import click

from rocstata import __version__
from rocstata.cli.flags import (
    CODING_FLAGS,
    FIRST_FLAG,
    FOLLOW_UP_FLAGS,
    OUTPUT_FLAGS,
    READING_FLAGS,
    SESSION_FLAGS,
    Flags,
)
from rocstata.cli.help import write_options, write_section
from rocstata.cli.terminal import Command
from rocstata.commands.registry import SHELL_COMMANDS
from rocstata.errors import StataError
from rocstata.interpreter.lines import find_command, innermost_call, parse_command
from rocstata.runtime.settings import DEFAULT_VERSION
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import with_parentheses
from rocstata.syntax.scanning import partition, strip_comments

_THEN_FLAG = click.Option(
    ["--then"],
    multiple=True,
    metavar="LINE",
    help="Another Stata line on the same data and results; repeatable.",
)
_DATA_FLAG = click.Option(["--data"], metavar="FILE", help="Read these data first.")
_ONE_WORD = dict.fromkeys(("--then", "--first"), "put its line in quotes") | dict.fromkeys(
    ("--case", "--control", "--low", "--missing"),
    "repeat the flag for each, or quote a value that has blanks",
)
# The comma of `by g, sort:` does not start the command's options.
_BY_PREFIX = re.compile(r"[\w\s.:]*?\bby(?:s|so|sor|sort)?\s[^:\"]*:")
_AT = re.compile(r"(?<!\S)at(?:\(|=(?!=))")  # the option at(), which may stand anywhere among the flags
_QUOTING = """\
Unquoted parentheses are a shell syntax error, and an unquoted > redirects. So
  quote the line:      {name} data.dta "d y if age>50, level(90)"
  or just the pieces:  {name} data.dta d y if "age>50," "level(90)"
  or write name=value: {name} data.dta d y, level=90
After eval "$(rocstata shell-init bash)" (or zsh), a prompt needs no quotes."""


class _Analysis(Command):
    """The shell command that runs one Stata command."""

    grammar: Grammar

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Refuse an unquoted line after a flag such as --then.

        Its words would join the main line and change its result.
        """
        line_start = int(self.grammar.in_shell.needs_data)
        starts_with_line = not any(word.startswith("--") for word in args[: line_start + 1])
        for flag, word in zip(args, args[2:], strict=False):
            if starts_with_line and flag in _ONE_WORD and not word.startswith("--") and not _AT.match(word):
                ctx.fail(f"{flag} takes one word, but {word} follows it; {_ONE_WORD[flag]}")
        return super().parse_args(ctx, args)

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_paragraph()
        data = " DATA is a .dta, text, Excel, SPSS or SAS file, or - for CSV on standard input."
        formatter.write_text(self.grammar.summary + data * self.grammar.in_shell.needs_data)
        write_section(formatter, "Syntax", self.grammar.usage)
        example = self.name if self.name in SHELL_COMMANDS else "roctab"
        write_section(formatter, "Quoting", _QUOTING.format(name=example).splitlines())
        write_options(formatter, self.grammar)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Flags"):
            formatter.write_dl(
                [record for each in self.get_params(ctx) if (record := each.get_help_record(ctx))]
            )
        write_section(formatter, "Examples", self.grammar.examples)


def leading_command(words: Sequence[str]) -> Grammar | None:
    """The Stata command that the first word or two name, be it one that we run or not."""
    name = list(takewhile(str.isidentifier, words[:2]))
    found = find_command(" ".join(name)) if name else None
    return found.grammar if found else None


def analysis_command(name: str) -> click.Command:
    grammar = leading_command(name.split())
    assert grammar is not None

    def run(data: str | None, line: tuple[str, ...], then: tuple[str, ...], **given: Any) -> int:
        # In `describe f.csv, short` the comma is the line's.
        if data and data.endswith(",") and not os.path.lexists(data):
            data, line = data.removesuffix(","), (",", *line)
        flags = checked_flags(given)
        if grammar.in_shell.takes_follow_up:
            line = _with_comma_before_at(line)
        return _run(name, data, line, [*map(respelled, then)], flags)

    if not grammar.runner:
        parse_command(name, DEFAULT_VERSION)  # raises Stata's error, and says that we lack the command
    command = _Analysis(
        name,
        callback=run,
        params=[
            click.Argument(["data"]) if grammar.in_shell.needs_data else _DATA_FLAG,
            click.Argument(["line"], nargs=-1),
            *(FOLLOW_UP_FLAGS if grammar.in_shell.takes_follow_up else ()),
            *CODING_FLAGS,
            FIRST_FLAG,
            _THEN_FLAG,
            *SESSION_FLAGS,
            *OUTPUT_FLAGS,
            *READING_FLAGS,
        ],
        short_help=grammar.summary,
        # A word of the line may start with a dash: `in -5/l`.
        context_settings={"ignore_unknown_options": True, "max_content_width": 100},
    )
    command.grammar = grammar
    return click.version_option(__version__, message="rocstata %(version)s")(command)


def checked_flags(given: dict[str, Any]) -> Flags:
    flags = Flags(**given)
    if flags.control and not flags.case:
        raise click.UsageError("--control needs --case, since the cases are never guessed")
    if (flags.time or flags.event or flags.competing) and not (flags.time and flags.event):
        raise click.UsageError("--time and --event are both needed, as in --time years --event status=died")
    return flags._replace(first=tuple(map(respelled, flags.first)))


def _with_comma_before_at(words: tuple[str, ...]) -> tuple[str, ...]:
    """The words, with a comma added before at() if the options have not begun.

    In `bili --time years --event died 'at(5)'` the comma is easily left out, and at() can only start the options.
    """
    for place, word in enumerate(words):
        main, comma, _ = word.partition(",")
        if start := _AT.search(main):
            before, rest = main[: start.start()].rstrip(), word[start.start() :]
            earlier = [*words[:place], before] if before else list(words[:place]) or [""]
            return (*earlier[:-1], f"{earlier[-1]},", rest, *words[place + 1 :])
        if comma:
            break
    return words


def stata_line(name: str, data: str | None, words: Sequence[str]) -> str:
    """The command for the words that follow the data file. A mistyped flag may have landed in either."""
    for word in (data or "", *words):
        if word.startswith("--"):
            flag = word.partition("=")[0]
            known = [each for param in click.get_current_context().command.params for each in param.opts]
            raise click.NoSuchOption(flag, possibilities=get_close_matches(flag, known))
    return respelled(" ".join([name, *words]))


def respelled(line: str) -> str:
    line = strip_comments(line)
    start = prefix.end() if (prefix := _BY_PREFIX.match(line)) else 0
    main, comma, options = partition(line[start:], ",")
    return line[:start] + main + comma + with_parentheses(options)


def _run(name: str, data: str | None, words: Sequence[str], then: Sequence[str], flags: Flags) -> int:
    """Check the lines, then read the data and run them. Returns the exit status.

    A slip is reported before NumPy and the data are loaded, unless a heading may be what looks like one.
    """
    lines = [stata_line(name, data, words), *then]
    loaded = None
    if data is not None and _may_have_heading(data, words, lines[0], flags):
        from rocstata.cli.headings import with_headings_named
        from rocstata.cli.one_shot import read_for

        loaded = read_for(data, [*flags.first, *lines], flags)
        lines[0] = stata_line(name, data, with_headings_named(words, loaded))
    # Under `capture`, a slip is the line's own to catch.
    checked = [line for line in (*lines, *flags.first) if not line.startswith("cap")]
    calls = [innermost_call(line, flags.settings.version) for line in checked]
    from rocstata.cli.one_shot import run_lines

    return run_lines(data, lines, [call for call in calls if call], flags, loaded)


def _may_have_heading(data: str, words: Sequence[str], line: str, flags: Flags) -> bool:
    """Whether one word of the shell, such as `CRP max`, may be a heading that the line would take apart."""
    suspects = [word.removesuffix(",") for word in words if re.search(r"\S[\s,\[(=]+\S", word)]
    if not suspects or data.endswith(".dta"):
        return False
    try:
        call = innermost_call(line, flags.settings.version)
    except StataError:
        return len(words) > 1
    return (
        call is not None and not call.grammar.raw and any(word.split()[0] in call.body for word in suspects)
    )
