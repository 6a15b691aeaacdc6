"""`save`, `saveold`, `export delimited` and `outsheet`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from rocstata.commands.files.read import file_named, file_using
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.sample import qualifying_rows
from rocstata.data.writers.delimited import delimited_bytes
from rocstata.data.writers.dta import dta_bytes
from rocstata.errors import StataError
from rocstata.files import file_exists, named_path, write_file
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# The format that saveold writes for each release of Stata, and what it says. Later releases read format 118.
_OLD_FORMATS = {
    11: (115, "(saving in Stata 12 format, which Stata 11 can read)"),
    12: (115, "(saving in Stata 12 format, which can be read by Stata 11 or 12)"),
    13: (117, "(saving in Stata 13 format)"),
}


def run_save(call: Call, context: Context) -> None:
    _save(call, context, dta_bytes(_to_save(call, context)))


def run_saveold(call: Call, context: Context) -> None:
    data, version = _to_save(call, context), call.options.get("version", 13)
    if version not in _OLD_FORMATS:
        _save(call, context, dta_bytes(data))
        return
    release, message = _OLD_FORMATS[version]
    _save(call, context, dta_bytes(data, release), [message])


def export_delimited(call: Call, context: Context) -> None:
    path = named_path(file_named(call), ".csv")
    content = delimited_bytes(
        data_to_export(call, context),
        delimiter=call.options.get("delimiter", ","),
        use_labels="nolabel" not in call.options,
        header="novarnames" not in call.options,
        quote_strings="quote" in call.options,
    )
    context.console.show([*write_and_remark(path, content, call, context), f"file {path} saved"])


def run_outsheet(call: Call, context: Context) -> None:
    path = named_path(file_using(call), ".out")
    content = delimited_bytes(
        data_to_export(call, context),
        delimiter=call.options.get("delimiter", "," if "comma" in call.options else "tab"),
        use_labels="nolabel" not in call.options,
        header="nonames" not in call.options,
        quote_strings="noquote" not in call.options,
    )
    context.console.show(write_and_remark(path, content, call, context))


def _to_save(call: Call, context: Context) -> Dataset:
    """The data as they are to be saved.

    A value label that no variable uses is left out unless `orphans` is given. No Stata output confirms this.
    """
    if "emptyok" not in call.options:
        _check_has_variables(context)
    context.data.require_all()
    data = context.data.copy()
    if "nolabel" in call.options:
        data.value_labels = {}
    elif "orphans" not in call.options:
        used = {variable.value_label for variable in data}
        data.value_labels = {name: table for name, table in data.value_labels.items() if name in used}
    return data


def _save(call: Call, context: Context, content: bytes, remarks: Sequence[str] = ()) -> None:
    if not call.body:
        context.data.require(Aspect.FILE)
    path = context.data_file if context.data_file and not call.body else named_path(file_named(call), ".dta")
    if not context.data.names:
        remarks = [*remarks, "(dataset contains 0 observations)"]
    context.console.show([*remarks, *write_and_remark(path, content, call, context), f"file {path} saved"])
    context.data_file, context.data.unsaved = path, False
    context.data.unknown.pop(Aspect.FILE, None)


def data_to_export(call: Call, context: Context) -> Dataset:
    """The rows and variables that the line names."""
    _check_has_variables(context)
    data = context.data.with_rows(np.flatnonzero(qualifying_rows(call, context)))
    if call.using is not None and call.body:
        names = data.names_in(call.body)
        data.keep(names)
        data.arrange(names)
    data.require_all()
    return data


def _check_has_variables(context: Context) -> None:
    if not context.data.names:
        context.data.require_all()
        raise StataError("no variables defined", 111)


def write_and_remark(path: Path, content: bytes, call: Call, context: Context) -> list[str]:
    """Write the file. Returns Stata's remark if `replace` was given and there was no file to replace."""
    replaces = "replace" in call.options
    was_absent = replaces and not file_exists(path)
    write_file(path, content, replace=replaces)
    return [data_messages.file_was_absent(f"{path}", context.style)] if was_absent else []
