"""Evaluating an expression over the rows of a Dataset, by Stata's rules for missing values."""

import math
import operator
from collections.abc import Callable
from typing import Protocol

import numpy as np

from rocstata import limits
from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.data.by_groups import ByGroups
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.functions import FUNCTIONS, is_text, numeric, type_mismatch
from rocstata.data.missing import MISSING, MISSING_VALUES, is_missing
from rocstata.errors import StataError
from rocstata.syntax import expressions as tree
from rocstata.syntax.varlists import did_you_mean

_UNIFORM = ("runiform", "uniform")
_SPECIAL_FUNCTIONS = (
    *_UNIFORM,
    "el",
    "rowsof",
    "colsof",
    "rownumb",
    "colnumb",
    "scalar",
    "string",
    "strofreal",
)
_ARITHMETIC = {
    "+": numeric(np.add),
    "-": numeric(np.subtract),
    "*": numeric(np.multiply),
    "/": numeric(np.divide),
    "^": numeric(np.power),
}
_COMPARISONS: dict[str, Callable[[AnyArray, AnyArray], AnyArray]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "~=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class NamedMatrix(Protocol):
    @property
    def values(self) -> Floats: ...

    @property
    def rows(self) -> tuple[str, ...]: ...

    @property
    def columns(self) -> tuple[str, ...]: ...


class Listener(Protocol):
    def note(self, text: str) -> None: ...


class Scope(Protocol):
    """What an expression can refer to. NaN from any of these is missing."""

    @property
    def data(self) -> Dataset: ...

    @property
    def by(self) -> ByGroups | None: ...

    @property
    def console(self) -> Listener: ...

    def uniforms(self, count: int) -> Floats: ...

    def scalar(self, name: str) -> float | str | None: ...

    def stored_value(self, kind: str, name: str) -> float | str: ...

    def coefficient(self, kind: str, term: str) -> float: ...

    def matrix(self, name: str) -> NamedMatrix: ...

    def number_text(self, value: float, display_format: str) -> str: ...


def evaluate(expression: tree.Expression, scope: Scope, rows: Integers) -> AnyArray:
    """One value for each of the rows (counted from 0): doubles, or strings as objects."""
    with np.errstate(all="ignore"):
        return _Evaluation(expression, scope, rows).value(expression)


def evaluate_numbers(expression: tree.Expression, scope: Scope, rows: Integers) -> Floats:
    return _numbers(evaluate(expression, scope, rows))


def evaluate_once(expression: tree.Expression, scope: Scope) -> float | str:
    """The value outside any row, where a variable stands for its first observation."""
    value = evaluate(expression, scope, np.zeros(1, dtype=np.intp))[0]
    return value if isinstance(value, str) else float(value)


def evaluate_number(expression: tree.Expression, scope: Scope) -> float:
    """The same, where a string will not do."""
    return float(evaluate_numbers(expression, scope, np.zeros(1, dtype=np.intp))[0])


def draw_count(expression: tree.Expression) -> int:
    """How many random numbers each row takes."""
    nodes = tree.subexpressions(expression)
    return sum(isinstance(node, tree.FunctionCall) and node.name in _UNIFORM for node in nodes)


def _numbers(values: AnyArray) -> Floats:
    if is_text(values):
        raise type_mismatch()
    return values


class _Evaluation:
    def __init__(self, expression: tree.Expression, scope: Scope, rows: Integers) -> None:
        self.scope = scope
        self.rows = rows
        # Stata finishes one row before it starts the next, so several runiform() take turns.
        calls = draw_count(expression)
        self.draws = iter(scope.uniforms(calls * len(rows)).reshape(len(rows), calls).T if calls else ())

    def value(self, node: tree.Expression) -> AnyArray:
        match node:
            case tree.Number(number):
                return self.constant(min(number, MISSING))
            case tree.MissingValue(name):
                return self.constant(MISSING_VALUES[name])
            case tree.String(text):
                return self.constant(text)
            case tree.Name(name):
                return self.named(name)
            case tree.StoredResult("e", "sample"):
                marked = self.scope.data.estimation_sample
                return self.constant(0) if marked is None else _at(marked.astype(np.float64), self.rows)
            case tree.StoredResult(kind, name):
                return self.constant(self.scope.stored_value(kind, name))
            case tree.Coefficient(kind, term):
                return self.constant(self.scope.coefficient(kind, term))
            case tree.Subscript():
                return self.subscripted(node)
            case tree.FunctionCall():
                return self.called(node)
            case tree.Unary("-", operand):
                return numeric(np.negative)(_numbers(self.value(operand)))
            case tree.Unary("+", operand):
                return _numbers(self.value(operand))
            case tree.Unary(_, operand):
                return np.equal(_numbers(self.value(operand)), 0).astype(np.float64)
        return self.chained(node)

    def constant(self, value: float | str) -> AnyArray:
        if isinstance(value, str):
            return np.full(len(self.rows), value, dtype=object)
        return np.full(len(self.rows), value if math.isfinite(value) else MISSING, dtype=np.float64)

    def named(self, name: str) -> AnyArray:
        data = self.scope.data
        if name == "_n":
            data.require(Aspect.ORDER)
            return self.rows - self.bounds()[0] + 1.0
        if name == "_N" and self.scope.by is not None and data.row_count:
            first, end = self.scope.by.bounds_around(self.rows)
            return (end - first).astype(np.float64)
        if name in ("_N", "_pi"):
            return self.constant(data.row_count if name == "_N" else math.pi)
        if name not in data and (scalar := self.scope.scalar(name)) is not None:
            return self.constant(scalar)
        return _at(data.variable(name).values, self.rows)

    def bounds(self) -> tuple[Integers | int, Integers | int]:
        """The first row of each row's group, and the first row of the next group."""
        count = self.scope.data.row_count
        return self.scope.by.bounds_around(self.rows) if self.scope.by and count else (0, count)

    def subscripted(self, node: tree.Subscript) -> AnyArray:
        indices = [self.value(index) for index in node.indices]
        if len(indices) == 1 and isinstance(node.subject, tree.Name):
            self.scope.data.require(Aspect.ORDER)
            first, end = self.bounds()
            rows = first + _positions(_numbers(indices[0]))
            inside = (rows >= first) & (rows < end)
            return _at(self.scope.data.variable(node.subject.name).values, np.where(inside, rows, -1))
        if len(indices) != 2:
            raise StataError("invalid syntax", hint="a variable takes one subscript and a matrix two")
        return self.elements(self.matrix(node.subject), *indices)

    def elements(self, matrix: NamedMatrix, rows: AnyArray, columns: AnyArray) -> Floats:
        row, column = _matrix_positions(rows, matrix.rows), _matrix_positions(columns, matrix.columns)
        width = matrix.values.shape[1]
        inside = (column >= 0) & (column < width) & (row >= 0)
        elements = _at(matrix.values.ravel(), np.where(inside, row * width + column, -1))
        return np.where(np.isfinite(elements), elements, MISSING)

    def matrix(self, node: tree.Expression) -> NamedMatrix:
        if isinstance(node, tree.StoredResult):
            return self.scope.matrix(f"{node.kind}({node.name})")
        if isinstance(node, tree.Name):
            return self.scope.matrix(node.name)
        raise type_mismatch()

    def called(self, node: tree.FunctionCall) -> AnyArray:
        match node:
            case tree.FunctionCall(name, ()) if name in _UNIFORM:
                return next(self.draws)
            case tree.FunctionCall(name, (low, high)) if name in _UNIFORM:
                stretch = numeric(lambda a, b, u: a + (b - a) * u)
                return stretch(_numbers(self.value(low)), _numbers(self.value(high)), next(self.draws))
            case tree.FunctionCall("rowsof" | "colsof" as name, (matrix,)):
                return self.constant(self.matrix(matrix).values.shape[name == "colsof"])
            case tree.FunctionCall("rownumb" | "colnumb" as name, (matrix, wanted)):
                found = self.matrix(matrix)
                return _numbers_of_names(
                    self.value(wanted), found.rows if name == "rownumb" else found.columns
                )
            case tree.FunctionCall("el", (matrix, row, column)):
                return self.elements(self.matrix(matrix), self.value(row), self.value(column))
            case tree.FunctionCall("sum", (terms,)):
                self.scope.data.require(Aspect.ORDER)
                starts = np.flatnonzero(np.diff(self.bounds()[0] + 0 * self.rows)) + 1
                groups = np.split(_numbers(self.value(terms)), starts)
                return np.concatenate([FUNCTIONS["sum"].compute(group) for group in groups])
            case tree.FunctionCall("scalar", (tree.Name(name),)):
                if (scalar := self.scope.scalar(name)) is None:
                    raise StataError(f"scalar {name} not found", 111)
                return self.constant(scalar)
            case tree.FunctionCall("string" | "strofreal", (number,)):
                return self.as_text(number, tree.String("%9.0g"))
            case tree.FunctionCall("string" | "strofreal", (number, display_format)):
                return self.as_text(number, display_format)
            case tree.FunctionCall(name, _) if name in _SPECIAL_FUNCTIONS:
                raise StataError("invalid syntax", hint=f"{name}() does not take these arguments")
        if (function := FUNCTIONS.get(node.name)) is None:
            raise StataError(f"unknown function {node.name}()", 133, _function_hint(node.name))
        if not function.fewest <= len(node.arguments) <= function.most:
            raise StataError(
                "invalid syntax", hint=f"{node.name}() cannot take {len(node.arguments)} arguments"
            )
        arguments = [self.value(argument) for argument in node.arguments]
        for position, argument in enumerate(arguments):
            if function.kinds[min(position, len(function.kinds) - 1)] == ("n" if is_text(argument) else "s"):
                raise type_mismatch()
        result = function.compute(*arguments)
        return result if is_text(result) else result.astype(np.float64, copy=False)

    def as_text(self, number: tree.Expression, display_format: tree.Expression) -> AnyArray:
        numbers, formats = _numbers(self.value(number)), self.value(display_format)
        if not is_text(formats):
            raise type_mismatch()
        return np.array(list(map(self.scope.number_text, numbers.tolist(), formats.tolist())), dtype=object)

    def chained(self, node: tree.Expression) -> AnyArray:
        first, steps = tree.operator_chain(node)
        result = self.value(first)
        for symbol, operand in steps:
            result = _combined(symbol, result, self.value(operand))
        return result


def _function_hint(name: str) -> str | None:
    if name == "rnormal":
        return "Stata's rnormal() draws are not reproduced; use invnormal(runiform())"
    return did_you_mean(name, [*FUNCTIONS, *_SPECIAL_FUNCTIONS])


def _combined(symbol: str, left: AnyArray, right: AnyArray) -> AnyArray:
    if is_text(left) != is_text(right):
        raise type_mismatch()
    if symbol in _COMPARISONS:
        return _COMPARISONS[symbol](left, right).astype(np.float64)
    if symbol == "+" and is_text(left):
        limits.STRING_LENGTH.check(max(map(len, left), default=0) + max(map(len, right), default=0))
        return np.add(left, right)
    if symbol in _ARITHMETIC:
        return _ARITHMETIC[symbol](_numbers(left), right)
    both = np.logical_and if symbol == "&" else np.logical_or
    return np.asarray(both(_numbers(left), right), dtype=np.float64)


def _positions(subscripts: Floats) -> Integers:
    return np.where(is_missing(subscripts), 0, np.clip(subscripts, 0, 2**31)).astype(np.intp) - 1


def _matrix_positions(subscripts: AnyArray, names: tuple[str, ...]) -> Integers:
    if not is_text(subscripts):
        return _positions(subscripts)
    numbers = _numbers_of_names(subscripts, names)
    if len(unknown := subscripts[is_missing(numbers)]):
        raise StataError(f"{unknown[0]} not found", 111, f"the names are {' '.join(names[:20])}")
    return _positions(numbers)


def _numbers_of_names(wanted: AnyArray, names: tuple[str, ...]) -> Floats:
    """The first row or column, from 1, that is called `equation:name`, `name` or `equation:`."""
    if not is_text(wanted):
        raise type_mismatch()
    numbers: dict[str, int] = {}
    for number, full_name in enumerate(names, 1):
        equation, colon, name = full_name.rpartition(":")
        for spelling in filter(None, (full_name, name, equation + colon)):
            numbers.setdefault(spelling, number)
    return np.array([numbers.get(name, MISSING) for name in wanted], dtype=np.float64)


def _at(values: AnyArray, rows: Integers) -> AnyArray:
    """The values at those rows, missing beyond either end."""
    inside = (rows >= 0) & (rows < len(values))
    if inside.all():
        return values[rows]
    picked = np.full(len(rows), "" if is_text(values) else MISSING, dtype=values.dtype)
    picked[inside] = values[rows[inside]]
    return picked
