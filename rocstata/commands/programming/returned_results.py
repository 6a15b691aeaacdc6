"""`return` and `sreturn`: what a program leaves in r() and s(). Stata lists the newest of these first."""

import re
from dataclasses import replace

from rocstata.commands.programming.macro_text import macro_name
from rocstata.commands.programming.macros import macro_definition
from rocstata.data.evaluate import evaluate_once
from rocstata.data.functions import type_mismatch
from rocstata.data.missing import MISSING
from rocstata.errors import StataError
from rocstata.render.summaries.stored_results import stored_list
from rocstata.results.stored import Matrix, Stored, without_empty
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.expressions import parse_expression

_CLASS_CODES = {"r": 151, "e": 152, "s": 153}


def return_scalar(call: Call, context: Context) -> None:
    require_class("r", context)
    _return(scalar_result(call, context), context)


def return_local(call: Call, context: Context) -> None:
    require_class("r", context)
    _return(macro_result(call, context), context)


def return_matrix(call: Call, context: Context) -> None:
    require_class("r", context)
    _return(matrix_result(call, context), context)


def return_add(call: Call, context: Context) -> None:
    require_class("r", context)
    _return(context.r, context)


def return_clear(call: Call, context: Context) -> None:
    if _is_of_class("r", context):
        context.frame.returned = Stored()
        context.frame.marks.clear("return")
    else:
        context.r = Stored()


def sreturn_local(call: Call, context: Context) -> None:
    require_class("s", context)
    name, text = macro_definition(call.body, context)
    context.named.s_macros.discard(name)
    if text:
        context.named.s_macros[name] = text


def sreturn_clear(call: Call, context: Context) -> None:
    context.named.s_macros.clear()


def sreturn_list(call: Call, context: Context) -> None:
    context.console.show(
        stored_list(Stored(macros=dict(reversed(list(context.named.s_macros.items())))), "s")
    )


def require_class(kind: str, context: Context) -> None:
    if not _is_of_class(kind, context):
        hint = f"define the program with the option {kind}class"
        raise StataError(f"non {kind}-class program may not set {kind}()", _CLASS_CODES[kind], hint)


def scalar_result(call: Call, context: Context) -> Stored:
    name, equals, expression = call.body.partition("=")
    if not equals:
        raise invalid_syntax(call)
    value = evaluate_once(parse_expression(expression), context)
    if isinstance(value, str):
        raise type_mismatch()
    return Stored(scalars={macro_name(name.strip()): float("nan") if value == MISSING else value})


def macro_result(call: Call, context: Context) -> Stored:
    return Stored(macros=dict([macro_definition(call.body, context)]))


def matrix_result(call: Call, context: Context) -> Stored:
    if (match := re.fullmatch(r"(\w+)(?:\s*=\s*|\s+)(\S+)", call.body)) is None:
        raise invalid_syntax(call)
    matrix = context.matrix(match[2]) if "copy" in call.options else taken_matrix(match[2], context)
    return Stored(matrices={macro_name(match[1]): matrix})


def taken_matrix(name: str, context: Context) -> Matrix:
    """The matrix of this name, which is then dropped: Stata moves a matrix into the results, and does not copy it."""
    matrix = context.matrix(name)
    context.named.matrices.discard(name)
    return matrix


def without_namesakes(stored: Stored, new: Stored) -> Stored:
    """The stored results without those that the new ones replace. Scalars, macros and matrices share their names."""
    names = {*new.scalars, *new.macros, *new.matrices}
    return replace(
        stored,
        scalars={name: value for name, value in stored.scalars.items() if name not in names},
        macros={name: text for name, text in stored.macros.items() if name not in names},
        matrices={name: matrix for name, matrix in stored.matrices.items() if name not in names},
    )


def _is_of_class(kind: str, context: Context) -> bool:
    program = context.frame.program
    return program is not None and f"{kind}class" in program.options


def _return(new: Stored, context: Context) -> None:
    old = without_namesakes(context.frame.returned, new)
    context.frame.returned = Stored(
        new.scalars | old.scalars, without_empty(new.macros | old.macros), new.matrices | old.matrices
    )
