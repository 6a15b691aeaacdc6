"""`rocstata do FILE`."""

from typing import Any

import click

from rocstata.cli.flags import OUTPUT_FLAGS, READING_FLAGS, SESSION_FLAGS, Flags
from rocstata.cli.terminal import Command

_HELP = """Run a do-file, and print what Stata would log.

FILE may leave out .do, and - reads standard input. The run stops at the first error.
Besides the ROC commands there are macros, loops, logit and probit, and the usual
commands to read and recode data. Any other command stops the run, with a list of those
that are supported.

\b
Examples:
  rocstata do examples/analysis.do
  rocstata do examples/simulation.do --log run.log --json results.json
"""
_DATA_FLAG = click.Option(
    ["--data"], metavar="FILE", help="Read these data first, and in place of any URL or webuse."
)


def _run(file: str, data: str | None, **flags: Any) -> int:
    if file == data == "-":
        raise click.UsageError("standard input cannot hold both the do-file and the data")
    from rocstata.cli.do_run import run_do_file

    return run_do_file(file, data, Flags(**flags))


command = Command(
    "do",
    callback=_run,
    params=[click.Argument(["file"]), _DATA_FLAG, *SESSION_FLAGS, *OUTPUT_FLAGS, *READING_FLAGS],
    help=_HELP,
    short_help="Run a do-file.",
    context_settings={"max_content_width": 100},
)
