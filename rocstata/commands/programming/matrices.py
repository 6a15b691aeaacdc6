"""`matrix` and its subcommands, and `matlist`. The algebra is in runtime/matrix_values.py."""

import re
from dataclasses import replace

from rocstata.commands.programming.scalars import existing_names
from rocstata.errors import StataError, Unsupported
from rocstata.render.summaries.matrix_table import TableLayout, matrix_table
from rocstata.results.matrix_operations import check_size, not_conformable, size_of
from rocstata.results.stored import Matrix
from rocstata.runtime.context import Context
from rocstata.runtime.matrix_values import evaluate_matrix, places
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.matrices import MATRIX_NAME
from rocstata.syntax.matrix_expressions import parse_spans
from rocstata.syntax.scanning import list_items, partition
from rocstata.syntax.varlists import check_new_name

_TARGET = re.compile(r"(?:(def(?:i|in|ine)?|in(?:p|pu|put)?)\s+)?(\w+)\s*(?:\[(.*)\])?\s*", re.DOTALL)
_BORDERS = {"top": ("top",), "bottom": ("bottom",), "rows": ("top", "bottom"), "none": ()}


def define_matrix(call: Call, context: Context) -> None:
    left, equals, text = partition(call.body, "=")
    if not equals or (target := _TARGET.fullmatch(left)) is None:
        word = re.split(r"\W", call.body)[0]
        raise StataError(f"command matrix {word} is unrecognized", 199, f"write {call.grammar.usage[0]}")
    keyword, name, subscripts = target.groups()
    if keyword and keyword.startswith("in"):
        text = re.sub(r"(?<=[\w.])\s+(?=[-+\w.])", ",", text)
    matrix = _value(text.strip(), context)
    store_matrix(
        name, matrix if subscripts is None else _with_part(name, subscripts, matrix, context), context
    )


def store_matrix(name: str, matrix: Matrix, context: Context) -> None:
    check_new_name(name)
    check_size(*matrix.values.shape)
    context.named.matrices[name] = matrix
    context.named.scalars.discard(name)  # scalars and matrices share their names


def drop_matrices(call: Call, context: Context) -> None:
    if call.body == "_all":
        context.named.matrices.clear()
        return
    for name in existing_names(call.body, context.named.matrices, "matrix"):
        del context.named.matrices[name]


def rename_matrix(call: Call, context: Context) -> None:
    if len(names := call.body.split()) != 2:
        raise invalid_syntax(call)
    old, new = names
    matrix = context.matrix(existing_names(old, context.named.matrices, "matrix")[0])
    if "replace" not in call.options and new in context.named.matrices:
        raise StataError(f"matrix {new} already defined", 110, "add the replace option to overwrite it")
    store_matrix(new, matrix, context)
    if old != new:
        context.named.matrices.discard(old)


def list_matrix_names(call: Call, context: Context) -> None:
    newest_first = reversed(list(context.named.matrices.items()))
    context.console.show(f"{name:>13}[{len(each.rows)},{len(each.columns)}]" for name, each in newest_first)


def name_matrix(call: Call, context: Context) -> None:
    """Run `rownames`, `colnames`, `roweq` or `coleq`. As in Stata, the last name serves for any that are left."""
    subcommand = call.grammar.name.split()[1].lower()
    name, _, text = (part.strip() for part in call.body.partition("="))
    if re.search(r",\s*explicit$", text):
        raise Unsupported("option explicit not allowed", hint="Stata has it, but rocstata does not")
    if not (typed := list_items(text)) or not name.isidentifier():
        raise invalid_syntax(call)
    matrix = context.matrix(name)
    old = matrix.rows if subcommand.startswith("row") else matrix.columns
    if len(typed) > len(old):
        raise not_conformable(f"{name} has room for {len(old)}")
    typed += typed[-1:] * (len(old) - len(typed))
    if subcommand.endswith("eq"):
        typed = [f"{each.removesuffix(':')}:" for each in typed]
    new = tuple(map(_renamed, old, typed))
    context.named.matrices[name] = (
        replace(matrix, rows=new) if subcommand.startswith("row") else replace(matrix, columns=new)
    )


def run_matlist(call: Call, context: Context) -> None:
    options, matrix = call.options, _value(call.body, context)
    borders = [_BORDERS.get(_border(word)) for word in options.get("border", "").split()]
    lines = options.get("lines", "oneline")
    if None in borders or lines not in ("oneline", "none"):
        raise Unsupported(
            "option border() or lines() not allowed", hint="rocstata draws only the usual rules"
        )
    layout = TableLayout(
        options.get("format", "%9.0g"),
        options.get("twidth", 12),
        options.get("rowtitle", ""),
        "none" if "nonames" in options else options.get("names", "all"),
        frozenset(side for sides in borders for side in sides or ()),
        has_rules=lines == "oneline",
        half="nohalf" not in options,
    )
    if not context.console.quiet:
        title = [options.get("title", ""), ""] if "title" in options else []
        table = matrix_table(matrix, layout, context.settings.linesize)
        indent = " " * options.get("left", 0)
        context.console.show([""] * ("noblank" not in options) + title + [indent + line for line in table])


def _border(word: str) -> str:
    return next((name for name in _BORDERS if name.startswith(word)), "")


def _value(text: str, context: Context) -> Matrix:
    """The value of a matrix expression.

    A stored result that is not there is an error, where Stata gives a missing value: we may merely lack it.
    """
    if MATRIX_NAME.fullmatch(text) and text.endswith(")"):
        name = text[2:-1].strip()
        if name not in context.results_for(text[0], name).scalars:
            return context.matrix(text)
    return evaluate_matrix(text, context)


def _with_part(name: str, subscripts: str, part: Matrix, context: Context) -> Matrix:
    """The named matrix with a part replaced. The subscripts give the place of the part's first element."""
    matrix, (rows, columns) = context.matrix(name), parse_spans(subscripts)
    if rows.last is not None or columns.last is not None:
        raise StataError("invalid syntax", hint="give only the first row and column that are to change")
    row, column = places(rows, matrix.rows, context).start, places(columns, matrix.columns, context).start
    values = matrix.values.copy()
    block = values[row : row + len(part.rows), column : column + len(part.columns)]
    if block.shape != part.values.shape:
        raise not_conformable(f"{name} is {size_of(matrix)}")
    block[:] = part.values
    return replace(matrix, values=values)


def _renamed(old: str, typed: str) -> str:
    """A row's or column's new name.

    `eq:` changes only the equation, and `name` only the name. The equation `_` is none.
    """
    old_equation, _, old_name = old.rpartition(":")
    equation, colon, name = typed.rpartition(":")
    equation = equation if colon else old_equation
    return f"{equation}:" * (equation not in ("", "_")) + (name or old_name)
