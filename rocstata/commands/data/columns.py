"""Whole variables: adding, dropping and renaming them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import takewhile

from rocstata import limits
from rocstata.data.dataset import Dataset, Variable
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import words
from rocstata.syntax.varlists import check_new_name


def check_size(rows: float, variables: int) -> None:
    limits.OBSERVATIONS.check(rows)
    limits.CELLS.check(rows * variables)


def check_new_variables(names: Sequence[str], needed: int, data: Dataset) -> None:
    """The names in generate(), one for each variable of the varlist."""
    if len(names) != needed or len(set(names)) != needed:
        raise StataError(
            "number of variables in varlist must equal number of variables in generate(newvarlist)"
        )
    for name in names:
        data.check_free(name)
    check_size(data.row_count, len(data.names) + needed)


def required_variables(text: str, data: Dataset) -> list[Variable]:
    if not text.strip():
        raise StataError("varlist required", 100)
    return list({variable.name: variable for variable in data.varlist(text)}.values())


def forget_order(data: Dataset, changed: Collection[str]) -> None:
    """The data stay sorted by the keys that come before any that changed."""
    data.sorted_by = tuple(takewhile(lambda name: name not in changed, data.sorted_by))


def overwrite(variable: Variable, data: Dataset) -> None:
    data.put(replace(variable, reading_note=""))
    forget_order(data, [variable.name])


def drop_variables(names: Collection[str], data: Dataset) -> None:
    for name in names:
        data.drop(name)
    forget_order(data, names)
    if not data.names:
        data.row_count, data.estimation_sample = 0, None


def keep_variables(text: str, data: Dataset) -> None:
    drop_variables(set(data.names) - {variable.name for variable in required_variables(text, data)}, data)


def arrange(variables: Sequence[Variable], data: Dataset) -> None:
    """Make these the data's variables, in this order."""
    for name in data.names:
        data.drop(name)
    for variable in variables:
        data.put(variable)


def move_beside(name: str, neighbour: str, data: Dataset, *, after: bool) -> None:
    others = [variable for variable in data if variable.name != name]
    place = [variable.name for variable in others].index(neighbour) + after
    arrange([*others[:place], data[name], *others[place:]], data)


def run_rename(call: Call, context: Context) -> None:
    data = context.data
    renamed = _new_names(call, data)
    names = [renamed.get(name, name) for name in data.names]
    for new in renamed.values():
        check_new_name(new)
        if names.count(new) > 1:
            raise StataError(f"variable {new} already defined", 110)
    arrange([replace(variable, name=name) for variable, name in zip(data, names, strict=True)], data)
    data.sorted_by = tuple(renamed.get(name, name) for name in data.sorted_by)
    data.file_spellings = {
        header: name for header, name in data.file_spellings.items() if name not in renamed
    }


def _new_names(call: Call, data: Dataset) -> dict[str, str]:
    for option, convert in (("lower", str.lower), ("upper", str.upper)):
        if option in call.options:
            variables = required_variables(call.body.strip("()"), data)
            return {variable.name: convert(variable.name) for variable in variables}
    lists = [word.strip("()") for word in words(re.sub(r"\)\s*\(", ") (", call.body))]
    if len(lists) == 2:
        old, new = [variable.name for variable in data.varlist(lists[0])], lists[1].split()
        if len(set(old)) == len(old) == len(new):
            return dict(zip(old, new, strict=True))
    raise StataError("syntax error", hint="write rename old new, or rename (old1 old2) (new1 new2)")
