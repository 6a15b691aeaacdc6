"""`generate` and `replace`."""

import re
from array import array
from dataclasses import replace
from typing import Any

import numpy as np

from rocstata.commands.data.columns import check_size, move_beside, overwrite
from rocstata.core.arrays import AnyArray, Integers
from rocstata.data.evaluate import numeric_plan
from rocstata.data.functions import absent, type_mismatch
from rocstata.data.functions.definition import Role, Value
from rocstata.data.missing import MISSING
from rocstata.data.missing_notes import counted_as_high_notes
from rocstata.data.planner import Planner, ReplacedVariable
from rocstata.data.sample import qualifying_rows
from rocstata.data.steps import ExpressionPlan, Step
from rocstata.data.storage_types import TYPE, blank_variable, promoted, stored, type_name
from rocstata.data.subscripts import values_at
from rocstata.data.variable import FLOAT_LIMIT, INTEGER_RANGES, Storage, Variable
from rocstata.errors import StataError
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax import expressions as tree
from rocstata.syntax.calls import Call, invalid_syntax

_NEW_VARIABLE = re.compile(rf"(?:({TYPE})\s+)?([^\s:]+)(?:\s*:\s*(\w+))?")


def run_generate(call: Call, context: Context) -> None:
    data = context.data
    left_side, expression = _sides(call)
    if (match := _NEW_VARIABLE.fullmatch(left_side)) is None:
        raise StataError("too many variables specified", 103, f"write {call.grammar.usage[0]}")
    declared, name, value_label = match.groups("")
    data.check_free(name)
    check_size(data.row_count, data.variable_count + 1)
    neighbour = call.options.get("before", call.options.get("after", ""))
    neighbour = neighbour and data.variable(neighbour).name

    value = Planner(context).plan(expression)
    declared = declared or ("str" if value.is_text else context.default_type)
    variable = blank_variable(name, declared, data.row_count)
    if value.is_text != variable.is_string:
        raise type_mismatch()
    rows, values = _assigned(call, value, context)
    _advise_on_missing(expression, rows, values, context)
    variable.values[rows] = stored(values, declared)
    data.add(replace(variable, value_label=value_label))
    if neighbour:
        move_beside(name, neighbour, data, after="after" in call.options)
    # Stata does not count a value that is missing only because the type cannot hold it.
    missing = data.row_count - len(rows) + int(np.count_nonzero(absent(values)))
    context.console.show(data_messages.missing_generated(missing, context.style))


def run_replace(call: Call, context: Context) -> None:
    data = context.data
    name, expression = _sides(call)
    old = data.variable(name)
    target = _Replaced(old, promotes="nopromote" not in call.options)
    value = Planner(context, target=target.view).plan(expression)
    if value.is_text != old.is_string:
        raise type_mismatch()
    rows, values = _assigned(call, value, context, target)
    _advise_on_missing(expression, rows, values, context)
    values = target.kept(values)
    changed = values != old.values[rows]
    if changed.any():
        new = replace(old, values=old.values.copy(), storage=target.storage)
        new.values[rows] = values
        if new.storage != old.storage:
            new.display_format = old.format
        overwrite(new, data)
        new = data[old.name]
        if (new.storage, new.width) != (old.storage, old.width):
            context.console.show(
                [data_messages.promotion(old.name, type_name(old), type_name(new), context.style)]
            )
    lost = 0 if old.is_string else int(np.count_nonzero(changed & absent(values)))
    context.console.show([data_messages.changes_made(int(np.count_nonzero(changed)), lost, context.style)])


def set_type(call: Call, context: Context) -> None:
    if call.body not in ("float", "double"):
        raise invalid_syntax(call)
    context.settings.numeric_type = "double" if call.body == "double" else "float"
    context.marks.clear("set type")


