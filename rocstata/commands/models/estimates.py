"""`estimates`: keeping fits under names."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from rocstata.data.dataset import Aspect
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.stored_fits import directory_lines, replay_banner
from rocstata.results.postestimation import StoredFit
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.varlists import LONGEST_NAME, NAME
from rocstata.unknown import fits, is_pattern

ACTIVE = "."
_MARKER_PREFIX = "_est_"


def store(call: Call, context: Context) -> None:
    store_active(new_name(call), call.options.get("title", ""), context)


def new_name(call: Call) -> str:
    """The name under which the line stores a fit, after checking that it is a valid one."""
    if len(call.body.split()) != 1:
        raise invalid_syntax(call)
    if not NAME.fullmatch(call.body) or call.body == "_all" or len(_MARKER_PREFIX + call.body) > LONGEST_NAME:
        raise StataError(
            f"{call.body} invalid name", 7, "a name has at most 27 letters, digits and underscores"
        )
    return call.body


def store_active(name: str, title: str, context: Context) -> None:
    """Store the active fit under a name."""
    if context.marks.cause_of("e()"):
        # The line is about to be withheld, and an earlier fit's marker must not pass for this one's.
        _drop_marker(name, context)
    if context.e == Stored():
        raise StataError("last estimation results not found, nothing to store", 301)
    keep_fit(name, StoredFit(context.fit, context.e, title), context)


def keep_fit(name: str, kept: StoredFit, context: Context) -> None:
    """Store a fit whose sample is the present e(sample)."""
    sample = context.data.estimation_sample
    context.named.fits[name] = kept
    if sample is None:
        _drop_marker(name, context)
    else:
        label = "esample() from estimates store"
        context.data.put(Variable(_MARKER_PREFIX + name, sample.astype(np.float64), "byte", label))


def _drop_marker(name: str, context: Context) -> None:
    if _MARKER_PREFIX + name in context.data:
        context.data.drop(_MARKER_PREFIX + name)


def stored_fit(name: str, context: Context) -> StoredFit:
    """The fit of this name; `.` is the active one."""
    if name == ACTIVE:
        if context.e == Stored():
            raise StataError("last estimates not found", 301)
        return StoredFit(context.fit, context.e)
    if (found := context.named.fits.get(name)) is None:
        raise StataError(
            f"estimation result {name} not found", 111, "`estimates dir` lists those that are stored"
        )
    return found


def names_in(text: str, context: Context) -> list[str]:
    """The names that a list with wildcards or `_all` stands for."""
    names: list[str] = []
    for word in text.split():
        pattern = "*" if word == "_all" else word
        if not is_pattern(pattern):
            names.append(word)
        elif found := [name for name in context.named.fits if fits(name, pattern)]:
            names += found
        elif pattern != "*":
            raise StataError(f"estimation result {word} not found", 111)
    return list(dict.fromkeys(names))


def restore(call: Call, context: Context) -> None:
    if len(call.body.split()) != 1:
        raise invalid_syntax(call)
    kept = stored_fit(call.body, context)
    if call.body != ACTIVE:
        _restore_sample(call.body, context)
    context.console.show([f"(results {call.body} are active now)"])
    context.store_estimates(call, kept.fit, kept.e, Stored(), kept.table)


def _restore_sample(name: str, context: Context) -> None:
    """Make the stored fit's rows e(sample) again.

    If the marker has gone, as after `use`, no row is in e(sample). If it is unknown, so is only e(sample).
    """
    data, marker = context.data, _MARKER_PREFIX + name
    data.estimation_sample = None
    if cause := data.unknown.get(Aspect.ROWS) or data.unknown_variables.get(marker):
        data.mark(Aspect.SAMPLE, cause)
    elif marker in data:
        data.estimation_sample = data[marker].values == 1


def drop(call: Call, context: Context) -> None:
    if not call.body:
        raise invalid_syntax(call)
    if call.body in ("_all", "*"):
        clear(call, context)
        return
    names = names_in(call.body, context)
    for name in names:
        if not context.named.fits.marks.cause_of(name):
            stored_fit(name, context)
    for name in names:
        discard(name, context)


def discard(name: str, context: Context) -> None:
    context.named.fits.discard(name)
    _drop_marker(name, context)


def clear(call: Call, context: Context) -> None:
    for variable in context.data.names:
        name = variable.removeprefix(_MARKER_PREFIX)
        if name != variable and context.named.fits.holds(name):
            context.data.drop(variable)
    context.named.fits.clear()


def directory(call: Call, context: Context) -> None:
    names = names_in(call.body or "_all", context)
    context.console.show(directory_lines({name: stored_fit(name, context) for name in names}, context.style))
    context.r = Stored(macros={"names": " ".join(names)} if names else {})


def replay(call: Call, context: Context) -> None:
    chosen = {name: stored_fit(name, context) for name in names_in(call.body or ACTIVE, context)}
    for kept in chosen.values():
        if not _replay_line(kept):
            raise Unsupported(f"the results of {kept.e.macros.get('cmd')} cannot be replayed")
    options = " ".join(name if name != "level" else f"level({context.level(call)})" for name in call.options)
    for name, kept in chosen.items():
        context.console.show(replay_banner(name, kept.title, context.style))
        with _active_for_now(kept, context):
            line = f"{_replay_line(kept)}, {options}"
            context.interpreter.run_call(context.interpreter.parse(line))


def _replay_line(kept: StoredFit) -> str:
    return kept.fit.postestimation.replay if kept.fit else ""


@contextmanager
def _active_for_now(kept: StoredFit, context: Context) -> Iterator[None]:
    """Make a stored fit the active one while the block runs."""
    cause = context.marks.cause_of("e()")
    fit, e = (None, Stored()) if cause else (context.fit, context.e)
    context.fit, context.e = kept.fit, kept.e
    try:
        yield
    finally:
        context.fit, context.e = fit, e
        if cause:
            context.marks.mark("e()", cause)
