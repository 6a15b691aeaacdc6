"""`use`, `webuse` and `sysuse`, and finding the file that any command which reads data names."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import keep_variables
from rocstata.data.dataset import Dataset
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import URL, kind_of_file, local_copy_of, locate, read_dataset, reader_of
from rocstata.data.readers.source import open_source
from rocstata.data.readers.text_encodings import as_utf8
from rocstata.data.sample import qualifying_rows
from rocstata.errors import StataError
from rocstata.files import in_other_case, named_path, path_to_read
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import unquote, words
from rocstata.syntax.varlists import check_new_name


def load_file(
    name: str, context: Context, options: ReadOptions, kind: str | None = None, *, tidy: bool | None = None
) -> Dataset:
    """Read a file with `read_dataset`, and record in the session that it was read."""
    if kind == "dta":  # --missing is for files from elsewhere, not for those that the do-file has saved
        options = replace(options, missing=())
    data = read_dataset(name, options, kind=kind, tidy=tidy)
    context.files.readings.add((data.file_kind, options))
    if path := locate(name, kind):
        context.files.read.append(path)
    return data


def load_named(name: str, kind: str, options: ReadOptions, context: Context) -> Dataset:
    """The data of a file, or of the local copy of an address."""
    if URL.match(name):
        return _local_copy(name, kind, options, context)
    sought = locate(name, kind)
    if sought and not os.path.lexists(sought) and (other := in_other_case(named_path(name, sought.suffix))):
        context.console.note(f"note: there is no {name}, so {other} is read, as on Windows or macOS")
        name = str(other)
    return load_file(name, context, options, kind)


def file_text(name: str, default_suffix: str, context: Context) -> tuple[str, str]:
    """The full name and the text of a do-file, in whichever encoding it has."""
    named = named_path(name, default_suffix)
    source = open_source(path := path_to_read(named))
    context.files.read.append(path)
    return f"{named}", as_utf8(source.whole(), source.name, None)[0].decode()


def file_named(call: Call) -> str:
    """The file after `using`, or else the one word after the command."""
    if call.using is None and len(typed := words(call.body)) > 1:
        raise StataError(f"invalid '{typed[1]}'", hint="put a file name that has blanks in double quotes")
    name = unquote(call.body) if call.using is None else call.using
    if name in ("", "-"):
        raise StataError("invalid file specification")
    return name


def file_using(call: Call) -> str:
    """The file of a command that cannot do without `using`."""
    if call.using is None:
        raise StataError("using required", 100, f"write {call.grammar.usage[0]}")
    return file_named(call)


def check_new_names(names: Iterable[str]) -> None:
    """The names that a line gives to the columns of a file must be legal and unlike."""
    for name, count in Counter(names).items():
        check_new_name(name)
        if count > 1:
            raise StataError(f"variable {name} already defined", 110)


def run_use(call: Call, context: Context) -> None:
    name = file_named(call)
    _use(load_named(name, "dta", context.files.read_options, context), call, context)
    is_part = call.condition or call.rows or (call.using and call.body)
    if not is_part and not URL.match(name):
        context.data_file = locate(name, "dta")


def run_webuse(call: Call, context: Context) -> None:
    _use(_local_copy(file_named(call), "dta", context.files.read_options, context), call, context)


def put_in_memory(data: Dataset, call: Call, context: Context) -> None:
    """Replace the data by the rows of `if` and `in`, and the variables before `using`. An error undoes it."""
    before, context.data = context.data, data
    try:
        if call.condition is not None or call.rows is not None:
            context.data = data.with_rows(np.flatnonzero(qualifying_rows(call, context)))
        if call.using is not None and call.body:
            keep_variables(call.body, context.data)
    except BaseException:
        context.data = before
        raise
    context.data_file = None


def _use(data: Dataset, call: Call, context: Context) -> None:
    put_in_memory(data, call, context)
    if "nolabel" in call.options:
        context.data.value_labels.clear()
    if data.label:
        context.console.show([f"({data.label})"])


def _local_copy(address: str, kind: str, options: ReadOptions, context: Context) -> Dataset:
    """The data for an address: those of --data, or else of a file of that name in the working folder."""
    if (stand_in := context.files.stand_in_data) is not None:
        if kind == "dta":
            return load_file(stand_in, context, context.files.read_options)
        return _stand_in_for_import(stand_in, kind, options, context)
    return load_file(local_copy_of(address, kind, ", or give --data FILE"), context, options, kind)


def _stand_in_for_import(name: str, kind: str, options: ReadOptions, context: Context) -> Dataset:
    """Read the file that stands in for the one that an `import` line names.

    A file of the kind that the line expects is read as the line says, since later lines count on that.
    """
    if kind_of_file(name) == reader_of(kind):
        return load_file(name, context, options, kind)
    return load_file(name, context, context.files.read_options, tidy=False)
