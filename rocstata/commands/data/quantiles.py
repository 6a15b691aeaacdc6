"""`xtile`, `pctile` and `_pctile`."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from rocstata.commands.data.columns import check_new_variables, new_variable_and_source, only_variable
from rocstata.core.arrays import Floats
from rocstata.core.summaries.quantiles import equal_shares, interpolated_quantiles, quantiles, share_of
from rocstata.data.dataset import Aspect
from rocstata.data.evaluate import evaluate_numbers
from rocstata.data.functions import type_mismatch
from rocstata.data.missing import MISSING, is_missing
from rocstata.data.sample import Sample, select_sample
from rocstata.data.storage_types import exact_storage, numeric_storage
from rocstata.data.variable import LONGEST_LABEL, Variable
from rocstata.errors import StataError
from rocstata.render.data.data_messages import titled
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import parse_expression

_MOST_STORED = 1000


def run_xtile(call: Call, context: Context) -> None:
    data = context.data
    _, name, source = new_variable_and_source(call, data)
    sample, values = _sample_values(source, call, context)
    if not sample.size:
        raise StataError("no observations", 2000)
    if "cutpoints" in call.options:
        given = only_variable(call.options.get("cutpoints", ""), data)
        if given.is_string:
            raise type_mismatch()
        cutpoints = np.sort(given.values[~is_missing(given.values)])
        if not len(cutpoints):
            raise StataError("all cutpoints are missing", 2000)
        label = f"{source} categorized by {given.name}"
    else:
        parts = _parts(call, data.row_count)
        cutpoints = _quantiles(values, equal_shares(parts), sample, call)
        label = f"{parts} quantiles of {source}"
    # A value on a cutpoint goes to the group below it.
    codes = sample.as_column(np.searchsorted(cutpoints, values, "left").astype(np.float64) + 1, "double")
    data.add(Variable(name, codes, exact_storage(codes), label[:LONGEST_LABEL]))


def run_pctile(call: Call, context: Context) -> None:
    data = context.data
    declared, name, source = new_variable_and_source(call, data)
    storage = numeric_storage(declared or context.default_type)
    if percent_name := call.options.get("genp", ""):
        check_new_variables([name, percent_name], 2, data)
    data.require(Aspect.ORDER)  # the results go into the first rows
    shares = equal_shares(_parts(call, data.row_count))
    sample, values = _sample_values(source, call, context)
    if not sample.size:
        raise StataError("no observations", 2000)
    found = _quantiles(values, shares, sample, call)
    first_rows = Sample(np.arange(data.row_count) < len(shares))
    label = titled(f"percentiles of {source}", context.style)[:LONGEST_LABEL]
    data.add(Variable(name, first_rows.as_column(found, storage), storage, label))
    if percent_name:
        percents = np.array([float(100 * share) for share in shares])
        data.add(
            Variable(percent_name, first_rows.as_column(percents, context.default_type), context.default_type)
        )
    context.r = _stored(found[:_MOST_STORED])


def store_percentiles(call: Call, context: Context) -> None:
    sample, values = _sample_values(only_variable(call.body, context.data).name, call, context)
    if percents := call.options.numbers("percentiles"):
        if list(percents) != sorted(set(percents)):
            raise StataError("percentiles() invalid -- invalid numlist has elements out of order", 124)
        shares = [share_of(percent) for percent in percents]
    elif (parts := call.options.get("nquantiles", 2)) > _MOST_STORED + 1:
        raise StataError(f"nquantiles() must be less than or equal to {_MOST_STORED + 1}")
    else:
        shares = equal_shares(parts)
    context.r = _stored(_quantiles(values, shares, sample, call))


def _parts(call: Call, row_count: int) -> int:
    parts = call.options.get("nquantiles", 2)
    if parts > row_count + 1:
        raise StataError("nquantiles() must be less than or equal to number of observations plus one")
    return parts


def _sample_values(text: str, call: Call, context: Context) -> tuple[Sample, Floats]:
    """The rows in which the expression has a value, and those values."""
    expression = parse_expression(text)
    sample = select_sample(call, context, ())
    values = evaluate_numbers(expression, context, np.flatnonzero(sample.mask))
    return sample.only(values < MISSING), values[values < MISSING]


def _quantiles(values: Floats, shares: Sequence[Fraction], sample: Sample, call: Call) -> Floats:
    if "altdef" in call.options:
        return interpolated_quantiles(values, shares)
    return quantiles(values, shares, sample.weights)


def _stored(found: Floats) -> Stored:
    return Stored({f"r{number}": value for number, value in enumerate(found.tolist(), 1)})
