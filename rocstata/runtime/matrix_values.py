"""Evaluating a matrix expression. Its scalar parts are handed to the evaluator of ordinary expressions."""

import math
from dataclasses import replace
from typing import Protocol

import numpy as np

from rocstata.data.evaluate import Scope, evaluate_number, evaluate_once
from rocstata.data.missing import MISSING
from rocstata.errors import StataError, Unsupported
from rocstata.results import matrix_operations as operations
from rocstata.results.matrix_operations import named, not_conformable, unnamed
from rocstata.results.stored import Matrix, Stored
from rocstata.syntax import matrix_expressions as tree
from rocstata.syntax.expressions import MATRIX_ARGUMENTS, Binary, Number, parse_expression
from rocstata.syntax.varlists import NAME

Value = float | Matrix

MATRIX_FUNCTIONS = (*operations.OF_ONE_MATRIX, "J", "I", "hadamard", "nullmat", "matuniform", "get")
_LACKING_FUNCTIONS = ("sweep", "vech", "invvech", "vecp", "invvecp")
_SYSTEM_MATRICES = {"_b": "e(b)", "VCE": "e(V)"}


class MatrixScope(Scope, Protocol):
    """What a matrix expression can refer to: all that an ordinary one can, and the stored matrices."""

    def named_matrix(self, name: str) -> Matrix | None: ...

    def results_for(self, kind: str, name: str) -> Stored: ...


def matrix_meant(text: str, scope: MatrixScope) -> Matrix:
    """The matrix called `A`, `r(V)` or `e(b)`, or the value of a longer expression."""
    node = tree.parse_matrix_expression(text)
    return _existing(node.name, scope) if isinstance(node, tree.Reference) else evaluate_matrix(text, scope)


def evaluate_matrix(text: str, scope: MatrixScope) -> Matrix:
    """The value of a matrix expression, with NaN for missing. A number gives a matrix of one element."""
    matrix = _matrix(text, scope)
    return named(replace(matrix, values=np.where(np.abs(matrix.values) < MISSING, matrix.values, np.nan)))


def places(span: tree.Span, names: tuple[str, ...], scope: Scope) -> slice:
    """The rows or columns that a subscript selects. "eq:" stands for all of that equation's."""
    first = _place(span.first, names, scope)
    last = first if span.last is None else _place(span.last, names, scope) if span.last else slice(len(names))
    if not 0 <= first.start < last.stop <= len(names):
        raise not_conformable(f"the subscripts must ascend, and lie between 1 and {len(names)}")
    return slice(first.start, last.stop)


def _place(text: str, names: tuple[str, ...], scope: Scope) -> slice:
    wanted = evaluate_once(parse_expression(text), scope, scalars_first=True)
    if not isinstance(wanted, str):
        return slice(int(wanted) - 1, int(wanted))
    if wanted.endswith(":"):
        found = [place for place, name in enumerate(names) if name.startswith(wanted)]
    else:
        found = [place for place, name in enumerate(names) if wanted in (name, name.rpartition(":")[2])][:1]
    if not found:
        raise StataError(f"{wanted} not found", 111, f"the names are {' '.join(names[:20])}")
    return slice(found[0], found[-1] + 1)


def _value(node: tree.Node, scope: MatrixScope) -> Value:
    match node:
        case tree.Scalar(text):
            return _number(text, scope)
        case tree.Reference(name):
            return _stored(name, scope) or _number(name, scope)
        case tree.Applied(function, arguments):
            return _applied(function, arguments, scope)
        case tree.Submatrix():
            return _part(node, scope)
        case tree.MatrixUnary("'", operand):
            value = _value(operand, scope)
            return named(_as_matrix(value)).transposed() if isinstance(value, Matrix) else value
        case tree.MatrixUnary("-", operand):
            return _combined("*", -1.0, _value(operand, scope), scope)
        case tree.MatrixUnary(_, operand):
            return float(_as_number(_value(operand, scope)) == 0)
    result, *others = (_value(operand, scope) for operand in node.operands)
    if node.operators[0] in (",", "\\"):
        parts = [each if isinstance(each, Matrix) else _as_matrix(each) for each in (result, *others)]
        return operations.joined(parts, side_by_side=node.operators[0] == ",")
    for operator, other in zip(node.operators, others, strict=True):
        result = _combined(operator, result, other, scope)
    return result


def _number(text: str, scope: Scope) -> float:
    """The value of a scalar expression.

    Unlike elsewhere, the `p` of `matrix A = (p, 1-p)` is the scalar p even if a variable starts with it.
    """
    return evaluate_number(parse_expression(text), scope, scalars_first=True)


