"""`preserve`, `restore`, and the temporary names and files of a program or do-file."""

from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax


def run_preserve(call: Call, context: Context) -> None:
    context.frame.marks.meet("preserve")
    if context.frame.preserved is not None:
        raise StataError("already preserved", 621)
    context.preserve()


def run_restore(call: Call, context: Context) -> None:
    frame = context.frame
    frame.marks.meet("preserve")
    if frame.preserved is None:
        raise StataError("nothing to restore", 622)
    if "not" not in call.options:
        context.restore(frame.preserved)
    if "preserve" not in call.options:
        frame.preserved = None


def run_tempname(call: Call, context: Context) -> None:
    for name in _macro_names(call):
        context.locals[name] = context.temporary_name()


def run_tempfile(call: Call, context: Context) -> None:
    for name in _macro_names(call):
        context.locals[name] = str(context.temporary_file())


def _macro_names(call: Call) -> list[str]:
    names = call.body.split()
    if not names or not all(f"_{name}".isidentifier() for name in names):
        raise invalid_syntax(call)
    return names
