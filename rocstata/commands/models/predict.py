"""`predict` and `estat`, which hand their line to the command that the last fit declares for it."""

import re
from functools import lru_cache

from rocstata.commands.registry import grammar_named, runner_of
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, parse_call


def run(call: Call, context: Context) -> None:
    if context.fit is None or not context.fit.postestimation.predict:
        hint = "predict follows a model such as logit, or rocreg with probit"
        raise StataError("last estimates not found", 301, hint)
    run_as_command(context.fit.postestimation.predict, call, call.body, context)


def run_as_command(command: str, call: Call, arguments: str, context: Context) -> None:
    """Run the command that a fit has declared for this line, on the line's arguments."""
    own = _parsed(command, call.text, arguments)
    runner_of(own.grammar)(own, context)


@lru_cache(256)
def _parsed(command: str, text: str, arguments: str) -> Call:
    """As the interpreter does for other lines, a line that a loop repeats is parsed once."""
    return parse_call(grammar_named(command), text, arguments)


def refuse_estat(call: Call, context: Context) -> None:
    raise estat_error(context, re.split(r"\W", call.body)[0])


def check_estat(call: Call, context: Context) -> None:
    """Refuse an `estat` subcommand that the last fit does not declare."""
    subcommand = call.grammar.name.split()[-1]
    if context.fit is None or subcommand not in context.fit.postestimation.estat:
        raise estat_error(context, subcommand)


def estat_error(context: Context, subcommand: str = "") -> StataError:
    """Why an estat subcommand cannot follow the last fit."""
    if context.fit is None:
        return StataError("last estimates not found", 301)
    offered = context.fit.postestimation
    if subcommand in offered.estat_lacking:
        return Unsupported(f"estat {subcommand} is not supported after {offered.replay}", 321)
    if offered.estat_refusal:
        return StataError(offered.estat_refusal)
    hint = f"the last fit has {', '.join(offered.estat) or 'none'}"
    return StataError(
        f"invalid subcommand {subcommand}" if subcommand else "invalid estat subcommand", 321, hint
    )
