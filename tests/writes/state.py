"""What a line changed in a session, and which of those changes its declaration leaves out."""

from copy import copy

import numpy as np

from rocstata.commands.files.logs import OPEN_LOGS
from rocstata.data.dataset import Aspect
from rocstata.interpreter.ado_files import AdoFiles
from rocstata.interpreter.line_walk import LineWalk
from rocstata.interpreter.policy import SkipList
from rocstata.runtime.context import Context
from rocstata.unknown import Cause, Named

# These settings move no figure, so a line that sets one need not declare it.
LAYOUT_SETTINGS = {"linesize", "linesize_is_set", "declared_version", "rng", "table_formats"}
# Temporary variables are reached only through their locals, and `_est_` variables through their stored fits.
HIDDEN_VARIABLES = ("__", "_est_")
NOT_RUN = Cause("the watched line")


def named_values(context):
    """The locals, globals, scalars and so on, by kind."""
    kinds = {kind: each for kind, each in vars(context.named).items() if isinstance(each, Named)}
    return {"locals": context.locals, **kinds}


def contents(results):
    return (
        results,
        dict(results.scalars),
        dict(results.macros),
        {name: id(each) for name, each in results.matrices.items()},
    )


def are_same_results(before, after):
    return before[0] is after[0] and before[1:] == after[1:]


class State:
    """All that a line could change, as it is at one moment. It reads past the marks, and copies no array."""

    def __init__(self, context):
        self.data = context.data.copy()
        self.named = {kind: dict(each._values) for kind, each in named_values(context).items()}
        self.r, self.e, self.returned = map(contents, (context._r, context._e, context.frame.returned))
        self.fit, self.return_code = context._fit, context._return_code
        self.generator = context.generators.name
        self.draws = {name: stream.state_text() for name, stream in context.generators._streams.items()}
        self.settings = dict(vars(context.settings))
        self.preserved, self.data_file = context.frame.preserved, context.data_file
        self.folder, self.graphs = context.workspace.folder, dict(context.graphs.named)
        self.logs, self.postings = set(context.files.logs), dict(context.files.postings)
        self.posted = {handle: len(posting.rows) for handle, posting in self.postings.items()}


def marked_if_not_run(text, statement, before, context):
    """A context like the one before the line, with the marks that leaving the line out would have put on it."""
    marked = Context(copy(context.settings), context.console, context.interpreter)
    marked.data, marked.data_file = before.data.copy(), before.data_file
    marked.workspace.folder, marked.files.postings = before.folder, before.postings
    for kind, values in named_values(marked).items():
        values.update(before.named[kind])
    try:
        LineWalk(NOT_RUN, marked, SkipList(()), AdoFiles()).line(text, statement)
    finally:
        marked.temporaries.close()
    return marked


