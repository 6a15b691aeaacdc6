"""Reading a line such as `melogit y x || school: || class:, or`, whose parts are separated by `||`."""

import re
from typing import NamedTuple

from rocstata.errors import StataError, Unsupported
from rocstata.syntax.calls import Call, parse_call
from rocstata.syntax.options import Options
from rocstata.syntax.scanning import split_at_bars


class TypedLevel(NamedTuple):
    """One level of groups as it was typed: its variable, and that of pweight(), if any."""

    group: str
    weight: str = ""


def with_levels_read(call: Call) -> Call:
    """The line as one call, whose body is the fixed part's varlist, and whose option "levels" holds the rest.

    Stata takes the qualifiers and the model's options after any of the parts.
    """
    grammar = call.grammar._replace(raw=False)
    whole, *parts = (parse_call(grammar, call.text, text) for text in split_at_bars(call.body))
    if "pweight" in whole.options:
        raise StataError("option pweight() not allowed", hint="it follows the level whose groups it weights")
    if not parts:
        if whole.body:
            raise Unsupported(
                f"{grammar.name} needs a level of groups", hint="add || groupvar:, or use logit"
            )
        return whole
    if not whole.body:
        raise StataError("varlist required", 100)
    options = whole.options.by_name()
    for part in parts:
        options |= part.options.by_name()
        for clause in ("condition", "rows", "weight"):
            if getattr(part, clause) is None:
                continue
            if getattr(whole, clause) is not None:
                raise StataError("invalid syntax", hint="if, in and the weight may each be given only once")
            whole = whole._replace(**{clause: getattr(part, clause)})
    return whole._replace(options=Options(options | {"levels": tuple(map(_level, parts))}))


def _level(part: Call) -> TypedLevel:
    group, colon, slopes = (text.strip() for text in part.body.partition(":"))
    if not colon or not re.fullmatch(r"\S+", group):
        raise StataError("invalid syntax", hint="a level is a variable and a colon, as in || school:")
    if slopes or group == "_all" or "noconstant" in part.options:
        raise Unsupported(
            "random slopes and crossed effects not allowed", hint="rocstata has only nested random intercepts"
        )
    return TypedLevel(group, part.options.get("pweight", ""))
