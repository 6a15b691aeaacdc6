"""`egen`: finding the function, and storing what it computes."""

import re

import numpy as np

from rocstata.commands.data.columns import new_variable_and_source
from rocstata.commands.data.egen import across_variables, codes, strings, within_groups
from rocstata.commands.data.egen.request import EgenFunction, EgenRequest, EgenResult
from rocstata.commands.data.labels import fit_format_to_labels
from rocstata.data.functions import absent, is_text
from rocstata.data.missing import MISSING
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import blank_variable, exact_storage, numeric_storage
from rocstata.data.variable import LONGEST_LABEL, Variable, as_stored
from rocstata.errors import StataError, Unsupported
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax
from rocstata.syntax.options import Options, read_options, split_options
from rocstata.syntax.scanning import end_of_bracket, partition
from rocstata.syntax.varlists import did_you_mean

FUNCTIONS = within_groups.FUNCTIONS | across_variables.FUNCTIONS | codes.FUNCTIONS | strings.FUNCTIONS

# The names before Stata 9, which still work.
_OLD_NAMES = {
    "sum": "total",
    "rsum": "rowtotal",
    "robs": "rownonmiss",
    "any": "anyvalue",
    "eqany": "anymatch",
    "neqany": "anycount",
    **{f"r{end}": f"row{end}" for end in ("first", "last", "max", "mean", "min", "miss", "sd")},
}
# Two old functions of Stata's, and the common ones of add-on packages, chiefly egenmore.
_LACKING = re.compile(
    r"ma|mtr|adjl|adju|axis|base|[be]om[d]?|clsst|corr|decimal|density|dhms|elap2?|ewma|filter|first|foy|[gh]mean"
    r"|hmm|hmmss|hms|ifirst|ilast|incss|iso3166|lastnm|mixnorm|mlabvpos|msub|ndigits|nmiss|noccur|nss|ntos|nvals"
    r"|outside|pcrank|rall|rany|rcount|record|repeat|ridit|rmed|rndint|rndsub|rowmedianif|rownvals|rowsvals|rsum2"
    r"|semean|sieve|ston|sumoth|tod|truncdig|var|wordof|wpctile|wtfreq|wtmean|xtile"
    r"|dayofyear|egroup|minutes|nwords|rprod|prod|seconds|rmedf"
)
_CALL = re.compile(r"(\w+)\s*(?=\()")


def run(call: Call, context: Context) -> None:
    data = context.data
    declared, name, source = new_variable_and_source(call, data)
    if not (start := _CALL.match(source)) or end_of_bracket(source, start.end()) != len(source):
        raise invalid_syntax(call)
    function = _function_named(start[1])
    if "by" not in function.options.split() and (context.by or call.options.get("by", "")):
        raise StataError(f"egen ... {start[1]}() may not be combined with by", 190)
    options = _own_options(call, function)
    if context.by and options.get("by", ""):
        raise StataError("option by() may not be combined with by prefix", 190)
    keys = [data[key] for key in (context.by.names if context.by else data.names_in(options.get("by", "")))]

    # egen turns the prefix into its option by(), so `_n` in the condition counts through all the data.
    prefix, context.by = context.by, None
    try:
        rows = np.flatnonzero(qualifying_rows(call, context))
        argument = source[start.end() + 1 : -1].strip()
        request = EgenRequest(context, name, declared, argument, options, rows, keys)
        result = function.compute(request)
    finally:
        context.by = prefix

    variable = _variable(result, request)
    data.add(variable)
    if result.labels is not None:
        data.define_label(result.value_label, result.labels)
        fit_format_to_labels([name], result.labels, data)
    missing = int(absent(variable.values).sum())
    context.console.show(data_messages.missing_generated(missing, data_messages.ado_style(context.style)))


def _function_named(name: str) -> EgenFunction:
    if function := FUNCTIONS.get(_OLD_NAMES.get(name, name)):
        return function
    if _LACKING.fullmatch(name):
        raise Unsupported(f"unknown egen function {name}()", 133, "rocstata has only Stata's own functions")
    raise StataError(f"unknown egen function {name}()", 133, did_you_mean(name, FUNCTIONS))


def _own_options(call: Call, function: EgenFunction) -> Options:
    """Read the options again, with this function's alone: `f()` is from() to seq, and format() to concat."""
    allowed = function.options.split()
    table = [option for option in call.grammar.options if option.name in allowed]
    if "label()" not in allowed:
        table = [option for option in table if not (option.name == "label" and option.argument)]
    return read_options(split_options(partition(call.text, ",")[2]), table)


def _variable(result: EgenResult, request: EgenRequest) -> Variable:
    declared, row_count = request.declared, request.context.data.row_count
    if is_text(result.values):
        declared = declared if declared.startswith("str") else result.storage or "str"
        variable = blank_variable(request.name, declared, row_count)
        variable.values[request.rows] = result.values
        return variable
    storage = numeric_storage(declared or result.storage or request.context.default_type)
    values = np.full(row_count, result.elsewhere, dtype=np.float64)
    values[request.rows] = result.values
    values[~np.isfinite(values)] = MISSING
    if result.whole and not np.array_equal(as_stored(values, storage), values):
        storage = exact_storage(values)
    return Variable(
        request.name, as_stored(values, storage), storage, result.label[:LONGEST_LABEL], result.value_label
    )
