"""`count` and `list`."""

import numpy as np

from rocstata.commands.summaries.factor_columns import has_factors
from rocstata.core.grouping import group_codes
from rocstata.data.sample import qualifying_rows
from rocstata.errors import Unsupported
from rocstata.render.data import data_messages
from rocstata.render.data.row_listing import ListLayout, row_listing
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_SEPARATOR = 5
_NARROWEST_NAME = 5


def run_count(call: Call, context: Context) -> None:
    number = int(qualifying_rows(call, context).sum())
    context.r = Stored({"N": float(number)})
    context.console.show([data_messages.counted_rows(number, context.style)])


def run_list(call: Call, context: Context) -> None:
    data, options = context.data, call.options
    if has_factors(call.body, data):
        raise Unsupported("factor-variable operators not allowed", 101)
    variables = data.varlist(call.body or "_all")
    rows = np.flatnonzero(qualifying_rows(call, context))
    if keys := data.varlist(options.get("sepby", "")):
        breaks = np.flatnonzero(np.diff(group_codes([key.values[rows] for key in keys], len(rows)))) + 1
    else:
        every = options.get("separator", _SEPARATOR) or len(rows) + 1
        breaks = np.arange(every, len(rows), every)
    before, last = 0, data.row_count if call.rows is None or call.rows.last < 0 else call.rows.last
    if (by := context.by) and by.current is not None and "absolute" not in options:
        before, last = by.bounds[by.current : by.current + 2].tolist()
    layout = ListLayout(
        breaks=frozenset(breaks.tolist()),
        last_row=last,
        rows_before=before,
        numbered="noobs" not in options,
        labelled="nolabel" not in options,
        boxed="clean" not in options,
        headed="noheader" not in options,
        divided="divider" in options,
        name_width=max(
            options.get("abbreviate", _NARROWEST_NAME if "compress" in options else 8), _NARROWEST_NAME
        ),
        string_width=options.optional("string", int),
        linesize=None if "table" in options else options.get("linesize", context.settings.linesize),
    )
    if variables and len(rows) and not context.console.quiet:
        context.console.show(row_listing(data, variables, rows, layout))
