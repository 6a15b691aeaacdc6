"""How variables are stored and shown: `compress`, `recast` and `format`."""

import re
from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import known_variables, required_names, required_variables
from rocstata.data.dataset import Aspect
from rocstata.data.storage_types import (
    STORAGE_BYTES,
    STRL_POINTER_BYTES,
    TYPE,
    declared_width,
    exact_storage,
    numeric_storage,
    stored,
    type_name,
)
from rocstata.data.variable import STRL, Variable, needed_width, with_width
from rocstata.errors import StataError
from rocstata.render.data import data_messages, data_reports
from rocstata.render.text import plural
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.formats import parse_format, parse_string_format

_STRL_OVERHEAD = 80


def run_compress(call: Call, context: Context) -> None:
    data, saved = context.data, 0
    for old in sorted(known_variables(call.body or "_all", data), key=lambda variable: variable.is_string):
        if old.is_string:
            new = with_width(old, needed_width(old.values))
        else:
            new = replace(old, storage=exact_storage(old.values), display_format=old.format)
        if _size(new) < _size(old):
            data.put(new)
            saved += _size(old) - _size(new)
            change = data_messages.promotion(old.name, type_name(old), type_name(new), context.style)
            context.console.show([f"  {change}"])
    names = (
        data.names_in(call.body)
        if call.body not in ("", "_all", "*")
        else [*data.names, *data.possible_variables]
    )
    if not any(map(data.doubt_about, names)):  # else the total would leave out the unknown variables
        context.console.show([f"  ({saved:,} {plural('byte', saved)} saved)"])


def _size(variable: Variable) -> int:
    """The bytes that the variable takes in Stata's memory, where equal strLs can be shared."""
    if variable.width != STRL:
        return (variable.width or STORAGE_BYTES[variable.storage]) * max(len(variable.values), 1)
    texts = set(variable.values.tolist()) - {""}
    return STRL_POINTER_BYTES * len(variable.values) + sum(len(text) + _STRL_OVERHEAD for text in texts)


def run_recast(call: Call, context: Context) -> None:
    declared, _, varlist = call.body.partition(" ")
    if not re.fullmatch(TYPE, declared) or declared == "str":
        raise invalid_syntax(call)
    variables = required_variables(varlist, context.data)
    for variable in variables:
        if variable.is_string != declared.startswith("str"):
            raise StataError(f"{variable.name}:  {declared} invalid", 109, "use destring or tostring")
    for old in variables:
        if old.is_string:
            new = with_width(old, declared_width(declared))
        else:
            new = replace(old, storage=numeric_storage(declared), display_format=old.format)
        values = stored(old.values, declared)
        changes = int(np.count_nonzero(values != old.values))
        changed = f"{old.name}:  {changes} {plural('value', changes)}"
        if not changes:
            context.data.put(new)
        elif "force" in call.options:
            context.data.put(replace(new, values=values))
            context.console.show([f"{changed} changed"])
        else:
            context.console.show([f"{changed} would be changed; not changed"])


def run_format(call: Call, context: Context) -> None:
    data, words = context.data, call.body.split()
    formats = [word for word in words if word.startswith("%")]
    if not formats:
        data.require(Aspect.NOTES)
        context.console.show(data_reports.format_table(data.varlist(call.body or "_all"), context.style))
        return
    if len(formats) > 1 or formats[0] not in (words[0], words[-1]):
        raise invalid_syntax(call)
    if not (for_strings := parse_string_format(formats[0]) is not None):
        parse_format(formats[0])
    varlist = " ".join(word for word in words if word not in formats)
    names = required_names(varlist, data)
    for name in names:
        variable = None if name in data.unknown_variables else data.held(name)
        if variable and variable.is_string != for_strings:
            kind = "string" if variable.is_string else "numeric"
            raise StataError(
                f"{kind} %fmt required for {kind} variables", 120, f"{name} is {type_name(variable)}"
            )
    for name in names:
        data.annotate(name, display_format=formats[0])
