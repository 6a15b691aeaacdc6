"""`cumul`, `integ`, `range` and `insobs`, with which people build a curve and find its area by hand."""

import numpy as np

from rocstata.commands.data.columns import check_size, only_variable, required_variables
from rocstata.data.dataset import Aspect
from rocstata.data.evaluate import evaluate_number
from rocstata.data.functions import type_mismatch
from rocstata.data.missing import MISSING
from rocstata.data.sample import Sample, has_analytic_weights, select_sample
from rocstata.data.variable import LONGEST_LABEL, Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.numbers import plain
from rocstata.render.text import plural
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, invalid_syntax, read_body
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.scanning import words


def run_cumul(call: Call, context: Context) -> None:
    """Create the cumulative distribution. Without `equal`, tied values rise one by one, in the order of the rows."""
    if "generate" not in call.options:
        raise StataError("option generate() required")
    if context.by:
        raise Unsupported("cumul may not be combined with by", 190)
    name, variable = call.options.get("generate", ""), only_variable(call.body, context.data)
    context.data.check_free(name)
    sample = _numeric_sample([variable], call, context)
    values = sample.values(variable)
    order = np.argsort(values, kind="stable")
    reached = np.cumsum((np.ones(sample.size) if sample.weights is None else sample.weights)[order])
    last_of_ties = np.searchsorted(values[order], values, "right") - 1
    totals = reached[last_of_ties if "equal" in call.options else np.argsort(order)]
    if "freq" not in call.options:
        totals = totals / reached[-1]
    elif has_analytic_weights(call):
        raise Unsupported("option freq not allowed with aweights")
    storage, label = context.default_type, f"ECDF of {variable.name}"[:LONGEST_LABEL]
    context.data.add(Variable(name, sample.as_column(totals, storage), storage, label))


def run_integ(call: Call, context: Context) -> None:
    """Integrate y over x.

    A curve with several points at one x is refused: Stata keeps one of them, and we do not know which.
    """
    if len(variables := required_variables(call.body, context.data)) != 2:
        raise invalid_syntax(call)
    if "trapezoid" not in call.options:
        raise Unsupported("option trapezoid required", hint="rocstata does not integrate by cubic splines")
    x, y = np.unique(_numeric_sample(variables, call, context).columns(variables[::-1]), axis=0).T
    if (np.diff(x) == 0).any() or len(x) < 2:
        raise Unsupported("each value of x must have one value of y, and there must be two")
    area = float(np.diff(x) @ (y[1:] + y[:-1]) / 2)
    context.r = Stored({"N_points": len(x), "integral": area})
    context.console.show(
        ["", f"number of points = {len(x)}", "", f"integral         = {plain(area, '%10.0g')}"]
    )


def run_range(call: Call, context: Context) -> None:
    name, *typed = words(call.body) or [""]
    if len(typed) not in (2, 3):
        raise invalid_syntax(call)
    context.data.check_free(name)
    context.data.require(Aspect.ORDER)
    first, last, *given = (evaluate_number(parse_expression(each), context) for each in typed)
    count = given[0] if given else context.data.row_count
    if count < 2 or count % 1 or max(first, last, count) >= MISSING:
        raise StataError("invalid syntax", hint="a range needs two ends, and at least two rows")
    if count > context.data.row_count:
        context.interpreter.run_line(f"set obs {count:.0f}")
    rows, storage = Sample(np.arange(context.data.row_count) < count), context.default_type
    values = first + np.arange(count) / (count - 1) * (last - first)
    context.data.add(Variable(name, rows.as_column(values, storage), storage))


def run_insobs(call: Call, context: Context) -> None:
    data, added = context.data, read_body(call, parse_integer)
    data.require(Aspect.ORDER)
    count = data.row_count
    place = call.options.get("after", call.options.get("before", count + 1) - 1)
    if added < 1 or not 0 <= place <= count:
        raise StataError("observation numbers out of range", hint=f"the data have {count:,} rows")
    check_size(count + added, data.variable_count)
    rows = np.insert(np.arange(count), place, np.arange(count, count + added))
    context.data = data.lengthened(count + added).with_rows(rows)
    context.console.show([f"({added} {plural('observation', added)} added)"])


def _numeric_sample(variables: list[Variable], call: Call, context: Context) -> Sample:
    if any(variable.is_string for variable in variables):
        raise type_mismatch()
    if not (sample := select_sample(call, context, variables)).size:
        raise StataError("no observations", 2000)
    return sample
