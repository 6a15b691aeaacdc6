"""`local` and `global`."""

import re
from collections.abc import MutableMapping, Sequence
from itertools import count, takewhile

from rocstata import limits
from rocstata.commands.programming.macro_functions import macro_function, macro_text
from rocstata.data.evaluate import evaluate_once
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import parse_expression
from rocstata.unknown import Named

_DEFINITION = re.compile(r"(\w{1,32})(?:\s*([=:])|\s+|$|(?=[\"`]))(.*)", re.DOTALL)
_COUNTER = re.compile(r"(\+\+|--)\s*(\w+)")


def run_local(call: Call, context: Context) -> None:
    if counter := _COUNTER.fullmatch(call.body):
        increment(counter[2], counter[1], context)
    else:
        _define(context.locals, call.body, context)


def run_global(call: Call, context: Context) -> None:
    if call.body[:1].isdigit():
        raise StataError(f"{call.body.split()[0]} invalid name")
    _define(context.globals, call.body, context)


def set_macro(macros: MutableMapping[str, str], name: str, text: str) -> None:
    limits.MACRO_LENGTH.check(len(text))
    macros[name] = text


def set_positional(macros: Named[str], words: Sequence[str]) -> None:
    """Put the words in the locals 1, 2 and so on, and empty those that follow."""
    macros.update({str(number): word for number, word in enumerate(words, 1)})
    for name in takewhile(macros.holds, map(str, count(len(words) + 1))):
        macros.discard(name)


def increment(name: str, operator: str, context: Context) -> None:
    expression = parse_expression(f"{context.locals.get(name, '')} {operator[0]} 1")
    context.locals[name] = macro_text(evaluate_once(expression, context))


def _define(macros: MutableMapping[str, str], text: str, context: Context) -> None:
    definition = _DEFINITION.fullmatch(text)
    if definition is None:
        raise StataError(f"{text.split()[0]} invalid name" if text else "invalid syntax")
    name, sign, rest = definition.groups()
    if sign == "=":
        contents = macro_text(evaluate_once(parse_expression(rest), context))
    else:
        contents = macro_function(rest, context) if sign else _without_outer_quotes(rest.strip())
    set_macro(macros, name, contents)


def _without_outer_quotes(text: str) -> str:
    """Stata strips the first and the last quote even when they are not a pair, as in "a" "b"."""
    for opening, closing in (('`"', "\"'"), ('"', '"')):
        if text.startswith(opening) and text[len(opening) :].endswith(closing):
            return text[len(opening) : -len(closing)]
    return text
