"""How values look as macros, and what a macro may be called."""

import re

from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.runtime.context import Context
from rocstata.syntax.scanning import abbreviates
from rocstata.unknown import Named

_LARGEST_WRITTEN_IN_FULL = 1e15


def macro_text(value: float | str) -> str:
    if isinstance(value, str):
        return value
    if abs(value) < _LARGEST_WRITTEN_IN_FULL and value == (whole := int(value)):
        return str(whole)
    return plain(value, "%18.0g")


def macro_name(text: str) -> str:
    if not re.fullmatch(r"\w{1,32}", text):
        raise StataError(f"{text} invalid name" if text else "invalid syntax")
    return text


def macros_of(kind: str, context: Context) -> Named[str]:
    """The locals or the globals, as the word says."""
    if abbreviates(kind, "Local"):
        return context.locals
    if abbreviates(kind, "Global"):
        return context.named.globals
    raise StataError("invalid syntax", hint=f"write local or global in place of {kind}")