class _Replaced:
    """The variable that `replace` changes, and the storage type that its new values have come to need."""

    def __init__(self, old: Variable, promotes: bool) -> None:
        self.old, self.promotes = old, promotes
        self.storage: Storage = old.storage
        self.view = ReplacedVariable(old.name, [])
        self._single = array("f", [0])

    def kept(self, values: AnyArray) -> AnyArray:
        """What the variable keeps of the values, once it has been promoted for them."""
        if self.promotes:
            self.storage = promoted(self.storage, values)
        return stored(
            values, self.storage if self.promotes or not self.old.is_string else type_name(self.old)
        )

    def keep(self, value: Any) -> Any:
        """What the variable keeps of one value. The slower `kept` is called only if the value does not fit."""
        storage = self.storage
        if storage == "str":
            return value if self.promotes else self.kept(np.array([value], dtype=object)).item()
        if storage == "double" or value >= MISSING:
            return value
        if storage == "float":
            if -FLOAT_LIMIT / 2 < value < FLOAT_LIMIT / 2:
                self._single[0] = value
                return self._single[0]
        elif value % 1 == 0 and INTEGER_RANGES[storage][0] <= value <= INTEGER_RANGES[storage][1]:
            return value
        return self.kept(np.array([value])).item()


def _sides(call: Call) -> tuple[str, tree.Expression]:
    target, sign, text = call.body.partition("=")
    if not target.strip():
        raise StataError("varlist required", 100)
    if not sign:
        raise StataError("=exp required", 100)
    return target.strip(), tree.parse_expression(text)


def _advise_on_missing(
    expression: tree.Expression, rows: Integers, values: AnyArray, context: Context
) -> None:
    context.advise(
        lambda: counted_as_high_notes(expression, rows[~absent(values)], context.data, also_if_false=True),
        "missing values that count as high",
    )


def _assigned(
    call: Call, value: ExpressionPlan, context: Context, target: _Replaced | None = None
) -> tuple[Integers, AnyArray]:
    """The rows that qualify, and their new values.

    Stata finishes a row before it starts another. Where that cannot show, all rows are computed at once.
    """
    if call.condition is not None:
        condition = numeric_plan(Planner(context, target=target.view if target else None), call.condition)
        if (
            condition.has(Role.TARGET)
            or (condition.has(Role.DRAW) and value.has(Role.DRAW))
            or (condition.has(Role.MATCH) and value.has(Role.CAPTURE))
        ):
            rows = np.flatnonzero(qualifying_rows(call._replace(condition=None), context))
            return _row_by_row(rows, value, condition, target)
    rows = np.flatnonzero(qualifying_rows(call, context))
    readings = [step for step in value.steps if step.role is Role.TARGET]
    if target is None or not readings or not len(rows):
        return rows, value.values(rows)
    if readings == [value.result] and isinstance(sources := readings[0].operands[0], Step):
        copied = ExpressionPlan(sources, value.steps[:-1], context).values(rows).astype(np.intp, copy=False)
        return rows, values_at(target.old.values, _first_sources(rows, copied))
    return _row_by_row(rows, value, None, target)


def _first_sources(rows: Integers, sources: Integers) -> Integers:
    """For `replace y = y[...]`: the row whose old value each row ends up with, since a source may be a copy too."""
    places = np.full(max(rows[-1], sources.max()) + 2, -1)
    places[rows] = own = np.arange(len(rows))
    origins = places[sources]
    origins = np.where((origins >= 0) & (origins < own), origins, own)
    # Each pass doubles the length of the chains of copies that have been followed.
    while not np.array_equal(further := origins[origins], origins):
        origins = further
    return sources[origins]


def _row_by_row(
    rows: Integers, value: ExpressionPlan, condition: ExpressionPlan | None, target: _Replaced | None
) -> tuple[Integers, AnyArray]:
    value_at = value.reader(rows, every_row=condition is None)
    passes = condition.reader(rows, every_row=not value.has(Role.DRAW)) if condition else None
    if target:
        current, keep = target.view.values, target.keep
        current[:] = [*target.old.values.tolist(), "" if value.is_text else MISSING]
    chosen: list[int] = []
    values: list[Value] = []
    for place, row in enumerate(rows.tolist()):
        if passes is None or passes(place):
            new = value_at(place)
            if target:
                current[row] = new = keep(new)
            chosen.append(row)
            values.append(new)
    return np.array(chosen, dtype=np.intp), np.array(values, dtype=object if value.is_text else np.float64)
