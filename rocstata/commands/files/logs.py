"""`log using`, `log off`, `log on` and `log close`."""

from datetime import datetime
from pathlib import Path

from rocstata.commands.files.read import file_named
from rocstata.errors import StataError
from rocstata.files import (
    append_to_file,
    check_writable,
    named_path,
    same_file,
    write_file,
    write_under_free_name,
)
from rocstata.render import smcl
from rocstata.render.data import data_messages
from rocstata.render.echo import wrapped
from rocstata.runtime.context import Context
from rocstata.runtime.files_in_use import OpenLog
from rocstata.syntax.calls import Call

OPEN_LOGS = "which logs are open"
_EXISTS = 602


def log_path(call: Call) -> Path:
    return named_path(file_named(call), ".log" if "text" in call.options else ".smcl")


def open_log(call: Call, context: Context) -> None:
    options, name = call.options, call.options.get("name", "")
    path = context.workspace.located(log_path(call)).absolute()
    if name in context.files.logs or any(same_file(path, log.path) for log in context.files.logs.values()):
        context.marks.meet(OPEN_LOGS)
        raise StataError("log file already open", 604)
    check_writable(path, replace="replace" in options or "append" in options)
    if "replace" in options and not path.exists():
        context.console.show([data_messages.file_was_absent(str(path), context.style)])
    is_text = "text" in options or ("smcl" not in options and path.suffix.lower() in (".log", ".txt"))
    log = context.files.logs[name] = OpenLog(
        path,
        "text" if is_text else "smcl",
        "append" if "append" in options else "replace" if "replace" in options else "new",
    )
    context.workspace.reserved[path] = "log using"
    context.console.sinks.append(log.write)
    if "nomsg" not in options:
        context.console.show(["-" * context.settings.linesize, *_banner(name, "opened", context)])


def pause_log(call: Call, context: Context) -> None:
    log = _open_log(call.body, context)
    rule = "-" * context.settings.linesize
    context.console.show(
        ["(log already off)"] if log.is_paused else [*_banner(call.body, "paused", context), rule]
    )
    log.is_paused = True


def resume_log(call: Call, context: Context) -> None:
    log = _open_log(call.body, context)
    was_paused, log.is_paused = log.is_paused, False
    rule = "-" * context.settings.linesize
    context.console.show(
        [rule, *_banner(call.body, "resumed", context)] if was_paused else ["(log already on)"]
    )


def _open_log(name: str, context: Context) -> OpenLog:
    if name not in context.files.logs:
        context.marks.meet(OPEN_LOGS)
        raise StataError("no log file open", 606)
    return context.files.logs[name]


def close_log(call: Call, context: Context) -> None:
    if call.body != "_all":
        _open_log(call.body, context)
    for name in list(context.files.logs) if call.body == "_all" else [call.body]:
        context.console.show([*_banner(name, "closed", context), "-" * context.settings.linesize])
        _write(name, context)


def write_open_logs(context: Context) -> None:
    """Write every log that is still open, even if one of them fails."""
    if context.files.logs:
        try:
            _write(next(iter(context.files.logs)), context)
        finally:
            write_open_logs(context)


def _banner(name: str, event: str, context: Context) -> list[str]:
    log = context.files.logs[name]
    lines = data_messages.log_banner(name, str(log.path), log.kind, datetime.now(), event)
    return [part for line in lines for part in wrapped(line, context.settings.linesize)]


def _write(name: str, context: Context) -> None:
    log = context.files.logs.pop(name)
    del context.workspace.reserved[log.path]
    context.console.sinks.remove(log.write)
    text = "".join(log.text)
    if log.kind == "smcl":
        text = "{smcl}\n{txt}" + smcl.escaped(text)
    if log.mode == "append":
        append_to_file(log.path, text.encode())
        return
    try:
        write_file(log.path, text.encode(), replace=log.mode == "replace")
    except StataError as error:
        if error.code == _EXISTS:
            spare = write_under_free_name(log.path, text.encode())
            error.hint = f"something else made it while the log was open, so the log is in {spare}"
        raise
