"""Leaving a line out: marking what it could have written, and telling which results and files that costs."""

import re

from rocstata.errors import Shortcoming, StataError, Unsupported
from rocstata.interpreter.line_walk import LineWalk, Reached
from rocstata.interpreter.lines import Unrecognized, command_name
from rocstata.interpreter.macros import expand_known_macros
from rocstata.interpreter.omissions import Omission, Reason
from rocstata.interpreter.policy import SkipList
from rocstata.runtime.context import Context
from rocstata.syntax.statements import Statement
from rocstata.unknown import Cause, Unknown, trial

_PREFIX_WORDS = ("quietly", "noisily", "capture", "by", "bysort", "version")
_MESSAGE = re.compile(r"""(?:\s+|"[^"]*"|`"[^"]*"'|(?:as|in)\s+\w+|_n\w*(?:\(\d+\))?|_rc\b)*+""")


def leave_out(
    text: str,
    has_macros: bool,
    statement: Statement | None,
    reason: Reason,
    context: Context,
    skipped: SkipList,
) -> tuple[Omission, set[str]]:
    """Mark what the line could have written. Returns the record of it, and the jumps that it might have made."""
    place = statement.place if statement else None
    unknown = reason if isinstance(reason, Unknown) else None
    hangs_on_failure = unknown is not None and _is_return_code(unknown, context)
    token = trial.set(None)
    try:
        if has_macros:
            cause = unknown.cause if unknown else Cause(command_name(text), place)
            text = expand_known_macros(text, cause, context)
        walk = LineWalk(unknown.cause if unknown else Cause(command_name(text), place), context, skipped)
        jumps = walk.line(text, statement)
    except RecursionError:
        raise StataError("too many levels of nested blocks, programs or do-files", 1000) from None
    finally:
        trial.reset(token)

    commands = [each.name for each in walk.reached]
    name = next((each for each in commands if each not in _PREFIX_WORDS), walk.cause.command)
    lost = [each for each in walk.reached if each.reports and each.name not in skipped]
    if hangs_on_failure and name in ("if", "else"):
        lost = [each for each in lost if not _is_message(each)]
    is_at_limit = isinstance(reason, Shortcoming) and not isinstance(reason, Unrecognized)
    if not unknown and not is_at_limit:
        # Of what is passed over, only an ROC analysis is missed, as behind a prefix that we lack.
        lost = [each for each in lost if each.is_roc_result and name not in skipped]
    is_part = is_at_limit or (isinstance(reason, Unsupported) and not reason.message.startswith("command "))
    omission = Omission(
        place,
        name,
        walk.cause,
        unknown.what if unknown else "",
        tuple(dict.fromkeys(commands)),
        tuple(dict.fromkeys(each.name for each in lost)),
        () if walk.cause.command in skipped else tuple(walk.files),
        reason.message if is_part and isinstance(reason, StataError) else "",
    )
    return omission, jumps


def _is_return_code(unknown: Unknown, context: Context) -> bool:
    """Whether the line read `_rc`, or is the `else` of an `if` that did."""
    return unknown.what in ("_rc", "the outcome of else") and context.marks.cause_of("_rc") == unknown.cause


def _is_message(command: Reached) -> bool:
    """`if _rc display "installing"` tells of the machine's state, and is no result."""
    return command.name == "display" and _MESSAGE.fullmatch(command.arguments) is not None
