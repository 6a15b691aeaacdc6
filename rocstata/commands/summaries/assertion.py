"""`assert`."""

import numpy as np

from rocstata.data.evaluate import draw_count, evaluate_numbers
from rocstata.data.sample import qualifying_rows
from rocstata.errors import StataError
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax import expressions as tree
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    claim = tree.parse_expression(call.body)
    rows = np.flatnonzero(qualifying_rows(call, context))
    constant = call.condition is None and not _varies_by_row(claim, context)
    once, unit = constant and context.by is None, "observation"
    if constant and context.by is not None:
        rows, unit = context.by.bounds[:-1], "by-group"
    if not once and not len(rows) and "null" in call.options:
        raise StataError("null assertion", 8)
    false = evaluate_numbers(claim, context, np.zeros(1, dtype=np.intp) if once else rows) == 0
    if not false.any():
        return
    message = "assertion is false"
    if not once and "fast" not in call.options:
        message = data_messages.assertion_failure(int(false.sum()), len(rows), context.style, unit)
    if "rc0" not in call.options:
        raise StataError(message, 9, None if once else f"the first is row {rows[false][0] + 1}")
    context.console.show(message.splitlines())


def _varies_by_row(claim: tree.Expression, context: Context) -> bool:
    def is_constant(name: str) -> bool:
        if name in ("_N", "_pi", "_rc"):
            return True
        return not context.data.is_abbreviation(name) and (
            name in context.named.scalars or name in context.named.matrices
        )

    for node in tree.subexpressions(claim):
        match node:
            case tree.Name(name) if name in context.data or not is_constant(name):
                return True
            case tree.StoredResult("e", "sample") | tree.FunctionCall("sum", _):
                return True
    return draw_count(claim) > 0
