"""`rocstata`, which has every other command under it."""

from importlib import import_module

import click

from rocstata import __version__
from rocstata.cli.analysis import analysis_command
from rocstata.cli.terminal import exit_status_of
from rocstata.commands.registry import SHELL_COMMANDS
from rocstata.syntax.varlists import did_you_mean

# Each is a module of this package with a click command called `command`.
_TOOLS = {"do": "do", "verify": "verify", "shell-init": "shell_init"}


class _Commands(click.Group):
    """Builds only the command that is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*SHELL_COMMANDS, *_TOOLS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _TOOLS:
            tool: click.Command = import_module(f"rocstata.cli.{_TOOLS[cmd_name]}").command
            return tool
        return analysis_command(cmd_name) if cmd_name in SHELL_COMMANDS else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """click suggests only commands that are already built, and here none is."""
        names = self.list_commands(ctx)
        if args[0] not in names and not ctx.resilient_parsing and (hint := did_you_mean(args[0], names)):
            ctx.fail(f"No such command {args[0]!r}; {hint}")
        return super().resolve_command(ctx, args)


@click.group(cls=_Commands)
@click.version_option(__version__, message="rocstata %(version)s")
def _group() -> None:
    """Stata's ROC commands, with Stata's own digits.

    Each analysis is also a shell command of its own. Quote the Stata line, because
    parentheses and > mean something to the shell:

    \b
      rocreg data.dta 'd y1 y2 if age>50, pauc(.5) bseed(1)'
    """


def exit_status(name: str) -> int:
    """Run the shell command of that name on the process's arguments."""
    command = _group if name == "rocstata" else analysis_command(name)
    # click would expand wildcards on Windows, and y* is a varlist.
    return exit_status_of(
        lambda: command.main(prog_name=name, standalone_mode=False, windows_expand_args=False)
    )
