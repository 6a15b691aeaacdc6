"""`recode`."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rocstata.commands.data.columns import check_new_variables, overwrite, required_variables
from rocstata.commands.data.labels import fit_format_to_labels, labelled_value
from rocstata.core.arrays import Floats, Mask
from rocstata.data.functions import number_in
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import promoted
from rocstata.data.variable import FLOAT_LIMIT, LONGEST_LABEL, Variable, as_stored
from rocstata.errors import StataError, Unsupported
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import abbreviates, pieces, unquote
from rocstata.syntax.varlists import check_new_name

_RULE = re.compile(r"""\s*([^="]+)=\s*([^\s"`=]+)\s*(`".*?"'|"[^"]*")?\s*""")
# Within parentheses, a label of one word needs no quotes.
_BRACKETED_RULE = re.compile(r"""\s*([^="]+)=\s*([^\s"`=]+)\s*(`".*?"'|"[^"]*"|(?<=\s)[^\W\d][^\s"=]*)?\s*""")
# Without parentheses, the rules start at the first word that is a value.
_FIRST_RULE = re.compile(r"\(|(?<=\s)(?:[-.\d]|(?:min|max|mis\w*|nonm\w*|else|\*)\s*[=/])")


class _Rule(NamedTuple):
    """One rule, such as `(1/3 = 1 "low")`."""

    sources: list[str]
    target: str
    label: str


def run_recode(call: Call, context: Context) -> None:
    data = context.data
    # The varlist too may stand in parentheses, so those at the start are no rule.
    if (start := _FIRST_RULE.search(call.body, call.body.startswith("("))) is None:
        raise StataError("rules expected", hint="write recode x (1 2 = 0) (3/max = 1)")
    variables = required_variables(call.body[: start.start()], data)
    if any(variable.is_string for variable in variables):
        raise StataError("recode only allows numeric variables", 108)
    rules = _parse_rules(call.body[start.start() :])
    if context.by and any(
        rule.target in ("min", "max") or {"min", "max"} & {*rule.sources} for rule in rules
    ):
        raise Unsupported("min and max as values may not be combined with by", 190)
    new_names = _new_names(call, variables, context)
    label_name = _label_name(call, rules, new_names, context)
    labels = {labelled_value(rule.target): rule.label for rule in rules if rule.label}
    chosen = qualifying_rows(call, context)
    results = [_recoded(variable, rules, chosen) for variable in variables]
    if labels:
        data.define_label(label_name, labels)
    for old, new, name in zip(variables, results, new_names or [""] * len(variables), strict=True):
        if not name:
            overwrite(new, data)
        else:
            values = new.values if "copyrest" in call.options else np.where(chosen, new.values, MISSING)
            title = f"RECODE of {old.name}" + (f" ({old.label})" if old.label else "")
            data.add(Variable(name, values, new.storage, title[:LONGEST_LABEL], label_name, "%9.0g"))
            fit_format_to_labels([name], labels, data)
        changes = int((new.values != old.values).sum())
        context.console.show([data_messages.recoded(old.name, name, changes, context.style)])


def _parse_rules(text: str) -> list[_Rule]:
    if text.startswith("("):
        groups = [piece for _, piece in pieces(text) if not piece.isspace()]
        matches = [_BRACKETED_RULE.fullmatch(group[1:-1]) if group[0] == "(" else None for group in groups]
    else:
        matches, position = [], 0
        while position < len(text):
            matches.append(match := _RULE.match(text, position))
            position = match.end() if match else len(text)
    if not all(matches):
        raise StataError("invalid rule", hint='a rule looks like (1 2 5/9 = 0 "label")')
    return [
        _Rule(re.sub(r"\s*/\s*", "/", match[1]).replace(",", " ").split(), match[2], unquote(match[3] or ""))
        for match in filter(None, matches)
    ]


def _new_names(call: Call, variables: list[Variable], context: Context) -> list[str]:
    names = call.options.get("generate", call.options.get("into", "")).split()
    if prefix := call.options.get("prefix", ""):
        names = [prefix + variable.name for variable in variables]
    if names:
        check_new_variables(names, len(variables), context.data)
    return names


def _label_name(call: Call, rules: list[_Rule], new_names: list[str], context: Context) -> str:
    if not any(rule.label for rule in rules):
        return ""
    if not new_names:
        raise StataError("rules defining value labels not allowed when overwriting a variable")
    name = call.options.get("label", new_names[0])
    check_new_name(name)
    if "label" in call.options and name in context.data.value_labels:
        raise StataError(f"label {name} already defined", 110)
    return name


def _recoded(variable: Variable, rules: list[_Rule], chosen: Mask) -> Variable:
    """The variable with each chosen value changed by the first rule that fits it."""
    values, waiting = variable.values.copy(), chosen.copy()
    present = values[chosen & ~is_missing(values)]
    present = present if len(present) else np.array([np.nan])
    extremes = {"min": present.min(), "max": present.max()}
    for rule in rules:
        fits = np.zeros(len(values), dtype=bool)
        for source in rule.sources:
            fits |= waiting & _matches(source, variable, extremes)
        if rule.target != "copy":
            values[fits] = _value(rule.target, extremes)
        waiting &= ~fits
    storage = promoted(variable.storage, values)
    return replace(
        variable, values=as_stored(values, storage), storage=storage, display_format=variable.format
    )


def _matches(source: str, variable: Variable, extremes: dict[str, float]) -> Mask:
    values = variable.values
    if source in ("else", "*"):
        return np.ones(len(values), dtype=bool)
    if abbreviates(source, "MISsing"):
        return is_missing(values)
    if abbreviates(source, "NONMissing"):
        return ~is_missing(values)
    ends: Floats = np.array([_value(end, extremes) for end in source.split("/", 1)])
    if variable.storage == "float":
        # So that 7.3 finds the float that is displayed as 7.3.
        ends = np.where(np.abs(ends) < FLOAT_LIMIT, as_stored(ends, "float"), ends)
    inside: Mask = (ends[0] <= values) & (values <= ends[-1])
    return inside


def _value(text: str, extremes: dict[str, float]) -> float:
    if (number := extremes.get(text, number_in(text))) is None:
        raise StataError(f"unknown el {text} in rule")
    return number
