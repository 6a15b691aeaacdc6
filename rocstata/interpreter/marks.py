"""Marking as unknown what a line that was not run could have written."""

import re

from rocstata.commands.files.logs import OPEN_LOGS
from rocstata.data.dataset import Aspect, Dataset
from rocstata.errors import StataError
from rocstata.runtime.context import ADDED_RESULTS, Context
from rocstata.syntax.effects import Effect
from rocstata.unknown import Cause, Unknown, fits, is_pattern

_ASPECTS = {
    "order": Aspect.ORDER,
    "rows": Aspect.ROWS,
    "labels": Aspect.VALUE_LABELS,
    "notes": Aspect.NOTES,
    "timing": Aspect.TIMING,
    "survey": Aspect.SURVEY,
    "source": Aspect.FILE,
}
_SINGLE_MARKS = {"r": "r()", "e": "e()", "rc": "_rc", "estadd": ADDED_RESULTS, "log": OPEN_LOGS}
_PARTS_OF = {
    "data": (Effect("rows"), Effect("labels"), Effect("new", "*")),
    "everything": (
        *map(Effect, ("r", "e", "rc", "rng", "data", "source", "graph")),
        *(Effect(kind, "*") for kind in ("s", "global", "scalar", "matrix", "estimates", "program", "graph")),
    ),
}


def mark(effects: list[Effect], cause: Cause, context: Context) -> None:
    if kept := [name for kind, name in effects if kind == "others"]:
        _mark_others(kept, cause, context.data)
    for effect in effects:
        if effect.kind in _PARTS_OF:
            mark(list(_PARTS_OF[effect.kind]), cause, context)
        else:
            _mark_one(effect, cause, context)


def posted_files(effects: list[Effect], context: Context) -> list[Effect]:
    """The files that cannot be written, if these effects leave what was posted to them unknown."""
    handles = [name for kind, name in effects if kind == "posting"]
    return [
        Effect("file", str(posting.path))
        for handle, posting in context.files.postings.items()
        if any(fits(handle, pattern) for pattern in handles)
    ]


def may_be_frame_in_use(name: str, context: Context) -> bool:
    return name == "default" or is_pattern(name) or context.marks.cause_of("set frame") is not None


def _mark_one(effect: Effect, cause: Cause, context: Context) -> None:
    (kind, name), data = effect, context.data
    named = {
        "local": context.locals.marks,
        "global": context.named.globals.marks,
        "s": context.named.s_macros.marks,
        "scalar": context.named.scalars.marks,
        "matrix": context.named.matrices.marks,
        "estimates": context.named.fits.marks,
        "program": context.named.programs.marks,
        "graph": context.graphs.unknown_names,
    }
    if kind in named and name:
        named[kind].mark("*" if name == "_all" else name, cause)
    elif kind in _ASPECTS:
        data.mark(_ASPECTS[kind], cause)
    elif kind in _SINGLE_MARKS:
        context.marks.mark(_SINGLE_MARKS[kind], cause)
    elif kind in ("else", "preserve", "return"):
        context.frame.marks.mark(kind, cause)
    match kind:
        case "e":
            data.mark(Aspect.SAMPLE, cause)
        case "frame" if may_be_frame_in_use(name, context):
            mark([Effect("data"), Effect("source")], cause, context)
        case "rng":
            context.generators.mark(cause)
        case "generator":
            context.generators.unknown_choice = cause
        case "new":
            # A range of new variables, such as p1-p3, shares a stem.
            data.mark_made(re.sub(r"[0-9]*-.*", "*", name), cause)
        case "change":
            for each in _variables_meant(name, data):
                data.mark_changed(each, cause)
        case "setting":
            context.marks.mark(f"set {name}", cause)
        case "graph" if not name:
            context.graphs.unknown_last = cause
        case "posting":
            context.marks.mark(f"postfile {name}", cause)
        case "file" | "presence" if name:
            context.workspace.mark(name, cause)
        case "subfolder":
            context.workspace.mark_folder(name, cause)
        case "folder":
            context.workspace.unknown_folder = cause
        case "tempname":
            context.locals[name] = context.temporary_name()
        case "tempfile":
            context.locals[name] = str(context.temporary_file())


def _mark_others(kept: list[str], cause: Cause, data: Dataset) -> None:
    """Only a variable that is kept by its full name is sure to be left."""
    for name in data.names:
        if name not in kept:
            data.mark_changed(name, cause)


def _variables_meant(typed: str, data: Dataset) -> list[str]:
    """The variables that one word of a varlist may stand for. Any other word stands for none."""
    try:
        return data.names_in(typed)
    except (StataError, Unknown):
        pattern = "*" if typed == "_all" or "-" in typed else typed.replace("~", "*")
        return [name for name in data.names if fits(name, pattern if is_pattern(pattern) else f"{pattern}*")]
