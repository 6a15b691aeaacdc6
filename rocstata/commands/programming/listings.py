"""`levelsof` and `ds`: the values of a variable, and the names of variables, as lists."""

import re

import numpy as np

from rocstata.commands.programming.macro_text import macro_name, macro_text
from rocstata.commands.programming.macros import set_macro
from rocstata.commands.programming.matrices import store_matrix
from rocstata.data.dataset import Aspect
from rocstata.data.functions import absent
from rocstata.data.missing import missing_as_nan
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import TYPE, type_name
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data.name_columns import name_columns
from rocstata.results.stored import Matrix, Stored, without_empty
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.macro_lists import quoted
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.scanning import abbreviates, list_items
from rocstata.unknown import fits

_FIRST_VERSION_THAT_COUNTS_LEVELS = 15


def run_levelsof(call: Call, context: Context) -> None:
    options, variables = call.options, context.data.varlist(call.body)
    if len(variables) != 1:
        raise (
            StataError("too many variables specified", 103)
            if variables
            else StataError("varlist required", 100)
        )
    is_string, values = variables[0].is_string, variables[0].values[qualifying_rows(call, context)]
    levels, counts = np.unique(
        values if "missing" in options else values[~absent(values)], return_counts=True
    )
    if is_string and "matrow" in options:
        raise StataError("option matrow() not allowed with string variables")
    shown = map(quoted if is_string and "clean" not in options else macro_text, levels.tolist())
    text = options.get("separate", " ").join(shown)
    if "local" in options:
        set_macro(context.locals, macro_name(options.get("local", "")), text)
    for option in ("matcell", "matrow") if len(levels) else ():
        if option in options:
            column = counts if option == "matcell" else missing_as_nan(levels)
            store_matrix(options.get(option, ""), Matrix.of(column[:, None]), context)
    totals = {"N": float(counts.sum()), "r": float(len(levels))}
    has_totals = context.settings.version >= _FIRST_VERSION_THAT_COUNTS_LEVELS
    context.r = Stored(totals if has_totals else {}, without_empty({"levels": text}))
    context.console.show([text] if text else [])


def run_ds(call: Call, context: Context) -> None:
    """List variables by their names or properties.

    A bare `not` lists the variables that were not named, while `not()` is the opposite of `has()`.
    """
    data, options = context.data, call.options
    names = data.names_in(call.body or "_all")
    if options.optional("not", bool) is True:
        names = [name for name in data.names_in("_all") if name not in names]
    data.require(Aspect.ROWS)
    variables = [data[name] for name in names]
    for option in ("has", "not"):
        if isinstance(options.optional(option, str), str):
            data.require(Aspect.NOTES)
            wanted, folds = options.get(option, ""), "insensitive" in options
            variables = [each for each in variables if _has(each, wanted, folds) == (option == "has")]
    names = [variable.name for variable in variables]
    if "alpha" in options:
        names.sort()
    if "detail" in options and names:
        context.interpreter.run_call(context.interpreter.parse(f"describe {' '.join(names)}"))
    elif not context.console.quiet:
        layout = options.get("varwidth", 12), options.get("skip", 2), options.get("indent", 0)
        context.console.show(name_columns(names, *layout, context.settings.linesize))
    context.r = Stored(macros=without_empty({"varlist": " ".join(names)}))


def _has(variable: Variable, specification: str, ignores_case: bool) -> bool:
    kind, *patterns = list_items(specification) or [""]
    if abbreviates(kind, "Type") and patterns:
        return any(_is_of_type(variable, each) for each in patterns)
    properties = {
        "Format": [variable.format],
        "VARLabel": [variable.label],
        "VALLabel": [variable.value_label],
        "Char": list(variable.characteristics),
    }
    texts = next((texts for spelling, texts in properties.items() if abbreviates(kind, spelling)), None)
    if texts is None:
        raise StataError("invalid has() or not()", hint="start with type, format, varlabel, vallabel or char")
    fold = str.lower if ignores_case else str
    return any(fits(fold(text), fold(pattern)) for text in texts if text for pattern in patterns or ["*"])


def _is_of_type(variable: Variable, wanted: str) -> bool:
    storage = type_name(variable)
    if abbreviates(wanted, "Numeric") or abbreviates(wanted, "STRing"):
        return variable.is_string == wanted.startswith("s")
    if re.fullmatch(f"str#|{TYPE}", wanted):
        return wanted in (storage, re.sub(r"[0-9]+", "#", storage))
    return any(storage == f"str{width:g}" for width in parse_numlist(wanted))
