"""Between strings and numbers: `encode`, `decode`, `destring` and `tostring`."""

from collections.abc import Callable

import numpy as np

from rocstata.commands.data.columns import (
    check_new_variables,
    known_variables,
    move_beside,
    only_variable,
    required_variables,
)
from rocstata.commands.data.labels import fit_format_to_labels
from rocstata.core.arrays import AnyArray, Floats
from rocstata.data.dataset import Dataset
from rocstata.data.functions import number_in
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import exact_storage, type_name
from rocstata.data.variable import Variable, as_stored
from rocstata.errors import StataError
from rocstata.render.data import data_messages
from rocstata.render.numbers import plain
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.options import Options
from rocstata.syntax.varlists import check_new_name

_MOST_LABELLED_VALUES = 65_536


def run_encode(call: Call, context: Context) -> None:
    data = context.data
    source, name = _source_and_new_name(call, data)
    if not source.is_string:
        raise StataError("not possible with numeric variable", 107)
    check_new_name(label_name := call.options.get("label", name))

    texts = np.where(qualifying_rows(call, context), source.values, "").tolist()
    labels = dict(data.label_called(label_name))
    unlabelled = sorted(set(texts) - {"", *labels.values()})
    if unlabelled and "noextend" in call.options:
        raise StataError(f"{source.name} contains values not present in label {label_name}", 459)
    if len(labels) + len(unlabelled) > _MOST_LABELLED_VALUES:
        raise StataError("too many values", 134, "destring reads numbers that are held as strings")
    first = int(max([0, *(code for code in labels if code < MISSING)])) + 1
    labels |= {float(code): text for code, text in enumerate(unlabelled, first)}
    codes = {text: code for code, text in sorted(labels.items(), reverse=True)} | {"": MISSING}
    values = as_stored(np.array([codes[text] for text in texts], dtype=np.float64), "long")
    data.value_labels[label_name] = labels
    data.add(Variable(name, values, "long", source.label, label_name, "%8.0g"))
    fit_format_to_labels([name], labels, data)


def run_decode(call: Call, context: Context) -> None:
    data = context.data
    source, name = _source_and_new_name(call, data)
    if source.is_string:
        raise StataError("not possible with string variable", 108)
    labels, longest = data.labels_of(source), call.options.optional("maxlength", int)
    if source.value_label not in data.value_labels:
        raise StataError(f"{source.name} not labeled", 182)
    texts = _for_each_value(source.values, lambda value: labels.get(value, "")[:longest])
    data.add(Variable(name, np.where(qualifying_rows(call, context), texts, ""), "str", source.label))


def run_destring(call: Call, context: Context) -> None:
    for source, name in _sources_and_targets(call.body or "_all", call, context.data):
        destring(source, name, call.options, context)


def destring(source: Variable, name: str, options: Options, context: Context) -> None:
    """Put the numbers in the variable of this name, be it the source or a new one, and say what was done."""
    in_place, style = name == source.name, context.style
    refusal = f"no {'replace' if in_place else 'generate'}"
    if not source.is_string:
        context.console.show([f"{source.name} already numeric; {refusal}"])
        return
    numbers, removed = _numbers_in(source, options)
    all_numeric = None not in numbers.values()
    if not all_numeric and "force" not in options:
        finding = data_messages.characters_refused(source.name, style, has_ignore="ignore" in options)
        context.console.show([f"{finding}; {refusal}"])
        return
    numbers_or_missing = {text: MISSING if number is None else number for text, number in numbers.items()}
    values = np.array([numbers_or_missing[text] for text in source.values.tolist()], dtype=np.float64)
    if "percent" in options and "%" in removed:
        values = np.where(is_missing(values), values, values / 100)
    storage = exact_storage(values)
    if storage == "double" and "float" in options:
        storage = "float"
    result = Variable(
        name, as_stored(values, storage), storage, source.label, "", "%10.0g", source.characteristics
    )
    context.data.put(result)
    if not in_place:
        move_beside(name, source.name, context.data, after=True)
    context.console.show(
        [data_messages.destringed(source.name, result, removed, style, all_numeric=all_numeric)]
    )
    context.console.show(data_messages.missing_generated(int(is_missing(result.values).sum()), style))


def run_tostring(call: Call, context: Context) -> None:
    options = call.options
    for source, name in _sources_and_targets(call.body, call, context.data):
        refusal = f"no {'replace' if name == source.name else 'generate'}"
        if source.is_string:
            context.console.show([f"{source.name} already string; {refusal}"])
            continue
        layout = source.format if "usedisplayformat" in options else options.get("format", "%12.0g")
        texts = {value: plain(value, layout) for value in set(source.values.tolist())}
        reversible = all(number_in(text) == value for value, text in texts.items())
        if not reversible and "force" not in options:
            context.console.show([f"{source.name} cannot be converted reversibly; {refusal}"])
            continue
        values = _for_each_value(source.values, texts.__getitem__)
        context.data.put(Variable(name, values, "str", source.label, characteristics=source.characteristics))
        kind = type_name(context.data[name])
        outcome = f"was {source.storage} now" if name == source.name else "generated as"
        context.console.show([f"{name} {outcome} {kind}"])
        if not reversible:
            context.console.show([f"{name} was forced to string; some loss of information"])


def _source_and_new_name(call: Call, data: Dataset) -> tuple[Variable, str]:
    source = only_variable(call.body, data)
    if not (name := call.options.get("generate", "")):
        raise StataError("option generate() required")
    check_new_variables([name], 1, data)
    return source, name


def _sources_and_targets(varlist: str, call: Call, data: Dataset) -> list[tuple[Variable, str]]:
    """Each variable, with the name that its result is to have."""
    if new_names := call.options.get("generate", "").split():
        variables = required_variables(varlist, data)
        check_new_variables(new_names, len(variables), data)
        return list(zip(variables, new_names, strict=True))
    if "replace" not in call.options:
        raise StataError("must specify either generate or replace option")
    return [(variable, variable.name) for variable in known_variables(varlist, data)]


def _for_each_value(values: Floats, text_of: Callable[[float], str]) -> AnyArray:
    distinct, places = np.unique(values, return_inverse=True)
    return np.array([text_of(value) for value in distinct.tolist()], dtype=object)[places]


def _numbers_in(source: Variable, options: Options) -> tuple[dict[str, float | None], list[str]]:
    """The number that each distinct string holds, if any, and the characters that were removed first."""
    distinct = set(source.values.tolist())
    ignored = options.get("ignore", "") + ("%" if "percent" in options else "")
    removed = [each for each in dict.fromkeys(ignored) if any(each in text for text in distinct)]
    cleaning = str.maketrans(({",": "."} if "dpcomma" in options else {}) | dict.fromkeys(removed, ""))
    return {text: number_in(text.translate(cleaning).strip() or ".") for text in distinct}, removed
