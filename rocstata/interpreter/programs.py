"""Defining and calling programs, and the call frame that a program or a do-file runs in."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

import numpy as np

from rocstata import limits
from rocstata.commands.programming.macros import set_positional
from rocstata.commands.programming.versions import keeping_version
from rocstata.data.dataset import Aspect
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.interpreter.branches import statement_of
from rocstata.interpreter.jumps import Exit, PossibleJump
from rocstata.interpreter.lines import first_word
from rocstata.interpreter.session import Session
from rocstata.runtime.context import Context
from rocstata.runtime.frames import Frame, Program
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.scanning import abbreviates, list_items
from rocstata.syntax.varlists import NAME


def define_program(call: Call, session: Session) -> None:
    statement, programs = statement_of(call, session), session.context.named.programs
    *keyword, name = call.body.split() or [""]
    if not NAME.fullmatch(name) or (keyword and (keyword[1:] or not abbreviates(keyword[0], "DEfine"))):
        raise invalid_syntax(call)
    if statement.closing is None:
        raise StataError("unexpected end of file", 612, "this program has no end")
    if programs.holds(name) and not programs.marks.cause_of(name):
        raise StataError(f"program {name} already defined", 110, f"write capture program drop {name} first")
    if session.transcript:
        session.transcript.echo_numbered(statement, 1)
    programs[name] = Program(name, statement.body or (), call.options)


def drop_programs(call: Call, session: Session) -> None:
    programs, add_ons = session.context.named.programs, session.ado_files.loaded
    if call.body in ("_all", "_allado"):
        add_ons.clear()
        if call.body == "_all":
            programs.clear()
        return
    for name in call.body.split() or [""]:
        if add_ons.pop(name, None):
            continue
        if name not in programs:
            raise StataError(f"program {name} not found", 111)
        del programs[name]


def call_program(call: Call, session: Session) -> None:
    run_program(session.context.named.programs[first_word(call.text)], call.body, session)


def run_program(program: Program, arguments: str, session: Session) -> None:
    context = session.context
    keeps_order = _keeping_order(context) if "sortpreserve" in program.options else nullcontext()
    with keeps_order, called(Frame(program), arguments, session) as frame, session.echoing(None):
        try:
            with suppress(Exit):
                for statement in program.body:
                    session.run_statement(statement)
        except PossibleJump as jump:
            raise jump.unknown if jump.kind == "exit" else jump from None
    if "rclass" in program.options:
        context.r = frame.returned
        if cause := frame.marks.cause_of("return"):
            context.marks.mark("r()", cause)


@contextmanager
def called(frame: Frame, arguments: str, session: Session) -> Iterator[Frame]:
    """Run in a new frame, whose locals 0, 1, 2 and so on hold the arguments."""
    context, loops = session.context, session.loops
    limits.CALL_DEPTH.check(len(context.frames), "does a program or do-file call itself without end?")
    frame.locals["0"] = arguments
    set_positional(frame.locals, list_items(arguments))
    context.frames.append(frame)
    session.loops = 0
    try:
        with keeping_version(context):
            yield frame
    finally:
        session.loops = loops
        try:
            context.clean_up_frame()
        finally:
            context.frames.pop()


@contextmanager
def _keeping_order(context: Context) -> Iterator[None]:
    """Put the rows back in their order afterwards, for `sortpreserve`. A temporary variable numbers them."""
    name, before = context.temporaries.name(), context.data
    order, was_unknown = before.sorted_by, before.unknown.get(Aspect.ORDER)
    before.add(Variable(name, np.arange(1.0, before.row_count + 1), "long"))
    try:
        yield
    finally:
        data = context.data
        if name in data and Aspect.ROWS not in data.unknown and name not in data.unknown_variables:
            data = context.data = data.sorted([name])
            data.sorted_by = order if data.is_in_order(order) else ()
            if was_unknown:
                data.mark(Aspect.ORDER, was_unknown)
        if name in data:
            data.drop(name)
