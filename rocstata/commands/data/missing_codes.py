"""`mvdecode` and `mvencode`: numbers that stand for missing values."""

from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import known_variables, overwrite
from rocstata.core.arrays import Floats, Mask
from rocstata.data.missing import MISSING_VALUES, is_missing
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import promoted
from rocstata.data.variable import Variable, as_stored
from rocstata.errors import StataError
from rocstata.render.data.data_messages import about_variable
from rocstata.render.numbers import plain
from rocstata.render.text import plural
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.numlists import NUMBER, parse_numlist


def run_mvdecode(call: Call, context: Context) -> None:
    rules = [(_numbers_or_codes(numbers), _missing_value(code or ".")) for numbers, code in _rules(call)]
    chosen = qualifying_rows(call, context)
    for variable in known_variables(call.body, context.data):
        if _passes_over(variable, context):
            continue
        values = variable.values
        for numbers, code in rules:
            values = np.where(chosen & _holds(replace(variable, values=values), numbers), code, values)
        _store(variable, values, "generated", context)


def run_mvencode(call: Call, context: Context) -> None:
    rules = [(code, _number(number)) if number else ("else", _number(code)) for code, number in _rules(call)]
    codes = [None if code in ("else", "*") else _missing_value(code) for code, _ in rules]
    chosen = qualifying_rows(call, context)
    variables = known_variables(call.body, context.data)
    if "override" not in call.options:
        _refuse_numbers_in_use(variables, [number for _, number in rules], chosen)
    for variable in variables:
        if _passes_over(variable, context):
            continue
        values = variable.values
        for code, (_, number) in zip(codes, rules, strict=True):
            values = np.where(
                chosen & (is_missing(values) if code is None else values == code), number, values
            )
        _store(variable, values, "recoded", context)


def _rules(call: Call) -> list[tuple[str, str]]:
    """The two sides of each rule of mv(). The second is empty in a rule with no `=`."""
    if "mv" not in call.options:
        raise StataError("option mv() required")
    sides = (rule.partition("=") for rule in call.options.get("mv", "").split("\\"))
    return [(left.strip(), right.strip()) for left, _, right in sides]


def _numbers_or_codes(text: str) -> Floats:
    """A numlist that may also have missing values, as in `mv(.a .b = .)`."""
    words = text.split()
    codes = [MISSING_VALUES[word] for word in words if word in MISSING_VALUES]
    numbers = " ".join(word for word in words if word not in MISSING_VALUES)
    return np.array([*codes, *(parse_numlist(numbers) if numbers or not codes else ())])


def _missing_value(text: str) -> float:
    if text not in MISSING_VALUES:
        raise StataError(f"{text} is not a missing value code", hint="write . or one of .a to .z")
    return MISSING_VALUES[text]


def _number(text: str) -> float:
    if not NUMBER.fullmatch(text):
        raise StataError("option mv() incorrectly specified", hint="write mv(-9) or mv(.a = 98 \\ else = 99)")
    return parse_numlist(text)[0]


def _holds(variable: Variable, numbers: Floats) -> Mask:
    """Which rows hold one of the numbers. In a float variable, 99.9 finds the value displayed as 99.9."""
    return np.isin(variable.values, as_stored(numbers, "float") if variable.storage == "float" else numbers)


def _passes_over(variable: Variable, context: Context) -> bool:
    if variable.is_string:
        context.console.show([about_variable(variable.name, "string variable ignored")])
    return variable.is_string


def _refuse_numbers_in_use(variables: list[Variable], numbers: list[float], chosen: Mask) -> None:
    """Refuse a code that a variable already holds, since its missing values would be lost among the others."""
    lines = [
        about_variable(variable.name, f"already {plain(number)} in {uses} {plural('observation', uses)}")
        for variable in variables
        if not variable.is_string and is_missing(variable.values[chosen]).any()
        for number in dict.fromkeys(numbers)
        if (uses := int((chosen & _holds(variable, np.array([number]))).sum()))
    ]
    if lines:
        raise StataError("\n".join([*lines, "no action taken"]), 9, "the option override recodes even so")


def _store(variable: Variable, values: Floats, verb: str, context: Context) -> None:
    if changes := int((values != variable.values).sum()):
        storage = promoted(variable.storage, values)
        overwrite(
            replace(
                variable, values=as_stored(values, storage), storage=storage, display_format=variable.format
            ),
            context.data,
        )
        context.console.show(
            [about_variable(variable.name, f"{changes} missing {plural('value', changes)} {verb}")]
        )
