"""Commands that choose, repeat or order rows: `keep`, `drop`, `sort`, `expand` and `set obs`."""

import numpy as np

from rocstata.commands.data.columns import check_size, drop_variables, keep_variables, required_variables
from rocstata.core.arrays import Mask
from rocstata.data.evaluate import evaluate_numbers
from rocstata.data.missing import is_missing
from rocstata.data.sample import qualifying_rows
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, read_body
from rocstata.syntax.expressions import parse_expression


def run_keep(call: Call, context: Context) -> None:
    if _names_variables(call):
        keep_variables(call.body, context.data)
    else:
        _keep_rows(qualifying_rows(call, context), context)


def run_drop(call: Call, context: Context) -> None:
    if _names_variables(call):
        if call.body == "_all":
            context.data.keep(())
        else:
            drop_variables(context.data.names_in(call.body), context.data)
    else:
        _keep_rows(~qualifying_rows(call, context), context)


def run_sort(call: Call, context: Context) -> None:
    context.data = context.data.sorted([each.name for each in required_variables(call.body, context.data)])


def run_expand(call: Call, context: Context) -> None:
    """The copies go after the last row, in the order of their originals."""
    data = context.data
    expression = parse_expression(call.body.removeprefix("="))
    if marker := call.options.get("generate", ""):
        data.check_free(marker)
    rows = np.flatnonzero(qualifying_rows(call, context))
    counts = evaluate_numbers(expression, context, rows)
    missing = is_missing(counts)
    copies = np.where(missing, 0, np.maximum(np.floor(counts + 0.5) - 1, 0))
    check_size(data.row_count + float(copies.sum()), len(data.names))
    added = np.repeat(rows, copies.astype(np.intp))
    context.data = data.with_rows(np.concatenate([np.arange(data.row_count), added]))
    if len(added):
        context.data.sorted_by = ()
    if marker:
        context.data.add(Variable(marker, np.repeat([0.0, 1.0], [data.row_count, len(added)]), "byte"))
    ignored = {"negative": counts < 0, "zero": counts == 0, "missing": missing}
    context.console.show(
        data_messages.expanded(
            {kind: int(mask.sum()) for kind, mask in ignored.items()}, len(added), context.style
        )
    )


def set_obs(call: Call, context: Context) -> None:
    before, after = context.data.row_count, read_body(call, parse_integer)
    if after < before:
        raise StataError("observation number out of range", hint=f"the data already have {before:,} rows")
    check_size(after, len(context.data.names))
    context.data = context.data.lengthened(after)
    context.console.show([data_messages.observations_set(before, after, context.style)])


def _names_variables(call: Call) -> bool:
    chooses_rows = call.condition is not None or call.rows is not None
    if call.body and chooses_rows:
        raise StataError("invalid syntax", hint="give either variables, or if and in")
    if not call.body and not chooses_rows:
        raise StataError("varlist or in range required", 100)
    return bool(call.body)


def _keep_rows(kept: Mask, context: Context) -> None:
    data = context.data
    context.data = data.with_rows(np.flatnonzero(kept))
    context.console.show([data_messages.deleted(data.row_count - context.data.row_count, context.style)])
