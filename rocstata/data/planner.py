"""From an expression's tree to its steps: names are looked up, kinds are checked, and constants are worked out."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from rocstata.core.arrays import AnyArray, Integers, through_float32
from rocstata.data.dataset import Aspect
from rocstata.data.functions import function_named, operators
from rocstata.data.functions.definition import Function, Role, Rule, Value, is_text, type_mismatch
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.scope import NamedMatrix, Scope
from rocstata.data.steps import ExpressionPlan, Step, drawn_once
from rocstata.data.subscripts import ROW_OF_SUBSCRIPT, inside, values_at
from rocstata.data.time_series import Timeline, differenced
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.syntax import expressions as tree
from rocstata.syntax.time_operators import parse_operators

Operand: TypeAlias = Step | Value

_FIRST_ROW = np.zeros(1, dtype=np.intp)
_CONSTANTS = {"_pi": math.pi, "_cons": 1.0}


class ReplacedVariable(NamedTuple):
    """The variable that is being replaced. While that goes row by row, `values` holds it, and then a missing value."""

    name: str
    values: list[Value]


class Planner:
    """Plans one expression. Outside any row (`once`), every step is run at once, and so the result is a constant.

    With `rounds`, a number that is compared with a float variable is first rounded to float. Either way,
    `unrounded` gathers each such number that no float equals, with its variable.
    """

    def __init__(
        self, scope: Scope, once: bool = False, target: ReplacedVariable | None = None, rounds: bool = False
    ) -> None:
        self.scope, self.once, self.target, self.rounds = scope, once, target, rounds
        self.steps: list[Step] = []
        self.unrounded: list[tuple[Variable, float]] = []

    def plan(self, expression: tree.Expression) -> ExpressionPlan:
        return ExpressionPlan(self.operand(expression), self.steps, self.scope)

    def operand(self, node: tree.Expression) -> Operand:
        match node:
            case tree.Number(number):
                return number if number < MISSING else MISSING
            case tree.Binary():
                first, rest = tree.operator_chain(node)
                result = self.operand(first)
                for symbol, right in rest:
                    result = self.combined(symbol, result, self.operand(right))
                return result
            case tree.Name(name):
                return self.named(name)
            case tree.String(text):
                return text
            case tree.FunctionCall(name, arguments):
                return self.called(function_named(name), arguments)
            case tree.Unary(symbol, inner):
                return self.step(operators.UNARY[symbol], [self.number(inner)])
            case tree.MissingValue(name):
                return MISSING_VALUES[name]
            case tree.StoredResult("e", "sample"):
                marked = self.scope.data.estimation_sample
                return 0.0 if marked is None else self.column(marked.astype(np.float64))
            case tree.StoredResult(kind, name):
                return _as_value(self.scope.stored_value(kind, name))
            case tree.Coefficient(kind, term):
                return _as_value(self.scope.coefficient(kind, term))
            case tree.Subscript(tree.Name(name), (subscript,)):
                return self.element(self.variable(name), self.row_at(subscript))
            case tree.Subscript(matrix, (row, column)):
                return self.called(function_named("el"), (matrix, row, column))
            case tree.Operated(prefix, tree.Name(name)):
                return self.operated(prefix, self.variable(name))
            case tree.Level(level, subject):
                equal = self.combined("==", self.number(subject), level)
                return self.combined("+", equal, self.combined("*", self.number(subject), 0.0))
            case tree.LabelledValue(text, label):
                return self.labelled(text, label)
        raise StataError("invalid syntax", hint="a variable takes one subscript and a matrix two")

    def number(self, node: tree.Expression) -> Operand:
        if _is_text(operand := self.operand(node)):
            raise type_mismatch()
        return operand

    def step(
        self, rule: Rule, operands: Sequence[Any], gives_text: bool = False, role: Role = Role.PURE
    ) -> Operand:
        if self.once or (role is Role.PURE and not any(isinstance(operand, Step) for operand in operands)):
            constant: Value = rule.one(*operands)
            return constant
        self.steps.append(Step(rule, operands, gives_text, role))
        return self.steps[-1]

    def of_rows(self, compute: Callable[[Integers], AnyArray], gives_text: bool = False) -> Operand:
        """A step that needs nothing but the numbers of the rows."""
        if self.once:
            self.scope.data.require(Aspect.ORDER)
            first: Value = compute(_FIRST_ROW).item()
            return first
        self.steps.append(Step(Rule(compute, compute), (), gives_text))
        return self.steps[-1]

    def combined(self, symbol: str, left: Operand, right: Operand) -> Operand:
        found = operators.BINARY.get((symbol, _is_text(left), _is_text(right)))
        if found is None:
            raise type_mismatch()
        operands = self.compared([left, right]) if symbol in operators.COMPARISONS else (left, right)
        return self.step(found[0], operands, found[1])

    def compared(self, operands: list[Any]) -> list[Any]:
        read = [each.variable for each in operands if isinstance(each, Step) and each.variable]
        if read and read[0].storage == "float":
            for place, number in enumerate(operands):
                if (
                    isinstance(number, float)
                    and number != (rounded := float(through_float32(number))) < math.inf
                ):
                    self.unrounded.append((read[0], number))
                    operands[place] = rounded if self.rounds else number
        return operands

    def named(self, name: str) -> Operand:
        data = self.scope.data
        if name not in data:
            if name in ("_n", "_N"):
                return self.row_number() if name == "_n" else self.group_size()
            if name in _CONSTANTS:
                return _CONSTANTS[name]
            # As in Stata, even the abbreviation of a variable comes before a scalar.
            abbreviates = name != "_rc" and data.is_abbreviation(name)
            if not abbreviates and (scalar := self.scope.scalar(name)) is not None:
                return _as_value(scalar)
        variable = self.variable(name)
        return _reading(variable, self.column(variable.values))

    def variable(self, name: str) -> Variable:
        try:
            return self.scope.data.variable(name)
        except StataError as error:
            raise StataError(error.message.removeprefix("variable "), error.code, error.hint) from None

    def column(self, values: AnyArray) -> Operand:
        return self.of_rows(lambda rows: values_at(values, rows), is_text(values))

    def bounds(self, rows: Integers) -> tuple[Any, Any]:
        """The first row of each row's group, and the first row of the next group."""
        count, by = self.scope.data.row_count, self.scope.by
        return by.bounds_around(rows) if by and count and not self.once else (0, count)

    def bound(self, end: int) -> Any:
        if self.scope.by is None or self.once:
            return self.bounds(_FIRST_ROW)[end]
        return self.of_rows(lambda rows: np.broadcast_to(self.bounds(rows)[end], len(rows)))

    def row_number(self) -> Operand:
        self.scope.data.require(Aspect.ORDER)
        return self.of_rows(lambda rows: rows + 1.0 - self.bounds(rows)[0])

    def group_size(self) -> Operand:
        if self.scope.by is None or self.once:
            return float(self.scope.data.row_count)
        return self.of_rows(lambda rows: -np.subtract(*self.bounds(rows)) + np.zeros(len(rows)))

    def row_at(self, subscript: tree.Expression) -> Operand:
        """The row, from 0, that a subscript means; -1 if it is outside the data or the group."""
        self.scope.data.require(Aspect.ORDER)
        match subscript:
            case tree.Binary("+" | "-" as sign, tree.Name("_n"), tree.Number(step)) if (
                step < 2**31 and step % 1 == 0
            ):
                shift = int(step) if sign == "+" else -int(step)
                return self.of_rows(lambda rows: inside(rows + shift, *self.bounds(rows)))
        return self.step(ROW_OF_SUBSCRIPT, [self.number(subscript), self.bound(0), self.bound(1)])

    def element(self, variable: Variable, row: Any) -> Operand:
        values, blank = variable.values, "" if variable.is_string else MISSING
        rule = Rule(
            lambda row: values.item(row) if 0 <= row < len(values) else blank,
            lambda rows: values_at(values, rows),
        )
        if self.target and variable.name == self.target.name:
            rule = rule._replace(one=self.target.values.__getitem__)
            return _reading(variable, self.step(rule, [row], variable.is_string, Role.TARGET))
        return _reading(variable, self.step(rule, [row], variable.is_string))

    def operated(self, prefix: str, variable: Variable) -> Operand:
        timeline, operator = Timeline(self.scope.data), parse_operators(prefix)[0]
        if variable.is_string:
            raise type_mismatch()

        def lagged(lag: int) -> Operand:
            return self.element(
                variable, self.of_rows(lambda rows: values_at(timeline.rows_before(lag), rows))
            )

        return differenced(operator, lagged, lambda later, earlier: self.combined("-", later, earlier))

    def labelled(self, text: str, label: str) -> float:
        table = self.scope.data.value_labels.get(label, {})
        values = [value for value, words in table.items() if words == text]
        if not values:
            self.scope.console.note(
                f'note: the value label {label} has no "{text}", so "{text}":{label} is missing'
            )
        return float(min(values, default=MISSING))

    def matrix(self, node: tree.Expression) -> NamedMatrix:
        match node:
            case tree.StoredResult(kind, name):
                return self.scope.matrix(f"{kind}({name})")
            case tree.Name(text) | tree.MatrixText(text):
                return self.scope.matrix(text)
        raise type_mismatch()

    def called(self, function: Function, arguments: Sequence[tree.Expression]) -> Operand:
        if len(arguments) not in function.argument_counts:
            raise StataError("invalid syntax", hint=f"write {function.usage}")
        if function.name == "scalar":
            return self.scalar(arguments[0])
        kinds = function.takes.ljust(len(arguments), function.takes[-1])
        operands: list[Any] = [
            self.matrix(node) if kind == "m" else self.operand(node)
            for node, kind in zip(arguments, kinds, strict=False)
        ]
        alike = {_is_text(operand) for operand, kind in zip(operands, kinds, strict=False) if kind == "?"}
        wrong = (
            kind == ("n" if _is_text(operand) else "s")
            for operand, kind in zip(operands, kinds, strict=False)
        )
        if len(alike) > 1 or any(wrong):
            raise type_mismatch()
        if function.name in ("inlist", "inrange"):
            operands = self.compared(operands)
        if function.role in (Role.SUM, Role.DRAW) and not self.once:
            self.scope.data.require(Aspect.ORDER)
        with np.errstate(all="ignore"):
            return self.applied(
                function, operands, function.gives == "s" or (function.gives == "?" and True in alike)
            )

    def applied(self, function: Function, operands: list[Any], gives_text: bool) -> Operand:
        if function.role is Role.SUM:
            from rocstata.data.functions.mathematics import running_sum

            return self.step(running_sum(), [*operands, 0 if self.once else self.bound(0)], role=Role.SUM)
        if function.chance and self.once:
            return drawn_once(function.rule, function.chance, self.scope, operands)
        if function.chance:
            self.steps.append(Step(function.rule, operands, False, Role.DRAW, function.chance))
            return self.steps[-1]
        return self.step(
            function.rule, [self.scope] * function.takes_scope + operands, gives_text, function.role
        )

    def scalar(self, node: tree.Expression) -> Operand:
        """Plan the argument of scalar(), in which every name is that of a scalar."""
        names = [each.name for each in tree.subexpressions(node) if isinstance(each, tree.Name)]
        for name in names:
            if name not in _CONSTANTS and self.scope.scalar(name) is None:
                raise StataError(f"scalar {name} not found", 111)
        return ScalarsFirst(self.scope, once=True).operand(node)


class ScalarsFirst(Planner):
    """A planner for which a scalar hides a variable of the same name, as within scalar() and in a matrix."""

    def named(self, name: str) -> Operand:
        return super().named(name) if (scalar := self.scope.scalar(name)) is None else _as_value(scalar)


def _is_text(operand: object) -> bool:
    return operand.is_text if isinstance(operand, Step) else isinstance(operand, str)


def _as_value(value: Value) -> Value:
    return value if isinstance(value, str) else float(value) if math.isfinite(value) else MISSING


def _reading(variable: Variable, operand: Operand) -> Operand:
    if isinstance(operand, Step):
        operand.variable = variable
    return operand
