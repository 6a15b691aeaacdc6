"""Whole variables: adding, dropping and renaming them."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from rocstata import limits
from rocstata.data.dataset import Dataset
from rocstata.data.variable import Variable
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


def overwrite(variable: Variable, data: Dataset) -> None:
    data.put(replace(variable, reading_note=""))


def drop_variables(names: Collection[str], data: Dataset) -> None:
    for name in set(names):
        data.drop(name)
    if not data.names and not data.possible_variables:
        data.keep(())


def keep_variables(text: str, data: Dataset) -> None:
    if not text.strip():
        raise StataError("varlist required", 100)
    data.keep(data.names_in(text))


def move_beside(name: str, neighbour: str, data: Dataset, *, after: bool) -> None:
    others = [each for each in data.names if each != name]
    data.arrange([*others[: others.index(neighbour) + after], name])


def run_rename(call: Call, context: Context) -> None:
    data = context.data
    renamed = _new_names(call, data)
    uses = Counter(renamed.get(name, name) for name in data.names)
    for new in renamed.values():
        check_new_name(new)
        if uses[new] > 1:
            data.check_free(new)
            raise StataError(f"variable {new} already defined", 110)
    data.rename(renamed)


def _new_names(call: Call, data: Dataset) -> dict[str, str]:
    for option, convert in (("lower", str.lower), ("upper", str.upper)):
        if option in call.options:
            variables = required_variables(call.body.strip("()"), data)
            return {variable.name: convert(variable.name) for variable in variables}
    lists = [word.strip("()") for word in words(re.sub(r"\)\s*\(", ") (", call.body))]
    if len(lists) == 2:
        old, new = data.names_in(lists[0]), lists[1].split()
        if len(set(old)) == len(old) == len(new):
            return dict(zip(old, new, strict=True))
    raise StataError("syntax error", hint="write rename old new, or rename (old1 old2) (new1 new2)")
