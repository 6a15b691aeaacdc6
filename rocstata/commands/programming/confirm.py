"""`confirm` and `error`: commands that exist to fail."""

import os
import re
from collections.abc import Callable
from contextlib import suppress

from rocstata.commands.files.folders import typed_path
from rocstata.commands.programming.name_lists import is_name, new_variables
from rocstata.data.evaluate import evaluate_number
from rocstata.data.storage_types import TYPE, type_name
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.files import check_writable, path_to_read
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.formats import parse_format, parse_string_format
from rocstata.syntax.numlists import parse_number
from rocstata.syntax.scanning import abbreviates, unquote
from rocstata.syntax.varlists import NAME

_WORD = re.compile(r"(\w*)\s*(.*)", re.DOTALL)
_STORAGE = re.compile(rf"(str#|(?!str\b)(?:{TYPE}))\s+(v.*)", re.DOTALL)
_ADJECTIVES = ("new", "NUMeric", "STRing", "INTeger", "date", "ts", "alias")
_MESSAGES = {
    1: "--Break--",
    4: "no; dataset in memory has changed since last saved",
    5: "not sorted",
    9: "assertion is false",
    100: "varlist required",
    101: "varlist not allowed",
    102: "too few variables specified",
    103: "too many variables specified",
    109: "type mismatch",
    110: "already defined",
    111: "variable not found",
    121: "invalid numlist",
    197: "invalid syntax",
    198: "invalid syntax",
    199: "unrecognized command",
    301: "last estimates not found",
    321: "requested action not valid after most recent estimation command",
    401: "may not use noninteger frequency weights",
    402: "negative weights encountered",
    416: "missing values encountered",
    430: "convergence not achieved",
    459: "something that should be true of your data is not",
    503: "conformability error",
    504: "matrix has missing values",
    505: "matrix not symmetric",
    506: "matrix not positive definite",
    601: "file not found",
    602: "file already exists",
    603: "file could not be opened",
    2000: "no observations",
    2001: "insufficient observations",
}


def run_error(call: Call, context: Context) -> None:
    code = evaluate_number(parse_expression(call.body), context)
    if not 0 <= code < 2**31:
        raise invalid_syntax(call)
    if int(code):
        raise StataError(_MESSAGES.get(int(code), ""), int(code), "the do-file stopped itself with error")


def run_confirm(call: Call, context: Context) -> None:
    word, text = _WORD.findall(call.body)[0]
    adjective = next((each.lower() for each in _ADJECTIVES if abbreviates(word, each)), "")
    if typed := _STORAGE.fullmatch(call.body):
        adjective, text = typed.groups()
    if adjective:
        word, text = _WORD.findall(text)[0]
    if word == "frame" or adjective == "alias":
        raise Unsupported("confirm frame not allowed", hint="rocstata has no frames")
    for spelling, adjectives, check in _FORMS:
        if abbreviates(word, spelling) and re.fullmatch(f"|{adjectives}", adjective):
            return check(text, adjective, context)
    raise invalid_syntax(call)


def _unexpected(found: str, adjective: str, noun: str, code: int = 7) -> StataError:
    return StataError(f"'{found}' found where {f'{adjective} {noun}'.strip()} expected", code)


def _existence(text: str, adjective: str, context: Context) -> None:
    if not text:
        raise _unexpected("", "", "something", 6)


def _file(text: str, adjective: str, context: Context) -> None:
    if not unquote(text):
        raise _unexpected("", "", "filename")
    exists = os.path.exists(path_to_read(path := typed_path(text)))  # noqa: PTH110 - Path.exists can raise
    if not adjective and not exists:
        raise StataError(f"file {unquote(text)} not found", 601)
    if adjective and exists:
        raise StataError(f"file {unquote(text)} already exists", 602)
    if adjective:
        check_writable(path)


def _format(text: str, adjective: str, context: Context) -> None:
    try:
        kinds = {"string"} if parse_string_format(text) else {"numeric"}
        if "numeric" in kinds and parse_format(text).codes:
            kinds |= {"date", "ts"}
    except Unsupported:
        raise
    except StataError:
        raise _unexpected(text, adjective, "format") from None
    if adjective and adjective not in kinds:
        raise _unexpected(text, adjective, "format")


def _names(text: str, adjective: str, context: Context) -> None:
    if not text:
        raise _unexpected("", "", "name")
    for name in text.split():
        if not is_name(name):
            raise StataError(f"{name} invalid name", 7)


def _number(text: str, adjective: str, context: Context) -> None:
    try:
        fits = parse_number(text).is_integer() or not adjective
    except ValueError:
        fits = False
    if not fits:
        raise _unexpected(text, "", adjective or "number")


def _matrix(text: str, adjective: str, context: Context) -> None:
    if not text:
        raise _unexpected("", "", "matrix")
    context.matrix(text)


def _scalar(text: str, adjective: str, context: Context) -> None:
    if not text:
        raise _unexpected("", "", "scalar")
    if text not in context.named.scalars:
        raise StataError(f"scalar {text} not found", 111)


def _variables(text: str, adjective: str, context: Context) -> None:
    data = context.data
    varlist, _, option = (part.strip() for part in text.partition(","))
    if option and not abbreviates(option, "EXact"):
        raise StataError(f"option {option} not allowed")
    if not varlist:
        raise _unexpected("", "", "varname")
    if adjective == "new":
        for name in new_variables(varlist):
            with suppress(StataError):
                data.names_in(name)  # a line that was not run may have made it
            data.check_free(name)
        return
    variables = data.varlist(varlist)
    for name in varlist.split() if option else ():
        if NAME.fullmatch(name) and name not in data:
            raise StataError(f"variable {name} not found", 111)
    for variable in variables:
        if adjective and adjective not in _kinds_of(variable):
            raise _unexpected(variable.name, adjective, "variable")


def _kinds_of(variable: Variable) -> set[str]:
    storage = type_name(variable)
    return {storage, "string" if variable.is_string else "numeric", re.sub(r"[0-9]+", "#", storage)}


_FORMS: tuple[tuple[str, str, Callable[[str, str, Context], None]], ...] = (
    ("Existence", "", _existence),
    ("File", "new", _file),
    ("FOrmat", "numeric|string|date|ts", _format),
    ("NAMEs", "", _names),
    ("Number", "integer", _number),
    ("MATrix", "", _matrix),
    ("SCAlar", "", _scalar),
    ("Variables", f"new|numeric|string|str#|{TYPE}", _variables),
)
