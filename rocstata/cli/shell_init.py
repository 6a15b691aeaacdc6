"""`rocstata shell-init`: the script for bash or zsh, and the two services that it calls back for."""

import os
import shlex
import sys
from pathlib import Path

import click

from rocstata.cli.terminal import Command, write_output
from rocstata.commands.registry import SHELL_COMMANDS


@click.command("shell-init", cls=Command, short_help="Let bash or zsh take Stata lines without quotes.")
@click.argument("shell", type=click.Choice(["bash", "zsh"]))
@click.option("--quote", hidden=True)
@click.option("--complete", nargs=2, hidden=True)
def command(shell: str, quote: str | None, complete: tuple[str, str] | None) -> None:
    """Print a script that lets an interactive shell take Stata lines without quotes, and complete their words.

    \b
      eval "$(rocstata shell-init bash)"      # in ~/.bashrc; or zsh, in ~/.zshrc
      rocreg data.dta d y1 if age>50, pauc(.5)

    When you press Enter on a line with a ROC command, the Stata part is put in quotes
    before the shell reads it. Between `if` and the comma, > < and | belong to Stata; anywhere else
    outside brackets they redirect or pipe as usual. Scripts and Makefiles still need quotes.
    """
    if quote is not None:
        from rocstata.cli.shell.quotes import quoted_lines

        # Bytes, so that the line comes back exactly as the shell sent it, whatever its encoding.
        sys.stdout.buffer.write(os.fsencode(quoted_lines(quote)))
    elif complete is not None:
        from rocstata.cli.shell.completion import completions

        write_output("".join(f"{word}\n" for word in completions(*complete)))
    else:
        script = (Path(__file__).parent / "shell" / f"init.{shell}").read_text(encoding="utf-8")
        # -P keeps the working folder off Python's path.
        callback = shlex.join([sys.executable, "-P", "-m", "rocstata", "shell-init", shell])
        write_output(script.replace("@COMMANDS@", " ".join(SHELL_COMMANDS)).replace("@CALLBACK@", callback))
