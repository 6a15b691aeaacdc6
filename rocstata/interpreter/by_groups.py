"""`by varlist:`. In sorted data each group is a range of rows, which the command gets as its `in`."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rocstata.commands.data.rows import sort_data
from rocstata.core.grouping import group_codes
from rocstata.errors import StataError
from rocstata.interpreter.lines import By
from rocstata.render.data_listing import by_header
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, RowRange


def run_by_groups(by: By, call: Call, context: Context, run: Callable[[Call], None]) -> None:
    names = [variable.name for variable in context.data.varlist(by.groups)]
    order = names + [variable.name for variable in context.data.varlist(by.within)]
    if by.sorts:
        sort_data(order, context)
    data = context.data
    if (np.diff(group_codes([data[name].values for name in order], data.row_count)) < 0).any():
        raise StataError("not sorted", 5, "write bysort in place of by")
    groups = group_codes([data[name].values for name in names], data.row_count)
    starts = np.flatnonzero(np.diff(groups, prepend=-1)).tolist()
    keys = [data[name] for name in names]
    for start, end in zip(starts, [*starts[1:], data.row_count], strict=False):
        header = by_header(data, keys, start, context.settings.linesize)
        context.console.show(header)
        earlier = len(context.analyses)
        try:
            run(call._replace(rows=RowRange(start + 1, end)))
        except StataError as error:
            if not by.survives_errors:
                raise
            context.console.show(error.message.splitlines())
        finally:
            group = header[-1].removeprefix("-> ")
            context.analyses[earlier:] = [
                replace(analysis, command=f"by {group}: {analysis.command}")
                for analysis in context.analyses[earlier:]
            ]
