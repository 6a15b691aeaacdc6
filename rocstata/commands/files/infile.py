"""`infile` without a dictionary, for which a file is one stream of values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rocstata.commands.data.columns import check_size
from rocstata.commands.files.read import check_new_names, file_text, file_using, put_in_memory
from rocstata.data.dataset import Dataset
from rocstata.data.functions import number_in
from rocstata.data.missing import MISSING
from rocstata.data.readers.read import URL
from rocstata.data.storage_types import TYPE, blank_variable, stored
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.limits import TEXT_COLUMNS
from rocstata.render.data.data_messages import counted
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_ITEM = re.compile(
    rf"\s*(?:_skip\b(?:\s*\(\s*(?P<skipped>[0-9]+)\s*\))?"
    rf"|(?:(?P<type>{TYPE})\b\s*)?(?:\((?P<names>[^()]+)\)|(?P<name>[^\s()]+)))"
)
_NUMBERED_RANGE = re.compile(r"(.*?)([0-9]+)-\1([0-9]+)")
# A quoted value, a bare one, or the nothing between two commas.
_VALUE = re.compile(r""""([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,]+)|,[ \t]*(?=,)""")


class _Field(NamedTuple):
    """One value of a row: the variable that it goes to, with its type and value label."""

    name: str  # empty for a value that is skipped
    declared: str = "float"
    value_label: str = ""


def run(call: Call, context: Context) -> None:
    name = file_using(call)
    if not call.body:
        raise Unsupported("infile with a dictionary is not supported", hint="name the variables before using")
    if URL.match(name):
        raise StataError(
            f"file {name} not found", 601, "rocstata never uses the network; name a copy of the file"
        )
    fields = list(_fields(call.body, context.default_type))
    check_new_names(field.name for field in fields if field.name)
    cells = ["".join(parts) for parts in _VALUE.findall(file_text(name, ".raw", context)[1])]
    row_count = call.options.get("byvariable", -(-len(cells) // len(fields)))
    if "byvariable" in call.options and row_count < 1:
        raise StataError("byvariable() must be positive")
    check_size(row_count, len(fields))
    ending = ["(eof not at end of obs)"] if len(cells) < row_count * len(fields) else []
    cells += [""] * (row_count * len(fields) - len(cells))
    data, complaints = Dataset(row_count=row_count), []
    for place, field in enumerate(fields):
        if not field.name:
            continue
        by_variable = slice(place * row_count, (place + 1) * row_count)
        texts = cells[by_variable if "byvariable" in call.options else slice(place, None, len(fields))]
        if field.value_label and field.value_label not in data.value_labels:
            known = {} if "clear" in call.options else context.data.value_labels.get(field.value_label, {})
            data.value_labels[field.value_label] = dict(known)
        variable, unread = _variable(field, texts, data, extends_label="automatic" in call.options)
        data.put(variable)
        complaints += [
            (row, f"'{texts[row]}' cannot be read as a number for {field.name}[{row + 1}]") for row in unread
        ]
    put_in_memory(data, call._replace(body=""), context)
    complaints.sort(key=lambda complaint: complaint[0])
    read = f"({counted(context.data.row_count, 'observation', context.style)} read)"
    context.console.show([*(text for _, text in complaints), *ending, read])


def _fields(text: str, default_type: str) -> Iterator[_Field]:
    """A field for each value of a row, from a list such as `str8 site _skip(2) int(a b) y1-y3 sex:sexes`."""
    text, position = re.sub(r"\s*([-:])\s*", r"\1", text), 0
    while position < len(text):
        if (item := _ITEM.match(text, position)) is None:
            raise StataError("invalid syntax", hint="write infile str8 site byte d y1-y3 using filename")
        position = item.end()
        if not (item["names"] or item["name"]):
            TEXT_COLUMNS.check(count := int(item["skipped"] or 1))
            if not count:
                raise StataError("_skip() must be positive")
            yield from [_Field("")] * count
        for word in (item["names"] or item["name"] or "").split():
            names, _, value_label = word.partition(":")
            yield from (_Field(name, item["type"] or default_type, value_label) for name in _expanded(names))


def _expanded(word: str) -> list[str]:
    if not (match := _NUMBERED_RANGE.fullmatch(word)) or int(match[2]) > int(match[3]):
        return [word]
    TEXT_COLUMNS.check(int(match[3]) - int(match[2]))
    return [f"{match[1]}{number}" for number in range(int(match[2]), int(match[3]) + 1)]


def _variable(
    field: _Field, texts: Sequence[str], data: Dataset, *, extends_label: bool
) -> tuple[Variable, list[int]]:
    """The variable, and the rows in which a number was due but could not be read."""
    blank = blank_variable(field.name, field.declared, len(texts))
    if blank.is_string:
        return replace(blank, values=stored(np.array(texts, dtype=object), field.declared)), []
    labels = data.value_labels.get(field.value_label, {})
    numbers = {text: code for code, text in labels.items()}
    for text in dict.fromkeys(texts):
        if (number := number_in(text or ".")) is not None:
            numbers[text] = number
        elif field.value_label and extends_label and text not in numbers:
            numbers[text] = max([0.0, *(code for code in labels if code < MISSING)]) + 1
            labels[numbers[text]] = text
    values = stored(
        np.array([numbers.get(text, MISSING) for text in texts], dtype=np.float64), field.declared
    )
    unread = [row for row, text in enumerate(texts) if text not in numbers]
    return replace(blank, values=values, value_label=field.value_label), unread
