"""`generate` and `replace`."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import check_size, move_beside, overwrite
from rocstata.core.arrays import AnyArray, Integers
from rocstata.data.evaluate import draw_count, evaluate, evaluate_numbers
from rocstata.data.functions import absent, is_text, type_mismatch
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import TYPE, blank_variable, promoted, stored, type_name
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax import expressions as tree
from rocstata.syntax.calls import Call

_NEW_VARIABLE = re.compile(rf"(?:({TYPE})\s+)?([^\s:]+)(?:\s*:\s*(\w+))?")
_ROWS_AHEAD = 256


def run_generate(call: Call, context: Context) -> None:
    data = context.data
    target, expression = _sides(call)
    if (match := _NEW_VARIABLE.fullmatch(target)) is None:
        raise StataError("too many variables specified", 103, f"write {call.grammar.usage[0]}")
    declared, name, value_label = match.groups("")
    data.check_free(name)
    check_size(data.row_count, len(data.names) + 1)
    neighbour = call.options.get("before", call.options.get("after", ""))
    neighbour = neighbour and data.variable(neighbour).name

    declared = declared or ("str" if is_text(_no_values(expression, context)) else "float")
    variable = blank_variable(name, declared, data.row_count)
    _check_kind(variable, expression, context)
    for rows, values in _assignments(call, expression, context):
        variable.values[rows] = stored(values, declared)
    data.add(replace(variable, value_label=value_label))
    if neighbour:
        move_beside(name, neighbour, data, after="after" in call.options)
    context.console.show(data_messages.missing_generated(int(absent(variable.values).sum()), context.style))


def run_replace(call: Call, context: Context) -> None:
    data = context.data
    target, expression = _sides(call)
    old = data.variable(target)
    _check_kind(old, expression, context)
    new = replace(old, values=old.values.copy())
    order = data.sorted_by
    data.put(new)
    try:
        for rows, values in _assignments(call, expression, context, new):
            if "nopromote" not in call.options:
                new.storage = promoted(new.storage, values)
            new.values[rows] = stored(values, new.storage)
    finally:
        data.put(old)
        data.sorted_by = order
    changed = new.values != old.values
    if changed.any():
        overwrite(new, data)
        if type_name(new, at_least=old) != type_name(old):
            context.console.show(
                [data_messages.promotion(old.name, type_name(old), type_name(new), context.style)]
            )
    lost = changed & absent(new.values) & (not new.is_string)
    context.console.show([data_messages.changes_made(int(changed.sum()), int(lost.sum()), context.style)])


def _sides(call: Call) -> tuple[str, tree.Expression]:
    target, sign, text = call.body.partition("=")
    if not target.strip():
        raise StataError("varlist required", 100)
    if not sign:
        raise StataError("=exp required", 100)
    return target.strip(), tree.parse_expression(text)


def _no_values(expression: tree.Expression, context: Context) -> AnyArray:
    """An empty array of the expression's kind. No draw is spent on it."""
    return evaluate(expression, context, np.zeros(0, dtype=np.intp))


def _check_kind(variable: Variable, expression: tree.Expression, context: Context) -> None:
    if is_text(_no_values(expression, context)) != variable.is_string:
        raise type_mismatch()


def _assignments(
    call: Call, expression: tree.Expression, context: Context, target: Variable | None = None
) -> Iterator[tuple[Integers, AnyArray]]:
    """Rows and their new values, in batches that the caller stores before it asks for the next.

    Stata finishes a row before it starts another. That shows only when the target is subscripted,
    or when both the condition and the value draw random numbers; otherwise one batch does.
    """
    parts = [expression] if call.condition is None else [expression, call.condition]
    nodes = [node for part in parts for node in tree.subexpressions(part)]
    draws = [draw_count(part) > 0 for part in parts]
    if sum(draws) < 2 and not (target and any(_is_subscript_of(target, node, context) for node in nodes)):
        rows = np.flatnonzero(qualifying_rows(call, context))
        yield rows, evaluate(expression, context, rows)
        return
    if any(isinstance(node, tree.FunctionCall) and node.name == "sum" for node in nodes):
        raise StataError("sum() not allowed here", hint="generate the running sum as a variable first")
    pending = np.flatnonzero(qualifying_rows(call._replace(condition=None), context))
    while len(pending):
        rows = ahead = pending[: 1 if any(draws) else _ROWS_AHEAD]
        if call.condition is not None:
            rows = ahead[evaluate_numbers(call.condition, context, ahead) != 0]
        values = evaluate(expression, context, rows)
        # What was computed holds as far as the first row that changes.
        changes = np.flatnonzero(values != target.values[rows]) if target else np.arange(len(rows))
        if len(changes):
            yield rows[changes[:1]], values[changes[:1]]
        pending = pending[rows[changes[0]] - ahead[0] + 1 if len(changes) else len(ahead) :]


def _is_subscript_of(target: Variable, node: tree.Expression, context: Context) -> bool:
    match node:
        case tree.Subscript(tree.Name(name), (_,)):
            return context.data.variable(name).name == target.name
    return False
