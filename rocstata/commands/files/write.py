"""`save` and `export delimited`."""

from pathlib import Path

import numpy as np

from rocstata.commands.files.read import file_named
from rocstata.data.sample import qualifying_rows
from rocstata.data.writers.delimited import delimited_bytes
from rocstata.data.writers.dta import dta_bytes
from rocstata.errors import StataError
from rocstata.files import check_writable, file_exists, named_path, write_file
from rocstata.render import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run_save(call: Call, context: Context) -> None:
    path = context.data_file if context.data_file and not call.body else named_path(file_named(call), ".dta")
    _check_has_variables(context)
    context.data.require_all()
    _write(path, dta_bytes(context.data), call, context)
    context.data_file, context.data.unsaved = path, False


def export_delimited(call: Call, context: Context) -> None:
    path = named_path(file_named(call), ".csv")
    _check_has_variables(context)
    data = context.data.with_rows(np.flatnonzero(qualifying_rows(call, context)))
    if call.using is not None and call.body:
        names = data.names_in(call.body)
        data.keep(names)
        data.arrange(names)
    data.require_all()
    content = delimited_bytes(
        data,
        delimiter=call.options.get("delimiter", ","),
        use_labels="nolabel" not in call.options,
        header="novarnames" not in call.options,
        quote_strings="quote" in call.options,
    )
    _write(path, content, call, context)


def _check_has_variables(context: Context) -> None:
    if not context.data.names:
        context.data.require_all()
        raise StataError("no variables defined", 111)


def _write(path: Path, content: bytes, call: Call, context: Context) -> None:
    replaces = "replace" in call.options
    check_writable(path, replace=replaces)
    if replaces and not file_exists(path):
        context.console.show([data_messages.file_was_absent(str(path), context.style)])
    write_file(path, content, replace=replaces)
    context.console.show([f"file {path} saved"])
