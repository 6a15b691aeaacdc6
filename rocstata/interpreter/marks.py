"""Marking as unknown what a line that was not run could have written."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from rocstata.commands.files.logs import OPEN_LOGS
from rocstata.data.dataset import Aspect, Dataset
from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.runtime.context import ADDED_RESULTS, Context
from rocstata.syntax.calls import Call
from rocstata.syntax.effects import Write, draws_at_random
from rocstata.unknown import Cause, Unknown, fits, is_pattern

_ASPECTS = {
    "order": Aspect.ORDER,
    "rows": Aspect.ROWS,
    "positions": Aspect.POSITIONS,
    "labels": Aspect.VALUE_LABELS,
    "notes": Aspect.NOTES,
    "timing": Aspect.TIMING,
    "survey": Aspect.SURVEY,
    "source": Aspect.FILE,
}
_SINGLE_MARKS = {"r": "r()", "e": "e()", "rc": "_rc", "estadd": ADDED_RESULTS, "log": OPEN_LOGS}
_PARTS_OF = {
    "data": (Write("rows"), Write("labels"), Write("new", "*")),
    "everything": (
        *map(Write, ("r", "e", "rc", "rng", "data", "source", "graph")),
        *(Write(kind, "*") for kind in ("s", "global", "scalar", "matrix", "estimates", "program", "graph")),
    ),
}


def mark(effects: list[Write], cause: Cause, context: Context) -> None:
    """Mark each thing that could have been written as unknown, for this cause."""
    if kept := [name for kind, name in effects if kind == "others"]:
        _mark_others(kept, cause, context.data)
    for effect in effects:
        if effect.kind in _PARTS_OF:
            mark(list(_PARTS_OF[effect.kind]), cause, context)
        else:
            _mark_one(effect, cause, context)


@contextmanager
def past_empty_rows(call: Call, context: Context) -> Iterator[None]:
    """Let a model or an ROC analysis run although empty rows may follow ours, since it would leave them out."""
    data = context.data
    cause = data.unknown.get(Aspect.ROWS) if data.may_only_be_padded else None
    if not cause or not _ignores_empty_rows(call):
        yield
        return
    del data.unknown[Aspect.ROWS]
    try:
        yield
    finally:
        context.data.mark_padded(cause)


def _ignores_empty_rows(call: Call) -> bool:
    conduct = call.grammar.conduct
    is_analysis = conduct.roc_result or call.grammar.in_shell.takes_status
    counts_rows = conduct.counts_left_out or call.rows or "_N" in call.text or draws_at_random(call.text)
    return is_analysis and not counts_rows


def posted_files(effects: list[Write], context: Context) -> list[Write]:
    """The files that cannot be written, if these effects leave what was posted to them unknown."""
    handles = [name for kind, name in effects if kind == "posting"]
    return [
        Write("file", str(posting.path))
        for handle, posting in context.files.postings.items()
        if any(fits(handle, pattern) for pattern in handles)
    ]


def may_be_frame_in_use(name: str, context: Context) -> bool:
    return name == "default" or is_pattern(name) or context.marks.cause_of("set frame") is not None


def _mark_one(effect: Write, cause: Cause, context: Context) -> None:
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
    elif kind == "estadd" and name:
        _mark_fits_with(name, cause, context)
    elif kind in _SINGLE_MARKS:
        context.marks.mark(_SINGLE_MARKS[kind], cause)
    elif kind in ("else", "preserve", "return"):
        context.frame.marks.mark(kind, cause)
    match kind:
        case "e":
            data.mark(Aspect.SAMPLE, cause)
        case "frame" if may_be_frame_in_use(name, context):
            mark([Write("data"), Write("source")], cause, context)
        case "padding":
            data.mark_padded(cause)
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


def _mark_fits_with(result: str, cause: Cause, context: Context) -> None:
    """Mark the last fit, and each stored one, if it has a result of this name: later commands may compute from it."""

    def has_result(e: Stored) -> bool:
        return any(fits(name, result) for name in (*e.scalars, *e.macros, *e.matrices))

    if has_result(context.known("e")):
        context.marks.mark("e()", cause)
    for name, stored in context.named.fits.held().items():
        if has_result(stored.e):
            context.named.fits.marks.mark(name, cause)


def _mark_others(kept: list[str], cause: Cause, data: Dataset) -> None:
    """Mark every variable but those that are kept by their full names, since only those are sure to be left."""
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
