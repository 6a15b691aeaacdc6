"""Running an analysis from the shell: read the data, run the lines, write the files."""

import re
from collections.abc import Callable, Sequence

from rocstata.cli.flags import Flags
from rocstata.cli.outputs import Outputs
from rocstata.cli.precautions import check_targets, warn_of_lost_comparison
from rocstata.cli.terminal import terminal_console
from rocstata.data.dataset import Dataset
from rocstata.data.readers.read import locate, read_dataset
from rocstata.errors import StataError
from rocstata.interpreter.session import Session
from rocstata.render.echo import echoed
from rocstata.runtime.console import printable
from rocstata.syntax.calls import Call

_NOT_FOUND = 601
_LOADING_COMMANDS = {
    "dta": 'use "{}"',
    "delimited": 'import delimited "{}"',
    "excel": 'import excel "{}", firstrow',
    "sav": 'import spss using "{}"',
    "sas7bdat": 'import sas using "{}"',
    "xpt": 'import sasxport5 "{}"',
    "xpt8": 'import sasxport8 "{}"',
}


def run_lines(data: str, lines: Sequence[str], calls: Sequence[Call], flags: Flags) -> int:
    """`calls` are the lines as parsed, the main one first."""
    outputs = Outputs(flags, [locate(data)])
    check_targets(calls)
    console = terminal_console(shows_output=not outputs.prints_json)
    if flags.log:
        console.sinks.append(outputs.log.append)
    session = Session(flags.settings, console)
    context = session.context
    context.read_options = flags.read_options

    def echo(command: str) -> None:
        before = [""] if outputs.log else []
        outputs.log += [
            f"{printable(line)}\n" for line in before + echoed(command, context.settings.linesize)
        ]

    context.data = _read(data, lines, flags)
    warn_of_lost_comparison(calls[0], context)
    echo(loading_command(data, context.data))
    if flags.seed is not None:
        echo(f"set seed {flags.seed}")
        context.generators.seed(flags.seed)
    try:
        for line in lines:
            echo(line)
            session.execute(line)
    finally:
        session.close()
    return outputs.finish(session)


def _read(data: str, lines: Sequence[str], flags: Flags) -> Dataset:
    try:
        return read_dataset(data, flags.read_options, wanted=None if flags.save else _named_in(lines))
    except StataError as error:
        if error.code == _NOT_FOUND and error.hint is None and "." not in data:
            error.hint = "the data file comes first, then the Stata line"
        raise


def _named_in(lines: Sequence[str]) -> Callable[[str], bool] | None:
    """A guess at the columns that the lines use. Any other is read later, if it turns out to be needed."""
    text = " ".join(lines).casefold()
    if re.search(r"[^\W\d]\w*\s*-\s*[^\W\d]|_all", text):
        return None
    stems = tuple(re.findall(r"[^\W\d]\w*(?=[*?~])", text))
    words = set(re.findall(r"\w+", text))
    return lambda name: name.casefold() in words or name.casefold().startswith(stems)


def loading_command(name: str, data: Dataset) -> str:
    """The line with which Stata would have read the file, so that `rocstata verify` can rerun the log."""
    return _LOADING_COMMANDS[data.file_kind].format(name)
