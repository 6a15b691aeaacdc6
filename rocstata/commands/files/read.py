"""`use`, `webuse`, `import` and `clear`."""

import os
import re
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from rocstata.commands.data.columns import keep_variables
from rocstata.data.dataset import Dataset
from rocstata.data.readers.decoding import as_utf8
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import URL, locate, read_dataset
from rocstata.data.readers.source import open_source
from rocstata.data.sample import qualifying_rows
from rocstata.errors import StataError
from rocstata.files import named_path, path_to_read
from rocstata.render import data_messages
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import unquote, words

_READ_OPTIONS = {
    "delimiters": "delimiter",
    "decimalseparator": "decimal",
    "encoding": "encoding",
    "sheet": "sheet",
    "asdouble": "as_double",
    "varnames": "header_row",
    "case": "case",
    "stringcols": "string_columns",
    "numericcols": "numeric_columns",
}


def load_file(name: str, context: Context, options: ReadOptions, kind: str | None = None) -> Dataset:
    data = read_dataset(name, options, kind=kind)
    if path := locate(name, kind):
        context.files_read.append(path)
    return data


def file_text(name: str, default_suffix: str, context: Context) -> tuple[str, str]:
    """The full name and the text of a do-file, in whichever encoding it has."""
    named = named_path(with_slashes(name), default_suffix)
    source = open_source(path := path_to_read(named))
    context.files_read.append(path)
    return str(named), as_utf8(source.whole(), source.name, None)[0].decode()


def with_slashes(name: str) -> str:
    """Do-files from Windows part folders with backslashes, which elsewhere could also be part of a name."""
    return name if os.sep == "\\" or os.path.lexists(name) else name.replace("\\", "/")


def file_named(call: Call) -> str:
    """The file after `using`, or else the one word after the command."""
    if call.using is None and len(typed := words(call.body)) > 1:
        raise StataError(f"invalid '{typed[1]}'", hint="put a file name that has blanks in double quotes")
    name = unquote(call.body) if call.using is None else call.using
    if name in ("", "-"):
        raise StataError("invalid file specification")
    return with_slashes(name)


def run_use(call: Call, context: Context) -> None:
    name = file_named(call)
    _use(call, context, _read(name, "dta", context.read_options, context))
    is_part = call.condition or call.rows or (call.using and call.body)
    if not is_part and not URL.match(name):
        context.data_file = locate(name, "dta")


def run_webuse(call: Call, context: Context) -> None:
    _use(call, context, _read_local_copy(file_named(call), "dta", context.read_options, context))


def import_delimited(call: Call, context: Context) -> None:
    _import(call, context, "delimited", _read_options(call, context))


def import_excel(call: Call, context: Context) -> None:
    options = replace(_read_options(call, context), header_row=None if "firstrow" in call.options else 0)
    _import(
        call, context, "excel", replace(options, string_columns="all" if "allstring" in call.options else ())
    )


def import_spss(call: Call, context: Context) -> None:
    _import(call, context, "sav", _read_options(call, context))


def import_sas(call: Call, context: Context) -> None:
    _import(call, context, "sas7bdat", _read_options(call, context))


def import_sasxport5(call: Call, context: Context) -> None:
    _import(call, context, "xpt", _read_options(call, context))


def import_sasxport8(call: Call, context: Context) -> None:
    _import(call, context, "xpt8", _read_options(call, context))


def run_clear(call: Call, context: Context) -> None:
    if call.body not in ("", "all", "*", "results", "matrix"):
        raise StataError(f"{call.body} not allowed", 101, f"write {call.grammar.usage[0]}")
    everything = call.body in ("all", "*")
    if everything or not call.body:
        context.data, context.data_file = Dataset(), None
    if everything or call.body == "results":
        context.r, context.e, context.fit = Stored(), Stored(), None
        context.stored_fits.clear()
        context.data.estimation_sample = None
    if everything or call.body == "matrix":
        context.matrices.clear()
    if everything:
        context.scalars.clear()
        context.programs.clear()


def _use(call: Call, context: Context, data: Dataset) -> None:
    before, context.data = context.data, data
    try:
        if call.condition is not None or call.rows is not None:
            context.data = data.with_rows(np.flatnonzero(qualifying_rows(call, context)))
        if call.using is not None and call.body:
            keep_variables(call.body, context.data)
    except StataError:
        context.data = before
        raise
    context.data_file = None
    if "nolabel" in call.options:
        context.data.value_labels.clear()
    if data.label:
        context.console.show([f"({data.label})"])


def _import(call: Call, context: Context, kind: str, options: ReadOptions) -> None:
    if call.using is not None and call.body:
        raise StataError("varlist not allowed", 101, "import every column, then use keep and rename")
    context.data, context.data_file = _read(file_named(call), kind, options, context), None
    context.console.show(data_messages.imported(context.data, kind, context.style))


def _read_options(call: Call, context: Context) -> ReadOptions:
    """What the line says, and for the rest what the flags say."""
    given: dict[str, Any] = {
        field: call.options.optional(name, object)
        for name, field in _READ_OPTIONS.items()
        if name in call.options
    }
    return replace(context.read_options, **given)


def _read(name: str, kind: str, options: ReadOptions, context: Context) -> Dataset:
    if URL.match(name):
        return _read_local_copy(name, kind, options, context)
    return load_file(name, context, options, kind)


def _read_local_copy(address: str, kind: str, options: ReadOptions, context: Context) -> Dataset:
    """The network is never used: --data stands in, or else a file of that name in the working folder."""
    if context.stand_in_data is not None:
        return load_file(context.stand_in_data, context, context.read_options)
    name = PurePosixPath(re.split(r"[?#]", address)[0].replace("\\", "/")).name
    path = locate(name, kind) if name else None
    try:
        if path is not None and path.is_file():
            return load_file(name, context, options, kind)
    except OSError:
        pass
    raise StataError(
        f"file {address} not found",
        601,
        f"rocstata never uses the network: put {path or 'the file'} in the working folder, or give --data FILE",
    )
