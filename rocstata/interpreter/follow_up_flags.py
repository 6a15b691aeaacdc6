"""--time, --event and --competing, as ordinary Stata lines.

`--time years --event status=2 --competing status=1` runs `stset years, failure(status==2)`, and adds
`compete(status==1)` to the lines that take it. An event that is written in words first gets a variable of 0 and 1.
"""

import re
from collections.abc import Generator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.status_values import StatusValue, listed, status_values
from rocstata.data.dataset import Dataset
from rocstata.data.functions import absent
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.interpreter.lines import innermost_call
from rocstata.interpreter.value_conditions import (
    is_among,
    is_present,
    labelling_line,
    unused_name,
    values_named,
)
from rocstata.render.text import plural
from rocstata.runtime.context import Context
from rocstata.syntax.calls import split_at_options
from rocstata.syntax.scanning import strip_comments


class _Event(NamedTuple):
    """A variable, all the values that it holds, and those that mean the event."""

    variable: Variable
    held: list[StatusValue]
    values: list[StatusValue]


def with_follow_up(
    lines: Sequence[str], time: str, event: Sequence[str], competing: Sequence[str], context: Context
) -> Generator[str, None, Sequence[str]]:
    """Yield the lines that declare the follow-up, each to be run before the next. Return those that follow them."""
    time_name = context.data.variable(time).name
    events = {"event": _event_named("--event", event, context.data)}
    if competing:
        events["competing"] = _event_named("--competing", competing, context.data)
    _note_meanings(events, context)
    codes, required = {}, []
    for kind, each in events.items():
        name, codes[kind] = yield from _coded(kind, each, context.data)
        required += [name] * bool(absent(context.data[name].values).any())
    # stset would take a missing status for censoring.
    condition = f" if !missing({', '.join(dict.fromkeys(required))})" if required else ""
    yield f"quietly stset {time_name}{condition}, failure({codes['event']})"
    if left_out := int(np.count_nonzero(context.data["_st"].values == 0)):
        context.console.note(
            f"note: left out: {left_out:,} {plural('row', left_out)} without a status, or whose {time_name} is "
            "missing or not above 0"
        )
    return _with_competing(lines, codes["competing"], context) if competing else lines


def _event_named(flag: str, typed: Sequence[str], data: Dataset) -> _Event:
    """The event that a flag names, in one or more uses, as NAME, NAME=VALUE or NAME=VALUE,VALUE."""
    parts = [_variable_and_values(text, data) for text in typed]
    variable = parts[0][0]
    if any(other.name != variable.name for other, _ in parts):
        raise StataError(f"each {flag} must name the same variable")
    held, words = status_values(variable, variable.values, data.labels_of(variable)), list[str]()
    for _, text in parts:
        if not text and (variable.is_string or any(value.text not in ("0", "1") for value in held)):
            hint = f"{variable.name} holds {listed(held)}; write {flag} {variable.name}=VALUE"
            raise StataError(f"{flag} {variable.name}: say which value is the event", hint=hint)
        words += [text] if any(value.answers_to(text) for value in held) else (text or "1").split(",")
    with data.origin.explaining_absence(words):
        return _Event(variable, held, values_named(flag, words, held, variable.name))


def _variable_and_values(text: str, data: Dataset) -> tuple[Variable, str]:
    """Split NAME=VALUES into the variable and the text of its values.

    The name ends at an equals sign, but a heading such as `Status (1=dead)` may hold one too.
    """
    splits = [(text[: equals.start()], text[equals.end() :]) for equals in re.finditer("==?", text)]
    for name, values in reversed([*splits, (text, "")]):
        with suppress(StataError):
            return data.variable(name.strip()), values.strip()
    return data.variable(text.partition("=")[0].strip()), ""  # which raises the error


def _note_meanings(events: dict[str, _Event], context: Context) -> None:
    """Say what each value was taken for, since a stray spelling would otherwise be censored unseen."""
    event, competing = events["event"], events.get("competing")
    groups, rest = {"event": event.values}, "censored"
    if competing and competing.variable.name == event.variable.name:
        groups["competing"] = competing.values
        if both := [value for value in event.values if value in competing.values]:
            raise StataError(f"{both[0].text} is named by both --event and --competing")
    elif competing:
        rest = f"censored, unless {competing.variable.name} is {listed(competing.values)}"
    groups[rest] = [value for value in event.held if not any(value in each for each in groups.values())]
    meanings = "; ".join(f"{title}: {listed(values)}" for title, values in groups.items() if values)
    context.console.note(f"note: by {event.variable.name}, {meanings}")


def _coded(kind: str, event: _Event, data: Dataset) -> Generator[str, None, tuple[str, str]]:
    """The numeric variable that marks the event, and the argument of failure() or compete() for it."""
    variable, texts = event.variable, [value.text for value in event.values]
    if not variable.is_string and all(float(each.text) == each.stored[0] for each in event.values):
        return variable.name, f"{variable.name}=={' '.join(texts)}"
    name = unused_name(f"{kind}_{variable.name}", data)
    yield f"quietly generate byte {name} = {is_among(variable, event.values)} if {is_present(variable)}"
    yield labelling_line(name, variable, event.values, data)
    return name, name


def _with_competing(lines: Sequence[str], codes: str, context: Context) -> list[str]:
    changed = list(lines)
    for place, line in enumerate(lines):
        with suppress(StataError):  # running the line will say what is wrong with it
            call = innermost_call(line, context.settings.version)
            if call and any(option.name == "compete" for option in call.grammar.options):
                comma = "" if split_at_options(call.text)[1] or call.text.endswith(",") else ","
                changed[place] = f"{strip_comments(line)}{comma} compete({codes})"
    if changed == list(lines):
        raise StataError("--competing needs roctime, which is the command that allows for competing events")
    return changed
