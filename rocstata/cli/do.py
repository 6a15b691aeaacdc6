"""`rocstata do FILE`."""

from typing import Any

import click

from rocstata.cli.analysis import checked_flags
from rocstata.cli.flags import CODING_FLAGS, FIRST_FLAG, OUTPUT_FLAGS, READING_FLAGS, SESSION_FLAGS, SKIP_FLAG
from rocstata.cli.terminal import Command

_HELP = """Run a do-file, and print what Stata would log.

FILE may leave out .do, and - reads standard input. Any ARGUMENTS become its locals
`1', `2' and so on. The run stops at the first error.
A command of Stata's that rocstata lacks is passed over, and any later line that needs
what it would have written is withheld. The exit status is 1 if that cost a result or a file.

\b
Examples:
  rocstata do examples/analysis.do
  rocstata do examples/simulation.do --log run.log --json results.json
"""
_DATA_FLAG = click.Option(
    ["--data"], metavar="FILE", help="Read these data first, and in place of any URL or webuse."
)
_STRICT_FLAG = click.Option(
    ["--strict"], is_flag=True, help="Stop with r(199) at a line that would be passed over."
)


def _run(
    file: str, arguments: tuple[str, ...], data: str | None, strict: bool, skip: tuple[str, ...], **flags: Any
) -> int:
    if file == data == "-":
        raise click.UsageError("standard input cannot hold both the do-file and the data")
    from rocstata.cli.do_run import run_do_file
    from rocstata.interpreter.session import Policy

    return run_do_file(file, arguments, data, Policy(strict, skip), checked_flags(flags))


command = Command(
    "do",
    callback=_run,
    params=[
        click.Argument(["file"]),
        click.Argument(["arguments"], nargs=-1),
        _DATA_FLAG,
        *CODING_FLAGS,
        FIRST_FLAG,
        _STRICT_FLAG,
        SKIP_FLAG,
        *SESSION_FLAGS,
        *OUTPUT_FLAGS,
        *READING_FLAGS,
    ],
    help=_HELP,
    short_help="Run a do-file.",
    context_settings={"max_content_width": 100},
)
