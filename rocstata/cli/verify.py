"""`rocstata verify LOG`."""

import math
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from rocstata.cli.flags import READING_FLAGS, SESSION_FLAGS, SKIP_FLAG, Flags, as_path, version_flag
from rocstata.cli.terminal import FAILED, Command, terminal_console, write_note, write_output
from rocstata.render.printable import printable

_HELP = """Rerun the commands of a Stata log and show what differs.

LOG is a text or SMCL log, or - for standard input. Data files are looked for in the working folder and
beside the log. None of the files that the log names is written or changed.

The exit status is 0 if something was checked and no number differs, and otherwise 1. If the log has ROC
results, one of them must have been checked.
"""


def _tolerance(text: str) -> float:
    # click would show Python's own words for a ValueError.
    with suppress(ValueError):
        if 0 <= (tolerance := float(text)) < math.inf:
            return tolerance
    raise click.BadParameter(f"{text} is not a number from 0 up, such as 1e-6")


def _run(
    log: str, data: str | None, tolerance: float | None, strict: bool, skip: tuple[str, ...], **given: Any
) -> int:
    if data == "-":
        raise click.UsageError("--data needs a file, since the log may read it more than once")
    if (given.get("report") or "").lower().endswith(".docx"):
        raise click.UsageError("the report of verify is a web page: its name must end in .html")
    from rocstata.cli.idle_flags import idle_reading_flags
    from rocstata.cli.outputs import Outputs
    from rocstata.data.readers.read import locate
    from rocstata.data.readers.source import open_source
    from rocstata.files import write_files
    from rocstata.verify.findings import Standard
    from rocstata.verify.report import report_lines
    from rocstata.verify.verification import Setup, verify

    flags, path = Flags(**given), None if log == "-" else as_path(log)
    outputs = Outputs(flags, [path, None if data is None else locate(data)])
    setup = Setup(
        log_folder=path.parent if path else Path(),
        release=flags.stata_version,
        data=data,
        seed=flags.seed,
        skip=skip,
        settings=flags.settings,
        read_options=flags.read_options,
        progress=terminal_console(shows_output=False).progress,
    )
    source = open_source(path)
    verification = verify(source.whole(), setup)
    standard = Standard(tolerance or 0.0, strict)
    if sys.stdout and sys.stdout.isatty():
        from rich.console import Console

        from rocstata.verify.side_by_side import show_report

        show_report(source.name, verification, standard, Console())
    else:
        write_output(
            "".join(f"{printable(line)}\n" for line in report_lines(source.name, verification, standard))
        )
    for warning in idle_reading_flags(flags.read_options, verification.readings):
        write_note(warning)
    if target := outputs.targets.get("--report"):
        from rocstata.report.verify_page import verify_page

        outputs.refuse_to_overwrite(verification.files_read)
        write_files([(target, verify_page(source.name, verification, standard))])
    return 0 if verification.passes(standard) else FAILED


command = Command(
    "verify",
    callback=_run,
    help=_HELP,
    short_help="Rerun a Stata log and show what differs.",
    params=[
        click.Argument(["log"]),
        click.Option(
            ["--data"],
            metavar="FILE",
            help="Load this file first, and read it in place of any file or URL that cannot be found.",
        ),
        click.Option(
            ["--tolerance"],
            type=_tolerance,
            metavar="X",
            help="Pass numbers whose reldif, |ours - Stata's| / (|Stata's| + 1), is at most X.",
        ),
        click.Option(
            ["--strict"],
            is_flag=True,
            help="Also fail on another layout or wording, and on an ROC result that is not checked.",
        ),
        SKIP_FLAG,
        click.Option(
            ["--report"], metavar="FILE", help="Write the verdicts and differences as one .html page."
        ),
        version_flag(
            "The release that wrote the log; by default it is worked out from the log.", envvar=None
        ),
        *(flag for flag in SESSION_FLAGS if flag.name != "stata_version"),
        *READING_FLAGS,
    ],
    context_settings={"max_content_width": 100},
)
