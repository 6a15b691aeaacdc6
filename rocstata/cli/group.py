"""`rocstata`, which has every other command under it."""

from collections.abc import Sequence
from importlib import import_module

import click

from rocstata import __version__
from rocstata.cli.analysis import analysis_command, leading_command
from rocstata.cli.catalogue import typeable_grammars
from rocstata.cli.help import TOOLS, no_such_command
from rocstata.cli.terminal import exit_status_of
from rocstata.cli.windows import shell_arguments
from rocstata.commands.registry import SHELL_COMMANDS
from rocstata.interpreter.lines import subcommands_of


def tool_command(name: str) -> click.Command:
    """One of the subcommands that take no Stata line, such as `do`."""
    tool: click.Command = import_module(f"rocstata.cli.{name.replace('-', '_')}").command
    return tool


class _Commands(click.Group):
    """The subcommands of `rocstata`.

    Only the one that is asked for is built. Any Stata command is one, though --help lists only the ROC ones.
    """

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*SHELL_COMMANDS, *TOOLS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in TOOLS:
            return tool_command(cmd_name)
        return analysis_command(cmd_name) if leading_command(cmd_name.split()) else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in TOOLS or args[0].startswith("-") or ctx.resilient_parsing:
            return super().resolve_command(ctx, args)
        # The two words of a name may come as one: rocstata 'label list' f.dta
        args = [*args[0].split(), *args[1:]] if len(args[0].split()) == 2 else args
        if (grammar := leading_command(args)) is None:
            ctx.fail(_complaint_about(args))
        name = grammar.name
        return name, analysis_command(name), args[len(name.split()) :]


def _complaint_about(args: Sequence[str]) -> str:
    if subcommands := subcommands_of(args[0]):
        return f"{args[0]} is followed by one of these, and then the data: {', '.join(subcommands)}"
    names = [grammar.name.split()[0] for grammar in typeable_grammars()]
    return no_such_command(args[0], [*SHELL_COMMANDS, *TOOLS, *names])


@click.group(cls=_Commands)
@click.version_option(__version__, message="rocstata %(version)s")
def _group() -> None:
    """Stata's ROC commands, with Stata's own digits.

    Each analysis is also a shell command of its own. Quote the Stata line, because
    parentheses and > mean something to the shell:

    \b
      rocreg data.dta "d y1 y2 if age>50, pauc(.5) bseed(1)"

    Every other Stata command that `rocstata help` lists runs in the same way:

    \b
      rocstata logit data.dta d y1 y2 --then lroc
    """


def exit_status(name: str) -> int:
    """Run the shell command of that name on the process's arguments."""
    command = _group if name == "rocstata" else analysis_command(name)
    # Left to fetch the arguments itself, click would expand wildcards on Windows, and y* is a varlist.
    return exit_status_of(lambda: command.main(shell_arguments(), prog_name=name, standalone_mode=False))
