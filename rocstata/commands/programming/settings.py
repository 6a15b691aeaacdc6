"""`set seed`, `set rng` and the other settings."""

from rocstata.commands.programming.versions import choose_generator
from rocstata.core.sampling.generators import stream_at
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.runtime.settings import LINESIZES
from rocstata.syntax.arguments import choice, parse_integer, parse_level, parse_seed
from rocstata.syntax.calls import Call, invalid_syntax, read_body
from rocstata.syntax.varlists import abbreviations_allowed


def set_seed(call: Call, context: Context) -> None:
    if call.body.startswith("X"):
        set_rngstate(call, context)
    else:
        context.generators.seed(read_body(call, parse_seed))


def set_rngstate(call: Call, context: Context) -> None:
    """Restore a generator's state. It goes to the generator that it came from, whichever is in use."""
    if not call.body.startswith("X"):
        raise invalid_syntax(call)
    if (stream := stream_at(call.body)) is None:
        raise Unsupported(
            "invalid rngstate", hint="rocstata reads only the states that its own c(rngstate) gives"
        )
    context.generators.resume(stream)


def set_varabbrev(call: Call, context: Context) -> None:
    context.settings.varabbrev = read_body(call, choice("on", "off").read) == "on"
    abbreviations_allowed.set(context.settings.varabbrev)
    context.marks.clear("set varabbrev")


def set_rng(call: Call, context: Context) -> None:
    if call.body == "mt64s":
        raise Unsupported("set rng mt64s not allowed", hint="Stata has streams, but rocstata does not")
    context.settings.rng = str(read_body(call, choice("default", "mt64", "kiss32").read))
    choose_generator(context)
    if context.settings.rng != "default":
        context.generators.unknown_choice = None


def set_level(call: Call, context: Context) -> None:
    context.settings.level = read_body(call, parse_level)
    context.marks.clear("set level")


def set_linesize(call: Call, context: Context) -> None:
    size = read_body(call, parse_integer)
    if size not in LINESIZES:
        raise StataError(f"linesize must be between {LINESIZES[0]} and {LINESIZES[-1]}")
    context.settings.linesize, context.settings.linesize_is_set = size, True


def set_more(call: Call, context: Context) -> None:
    """Check the syntax of `set more`, and do nothing else. Output is never paged, as in Stata's batch mode."""
    read_body(call, choice("on", "off", "0", "1").read)


def set_scheme(call: Call, context: Context) -> None:
    if len(call.body.split()) != 1:
        raise invalid_syntax(call)
    context.graphs.scheme = call.body
