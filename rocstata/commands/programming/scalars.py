"""`scalar`."""

import re
from collections.abc import Mapping

from rocstata.data.evaluate import evaluate_once
from rocstata.errors import StataError
from rocstata.render.data.data_listing import scalar_line
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.varlists import check_new_name

_DEFINITION = re.compile(r"(?:de(?:f|fi|fin|fine)?\s+)?([^\s=]+)\s*=(.*)", re.DOTALL)


def define_scalar(call: Call, context: Context) -> None:
    if (definition := _DEFINITION.fullmatch(call.body)) is None:
        raise invalid_syntax(call)
    check_new_name(name := definition[1])
    context.named.scalars[name] = evaluate_once(parse_expression(definition[2]), context)
    context.named.matrices.discard(name)  # scalars and matrices share their names


def drop_scalars(call: Call, context: Context) -> None:
    if call.body == "_all":
        context.named.scalars.clear()
        return
    for name in existing_names(call.body, context.named.scalars, "scalar"):
        del context.named.scalars[name]


def list_scalars(call: Call, context: Context) -> None:
    names = existing_names(call.body or "_all", context.named.scalars, "scalar")
    context.console.show(scalar_line(name, context.named.scalars[name]) for name in names)


def existing_names(text: str, defined: Mapping[str, object], kind: str) -> list[str]:
    """The names in the text, each of which must be defined; or for `_all` every name, the newest first."""
    if not text:
        raise StataError("invalid syntax", hint=f"name a {kind}, or write _all")
    names = list(reversed(list(defined)) if text == "_all" else dict.fromkeys(text.split()))
    for name in names:
        if name not in defined:
            raise StataError(f"{kind} {name} not found", 111)
    return names
