"""`matrix`: literals, copies of stored results, and their names. There is no matrix algebra."""

import re
from dataclasses import replace

import numpy as np

from rocstata import limits
from rocstata.commands.programming.scalars import existing_names
from rocstata.data.evaluate import evaluate_number
from rocstata.data.missing import MISSING
from rocstata.errors import StataError
from rocstata.results.stored import Matrix
from rocstata.runtime.context import Context
from rocstata.syntax import expressions as tree
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.matrices import MATRIX_NAME, parse_matrix_literal
from rocstata.syntax.scanning import list_items
from rocstata.syntax.varlists import check_new_name

_DEFINITION = re.compile(
    r"(?:(def(?:i|in|ine)?|in(?:p|pu|put)?)\s+)?(\w+\s*(?:\[[^=]*\])?)\s*=(.*)", re.DOTALL
)


def define_matrix(call: Call, context: Context) -> None:
    if (definition := _DEFINITION.fullmatch(call.body)) is None:
        word = re.split(r"\W", call.body)[0]
        hint = "matrix supports: name = ..., define, input, list, drop, rownames, colnames"
        raise StataError(f"command matrix {word} is unrecognized", 199, hint)
    keyword, name, text = (part.strip() for part in definition.groups(""))
    if keyword.startswith("in"):
        text = re.sub(r"(?<=[\w.])\s+(?=[-+\w.])", ",", text)
    if name.endswith("]"):
        _set_element(tree.parse_expression(name), _number(tree.parse_expression(text), context), context)
        return
    check_new_name(name)
    matrix = _matrix(text.removesuffix("'"), context)
    context.matrices[name] = matrix.transposed() if text.endswith("'") else matrix
    context.scalars.discard(name)


def drop_matrices(call: Call, context: Context) -> None:
    for name in existing_names(call.body, context.matrices, "matrix"):
        del context.matrices[name]


def name_rows(call: Call, context: Context) -> None:
    name, names = _names(call, context, axis=0)
    context.matrices[name] = replace(context.matrices[name], rows=names)


def name_columns(call: Call, context: Context) -> None:
    name, names = _names(call, context, axis=1)
    context.matrices[name] = replace(context.matrices[name], columns=names)


def _names(call: Call, context: Context, axis: int) -> tuple[str, tuple[str, ...]]:
    """As in Stata, the last name serves for any that are left."""
    name, _, text = (part.strip() for part in call.body.partition("="))
    if not (names := list_items(text)) or not name.isidentifier():
        raise invalid_syntax(call)
    size = context.matrix(name).values.shape[axis]
    if len(names) > size:
        raise _not_conformable(f"{name} has room for {size}")
    return name, (*names, *names[-1:] * (size - len(names)))


def _matrix(text: str, context: Context) -> Matrix:
    if MATRIX_NAME.fullmatch(text) and not _is_number(text, context):
        return context.matrix(text)
    rows = parse_matrix_literal(text)
    match rows:
        case ((tree.FunctionCall("J", (height, width, filling)),),):
            shape = [_number(height, context), _number(width, context)]
            if not all(side >= 1 for side in shape):
                raise _not_conformable("a matrix needs at least one row and one column")
            limits.MATRIX_SIDE.check(max(shape))
            return Matrix.of(np.full([int(side) for side in shape], _number(filling, context)))
    limits.MATRIX_SIDE.check(max(len(rows), len(rows[0])))
    return Matrix.of([[_number(element, context) for element in row] for row in rows])


def _is_number(name: str, context: Context) -> bool:
    stored = context.r if name.startswith("r(") else context.e if name.startswith("e(") else None
    return name[2:-1].strip() in stored.scalars if stored else name in context.scalars


def _set_element(target: tree.Expression, value: float, context: Context) -> None:
    match target:
        case tree.Subscript(tree.Name(name), (row, column)):
            matrix = context.matrix(name)
            place = _number(row, context), _number(column, context)
            if not all(1 <= index <= size for index, size in zip(place, matrix.values.shape, strict=True)):
                raise _not_conformable(f"{name} is {len(matrix.rows)} by {len(matrix.columns)}")
            values = matrix.values.copy()
            values[int(place[0]) - 1, int(place[1]) - 1] = value
            context.matrices[name] = replace(matrix, values=values)
        case _:
            raise StataError("invalid syntax", hint="write matrix name[row, column] = exp")


def _number(expression: tree.Expression, context: Context) -> float:
    _refuse_algebra(expression, context)
    value = evaluate_number(expression, context)
    return value if value < MISSING else np.nan


def _refuse_algebra(expression: tree.Expression, context: Context) -> None:
    """Else the name of a matrix could pass for the abbreviation of a variable."""
    nodes = tree.subexpressions(expression)
    fitting = {id(node.subject) for node in nodes if isinstance(node, tree.Subscript)}
    for node in nodes:
        if isinstance(node, tree.FunctionCall) and node.name in ("rowsof", "colsof"):
            fitting.update(map(id, node.arguments))
        if isinstance(node, tree.Name) and node.name in context.matrices and id(node) not in fitting:
            hint = f"there is no matrix algebra; take an element, as in {node.name}[1,1]"
            raise StataError("matrix operators not allowed in this context", 509, hint)


def _not_conformable(hint: str) -> StataError:
    return StataError("conformability error", 503, hint)
