"""`do`, `run`, `include` and `exit`."""

from contextlib import suppress

from rocstata import limits
from rocstata.commands.files.read import file_text
from rocstata.data.evaluate import evaluate_once
from rocstata.errors import StataError
from rocstata.interpreter.jumps import Exit
from rocstata.interpreter.lines import file_and_arguments
from rocstata.interpreter.programs import called
from rocstata.interpreter.session import Session
from rocstata.runtime.frames import Frame
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.scanning import partition


def run_do(call: Call, session: Session) -> None:
    console = session.context.console
    name, text, arguments, nostop = _read(call, session)
    console.show([""])
    try:
        with called(Frame(), arguments, session), suppress(Exit):
            session.run_file(text, name, echo=True, nostop=nostop)
            console.show([". "])
    finally:
        console.show(["end of do-file"])


def run_run(call: Call, session: Session) -> None:
    name, text, arguments, nostop = _read(call, session)
    with session.context.console.silenced(), called(Frame(), arguments, session), suppress(Exit):
        session.run_file(text, name, echo=False, nostop=nostop)


def run_include(call: Call, session: Session) -> None:
    """Run a file's lines in the frame of the line that includes them, so that they share its local macros."""
    name, text, arguments, nostop = _read(call, session)
    if arguments or nostop:
        raise StataError("invalid syntax", hint="include takes only a file name")
    session.includes += 1
    try:
        limits.CALL_DEPTH.check(session.includes, "does a do-file include itself?")
        session.context.console.show([""])
        with suppress(Exit):
            session.run_file(text, name, echo=True)
            session.context.console.show([". "])
    finally:
        session.includes -= 1


def run_exit(call: Call, session: Session) -> None:
    """End the program or do-file. The options only matter for leaving Stata, so they are just checked."""
    text, _, options = partition(call.body, ",")
    if unknown := set(options.split()) - {"clear", "STATA"}:
        raise StataError(f"option {min(unknown)} not allowed")
    code = evaluate_once(parse_expression(text.removeprefix("=")), session.context) if text else 0
    if isinstance(code, str) or not 0 <= code < 2**31:
        raise StataError("invalid syntax", hint="exit takes a return code, such as exit 198")
    if int(code):
        raise StataError("", int(code), "the do-file stopped itself with exit")
    raise Exit


def _read(call: Call, session: Session) -> tuple[str, str, str, bool]:
    """The file's name, its text, its arguments, and whether it goes on after errors."""
    options = partition(call.body, ",")[2]
    if options.strip() not in ("", "nostop"):
        raise StataError(f"option {options.split()[0]} not allowed")
    file, arguments = file_and_arguments(call.body)
    return *file_text(file, ".do", session.context), arguments, bool(options.strip())
