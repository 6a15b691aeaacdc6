"""Evaluating an expression over the rows of a Dataset, or once, by Stata's rules for missing values.

`planner` turns the expression into steps, `steps` runs them, and `functions` has their rules.
"""

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask, through_float32
from rocstata.data.functions import function_named
from rocstata.data.functions.definition import Role, type_mismatch
from rocstata.data.missing_notes import counted_as_high_notes
from rocstata.data.planner import Planner, ScalarsFirst
from rocstata.data.scope import Scope as Scope
from rocstata.data.steps import ExpressionPlan, Step
from rocstata.syntax import expressions as tree


def evaluate(expression: tree.Expression, scope: Scope, rows: Integers) -> AnyArray:
    """One value for each of the rows (counted from 0): doubles, or strings as objects."""
    with np.errstate(all="ignore"):
        return Planner(scope).plan(expression).values(rows)


def evaluate_numbers(expression: tree.Expression, scope: Scope, rows: Integers) -> Floats:
    with np.errstate(all="ignore"):
        return numeric_plan(Planner(scope), expression).values(rows)


def evaluate_once(expression: tree.Expression, scope: Scope, *, scalars_first: bool = False) -> float | str:
    """The value outside any row, where a variable stands for its first observation."""
    value = (ScalarsFirst if scalars_first else Planner)(scope, True).operand(expression)
    assert not isinstance(value, Step)
    return value


def evaluate_number(expression: tree.Expression, scope: Scope, *, scalars_first: bool = False) -> float:
    """The value outside any row, of an expression that must give a number."""
    if isinstance(value := evaluate_once(expression, scope, scalars_first=scalars_first), str):
        raise type_mismatch()
    return value


def evaluate_condition(condition: tree.Expression, scope: Scope, rows: Integers) -> Mask:
    """Which of the rows pass an `if`. A note says so if that hangs on how a float variable was rounded."""
    planner = Planner(scope)
    with np.errstate(all="ignore"):
        plan = numeric_plan(planner, condition)
        passing: Mask = plan.values(rows) != 0
        scope.advise(
            lambda: counted_as_high_notes(condition, rows[passing], scope.data, also_if_false=False),
            "missing values that count as high",
        )
        near = [each for each in planner.unrounded if (each[0].values == through_float32(each[1])).any()]
        if not near or plan.has(Role.DRAW):
            return passing
        changed = np.count_nonzero(passing != (Planner(scope, rounds=True).plan(condition).values(rows) != 0))
    if changed:
        name, number = near[0][0].name, f"{near[0][1]:.16g}"
        scope.console.note(
            f"note: {name} is stored as float, so its {number} is not exactly {number}, which decides the if "
            f"in {changed:,} {'row' if changed == 1 else 'rows'}, as in Stata; compare with float({number}), "
            "or store doubles (--asdouble, for a text file)",
            "comparisons with float variables",
        )
    return passing


def numeric_plan(planner: Planner, expression: tree.Expression) -> ExpressionPlan:
    plan = planner.plan(expression)
    if plan.is_text:
        raise type_mismatch()
    return plan


def draw_count(expression: tree.Expression) -> int:
    """How many random functions the expression calls."""
    calls = (node for node in tree.subexpressions(expression) if isinstance(node, tree.FunctionCall))
    return sum(function_named(call.name).role is Role.DRAW for call in calls)
