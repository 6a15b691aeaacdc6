"""`sample` and `bsample`, which draw rows without and with replacement."""

from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import overwrite, required_variables
from rocstata.core.arrays import Integers
from rocstata.core.grouping import first_rows, group_codes
from rocstata.core.sampling.resampling import Design, places_in_groups, resampling_design
from rocstata.data.by_groups import ByGroups
from rocstata.data.evaluate import evaluate_numbers
from rocstata.data.functions import number_in, type_mismatch
from rocstata.data.missing import MISSING
from rocstata.data.sample import qualifying_rows
from rocstata.data.storage_types import promoted
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data import data_messages
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import parse_expression


def run_sample(call: Call, context: Context) -> None:
    """Keep a random sample of the rows, drawn without replacement.

    Rows outside `if` and `in` are all kept. As in Stata, the rows are left in the order of their draws.
    """
    data, counted = context.data, "count" in call.options
    amount = number_in(call.body)
    if amount is None or not 0 <= amount < MISSING or (amount % 1 if counted else amount > 100):
        raise StataError(
            "invalid syntax", hint="give a percentage from 0 to 100 or, with count, a number of rows"
        )
    if "by" in call.options and (context.by or call.rows):
        raise StataError(f"{'by' if context.by else 'in'} may not be combined with option by()", 190)
    names = list(context.by.names) if context.by else data.names_in(call.options.get("by", ""))
    groups = group_codes([data[name].values for name in names], data.row_count)
    eligible = qualifying_rows(call, context)
    if amount < (data.row_count if counted else 100):
        draws, tie_breakers = context.generators.stream.exact_uniforms(2 * data.row_count).reshape(
            2, data.row_count
        )
        order = np.lexsort((tie_breakers, draws, ~eligible, groups))
        sizes = np.bincount(groups, eligible)
        wanted = np.full(len(sizes), amount) if counted else np.floor(sizes * amount / 100 + 0.5)
        context.data = data.with_rows(
            order[~eligible[order] | (places_in_groups(groups[order]) < wanted[groups[order]])]
        )
        context.data.sorted_by = tuple(names)
    context.console.show([data_messages.deleted(data.row_count - context.data.row_count, context.style)])


def run_bsample(call: Call, context: Context) -> None:
    data = context.data
    rows = np.flatnonzero(qualifying_rows(call, context))
    strata, clusters = (_codes(call, option, rows, context) for option in ("strata", "cluster"))
    weight = data.variable(call.options.get("weight", "")) if "weight" in call.options else None
    if weight and weight.is_string:
        raise type_mismatch()
    if new_ids := call.options.get("idcluster", ""):
        data.check_free(new_ids)
    if not len(rows):
        raise StataError("no observations", 2000)
    design = resampling_design(len(rows), strata, clusters)
    if clusters is not None and (design.stratum_sizes == 1).any():
        raise StataError("singleton cluster detected", 460)
    units = design.drawn_units(_sizes(call.body, design, rows, context), context.generators.stream)

    if weight:
        counts = np.zeros(data.row_count)
        counts[rows] = np.bincount(units, minlength=design.units)[design.unit_of_row]
        overwrite(replace(weight, values=counts, storage=promoted(weight.storage, counts)), data)
        return
    places, copies = design.rows_of(units)
    context.data = data.with_rows(rows[places])
    if new_ids:
        context.data.add(Variable(new_ids, copies + 1.0, "long"))


def _codes(call: Call, option: str, rows: Integers, context: Context) -> Integers | None:
    if option not in call.options:
        return None
    variables = required_variables(call.options.get(option, ""), context.data)
    return group_codes([variable.values[rows] for variable in variables], len(rows))


def _sizes(text: str, design: Design, rows: Integers, context: Context) -> Integers:
    """How many units to draw from each stratum. In the expression, _N is the number that the stratum has."""
    if not text:
        return design.stratum_sizes
    expression, data, by = parse_expression(text), context.data, context.by
    bounds = np.append(0, np.cumsum(design.stratum_sizes))
    context.data, context.by = data.with_rows(rows[first_rows(design.unit_of_row)]), ByGroups((), bounds)
    try:
        sizes = evaluate_numbers(expression, context, bounds[:-1])
    finally:
        context.data, context.by = data, by
    if (sizes < 1).any():
        raise StataError("resampling size must be at least 1", 498)
    return np.minimum(sizes, design.units + 1).astype(np.intp)
