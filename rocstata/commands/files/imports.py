"""`import` and `insheet`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from rocstata.commands.files.read import check_new_names, file_named, file_using, load_named, put_in_memory
from rocstata.data.dataset import Dataset
from rocstata.data.readers.options import ReadOptions
from rocstata.errors import StataError
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_READ_OPTIONS = {
    "delimiters": "delimiter",
    "decimalseparator": "decimal",
    "encoding": "encoding",
    "charset": "encoding",
    "sheet": "sheet",
    "member": "sheet",
    "asdouble": "as_double",
    "varnames": "header_row",
    "case": "case",
    "stringcols": "string_columns",
    "numericcols": "numeric_columns",
    "rowrange": "rows",
    "colrange": "columns",
}
_OTHER_MARK = {",": ".", ".": ","}


def import_delimited(call: Call, context: Context) -> None:
    options = _read_options(call, context)
    as_double = options.as_double or context.default_type == "double"
    options = replace(options, as_double=as_double and "asfloat" not in call.options)
    if "decimalseparator" not in call.options:
        options = replace(
            options, decimal=_OTHER_MARK.get(call.options.get("groupseparator", ""), options.decimal)
        )
    data = load_named(file_named(call), "delimited", options, context)
    if "stripquotes(yes)" in call.options:
        for variable in data:
            if variable.is_string:
                texts = [text.replace('"', "") for text in variable.values]
                data.put(replace(variable, values=np.array(texts, dtype=object), width=0))
    _finish(_with_first_named(data, call, context), "delimited", context)


def run_insheet(call: Call, context: Context) -> None:
    given, flags = call.options, context.files.read_options
    delimiter = "tab" if "tab" in given else "comma" if "comma" in given else given.optional("delimiter", str)
    by_default_double = flags.as_double or context.default_type == "double"
    header_row = 1 if "names" in given else 0 if "nonames" in given else None
    options = replace(
        flags,
        delimiter=flags.delimiter if delimiter is None else delimiter,
        as_double="double" in given or (by_default_double and "nodouble" not in given),
        header=flags.header if header_row is None else header_row,
        case="preserve" if "case" in given else None,
    )
    data = _named_in_order(load_named(file_using(call), "raw", options, context), call)
    _finish(data, "delimited", context)


def import_excel(call: Call, context: Context) -> None:
    options, has_names = _read_options(call, context), "firstrow" in call.options
    if has_names and call.using is not None and call.body:
        raise StataError("option firstrow not allowed", hint="the line already names the variables")
    rows, columns = call.options.get("cellrange", (None, None))
    options = replace(
        options,
        header_row=None if has_names else 0,
        header=options.header if has_names and not rows else None,
        string_columns="all" if "allstring" in call.options else (),
        rows=rows,
        columns=columns,
    )
    if not has_names:
        options = replace(options, case=None)
    data = load_named(file_named(call), "excel", options, context)
    is_by_letter = call.using is not None and "=" in call.body
    _finish(
        _named_by_letter(data, call.body) if is_by_letter else _named_in_order(data, call, all_needed=False),
        "excel",
        context,
    )


def import_spss(call: Call, context: Context) -> None:
    _import_part(call, context, "zsav" if "zsav" in call.options else "sav")


def import_sas(call: Call, context: Context) -> None:
    _import_part(call, context, "sas7bdat")


def import_sasxport5(call: Call, context: Context) -> None:
    _import_part(call, context, "xpt")


def import_sasxport8(call: Call, context: Context) -> None:
    _import_part(call, context, "xpt8")


def _import_part(call: Call, context: Context, kind: str) -> None:
    options = replace(_read_options(call, context), sheet=call.options.optional("member", str))
    put_in_memory(load_named(file_named(call), kind, options, context), call, context)
    _finish(context.data, kind, context)


def _finish(data: Dataset, kind: str, context: Context) -> None:
    context.data, context.data_file = data, None
    context.console.show(data_messages.imported(data, kind, context.style))


def _read_options(call: Call, context: Context) -> ReadOptions:
    """How to read the file: as the line's options say and, for the rest, as the shell's flags do."""
    given: dict[str, Any] = {
        field: call.options.optional(name, object)
        for name, field in _READ_OPTIONS.items()
        if name in call.options
    }
    if "varnames" in call.options:
        given["header"] = None
    return replace(context.files.read_options, **given)


def _named_in_order(data: Dataset, call: Call, *, all_needed: bool = True) -> Dataset:
    """The data with the names before `using` given to its columns.

    Without `all_needed`, further columns are left out.
    """
    names = call.body.split() if call.using is not None else []
    if not names:
        return data
    if len(names) > len(data.names) or (all_needed and len(names) < len(data.names)):
        amount, code = ("many", 103) if len(names) > len(data.names) else ("few", 102)
        raise StataError(f"too {amount} variables specified", code, f"the file has {len(data.names)} columns")
    return _renamed(data, dict(zip(data.names, names, strict=False)))


def _with_first_named(data: Dataset, call: Call, context: Context) -> Dataset:
    """The data with the names before `using` given to its first columns. The others keep their names."""
    names = call.body.split() if call.using is not None else []
    if names and (others := data.names[len(names) :]):
        context.console.note(
            f"note: the line names only {len(names)} columns; the rest start with {others[0]}"
        )
        call = call._replace(body=" ".join([*names, *others]))
    return _named_in_order(data, call)


def _named_by_letter(data: Dataset, text: str) -> Dataset:
    """The columns of a sheet that the line names by their letters, as in `d=A crp=D`."""
    new_names = {}
    for item in re.sub(r"\s*=\s*", "=", text).split():
        name, _, letters = item.partition("=")
        if letters.upper() not in data or letters.upper() in new_names:
            raise StataError(
                f"invalid '{item}'", hint=f"give each name one of the columns {' '.join(data.names)}"
            )
        new_names[letters.upper()] = name
    return _renamed(data, new_names)


def _renamed(data: Dataset, new_names: Mapping[str, str]) -> Dataset:
    check_new_names(new_names.values())
    data.keep(new_names)
    data.arrange(new_names)
    data.rename(new_names)
    return data
