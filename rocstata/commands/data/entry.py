"""`input`: data typed into a do-file."""

import re
from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import check_size
from rocstata.data.dataset import Aspect
from rocstata.data.functions import number_in
from rocstata.data.storage_types import TYPE, blank_variable, stored
from rocstata.errors import StataError, Unsupported
from rocstata.render.data.data_listing import input_header
from rocstata.runtime.context import Context
from rocstata.syntax.scanning import list_items, pieces

_ITEM = re.compile(rf"\s*(?:({TYPE})(?:\s*\(([^()]+)\)|\s+([^\s()]+))|([^\s()]+))")


class TypedRows:
    """The rows of one `input`. They fill new variables from the first row on or, with no names, are appended."""

    def __init__(self, varlist: str, context: Context) -> None:
        self.context, data = context, context.data
        data.require(Aspect.ORDER)
        self.types = _declarations(varlist.strip(), context)
        self.first_row = 0 if self.types else data.row_count
        for name in self.types:
            data.check_free(name)
        self.types = self.types or {variable.name: str(variable.storage) for variable in data}
        if not self.types:
            raise StataError("no variables defined", 111)
        self.rows: list[list[float | str]] = []
        context.console.show(input_header(self.types))

    @property
    def row_count(self) -> int:
        return self.first_row + len(self.rows)

    def add_row(self, text: str) -> None:
        cells = list_items(
            "".join(" " if piece == "," else piece for _, piece in pieces(text)) if "," in text else text
        )
        if not cells:
            return
        if len(cells) != len(self.types):
            amount = "few" if len(cells) < len(self.types) else "many"
            hint = f"the row has {len(cells)}, for {' '.join(self.types)}; the last row is followed by end"
            raise StataError(f"too {amount} values", hint=hint)
        kinds = self.types.values()
        self.rows.append(
            [
                cell if kind.startswith("str") else _number(cell)
                for cell, kind in zip(cells, kinds, strict=True)
            ]
        )

    def finish(self) -> None:
        row_count = max(self.context.data.row_count, self.row_count)
        check_size(row_count, len(self.context.data.names))
        data = self.context.data = self.context.data.lengthened(row_count)
        for column, (name, declared) in enumerate(self.types.items()):
            variable = data[name] if name in data else blank_variable(name, declared, data.row_count)
            values = variable.values.copy()
            typed = np.array([row[column] for row in self.rows], dtype=values.dtype)
            values[self.first_row : self.row_count] = stored(typed, declared)
            data.put(replace(variable, values=values))


def _declarations(text: str, context: Context) -> dict[str, str]:
    """Each name with its type, from a list such as `byte d str8 site float(x y) z`."""
    if "," in text or ":" in text:
        raise Unsupported("value labels not allowed in input", hint="enter the codes, then use label values")
    types: dict[str, str] = {}
    position = 0
    while position < len(text):
        if (item := _ITEM.match(text, position)) is None:
            raise StataError("invalid syntax", hint="write input byte d float(x y) str8 site")
        for name in (item[2] or item[3] or item[4]).split():
            if name in types:
                raise StataError(f"variable {name} already defined", 110)
            types[name] = item[1] or context.default_type
        position = item.end()
    return types


def _number(cell: str) -> float:
    if (number := number_in(cell)) is None:
        raise StataError(
            f"'{cell}' cannot be read as a number", hint="declare a string variable as str20 name"
        )
    return number