def undeclared(before, after, files, marked):
    """Describe each difference between two states, and each file written, that has no mark."""
    yield from undeclared_in_data(before.data, after.data, marked.data)
    for kind, values in named_values(marked).items():
        old, new = before.named[kind], after.named[kind]
        for name in old.keys() | new.keys():
            is_temporary = values._values.get(name) is not old.get(name) or name.startswith("__")
            if differs(old.get(name), new.get(name)) and not values.marks.cause_of(name) and not is_temporary:
                yield f"{name} among the {kind}"

    has_mark, in_frame = marked.marks.cause_of, marked.frame.marks.cause_of
    settings = {name for name, value in after.settings.items() if value != before.settings.get(name)}
    checks = {
        "r()": are_same_results(before.r, after.r) or has_mark("r()"),
        "e()": (are_same_results(before.e, after.e) and before.fit is after.fit) or has_mark("e()"),
        "_rc": before.return_code == after.return_code or has_mark("_rc"),
        "what the program returns": are_same_results(before.returned, after.returned) or in_frame("return"),
        "the preserved data": before.preserved is after.preserved or in_frame("preserve"),
        "the generator's state": before.draws == after.draws or marked.generators._unknown,
        "which generator is in use": before.generator == after.generator or marked.generators.unknown_choice,
        f"the settings {sorted(settings)}": settings <= LAYOUT_SETTINGS
        or any(name.startswith("set ") for name in marked.marks._named),
        "the data's file": after.data_file in (before.data_file, None) or Aspect.FILE in marked.data.unknown,
        "the working folder": before.folder == after.folder or marked.workspace.unknown_folder,
        "which logs are open": before.logs == after.logs or has_mark(OPEN_LOGS),
    }
    yield from (what for what, is_fine in checks.items() if not is_fine)
    for handle in before.posted.keys() | after.posted.keys():
        if before.posted.get(handle) != after.posted.get(handle) and not has_mark(f"postfile {handle}"):
            yield f"what is posted to {handle}"
    for name in before.graphs.keys() | after.graphs.keys():
        if before.graphs.get(name) is not after.graphs.get(name):
            yield from [] if marked.graphs.unknown_names.cause_of(name) else [f"graph {name}"]
    if before.logs == after.logs:  # a log is declared where it is opened, and written where it is closed
        unknown = marked.workspace.unknown_files
        yield from (f"file {path}" for path in files if not unknown.cause_of(marked.workspace._key(path)))


def differs(old, new):
    return old is not new and not (isinstance(old, str | float) and old == new)


def undeclared_in_data(before, after, marked):
    names = [name for name in after.names if not name.startswith(HIDDEN_VARIABLES)]
    yield from (f"variable {name}" for name in names if name not in before and not marked.doubt_about(name))
    if Aspect.ROWS in marked.unknown and not marked.may_only_be_padded:
        return
    staying = [name for name in before.names if name in names and name not in marked.unknown_variables]
    placed = [name for name in names if name in staying or name not in before]
    is_renaming = any(name not in after for name in before.names)
    if placed[: len(staying)] != staying and Aspect.POSITIONS not in marked.unknown and not is_renaming:
        yield "the order of the variables"
    if before._row_count != after._row_count and after.names:
        if marked.may_only_be_padded and before._row_count < after._row_count:
            return
        yield "the number of rows"
        return
    may_be_sorted = Aspect.ORDER in marked.unknown
    has_notes = marked.unknown.keys() - {Aspect.ORDER, Aspect.SAMPLE, Aspect.FILE}
    for name in before.names:
        if name in marked.unknown_variables or name.startswith(HIDDEN_VARIABLES):
            continue
        if name not in after:
            yield f"variable {name}, which it drops"
        elif before._columns[name] is not after._columns[name]:
            old, new = before.held(name), after.held(name)
            if not are_same_values(old.values, new.values, may_be_sorted):
                yield f"the values of {name}, or their order"
            if described(old) != described(new) and not has_notes:
                yield f"the labels, format or characteristics of {name}"
    for label in before._value_labels.keys() | after._value_labels.keys():
        is_marked = Aspect.VALUE_LABELS in marked.unknown or label in marked.unknown_variables
        if before._value_labels.get(label) != after._value_labels.get(label) and not is_marked:
            yield f"value label {label}"
    for key in before.characteristics.keys() | after.characteristics.keys():
        old, new = before.characteristics.get(key), after.characteristics.get(key)
        if old != new and old not in marked.unknown_variables and not has_notes and after.names:
            yield f"characteristic {key}"
    is_same_sample = np.array_equal(before._estimation_sample, after._estimation_sample)
    if not (is_same_sample or may_be_sorted or Aspect.SAMPLE in marked.unknown or not after.names):
        yield "e(sample)"


def are_same_values(old, new, in_any_order):
    return old is new or np.array_equal(*(map(np.sort, (old, new)) if in_any_order else (old, new)))


def described(variable):
    return variable.label, variable.value_label, variable.display_format, variable.characteristics
