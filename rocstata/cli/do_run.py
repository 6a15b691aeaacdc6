"""Running a do-file from the shell: read it, echo it, report where it fails, write the files."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from rocstata.cli.flags import Flags
from rocstata.cli.one_shot import prepare_for_statements
from rocstata.cli.outputs import Outputs
from rocstata.cli.precautions import check_logs
from rocstata.cli.terminal import FAILED, report
from rocstata.commands.programming.macros import set_positional
from rocstata.data.readers.read import locate
from rocstata.data.readers.source import open_source
from rocstata.data.readers.text_encodings import as_utf8
from rocstata.errors import StataError
from rocstata.files import named_path
from rocstata.interpreter.omissions import summary
from rocstata.interpreter.session import Policy
from rocstata.runtime.context import Context
from rocstata.syntax.macro_lists import adorned
from rocstata.syntax.statements import LineError

# Any way in which a do-file can read its arguments.
_READS_ARGUMENTS = re.compile(r"`[0-9*`]|\b(?:args|syntax|gettoken|include)\b")


def run_do_file(file: str, arguments: Sequence[str], data: str | None, policy: Policy, flags: Flags) -> int:
    path = None if file == "-" else named_path(file, ".do")
    outputs = Outputs(flags, [path, None if data is None else locate(data)], lines_may_write=True)
    name, text = _read(path)
    check_logs(text, outputs)
    session = outputs.new_session(policy)
    context, console = session.context, session.context.console
    context.files.stand_in_data = None if data == "-" else data  # standard input can be read only once
    try:
        prepare_for_statements(session, data, flags, outputs)
        if arguments:
            _pass_arguments(arguments, text, context)
        session.run_text(text, name=name)
        if session.coding and not session.has_losses:
            session.coding.check_used()
    except LineError as error:
        session.show_error(error)
        message = f"{error.file}:{error.number}: {error.message or 'exit'}"
        for line in summary(session.omissions.values(), name):
            console.note(line)
        report(StataError(message, error.code, error.advice))
        outputs.write_report(context, name)
        return FAILED
    finally:
        session.close()
    status, count = outputs.finish(session, title=name, do_file=name), session.roc_count
    if session.has_losses and count.total:
        console.note(f"ROC results: {count.given} of {count.total} printed")
    return status


def _pass_arguments(arguments: Sequence[str], text: str, context: Context) -> None:
    context.locals["0"] = " ".join(map(adorned, arguments))
    set_positional(context.locals, arguments)
    if not _READS_ARGUMENTS.search(text):
        context.console.note(
            f"warning: the do-file reads no arguments, so {arguments[0]} is not used; data go after --data"
        )


def _read(path: Path | None) -> tuple[str, str]:
    """The do-file's name and text."""
    if path is None and (sys.stdin is None or sys.stdin.isatty()):
        raise StataError("no do-file on standard input", 601, "pipe one in, or name a file in place of -")
    try:
        source = open_source(path)
        return source.name, as_utf8(source.whole(), source.name, None)[0].decode()
    except StataError as error:
        # The readers' hints are about data files.
        hint = "name the do-file first; data go after --data" if error.code == 610 else None
        raise StataError(error.message, error.code, hint) from None
