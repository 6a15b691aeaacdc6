"""Leaving a line out: marking what it could have written, and telling which results and files that costs."""

import re

from rocstata.errors import Shortcoming, StataError, Unsupported
from rocstata.interpreter import grammar as control
from rocstata.interpreter.ado_files import AdoFiles
from rocstata.interpreter.line_walk import LineWalk, Reached
from rocstata.interpreter.lines import Unrecognized, command_name, steers_interpreter
from rocstata.interpreter.macros import expand_known_macros
from rocstata.interpreter.omissions import Omission, Reason
from rocstata.interpreter.policy import SkipList
from rocstata.runtime.context import Context
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.statements import Statement
from rocstata.unknown import Cause, PossibleFailure, Unknown, trial

_MESSAGE = re.compile(r"""(?:\s+|"[^"]*"|`"[^"]*"'|(?:as|in)\s+\w+|_n\w*(?:\(\d+\))?|_rc\b)*+""")


def leave_out(
    text: str,
    has_macros: bool,
    statement: Statement | None,
    reason: Reason,
    context: Context,
    skipped: SkipList,
    ado_files: AdoFiles,
) -> tuple[Omission, set[str]]:
    """Mark what the line could have written. Returns the record of it, and the jumps that it might have made."""
    place = statement.place if statement else None
    unknown = reason if isinstance(reason, Unknown) else None
    token = trial.set(None)
    try:
        if has_macros:
            cause = unknown.cause if unknown else Cause(command_name(text), place)
            text = expand_known_macros(text, cause, context)
        cause = unknown.cause if unknown else Cause(command_name(text), place)
        walk = LineWalk(cause, context, skipped, ado_files)
        jumps = walk.line(text, statement)
    except RecursionError:
        raise StataError("too many levels of nested blocks, programs or do-files", 1000) from None
    finally:
        trial.reset(token)

    command = next((each for each in walk.reached if not _only_steers(each.grammar)), None)
    name = command.name if command else walk.cause.command
    lost = [each for each in walk.reached if each.reports and each.name not in skipped]
    if isinstance(walk.cause, PossibleFailure) and command and command.grammar in (control.IF, control.ELSE):
        lost = [each for each in lost if not _is_message(each)]
    is_at_limit = isinstance(reason, Shortcoming) and not isinstance(reason, Unrecognized)
    if not unknown and not is_at_limit:
        # Of what is passed over, only an ROC analysis is missed, as behind a prefix that we lack.
        lost = [each for each in lost if each.grammar.conduct.roc_result and name not in skipped]
    is_part = is_at_limit or (isinstance(reason, Unsupported) and not reason.message.startswith("command "))
    omission = Omission(
        place,
        name,
        walk.cause,
        unknown.what if unknown else "",
        tuple(dict.fromkeys(each.name for each in walk.reached)),
        tuple(dict.fromkeys(each.name for each in lost)),
        () if walk.cause.command in skipped else tuple(walk.files),
        reason.message if is_part and isinstance(reason, StataError) else "",
        roc_results=sum(each.grammar.conduct.roc_result for each in lost),
        is_idle=not walk.has_marked and not any(each.reports for each in walk.reached),
    )
    return omission, jumps


def _only_steers(grammar: Grammar) -> bool:
    """Whether this is a prefix such as `quietly` or `by`, after which a line is not named."""
    return bool(grammar.prefix) and steers_interpreter(grammar.runner)


def _is_message(command: Reached) -> bool:
    """Whether the command shows fixed text. Under `if _rc`, that tells of the machine's state, and is no result."""
    return command.grammar.in_logs.prints_own_text and _MESSAGE.fullmatch(command.arguments) is not None
