"""`append`."""

from dataclasses import replace

import numpy as np

from rocstata.commands.data import using_data
from rocstata.commands.data.columns import check_size
from rocstata.data.dataset import Dataset
from rocstata.data.storage_types import exact_storage
from rocstata.data.subscripts import values_at
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    """Append the files. The data in memory change only once every file has been added."""
    names, data = using_data.using_names(call), context.data.copy()
    if marker := call.options.get("generate", ""):
        data.add(Variable(marker, np.zeros(data.row_count), exact_storage(np.array([float(len(names))]))))
    messages: list[str] = []
    for number, name in enumerate(names, 1):
        using = using_data.load_using(name, context)
        using_data.keep_from_using(call.options.get("keep", ""), (), using)
        if marker in using:
            raise StataError(f"variable {marker} already defined", 110, f"{name} has it")
        if marker:
            using.put(replace(data[marker], values=np.full(using.row_count, float(number))))
        data, notes = _appended(data, using, call, context)
        messages += notes
    context.data = data
    context.console.show(messages)


def _appended(master: Dataset, using: Dataset, call: Call, context: Context) -> tuple[Dataset, list[str]]:
    row_count = master.row_count + using.row_count
    check_size(row_count, len({*master.names, *using.names}))
    result, messages = master.lengthened(row_count), []
    using_rows = np.maximum(np.arange(row_count) - master.row_count, -1)
    for theirs in using:
        if theirs.name not in master:
            using_data.add_from_using(
                replace(theirs, values=values_at(theirs.values, using_rows)), result, call
            )
        elif theirs.name not in master.unknown_variables:
            ours, theirs, notes = using_data.reconciled(master[theirs.name], theirs, call, context)
            result.put(replace(ours, values=np.concatenate([ours.values, theirs.values])))
            messages += notes
    return result, messages + using_data.adopt_labels_and_notes(using, result, call)
