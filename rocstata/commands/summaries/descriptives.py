"""Looking at the data: `count`, `list`, `summarize` and `assert`."""

import numpy as np

from rocstata.commands.summaries.factor_columns import factor_columns, has_factors
from rocstata.core.grouping import group_codes
from rocstata.core.summaries.descriptives import Descriptives, describe
from rocstata.data.evaluate import draw_count, evaluate_numbers
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample, qualifying_rows, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.data import data_messages
from rocstata.render.data.row_listing import ListLayout, row_listing
from rocstata.render.summaries.descriptives import detailed_summary, summary_table
from rocstata.results.descriptives import stored_summary
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax import expressions as tree
from rocstata.syntax.calls import Call

_SEPARATOR = 5
_NARROWEST_NAME = 5


def run_count(call: Call, context: Context) -> None:
    number = int(qualifying_rows(call, context).sum())
    context.r = Stored({"N": float(number)})
    context.console.show([data_messages.counted_rows(number, context.style)])


def run_list(call: Call, context: Context) -> None:
    data, options = context.data, call.options
    if has_factors(call.body, data):
        raise Unsupported("factor-variable operators not allowed", 101)
    variables = data.varlist(call.body or "_all")
    rows = np.flatnonzero(qualifying_rows(call, context))
    if keys := data.varlist(options.get("sepby", "")):
        breaks = np.flatnonzero(np.diff(group_codes([key.values[rows] for key in keys], len(rows)))) + 1
    else:
        every = options.get("separator", _SEPARATOR) or len(rows) + 1
        breaks = np.arange(every, len(rows), every)
    before, last = 0, data.row_count if call.rows is None or call.rows.last < 0 else call.rows.last
    if (by := context.by) and by.current is not None and "absolute" not in options:
        before, last = by.bounds[by.current : by.current + 2].tolist()
    layout = ListLayout(
        breaks=frozenset(breaks.tolist()),
        last_row=last,
        rows_before=before,
        numbered="noobs" not in options,
        labelled="nolabel" not in options,
        boxed="clean" not in options,
        headed="noheader" not in options,
        divided="divider" in options,
        name_width=max(
            options.get("abbreviate", _NARROWEST_NAME if "compress" in options else 8), _NARROWEST_NAME
        ),
        string_width=options.optional("string", int),
        linesize=None if "table" in options else options.get("linesize", context.settings.linesize),
    )
    if variables and len(rows) and not context.console.quiet:
        context.console.show(row_listing(data, variables, rows, layout))


def run_summarize(call: Call, context: Context) -> None:
    if call.weight and call.weight.kind == "iweight":
        raise Unsupported("iweights not allowed", 101)
    if has_factors(call.body, context.data):
        sample = select_sample(call, context, [])
        variables, stubs = factor_columns(call, sample, context)
    else:
        variables, stubs = context.data.varlist(call.body or "_all"), None
        sample = select_sample(call, context, [])
    analytic = call.weight is not None and call.weight.kind == "aweight"
    detail, mean_only = "detail" in call.options, "meanonly" in call.options
    summaries = [_summary(variable, sample, analytic, detail) for variable in variables]
    if not summaries:
        return
    context.r = stored_summary(summaries[-1], mean_only=mean_only)
    if context.console.quiet:
        return
    if not mean_only:
        context.offer_table(call, lambda: _summary_matrix(variables, summaries))
    formats = [variable.format if "format" in call.options else "%9.0g" for variable in variables]
    if detail:
        for variable, summary, number_format in zip(variables, summaries, formats, strict=True):
            context.console.show(detailed_summary(variable.title, summary, number_format, context.style))
    elif not mean_only:
        rows = list(zip([variable.name for variable in variables], summaries, formats, strict=True))
        every = call.options.get("separator", _SEPARATOR)
        context.console.show(summary_table(rows, every, context.style, weighted=analytic, stubs=stubs))


def run_assert(call: Call, context: Context) -> None:
    claim = tree.parse_expression(call.body)
    rows = np.flatnonzero(qualifying_rows(call, context))
    constant = call.condition is None and not _varies_by_row(claim, context)
    once, unit = constant and context.by is None, "observation"
    if constant and context.by is not None:
        rows, unit = context.by.bounds[:-1], "by-group"
    if not once and not len(rows) and "null" in call.options:
        raise StataError("null assertion", 8)
    false = evaluate_numbers(claim, context, np.zeros(1, dtype=np.intp) if once else rows) == 0
    if not false.any():
        return
    message = "assertion is false"
    if not once and "fast" not in call.options:
        message = data_messages.assertion_failure(int(false.sum()), len(rows), context.style, unit)
    if "rc0" not in call.options:
        raise StataError(message, 9, None if once else f"the first is row {rows[false][0] + 1}")
    context.console.show(message.splitlines())


def _summary_matrix(variables: list[Variable], summaries: list[Descriptives]) -> Matrix:
    """A row for each variable, under the names of r(). One without values has only some of those."""
    rows = [stored_summary(summary, mean_only=False).scalars for summary in summaries]
    names = list(dict.fromkeys(name for row in rows for name in row))
    figures = [[row.get(name, np.nan) for name in names] for row in rows]
    return Matrix.of(figures, [variable.name for variable in variables], names)


def _summary(variable: Variable, sample: Sample, analytic: bool, detail: bool) -> Descriptives:
    if variable.is_string:
        return describe(np.zeros(0))
    sample = sample.only(~is_missing(sample.values(variable)))
    return describe(sample.values(variable), sample.weights, analytic=analytic, detail=detail)


def _varies_by_row(claim: tree.Expression, context: Context) -> bool:
    def is_constant(name: str) -> bool:
        if name in ("_N", "_pi", "_rc"):
            return True
        return not context.data.is_abbreviation(name) and (
            name in context.scalars or name in context.matrices
        )

    for node in tree.subexpressions(claim):
        match node:
            case tree.Name(name) if name in context.data or not is_constant(name):
                return True
            case tree.StoredResult("e", "sample") | tree.FunctionCall("sum", _):
                return True
    return draw_count(claim) > 0
