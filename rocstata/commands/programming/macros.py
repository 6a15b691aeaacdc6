"""`local`, `global`, `macro drop` and `macro list`."""

import re
from collections.abc import MutableMapping, Sequence
from itertools import count, takewhile

from rocstata import limits
from rocstata.commands.programming.macro_text import macro_text
from rocstata.data.evaluate import evaluate_once
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.expressions import parse_expression
from rocstata.unknown import Named, fits

_DEFINITION = re.compile(r"(\w{1,32})(?:\s*([=:])|\s+|$|(?=[\"`]))(.*)", re.DOTALL)
_COUNTER = re.compile(r"(\+\+|--)\s*(\w+)")


def run_local(call: Call, context: Context) -> None:
    if counter := _COUNTER.fullmatch(call.body):
        increment(counter[2], counter[1], context)
    else:
        set_macro(context.locals, *macro_definition(call.body, context))


def run_global(call: Call, context: Context) -> None:
    if call.body[:1].isdigit():
        raise StataError(f"{call.body.split()[0]} invalid name")
    set_macro(context.named.globals, *macro_definition(call.body, context))


def drop_macros(call: Call, context: Context) -> None:
    """Drop macros. A name that starts with an underscore is a local's."""
    if not call.body:
        raise invalid_syntax(call)
    for typed in call.body.split():
        if typed == "_all":
            context.named.globals.clear()
            context.locals.clear()
            continue
        macros, pattern = (context.locals, typed[1:]) if typed[0] == "_" else (context.named.globals, typed)
        for name in [each for each in macros if fits(each, pattern)] if "*" in pattern else [pattern]:
            macros.discard(name)


def list_macros(call: Call, context: Context) -> None:
    """List macros: the globals first, and the newest of each kind first."""
    names = call.body.split()
    if names in ([], ["_all"]):
        names = [
            *reversed(list(context.named.globals)),
            *(f"_{name}" for name in reversed(list(context.locals))),
        ]
    lines = []
    for name in names:
        is_local = name.startswith("_")
        if text := context.locals.get(name[1:]) if is_local else context.named.globals.get(name):
            lines.append(f"{name + ':':<15} {text}")
        elif name in call.body.split():
            raise StataError(f"{'local' if is_local else 'global'} macro {name} not found", 111)
    context.console.show(lines)


def set_macro(macros: MutableMapping[str, str], name: str, text: str) -> None:
    limits.MACRO_LENGTH.check(len(text))
    macros[name] = text


def set_positional(macros: Named[str], words: Sequence[str]) -> None:
    """Put the words in the locals 1, 2 and so on, and empty those that follow."""
    macros.update({str(number): word for number, word in enumerate(words, 1)})
    for name in takewhile(macros.holds, map(str, count(len(words) + 1))):
        macros.discard(name)
    macros.discard(str(len(words) + 1))  # known to be empty now, even if it was unknown


def increment(name: str, operator: str, context: Context) -> None:
    text = context.locals.get(name, "")
    context.locals[name] = macro_text(evaluate_once(parse_expression(f"{text} {operator[0]} 1"), context))


def macro_definition(text: str, context: Context) -> tuple[str, str]:
    """The name and the contents that `name text`, `name = exp` or `name : function` give."""
    definition = _DEFINITION.fullmatch(text)
    if definition is None:
        raise StataError(f"{text.split()[0]} invalid name" if text else "invalid syntax")
    name, sign, rest = definition.groups()
    if sign == "=":
        return name, macro_text(evaluate_once(parse_expression(rest), context))
    if not sign:
        return name, _without_outer_quotes(rest.strip())
    from rocstata.commands.programming.macro_functions import macro_function

    return name, macro_function(rest, context)


def _without_outer_quotes(text: str) -> str:
    """The text without its first and last quote. Stata strips them even when they are not a pair, as in "a" "b"."""
    for opening, closing in (('`"', "\"'"), ('"', '"')):
        if text.startswith(opening) and text[len(opening) :].endswith(closing):
            return text[len(opening) : -len(closing)]
    return text
