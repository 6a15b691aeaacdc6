"""`args`, `macro shift`, `tokenize`, `gettoken`, `unab` and `numlist`: taking text apart into macros."""

import re
from itertools import count, takewhile

from rocstata.commands.programming import name_lists
from rocstata.commands.programming.macro_text import macro_name, macros_of
from rocstata.commands.programming.macros import set_positional
from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.diagrams import DiagramElement
from rocstata.syntax.macro_lists import ListToken, first_token, tokens
from rocstata.syntax.options import read_options, split_options
from rocstata.syntax.scanning import end_of_bracket, unquote

_MACRO = r"(?:\(\s*(\w+)\s*\)\s*)?(\w+)"
_GETTOKEN = re.compile(rf"{_MACRO}(?:(?:\s+|(?=\()){_MACRO})?\s*:\s*{_MACRO}")


def run_args(call: Call, context: Context) -> None:
    names = [macro_name(name) for name in call.body.split() or [""]]
    context.locals.update({name: context.locals.get(str(place), "") for place, name in enumerate(names, 1)})


def shift_macros(call: Call, context: Context) -> None:
    if not re.fullmatch(r"[0-9]{0,9}", call.body):
        raise invalid_syntax(call)
    macros = context.locals
    words = [macros[name] for name in takewhile(macros.__contains__, map(str, count(1)))]
    set_positional(macros, words[int(call.body or 1) :])


def run_tokenize(call: Call, context: Context) -> None:
    """Split a text into the locals 1, 2 and so on.

    The text may hold anything, even unmatched brackets, so only a comma outside quotes ends it.
    """
    comma = next((token for token in tokens(call.body, ",") if token.typed == ","), None)
    text = call.body[: -len(comma.rest) - 1] if comma else call.body
    options = read_options(split_options(comma.rest if comma else ""), call.grammar.options)
    if not (whole := first_token(text)).rest.strip():
        text = whole.text
    found = tokens(text, options.get("parse", "") or " ")
    set_positional(context.locals, [each.text if each.is_quoted else each.text.strip() for each in found])


def run_gettoken(call: Call, context: Context) -> None:
    if (match := _GETTOKEN.fullmatch(call.body)) is None:
        raise invalid_syntax(call)
    options = call.options
    first, rest, source = (macros_of(match[group] or "local", context) for group in (1, 3, 5))
    text, separators = source.get(match[6], ""), options.get("parse", "") or " "
    is_matched = "match" in options and text.lstrip().startswith("(")
    if is_matched:
        end = end_of_bracket(text, start := text.index("("))
        token = ListToken(text[start + 1 : end - 1], text[end:])
    else:
        token = first_token(text, separators + "(" * ("match" in options), binds="bind" in options)
    if match[4]:
        rest[macro_name(match[4])] = token.rest
    first[macro_name(match[2])] = token.typed if "quotes" in options else token.text
    if "qed" in options:
        context.locals[macro_name(options.get("qed", ""))] = str(int(token.is_quoted))
    if "match" in options:
        context.locals[macro_name(options.get("match", ""))] = "(" * is_matched


def run_unab(call: Call, context: Context) -> None:
    name, colon, varlist = (part.strip() for part in call.body.partition(":"))
    if not colon:
        raise invalid_syntax(call)
    if not varlist and call.options.get("min", 1):
        raise StataError("varlist required", 100)
    try:
        names = name_lists.existing_variables(
            varlist, DiagramElement("varlist", False, _bounds(call)), context.data
        )
    except StataError as error:
        if "name" not in call.options:
            raise
        raise StataError(
            f"{call.options.get('name', '')}:  {error.message}", error.code, error.hint
        ) from None
    context.locals[macro_name(name)] = " ".join(names)


def run_numlist(call: Call, context: Context) -> None:
    switches = [name for name in call.options if name not in ("min", "max", "range")]
    limits = re.sub(r"([<>]=?)\s*", r" \1", call.options.get("range", "")).split()
    if not all(map(name_lists.BOUND.fullmatch, limits)):
        raise StataError("option range() incorrectly specified", hint="write, for instance, range(>0 <=1)")
    part = DiagramElement("numlist", False, (*switches, *limits, *_bounds(call)))
    context.r = Stored(macros={"numlist": name_lists.numbers(unquote(call.body), part)})


def _bounds(call: Call) -> tuple[str, ...]:
    return tuple(f"{name}={call.options.get(name, 0)}" for name in ("min", "max") if name in call.options)
