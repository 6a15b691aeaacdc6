"""What the data commands share about whole variables: finding, checking, replacing, dropping and moving them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from rocstata import limits
from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.data.storage_types import TYPE
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.syntax.calls import Call

_NEW_VARIABLE = re.compile(rf"(?:({TYPE})\s+)?(\S+)")


def check_size(rows: float, variables: int) -> None:
    limits.OBSERVATIONS.check(rows)
    limits.CELLS.check(rows * variables)


def check_new_variables(names: Sequence[str], needed: int, data: Dataset) -> None:
    """Refuse the names of new variables unless there are `needed` of them, all distinct and free."""
    if len(names) != needed or len(set(names)) != needed:
        raise StataError(
            "number of variables in varlist must equal number of variables in generate(newvarlist)"
        )
    for name in names:
        data.check_free(name)
    check_size(data.row_count, data.variable_count + needed)


def new_variable_and_source(call: Call, data: Dataset) -> tuple[str, str, str]:
    """The parts of `[type] newvar = source`. The name is checked to be free."""
    target, sign, source = call.body.partition("=")
    if not target.strip():
        raise StataError("varlist required", 100)
    if not sign or not source.strip():
        raise StataError("=exp required", 100, f"write {call.grammar.usage[0]}")
    if (match := _NEW_VARIABLE.fullmatch(target.strip())) is None:
        raise StataError("too many variables specified", 103)
    check_new_variables([match[2]], 1, data)
    return match[1] or "", match[2], source.strip()


def required_names(text: str, data: Dataset) -> list[str]:
    """The distinct names of a varlist. The variables are not read, so they may be unknown."""
    if not text.strip():
        raise StataError("varlist required", 100)
    if not (names := list(dict.fromkeys(data.names_in(text)))):
        raise StataError("no variables defined", 111)
    return names


def required_variables(text: str, data: Dataset) -> list[Variable]:
    return [data[name] for name in required_names(text, data)]


def only_name(text: str, data: Dataset) -> str:
    name, *others = required_names(text, data)
    if others:
        raise StataError("too many variables specified", 103)
    return name


def only_variable(text: str, data: Dataset) -> Variable:
    return data[only_name(text, data)]


def known_variables(text: str, data: Dataset) -> list[Variable]:
    """The variables of a varlist that are not unknown, for a command that changes each by itself."""
    names = data.names if text.strip() in ("_all", "*") else required_names(text, data)
    return [data[name] for name in names if name not in data.unknown_variables]


def blank_of(variable: Variable) -> float | str:
    return "" if variable.is_string else MISSING


def overwrite(variable: Variable, data: Dataset) -> None:
    data.put(replace(variable, reading_note=""))


def drop_variables(names: Collection[str], data: Dataset) -> None:
    for name in set(names):
        data.drop(name)
    if not data.variable_count and not data.possible_variables:
        data.keep(())


def keep_variables(text: str, data: Dataset) -> None:
    if not (names := data.names_in(text)):
        raise StataError("varlist required", 100)
    data.keep(names)


def move_beside(name: str, neighbour: str, data: Dataset, *, after: bool) -> None:
    others = [each for each in data.names if each != name]
    data.arrange([*others[: others.index(neighbour) + after], name])


def sequential_key(name: str) -> list[str | int]:
    """A sort key that puts x2 before x10."""
    return [int(part) if place % 2 else part for place, part in enumerate(re.split("([0-9]+)", name))]
