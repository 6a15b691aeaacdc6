"""`summarize`."""

import numpy as np

from rocstata.commands.summaries.factor_columns import factor_columns, has_factors
from rocstata.core.summaries.descriptives import Descriptives, describe
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample, has_analytic_weights, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import Unsupported
from rocstata.render.summaries.descriptives import detailed_summary, summary_table
from rocstata.results.descriptives import stored_summary
from rocstata.results.stored import Matrix
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_SEPARATOR = 5


def run(call: Call, context: Context) -> None:
    if call.weight and call.weight.kind == "iweight":
        raise Unsupported("iweights not allowed", 101)
    if has_factors(call.body, context.data):
        sample = select_sample(call, context, [])
        variables, stubs = factor_columns(call, sample, context)
    else:
        variables, stubs = context.data.varlist(call.body or "_all"), None
        sample = select_sample(call, context, [])
    analytic = has_analytic_weights(call)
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


def _summary_matrix(variables: list[Variable], summaries: list[Descriptives]) -> Matrix:
    """A row for each variable, under the names of r(). One without values has only some of those."""
    rows = [stored_summary(summary, mean_only=False).scalars for summary in summaries]
    names = list(dict.fromkeys(name for row in rows for name in row))
    figures = [[row.get(name, np.nan) for name in names] for row in rows]
    table = Matrix.of(figures, [variable.name for variable in variables], names)
    return table.captioned("Summary statistics", "Variable")


def _summary(variable: Variable, sample: Sample, analytic: bool, detail: bool) -> Descriptives:
    if variable.is_string:
        return describe(np.zeros(0))
    sample = sample.only(~is_missing(sample.values(variable)))
    return describe(sample.values(variable), sample.weights, analytic=analytic, detail=detail)