def _combined(operator: str, left: Value, right: Value, scope: Scope) -> Value:
    if operator != "#" and (
        operator not in "+-*/" or not (isinstance(left, Matrix) or isinstance(right, Matrix))
    ):
        return evaluate_number(Binary(operator, Number(_as_number(left)), Number(_as_number(right))), scope)
    first, second = _as_matrix(left), _as_matrix(right)
    if operator in "+-":
        return operations.added(first, second, 1 if operator == "+" else -1)
    if operator == "#":
        return operations.kronecker(first, second)
    if operator == "/":
        return replace(first, values=first.values / _as_matrix(_as_number(right)).values)
    if isinstance(left, Matrix) and isinstance(right, Matrix):
        return operations.product(left, right)
    return replace(first if isinstance(left, Matrix) else second, values=first.values * second.values)


def _part(node: tree.Submatrix, scope: MatrixScope) -> Value:
    """The part of a matrix that subscripts select.

    A single element that is selected by numbers is a scalar, and is missing if it lies outside the matrix.
    """
    subject = node.subject
    matrix = _existing(subject.name, scope) if isinstance(subject, tree.Reference) else _value(subject, scope)
    matrix = named(_as_matrix(matrix))
    is_element = all(span.last is None and '"' not in span.first for span in (node.rows, node.columns))
    try:
        rows, columns = places(node.rows, matrix.rows, scope), places(node.columns, matrix.columns, scope)
    except StataError as error:
        if is_element and error.code == 503:
            return MISSING
        raise
    part = Matrix(matrix.values[rows, columns], matrix.rows[rows], matrix.columns[columns])
    return _as_number(part) if is_element and part.values.size == 1 else part


def _applied(function: str, arguments: tuple[str, ...], scope: MatrixScope) -> Value:
    match function, arguments:
        case _, (text,) if function in operations.OF_ONE_MATRIX:
            return operations.OF_ONE_MATRIX[function](_matrix(text, scope))
        case "J", (rows, columns, filling):
            return unnamed(np.full(_shape(rows, columns, scope), _matrix(filling, scope, 1).values[0, 0]))
        case "I", (size,):
            return unnamed(np.eye(*_shape(size, size, scope)))
        case "matuniform", (rows, columns):
            shape = _shape(rows, columns, scope)
            return unnamed(scope.uniforms(math.prod(shape)).reshape(shape))
        case "hadamard", (left, right):
            return operations.hadamard(_matrix(left, scope), _matrix(right, scope))
        case "nullmat", (name,):
            return _stored(name, scope) or Matrix(np.empty((0, 0)), (), ())
        case "get", (name,) if name in _SYSTEM_MATRICES:
            return _existing(_SYSTEM_MATRICES[name], scope)
    if function in (*_LACKING_FUNCTIONS, "get"):
        raise Unsupported(f"unknown function {function}()", 133, "Stata has it, but rocstata does not")
    if function in MATRIX_FUNCTIONS:
        raise StataError("invalid syntax", hint=f"{function}() cannot take {len(arguments)} arguments")
    for argument in arguments if function not in MATRIX_ARGUMENTS else ():
        # Else the name of a matrix could pass for the abbreviation of a variable.
        if NAME.fullmatch(argument) and _stored(argument, scope):
            raise _not_a_number()
    return _number(f"{function}({', '.join(arguments)})", scope)


def _stored(name: str, scope: MatrixScope) -> Matrix | None:
    kind, _, inner = name.removesuffix(")").partition("(")
    if inner and kind in ("r", "e", "return"):
        return scope.results_for(kind, inner).matrices.get(inner)
    return scope.named_matrix(name)


def _existing(name: str, scope: MatrixScope) -> Matrix:
    if (matrix := _stored(name, scope)) is None:
        raise StataError(f"matrix {name} not found", 111)
    return matrix


def _matrix(text: str, scope: MatrixScope, size: int | None = None) -> Matrix:
    matrix = _as_matrix(_value(tree.parse_matrix_expression(text), scope))
    if size not in (None, matrix.values.size):
        raise _not_a_number()
    return matrix


def _shape(rows: str, columns: str, scope: MatrixScope) -> tuple[int, int]:
    height, width = (_as_number(_matrix(text, scope)) for text in (rows, columns))
    operations.check_size(height, width)
    return int(height), int(width)


def _as_matrix(value: Value) -> Matrix:
    if not isinstance(value, Matrix):
        return unnamed(value if value < MISSING else np.nan)
    if not value.values.size:
        raise not_conformable("nullmat() of a matrix that does not exist can only be joined to another")
    return value


def _as_number(value: Value) -> float:
    if not isinstance(value, Matrix):
        return value
    if value.values.size != 1:
        raise _not_a_number()
    return float(value.values[0, 0]) if math.isfinite(value.values[0, 0]) else MISSING


def _not_a_number() -> StataError:
    hint = "a number is needed here: take an element, as in A[1,1]"
    return StataError("matrix operators that return matrices not allowed in this context", 509, hint)
