"""`quietly`, `noisily`, `capture` and `version`."""

from contextlib import suppress

from rocstata.commands.programming.versions import declare_version, under_version
from rocstata.errors import StataError
from rocstata.interpreter.grammar import NOISILY
from rocstata.interpreter.jumps import Exit, PossibleJump
from rocstata.interpreter.lines import innermost_grammar, split_word_prefixes
from rocstata.interpreter.policy import Refusal
from rocstata.interpreter.session import Session
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.unknown import PossibleFailure, fits


def run_quietly(call: Call, session: Session) -> None:
    with session.context.console.silenced():
        session.run_line(call.inner)


def run_noisily(call: Call, session: Session) -> None:
    with session.context.console.silenced(False):
        session.run_line(call.inner)


def run_capture(call: Call, session: Session) -> None:
    """Run a command and put its return code in `_rc`, which is unknown if anything inside was not run."""
    context, omitted_before = session.context, session.omission_count
    names_before = set(context.data.names) if context.data.possible_variables else None
    session.captures += 1
    try:
        with context.console.silenced(), suppress(Exit):
            session.run_line(call.inner)
        context.return_code = 0
        if names_before is not None and _only_makes_variables(call.inner):
            _doubt_new_variables(names_before, context)
    except Refusal:
        raise
    except StataError as error:
        context.return_code = error.code
        with context.console.silenced(NOISILY not in split_word_prefixes(call.inner)[0]):
            context.console.show(error.message.splitlines())
    except PossibleJump as jump:
        if jump.kind == "continue":
            raise
        if session.statement is not None:
            raise jump.unknown from None
    finally:
        session.captures -= 1
    if session.omission_count > omitted_before:
        context.marks.mark("_rc", PossibleFailure(*session.last_cause))


def run_version(call: Call, session: Session) -> None:
    if not call.inner:
        declare_version(call.body, session.context)
        return
    with under_version(call.body, session.context):
        session.run_line(call.inner)


def _only_makes_variables(text: str) -> bool:
    grammar = innermost_grammar(text)
    return grammar is not None and grammar.conduct.writes.startswith("new:<")


def _doubt_new_variables(names_before: set[str], context: Context) -> None:
    """Mark the variables just made that Stata's data may have had already, since the line then failed there."""
    data = context.data
    for name in set(data.names) - names_before:
        for pattern, cause in data.possible_variables.items():
            if fits(name, pattern):
                data.mark_changed(name, cause)
                context.marks.mark("_rc", cause)
