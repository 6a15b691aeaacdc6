"""`set seed`, `set rng` and the other settings."""

from rocstata.commands.programming.versions import choose_generator
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.runtime.settings import LINESIZES
from rocstata.syntax.arguments import choice, parse_integer, parse_level, parse_seed
from rocstata.syntax.calls import Call, invalid_syntax, read_body


def set_seed(call: Call, context: Context) -> None:
    context.generators.seed(read_body(call, parse_seed))


def set_rng(call: Call, context: Context) -> None:
    context.settings.rng = str(read_body(call, choice("default", "mt64", "kiss32").read))
    choose_generator(context)


def set_level(call: Call, context: Context) -> None:
    context.settings.level = read_body(call, parse_level)
    context.marks.clear("set level")


def set_linesize(call: Call, context: Context) -> None:
    size = read_body(call, parse_integer)
    if size not in LINESIZES:
        raise StataError(f"linesize must be between {LINESIZES[0]} and {LINESIZES[-1]}")
    context.settings.linesize = size


def set_more(call: Call, context: Context) -> None:
    """Output is never paged, as in Stata's batch mode, so there is only the syntax to check."""
    read_body(call, choice("on", "off").read)


def set_scheme(call: Call, context: Context) -> None:
    if len(call.body.split()) != 1:
        raise invalid_syntax(call)
    context.graphs.scheme = call.body
