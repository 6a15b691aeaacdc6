"""`rocstata prompt [FILE]`."""

from typing import Any

import click

from rocstata.cli.analysis import checked_flags
from rocstata.cli.flags import (
    CODING_FLAGS,
    FIRST_FLAG,
    LOG_FLAG,
    READING_FLAGS,
    REPORT_FLAG,
    SESSION_FLAGS,
    SKIP_FLAG,
)
from rocstata.cli.terminal import Command

_HELP = """Type Stata commands at a dot prompt, with no quoting.

FILE is a data file to read first. Tab completes commands, options, variables, macros and file names, and
the arrow keys and Ctrl-R recall earlier commands. An error ends only its command, and Ctrl-C undoes it.
Ctrl-D or exit leaves, and then --log and --report are written. Each graph is written to a PNG file at once.

If standard input is no terminal, its lines are run in the same way, and the exit status is 1 if any failed.

\b
Examples:
  rocstata prompt examples/study.dta
  rocstata prompt patients.xlsx --case Poor --report today.html
"""


def _run(file: str | None, skip: tuple[str, ...], **given: Any) -> int:
    if file == "-":
        raise click.UsageError("standard input holds the commands, so the data need a file")
    flags = checked_flags(given)
    from rocstata.cli.dot_prompt.conversation import run_prompt

    return run_prompt(file, skip, flags)


command = Command(
    "prompt",
    callback=_run,
    params=[
        click.Argument(["file"], required=False),
        *CODING_FLAGS,
        FIRST_FLAG,
        SKIP_FLAG,
        *SESSION_FLAGS,
        LOG_FLAG,
        REPORT_FLAG,
        *READING_FLAGS,
    ],
    help=_HELP,
    short_help="Type Stata commands at a dot prompt.",
    context_settings={"max_content_width": 100},
)
