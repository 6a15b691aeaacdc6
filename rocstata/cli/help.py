"""`rocstata help [COMMAND]`, and the parts of --help that come from a command's grammar."""

from collections.abc import Sequence

import click

from rocstata.cli.catalogue import families, title_of, typeable_grammars
from rocstata.cli.terminal import Command, write_output
from rocstata.commands import registry
from rocstata.interpreter.alternatives import ALTERNATIVES
from rocstata.interpreter.lines import find_command, subcommands_of
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.varlists import did_you_mean

# The subcommands that take no Stata line. Each is a module of this package with a click command called `command`.
TOOLS = ("do", "prompt", "verify", "help", "shell-init")

_WIDTH = 100


def write_section(formatter: click.HelpFormatter, title: str, lines: Sequence[str]) -> None:
    if lines:
        with formatter.section(title):
            for line in lines:
                formatter.write(f"  {line}\n")


def write_options(formatter: click.HelpFormatter, grammar: Grammar) -> None:
    if grammar.options:
        with formatter.section("Options of the line (capitals are the shortest form)"):
            formatter.write_dl([(option.usage, option.help) for option in grammar.options])
    if grammar.lacks:
        with formatter.section("Stata's options that rocstata lacks"):
            formatter.write_text(grammar.lacks.lower())


def _write_command(formatter: click.HelpFormatter, grammar: Grammar) -> None:
    formatter.write_paragraph()
    formatter.write_text(f"{title_of(grammar)}: {grammar.summary}")
    write_section(formatter, "Syntax", grammar.usage)
    write_options(formatter, grammar)
    write_section(formatter, "Examples", grammar.examples)


def _write_summaries(formatter: click.HelpFormatter, title: str, grammars: Sequence[Grammar]) -> None:
    with formatter.section(title):
        formatter.write_dl(sorted((each.name, each.summary) for each in grammars))


def _write_index(formatter: click.HelpFormatter) -> None:
    formatter.write_text(
        "rocstata help COMMAND gives a command's syntax and options, and rocstata COMMAND --help its flags too."
    )
    for family in families():
        _write_summaries(formatter, family.title, [each for each in family.grammars if not each.after])


def no_such_command(typed: str, names: Sequence[str]) -> str:
    return f"No such command {typed!r}; {did_you_mean(typed, names) or 'rocstata help lists them all.'}"


def _write_topic(formatter: click.HelpFormatter, typed: str) -> None:
    found, relatives = find_command(typed), list(subcommands_of(typed).values())
    if found and not found.grammar.runner and not relatives:
        formatter.write_text(
            f"{found.grammar.name} is a command of Stata's that rocstata does not run. A do-file passes "
            "over it, and withholds any result that needs what it would have written. "
            + ALTERNATIVES.get(found.grammar.name, "")
        )
    elif found and found.grammar.runner and not found.arguments.strip():
        _write_command(formatter, found.grammar)
        for grammar in registry.grammars():
            if grammar.after and grammar.after.command == found.grammar.name:
                _write_command(formatter, grammar)
    elif not relatives:
        raise click.UsageError(no_such_command(typed, [each.name for each in typeable_grammars()]))
    if relatives:
        _write_summaries(formatter, "Subcommands", relatives)


def stata_help(typed: str) -> str:
    """The help on a Stata command, or the list of all if none is named."""
    formatter = click.HelpFormatter(max_width=_WIDTH)
    if typed:
        _write_topic(formatter, typed)
    else:
        _write_index(formatter)
    return formatter.getvalue()


@click.command("help", cls=Command, short_help="List the Stata commands, or explain one.")
@click.argument("words", metavar="[COMMAND]", nargs=-1)
@click.pass_context
def command(ctx: click.Context, words: tuple[str, ...]) -> None:
    """Show a Stata command's syntax and options, or list the commands by family."""
    typed, group = " ".join(words).strip(), ctx.find_root()
    formatter = click.HelpFormatter(max_width=_WIDTH)
    tools = group.command if isinstance(group.command, click.Group) and typed in TOOLS else None
    if not typed:
        _write_index(formatter)
    elif tools and (tool := tools.get_command(group, typed)):
        tool.format_help(click.Context(tool, group, typed), formatter)
    if typed and (not tools or find_command(typed)):  # `do` is both a subcommand and a Stata command
        _write_topic(formatter, typed)
    write_output(formatter.getvalue())
