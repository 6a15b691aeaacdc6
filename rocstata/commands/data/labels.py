"""`label` and `numlabel`."""

import math
import re
from collections.abc import Iterable, Mapping

from rocstata.commands.data.columns import only_name
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.functions import number_in
from rocstata.data.missing import MISSING
from rocstata.data.variable import INTEGER_RANGES, LONGEST_LABEL
from rocstata.errors import StataError
from rocstata.render.data.data_listing import value_label_lines
from rocstata.render.numbers import plain
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.scanning import list_items, with_quote_closed
from rocstata.syntax.varlists import check_new_name

_NUMBER_FORMAT = re.compile(r"(%-?)([0-9]+)(\.[0-9]+[fg]c?)")
_WIDEST_FORMAT = 244


def label_variable(call: Call, context: Context) -> None:
    if not (words := list_items(with_quote_closed(call.body))):
        raise StataError("varlist required", 100)
    context.data.annotate(only_name(words[0], context.data), label=_label_text(words[1:], context))


def label_data(call: Call, context: Context) -> None:
    context.data.label = _label_text(list_items(call.body), context)


def label_define(call: Call, context: Context) -> None:
    words = list_items(call.body)
    if len(words) < 3 or len(words) % 2 == 0:
        raise invalid_syntax(call)
    check_new_name(name := words[0])
    tables, options = context.data.value_labels, set(call.options) - {"nofix"}
    if name in tables and not options:
        raise StataError(f"label {name} already defined", 110, "add the option add, modify or replace")
    labels = {} if "replace" in options else dict(tables.get(name, {}))
    for typed, text in zip(words[1::2], words[2::2], strict=True):
        if (value := labelled_value(typed)) in labels and options == {"add"}:
            raise StataError("invalid attempt to modify label", 180)
        labels[value] = text
    tables[name] = {value: text for value, text in sorted(labels.items()) if text}
    if "nofix" not in call.options:
        fit_format_to_labels(context.data.labelled_by(name), tables[name], context.data)


def label_values(call: Call, context: Context) -> None:
    words = call.body.split()
    name = words.pop() if len(words) > 1 else "."
    if name != ".":
        check_new_name(name)
    if not words:
        raise StataError("varlist required", 100)
    data = context.data
    names = data.names_in(" ".join(words))
    if any(data[each].is_string for each in names if each not in data.unknown_variables):
        raise StataError("may not label strings", 181)
    for each in names:
        data.annotate(each, value_label=name.strip("."))
    if "nofix" not in call.options and Aspect.VALUE_LABELS not in data.unknown:
        fit_format_to_labels(names, data.value_labels.get(name, {}), data)


def fit_format_to_labels(names: Iterable[str], labels: Mapping[float, str], data: Dataset) -> None:
    """Widen the format of a labelled variable to its longest label, as Stata does."""
    longest = min(max(map(len, labels.values()), default=0), _WIDEST_FORMAT)
    for variable in filter(None, map(data.held, names)):
        if (parts := _NUMBER_FORMAT.fullmatch(variable.format)) and int(parts[2]) < longest:
            data.annotate(variable.name, display_format=f"{parts[1]}{longest}{parts[3]}")


def label_copy(call: Call, context: Context) -> None:
    if len(names := call.body.split()) != 2 or "_all" in names:
        raise invalid_syntax(call)
    tables = context.data.value_labels
    source = tables[_label_names(names[0], context.data)[0]]
    check_new_name(names[1])
    if names[1] in tables and "replace" not in call.options:
        raise StataError(f"label {names[1]} already defined", 110)
    tables[names[1]] = dict(source)


def label_dir(call: Call, context: Context) -> None:
    names = _label_names("_all", context.data)
    context.console.show(names)
    context.r = Stored(macros={"names": " ".join(names)} if names else {})


def label_drop(call: Call, context: Context) -> None:
    if not call.body:
        raise invalid_syntax(call)
    for name in _label_names(call.body, context.data):
        del context.data.value_labels[name]


def label_list(call: Call, context: Context) -> None:
    """List value labels. The stored results are those of the last one listed."""
    results = Stored()
    for name in _label_names(call.body or "_all", context.data):
        labels = context.data.value_labels[name]
        context.console.show(value_label_lines(name, labels))
        codes = [code for code in labels if code < MISSING]
        extremes = {"min": min(codes, default=math.nan), "max": max(codes, default=math.nan)}
        results = Stored({**extremes, "hasemiss": float(len(codes) < len(labels)), "k": len(labels)})
    context.r = results


def numlabel(call: Call, context: Context) -> None:
    """Add each value to the front of its label, or remove it.

    A value label that already is as wanted is left alone, so the line can be run twice.
    """
    adds, mask = "add" in call.options, call.options.get("mask", "#. ")
    if adds == ("remove" in call.options) or "#" not in mask:
        raise invalid_syntax(call)
    tables = context.data.value_labels
    for name in _label_names(call.body or "_all", context.data):
        rows = [
            (value, mask.replace("#", plain(value, "%12.0g")), text) for value, text in tables[name].items()
        ]
        if "force" in call.options or adds != all(text.startswith(start) for _, start, text in rows):
            tables[name] = {
                value: start + text if adds else text.removeprefix(start) for value, start, text in rows
            }
            fit_format_to_labels(context.data.labelled_by(name), tables[name], context.data)


def labelled_value(text: str) -> float:
    """The value that the text spells, which must be one that can have a label: an integer, or `.a` to `.z`."""
    value = number_in(text)
    low, high = INTEGER_RANGES["long"]
    if value is None or not (value > MISSING or (value.is_integer() and low <= value <= high)):
        raise StataError(f"may not label {text}")
    return value


def _label_names(text: str, data: Dataset) -> list[str]:
    names = list(reversed(data.value_labels) if text == "_all" else dict.fromkeys(text.split()))
    for name in names:
        if name not in data.value_labels:
            raise StataError(f"value label {name} not found", 111)
    return names


def _label_text(words: list[str], context: Context) -> str:
    text = " ".join(words)
    if len(text) > LONGEST_LABEL:
        context.console.show([f"note: label truncated to {LONGEST_LABEL} characters"])
    return text[:LONGEST_LABEL]
