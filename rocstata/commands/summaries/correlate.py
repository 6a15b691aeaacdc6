"""`correlate`."""

import numpy as np

from rocstata import limits
from rocstata.core.summaries.correlations import covariances
from rocstata.core.summaries.descriptives import describe
from rocstata.data.sample import has_analytic_weights, select_sample
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.summaries import correlations as render
from rocstata.render.text import count
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    given = context.data.varlist(call.body or "_all")
    variables = [variable for variable in given if not variable.is_string]
    context.console.show(f"({each.name} ignored because string variable)" for each in given if each.is_string)
    sample = select_sample(call, context, variables)
    if not sample.size or not variables:
        raise StataError("no observations", 2000)
    limits.MATRIX_SIDE.check(len(variables))
    columns, names = sample.columns(variables), [variable.name for variable in variables]
    analytic = has_analytic_weights(call)
    summaries = [describe(column, sample.weights, analytic=analytic) for column in columns.T]
    size, weights = summaries[0].count, np.ones(sample.size) if sample.weights is None else sample.weights
    matrix = covariances(columns, [summary.mean for summary in summaries], weights, size)
    scalars, second = {"N": size}, min(1, len(variables) - 1)
    if covariance := "covariance" in call.options:
        scalars |= {"cov_12": matrix[0, second], "Var_1": matrix[0, 0], "Var_2": matrix[second, second]}
    else:
        matrix = matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))
        scalars["rho"] = matrix[0, second]
    context.r = Stored(scalars, matrices={"C": Matrix.of(matrix, names, names)})
    table, title = Matrix.of(matrix, names, names), "Covariances" if covariance else "Correlations"
    context.offer_table(call, lambda: table.captioned(title, "Variable", has_own_columns=True))

    if analytic:
        context.console.show([f"(sum of wgt is {plain(summaries[0].weight, '%18.0gc')})"])
    context.console.show([f"(obs={count(size, context.style)})"])
    if "means" in call.options:
        figures = [(each.mean, each.deviation, each.least, each.most) for each in summaries]
        context.console.show(render.means_table(names, figures, context.style))
    context.console.show(render.correlation_table(names, matrix, covariance, "wrap" in call.options))
