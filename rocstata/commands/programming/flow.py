"""`exit`, and the commands that mean something only among the lines of a do-file."""

import re

from rocstata.data.evaluate import evaluate_once
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.scanning import partition


class Exit(Exception):
    """The do-file ends here, without an error."""


def run_exit(call: Call, context: Context) -> None:
    """Its options are about leaving Stata, which the end of the do-file does anyway."""
    text, _, options = partition(call.body, ",")
    if unknown := set(options.split()) - {"clear", "STATA"}:
        raise StataError(f"option {min(unknown)} not allowed")
    code = evaluate_once(parse_expression(text.removeprefix("=")), context) if text else 0
    if isinstance(code, str) or not 0 <= code < 2**31:
        raise StataError("invalid syntax", hint="exit takes a return code, such as exit 198")
    if int(code):
        raise StataError("", int(code), "the do-file stopped itself with exit")
    raise Exit


def needs_lines(call: Call, context: Context) -> None:
    word = re.split(r"\W", call.text)[0]
    raise StataError(f"{word} is not allowed here", hint=f"in a do-file, write {call.grammar.usage[0]}")


def needs_colon(call: Call, context: Context) -> None:
    raise invalid_syntax(call)
