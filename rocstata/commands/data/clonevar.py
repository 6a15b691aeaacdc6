"""`clonevar`."""

from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import blank_of, new_variable_and_source, only_variable
from rocstata.data.functions import absent
from rocstata.data.sample import qualifying_rows
from rocstata.errors import StataError
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    data = context.data
    declared, name, typed = new_variable_and_source(call, data)
    if declared:
        raise StataError("too many variables specified", 103, "a clone has the type of its source")
    source = only_variable(typed, data)
    values = np.where(qualifying_rows(call, context), source.values, blank_of(source))
    data.add(replace(source, name=name, values=values))
    context.console.show(data_messages.missing_generated(int(absent(values).sum()), context.style))
