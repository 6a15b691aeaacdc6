"""The flags that the shell commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from rocstata import limits
from rocstata.errors import StataError
from rocstata.runtime.settings import DEFAULT_VERSION, Settings, parse_release
from rocstata.syntax.arguments import LARGEST_SEED
from rocstata.typed_paths import spelt_as

if TYPE_CHECKING:
    from rocstata.data.readers.options import ReadOptions


def _release(text: str) -> int:
    try:
        return parse_release(text)
    except StataError as error:
        raise click.BadParameter(error.message) from None


def version_flag(help_text: str, envvar: str | None = "ROCSTATA_VERSION") -> click.Option:
    return click.Option(["--stata-version"], type=_release, envvar=envvar, metavar="N", help=help_text)


THREADS_FLAG = click.Option(
    ["--threads"],
    type=click.IntRange(1, limits.THREADS.most),
    metavar="N",
    help="Threads for the bootstrap; the results do not depend on it. By default up to 4, but 1 under make -j.",
)
SKIP_FLAG = click.Option(
    ["--skip"],
    multiple=True,
    metavar="NAME",
    help="Pass over this command, whose files are not wanted. One that is in no table is taken "
    "to only print. Repeatable.",
)
CODING_FLAGS = (
    click.Option(
        ["--case"],
        multiple=True,
        metavar="VALUE",
        help="A value of the status variable that means a case: its text, code or label. Repeatable.",
    ),
    click.Option(
        ["--control"],
        multiple=True,
        metavar="VALUE",
        help="A value that means a control; rows that are neither are left out. Repeatable. "
        "By default, every value that is not a case.",
    ),
    click.Option(
        ["--low"],
        multiple=True,
        metavar="NAME",
        help="Low values of this marker point to disease. Repeatable.",
    ),
)
FOLLOW_UP_FLAGS = (
    click.Option(
        ["--time"], metavar="NAME", help="The time to the event or to the end of follow-up; runs stset."
    ),
    click.Option(
        ["--event"],
        multiple=True,
        metavar="NAME=VALUE",
        help="The status variable, and the text, code or label that means the event; NAME alone if it is 0 or 1. "
        "Other values are censored, and missing ones left out. Repeatable.",
    ),
    click.Option(
        ["--competing"],
        multiple=True,
        metavar="NAME=VALUE",
        help="For roctime: the same for an event that rules out the one of interest. Repeatable.",
    ),
)
FIRST_FLAG = click.Option(
    ["--first"], multiple=True, metavar="LINE", help="A Stata line to run once the data are read; repeatable."
)
SESSION_FLAGS = (
    version_flag(
        f"Wording, generator and rocreg dialect of that release; {DEFAULT_VERSION} by default, or $ROCSTATA_VERSION."
    ),
    click.Option(
        ["--seed"], type=click.IntRange(0, LARGEST_SEED), metavar="N", help="Run `set seed N` first."
    ),
    click.Option(
        ["--textbook"], is_flag=True, help="Turn off those of Stata's shortcuts that move a number."
    ),
    THREADS_FLAG,
)
LOG_FLAG = click.Option(
    ["--log"], metavar="FILE", help="Also write the output, with its commands, as a Stata log."
)
REPORT_FLAG = click.Option(
    ["--report"], metavar="FILE", help="Write the results, with graphs, commands and notes: .docx or .html."
)
OUTPUT_FLAGS = (
    LOG_FLAG,
    REPORT_FLAG,
    click.Option(
        ["--json"], metavar="FILE", help="Write the stored results; - prints them instead of the tables."
    ),
    click.Option(
        ["--table"],
        metavar="FILE",
        help="Write the main tables: .docx .xlsx .html .tex .md, or .csv with every digit.",
    ),
    click.Option(
        ["--graph"],
        metavar="FILE",
        help="Write the last graph, or the usual one: .png .pdf .svg .eps .tif .jpg.",
    ),
    click.Option(["--save"], metavar="FILE", help="Write the data with its new variables: .dta or .csv."),
)
READING_FLAGS = (
    click.Option(
        ["--delimiter"], metavar="CHAR", help="What separates the cells of a text file; tab for a tab."
    ),
    click.Option(["--decimal"], type=click.Choice([".", ","]), help="The decimal mark of a text file."),
    click.Option(["--encoding"], metavar="NAME", help="The encoding of a text file, such as cp1252."),
    click.Option(["--sheet"], metavar="NAME", help="The sheet of a workbook."),
    click.Option(
        ["--header"],
        type=click.IntRange(0),
        metavar="ROW",
        help="The row of a text file or sheet that holds the headings; 0 if none does.",
    ),
    click.Option(
        ["--missing"],
        multiple=True,
        metavar="TEXT",
        help="A code for a missing value, such as n.d. or -99, in any column. Repeatable.",
    ),
    click.Option(
        ["--asdouble"], is_flag=True, help="Keep a text file's decimals as double, not as Stata's float."
    ),
)


class Flags(NamedTuple):
    """The values of whichever of the flags above a command has."""

    stata_version: int | None = None
    seed: int | None = None
    textbook: bool = False
    threads: int | None = None
    log: str | None = None
    json: str | None = None
    graph: str | None = None
    save: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    asdouble: bool = False
    header: int | None = None
    missing: tuple[str, ...] = ()
    table: str | None = None
    case: tuple[str, ...] = ()
    control: tuple[str, ...] = ()
    low: tuple[str, ...] = ()
    first: tuple[str, ...] = ()
    report: str | None = None
    time: str | None = None
    event: tuple[str, ...] = ()
    competing: tuple[str, ...] = ()

    @property
    def settings(self) -> Settings:
        return Settings(self.stata_version or DEFAULT_VERSION, self.textbook, self.threads)

    @property
    def read_options(self) -> "ReadOptions":
        from rocstata.data.readers.options import ReadOptions

        return ReadOptions(
            self.delimiter,
            self.decimal,
            self.encoding,
            self.sheet,
            self.asdouble,
            missing=self.missing,
            header=self.header,
        )


def as_path(name: str) -> Path:
    if not name or "\0" in name:
        raise click.UsageError("a file name cannot be empty")
    return spelt_as(name, Path(name))
