"""`rocreg DATA LINE`, and its like for the other analyses: the words, the flags and --help."""

import re
from collections.abc import Sequence
from typing import Any

import click

from rocstata import __version__
from rocstata.cli.flags import OUTPUT_FLAGS, READING_FLAGS, SESSION_FLAGS, Flags
from rocstata.cli.terminal import Command
from rocstata.commands.registry import grammar_named
from rocstata.interpreter.lines import innermost_call
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import with_parentheses
from rocstata.syntax.scanning import partition, strip_comments

_THEN_FLAG = click.Option(
    ["--then"],
    multiple=True,
    metavar="LINE",
    help="Another Stata line on the same data and results; repeatable.",
)
# The comma of `by g, sort:` does not start the command's options.
_BY_PREFIX = re.compile(r"[\w\s.:]*?\bby(?:s|so|sor|sort)?\s[^:\"]*:")
_QUOTING = """\
Unquoted parentheses are a shell syntax error, and an unquoted > redirects. So
  quote the line:      {name} data.dta 'd y if age>50, level(90)'
  or just the pieces:  {name} data.dta d y if 'age>50,' 'level(90)'
  or write name=value: {name} data.dta d y, level=90
After eval "$(rocstata shell-init bash)" (or zsh), a prompt needs no quotes."""


class _Analysis(Command):
    grammar: Grammar

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """The words of an unquoted --then line would otherwise join the main line, and could change its result."""
        starts_with_line = not any(word.startswith("--") for word in args[:2])
        for flag, word in zip(args, args[2:], strict=False):
            if starts_with_line and flag == "--then" and not word.startswith("--"):
                ctx.fail(f"--then takes one word, but {word} follows it; put its line in quotes")
        return super().parse_args(ctx, args)

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_paragraph()
        formatter.write_text(
            f"{self.grammar.summary} DATA is a .dta, text, Excel, SPSS or SAS file, or - for CSV on standard input."
        )
        _write_section(formatter, "Syntax", self.grammar.usage)
        _write_section(formatter, "Quoting", _QUOTING.format(name=self.name).splitlines())
        with formatter.section("Options of the line (capitals are the shortest form)"):
            formatter.write_dl([(option.usage, option.help) for option in self.grammar.options])

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Flags"):
            formatter.write_dl(
                [record for each in self.get_params(ctx) if (record := each.get_help_record(ctx))]
            )
        _write_section(formatter, "Examples", self.grammar.examples)


def _write_section(formatter: click.HelpFormatter, title: str, lines: Sequence[str]) -> None:
    with formatter.section(title):
        for line in lines:
            formatter.write(f"  {line}\n")


def analysis_command(name: str) -> click.Command:
    def run(data: str, line: tuple[str, ...], then: tuple[str, ...], **flags: Any) -> int:
        return _run(data, [stata_line(name, [data, *line]), *map(_respelled, then)], Flags(**flags))

    grammar = grammar_named(name)
    command = _Analysis(
        name,
        callback=run,
        params=[
            click.Argument(["data"]),
            click.Argument(["line"], nargs=-1),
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


def stata_line(name: str, words: Sequence[str]) -> str:
    """The command for the words that follow the data file, which is the first."""
    for word in words:
        if word.startswith("--"):
            from difflib import get_close_matches

            flag = word.partition("=")[0]
            known = [each for param in click.get_current_context().command.params for each in param.opts]
            raise click.NoSuchOption(flag, possibilities=get_close_matches(flag, known))
    return _respelled(" ".join([name, *words[1:]]))


def _respelled(line: str) -> str:
    line = strip_comments(line)
    start = prefix.end() if (prefix := _BY_PREFIX.match(line)) else 0
    main, comma, options = partition(line[start:], ",")
    return line[:start] + main + comma + with_parentheses(options)


def _run(data: str, lines: Sequence[str], flags: Flags) -> int:
    # A slip is reported before NumPy and the data are loaded, unless `capture` is there to catch it.
    calls = [innermost_call(line, flags.settings.version) for line in lines if not line.startswith("cap")]
    from rocstata.cli.one_shot import run_lines

    return run_lines(data, lines, [call for call in calls if call], flags)
