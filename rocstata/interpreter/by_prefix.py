"""`by varlist:` and `bysort varlist:`. The command finds the groups' bounds in `context.by`."""

import re

import numpy as np

from rocstata.data.by_groups import ByGroups
from rocstata.data.dataset import Aspect
from rocstata.errors import Shortcoming, StataError, Unsupported
from rocstata.interpreter.grammar import ADD_ON_CALL, PROGRAM_CALL
from rocstata.interpreter.lines import steers_interpreter
from rocstata.interpreter.policy import Refusal
from rocstata.interpreter.session import Session
from rocstata.render.data.data_listing import by_header
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.grammar import Grammar

_VARLISTS = re.compile(r"([^()]+)(?:\(([^()]*)\)\s*)?")


def run_by(call: Call, session: Session) -> None:
    _run(call, session, sorts="sort" in call.options)


def run_bysort(call: Call, session: Session) -> None:
    _run(call, session, sorts=True)


def _run(call: Call, session: Session, sorts: bool) -> None:
    context = session.context
    if not call.inner:
        raise invalid_syntax(call)
    if (varlists := _VARLISTS.fullmatch(call.body)) is None:
        raise StataError("varlist required", 100, "write by varlist: command")
    command = _command_of(call.inner, session)
    groups = _groups(varlists[1], varlists[2] or "", sorts, context)
    outer, context.by = context.by, groups
    try:
        if command is None or command.conduct.by == "rows":
            session.run_line(call.inner)
        else:
            for current in range(len(groups.bounds) - 1):
                context.by = groups._replace(current=current)
                spaced = not current or command.conduct.spaces_groups
                _run_group(call, int(groups.bounds[current]), groups.names, session, spaced=spaced)
    finally:
        context.by = outer


def _command_of(text: str, session: Session) -> Grammar | None:
    """The command that follows `by`, or None if it will be passed over. Raises an error if it takes no `by`."""
    try:
        call = session.parse(text)
        while call.inner and steers_interpreter(call.grammar.runner):
            call = session.parse(call.inner)
    except Unsupported:
        return None  # it will be passed over, once
    if call.grammar in (PROGRAM_CALL, ADD_ON_CALL):
        raise Unsupported("a program may not be combined with by", 190)
    if call.grammar.conduct.by in (None, "lacking"):
        kind = Unsupported if call.grammar.conduct.by else StataError
        raise kind(f"{call.grammar.name} may not be combined with by", 190)
    if call.rows is not None:
        raise StataError("in may not be combined with by", 190)
    return call.grammar


def _groups(keys: str, within: str, sorts: bool, context: Context) -> ByGroups:
    names = context.data.names_in(keys)
    order = names + context.data.names_in(within)
    if sorts:
        context.data = context.data.sorted(order)
    data = context.data
    columns = [data[name].values for name in order]
    if not data.is_in_order(order):
        data.require(Aspect.ORDER)
        raise StataError("not sorted", 5, "write bysort in place of by")
    starts = np.zeros(data.row_count, dtype=bool)
    starts[:1] = True
    for column in columns[: len(names)]:
        starts[1:] |= column[1:] != column[:-1]
    return ByGroups(tuple(names), np.append(np.flatnonzero(starts), data.row_count))


def _run_group(call: Call, first_row: int, names: tuple[str, ...], session: Session, *, spaced: bool) -> None:
    context = session.context
    header = by_header(
        context.data, [context.data[name] for name in names], first_row, context.settings.linesize
    )
    context.console.show(header if spaced else header[1:])
    record, group = context.recording.record, header[-1].removeprefix("-> ")
    context.recording.record = lambda each: record(each._replace(command=f"by {group}: {each.command}"))
    try:
        session.run_line(call.inner)
    except StataError as error:
        if "rc0" not in call.options or isinstance(error, Refusal | Shortcoming):
            raise
        context.console.show(error.message.splitlines())
    finally:
        context.recording.record = record
