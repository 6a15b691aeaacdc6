"""Numbers from strings: `encode` and `destring`."""

from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import check_new_variables, move_beside, overwrite, required_variables
from rocstata.data.functions import number_in
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.readers.storage import exact_storage
from rocstata.data.sample import qualifying_rows
from rocstata.data.variable import Variable, as_stored
from rocstata.errors import StataError
from rocstata.render import data_messages
from rocstata.render.wording import Style
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.varlists import check_new_name

_MOST_LABELLED_VALUES = 65_536


def run_encode(call: Call, context: Context) -> None:
    data = context.data
    source, *others = required_variables(call.body, data)
    if others:
        raise StataError("too many variables specified", 103)
    if not (name := call.options.get("generate", "")):
        raise StataError("option generate() required")
    if not source.is_string:
        raise StataError("not possible with numeric variable", 107)
    check_new_variables([name], 1, data)
    check_new_name(label_name := call.options.get("label", name))

    texts = np.where(qualifying_rows(call, context), source.values, "").tolist()
    labels = dict(data.value_labels.get(label_name, {}))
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
    data.add(Variable(name, values, "long", source.label, label_name))


def run_destring(call: Call, context: Context) -> None:
    data = context.data
    variables = required_variables(call.body or "_all", data)
    new_names = call.options.get("generate", "").split()
    if new_names:
        check_new_variables(new_names, len(variables), data)
    elif "replace" not in call.options:
        raise StataError("must specify either generate or replace option")
    action = "generate" if new_names else "replace"
    for source, name in zip(variables, new_names or [each.name for each in variables], strict=True):
        if not source.is_string:
            context.console.show([f"{source.name} already numeric; no {action}"])
            continue
        result, finding = _destringed(source, call, context.style)
        if result is None:
            context.console.show([f"{finding}; no {action}"])
            continue
        overwrite(replace(result, name=name), data)
        if new_names:
            move_beside(name, source.name, data, after=True)
        outcome = f"{name} generated" if new_names else "replaced"
        context.console.show([f"{finding}; {outcome} as {result.storage}"])
        context.console.show(
            data_messages.missing_generated(int(is_missing(result.values).sum()), context.style)
        )


def _destringed(source: Variable, call: Call, style: Style) -> tuple[Variable | None, str]:
    """The numeric variable, unless it is refused, and what was found in the strings."""
    texts = source.values.tolist()
    distinct = set(texts)
    ignored = call.options.get("ignore", "") + ("%" if "percent" in call.options else "")
    removed = [
        character for character in dict.fromkeys(ignored) if any(character in text for text in distinct)
    ]
    cleaning = str.maketrans(dict.fromkeys(removed, "") | ({",": "."} if "dpcomma" in call.options else {}))
    numbers = {text: number_in(text.translate(cleaning).strip() or ".") for text in distinct}
    finding = data_messages.characters_found(
        source.name, removed, style, all_numeric=None not in numbers.values()
    )
    if None in numbers.values() and "force" not in call.options:
        return None, finding
    values = np.array(
        [MISSING if numbers[text] is None else numbers[text] for text in texts], dtype=np.float64
    )
    if "percent" in call.options and "%" in removed:
        values = np.where(is_missing(values), values, values / 100)
    storage = exact_storage(values)
    if storage == "double" and "float" in call.options:
        storage = "float"
    return Variable(source.name, as_stored(values, storage), storage, source.label), finding
