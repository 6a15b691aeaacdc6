"""`log using` and `log close`."""

import re
from datetime import datetime

from rocstata.commands.files.read import file_named
from rocstata.errors import StataError
from rocstata.files import check_writable, named_path, same_file, write_file
from rocstata.render import data_messages
from rocstata.render.echo import wrapped
from rocstata.runtime.context import Context, OpenLog
from rocstata.syntax.calls import Call

_SMCL_BRACES = {"{": "{c -(}", "}": "{c )-}"}


def open_log(call: Call, context: Context) -> None:
    options, name = call.options, call.options.get("name", "")
    path = context.workspace.located(
        named_path(file_named(call), ".log" if "text" in options else ".smcl")
    ).absolute()
    if name in context.logs or any(same_file(path, log.path) for log in context.logs.values()):
        raise StataError("log file already open", 604)
    check_writable(path, replace="replace" in options or "append" in options)
    if "replace" in options and not path.exists():
        context.console.show([data_messages.file_was_absent(str(path), context.style)])
    try:
        earlier = path.read_bytes() if "append" in options and path.is_file() else b""
    except OSError as error:
        raise StataError(f"file {path} could not be opened", 603) from error
    is_text = "text" in options or ("smcl" not in options and path.suffix.lower() in (".log", ".txt"))
    log = context.logs[name] = OpenLog(path, "text" if is_text else "smcl", earlier, [])
    context.console.sinks.append(log.text.append)
    if "nomsg" not in options:
        context.console.show(["-" * context.settings.linesize, *_banner(name, "opened", context)])


def close_log(call: Call, context: Context) -> None:
    if call.body != "_all" and call.body not in context.logs:
        raise StataError("no log file open", 606)
    for name in list(context.logs) if call.body == "_all" else [call.body]:
        context.console.show([*_banner(name, "closed", context), "-" * context.settings.linesize])
        _write(name, context)


def write_open_logs(context: Context) -> None:
    """One that cannot be written does not cost the others."""
    if context.logs:
        try:
            _write(next(iter(context.logs)), context)
        finally:
            write_open_logs(context)


def _banner(name: str, event: str, context: Context) -> list[str]:
    log = context.logs[name]
    lines = data_messages.log_banner(name, str(log.path), log.kind, datetime.now(), event)
    return [part for line in lines for part in wrapped(line, context.settings.linesize)]


def _write(name: str, context: Context) -> None:
    log = context.logs.pop(name)
    context.console.sinks.remove(log.text.append)
    text = "".join(log.text)
    if log.kind == "smcl":
        text = "{smcl}\n{txt}" + re.sub("[{}]", lambda brace: _SMCL_BRACES[brace[0]], text)
    write_file(log.path, log.earlier + text.encode())
