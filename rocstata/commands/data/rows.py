"""Commands that choose, repeat or order rows: `keep`, `drop`, `sort`, `gsort`, `expand` and `set obs`."""

import re
from itertools import takewhile

import numpy as np

from rocstata.commands.data.columns import check_size, drop_variables, keep_variables, required_names
from rocstata.core.arrays import Integers, Mask
from rocstata.core.grouping import ascending_order, group_codes, has_ties
from rocstata.data.dataset import Aspect
from rocstata.data.evaluate import evaluate_numbers
from rocstata.data.functions import absent
from rocstata.data.missing import is_missing
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import exact_storage
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, read_body
from rocstata.syntax.expressions import parse_expression


def run_keep(call: Call, context: Context) -> None:
    if _names_variables(call):
        keep_variables(call.body, context.data)
    else:
        keep_rows(qualifying_rows(call, context), context)


def run_drop(call: Call, context: Context) -> None:
    if _names_variables(call):
        if call.body == "_all":
            context.data.keep(())
        else:
            drop_variables(context.data.names_in(call.body), context.data)
    else:
        keep_rows(~qualifying_rows(call, context), context)


def run_sort(call: Call, context: Context) -> None:
    data = context.data
    names = required_names(call.body, data)
    if call.condition is not None:
        raise StataError("if not allowed", 101)
    if call.rows is None:
        context.data = data.sorted(names)
        return
    order, rows = np.arange(data.row_count), np.flatnonzero(qualifying_rows(call, context))
    order[rows] = rows[ascending_order([data[name].values[rows] for name in names], len(rows))]
    context.data = data.with_rows(order)


def run_gsort(call: Call, context: Context) -> None:
    data, typed = context.data, re.findall(r"([+-]?)\s*([^\s+-]+)", call.body)
    if not typed:
        raise StataError("varlist required", 100)
    if marker := call.options.get("generate", ""):
        data.check_free(marker)
    signed = [(sign, variable) for sign, word in typed for variable in data.varlist(word)]
    keys = [
        _descending(variable, "mfirst" in call.options) if sign == "-" else variable.values
        for sign, variable in signed
    ]
    order = ascending_order(keys, data.row_count)
    context.data = result = data.with_rows(order)
    ascending = takewhile(lambda pair: pair[0] != "-", signed)
    result.sorted_by = tuple(dict.fromkeys(variable.name for _, variable in ascending))
    if Aspect.ORDER in result.unknown and not has_ties(keys, data.row_count):
        del result.unknown[Aspect.ORDER]
    if marker:
        numbers = group_codes(keys, data.row_count)[order].astype(np.float64) + 1
        result.add(Variable(marker, numbers, exact_storage(numbers)))
        result.sorted_by = (marker,)


def _descending(variable: Variable, missing_first: bool) -> Integers:
    """A key that ascends as the variable descends. Missing values still come last, unless `missing_first`."""
    row_count = len(variable.values)
    key = -group_codes([variable.values], row_count)
    return key + absent(variable.values) * (-row_count if missing_first else row_count)


def run_expand(call: Call, context: Context) -> None:
    """Repeat rows. The copies go after the last row, in the order of their originals."""
    data = context.data
    expression = parse_expression(call.body.removeprefix("="))
    if marker := call.options.get("generate", ""):
        data.check_free(marker)
    rows = np.flatnonzero(qualifying_rows(call, context))
    counts = evaluate_numbers(expression, context, rows)
    missing = is_missing(counts)
    copies = np.where(missing, 0, np.maximum(np.floor(counts + 0.5) - 1, 0))
    check_size(data.row_count + float(copies.sum()), data.variable_count)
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
    check_size(after, context.data.variable_count)
    context.data = context.data.lengthened(after)
    context.console.show([data_messages.observations_set(before, after, context.style)])


def _names_variables(call: Call) -> bool:
    chooses_rows = call.condition is not None or call.rows is not None
    if call.body and chooses_rows:
        raise StataError("invalid syntax", hint="give either variables, or if and in")
    if not call.body and not chooses_rows:
        raise StataError("varlist or in range required", 100)
    return bool(call.body)


def keep_rows(kept: Mask, context: Context) -> None:
    data = context.data
    context.data = data.with_rows(np.flatnonzero(kept))
    context.console.show([data_messages.deleted(data.row_count - context.data.row_count, context.style)])
