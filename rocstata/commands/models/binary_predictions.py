"""predict and lroc, after logit, logistic or probit."""

import math

import numpy as np

from rocstata.commands.common.variables import new_numeric_variable, numeric_variables
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.models.factors import term_values
from rocstata.core.arrays import Floats, Mask
from rocstata.core.binary_regression import probability
from rocstata.core.categories import tabulate
from rocstata.core.trapezoid import AreaEstimate, empirical_curve
from rocstata.data.missing import is_missing
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.binary_model import lroc_lines
from rocstata.render.data_messages import missing_generated
from rocstata.results.binary_model import BinaryModel
from rocstata.results.roctab import RoctabResult, points_of
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def predict(call: Call, context: Context) -> None:
    model = context.last_fit(BinaryModel)
    name, storage = new_numeric_variable(call.body)
    context.data.check_free(name)
    sample = select_sample(call, context, _regressors(model, context))
    regressors = term_values(model.terms, sample, context)
    if "stdp" in call.options:
        design = np.vstack([regressors, np.ones(sample.size)])
        values, label = np.sqrt((design * (model.covariance @ design)).sum(axis=0)), "S.E. of the prediction"
    elif "xb" in call.options:
        values, label = _index(model, regressors), "Linear prediction"
    else:
        label = f"Pr({model.outcome})"
        fitted = probability(model.link, _index(model, regressors))
        values = np.where(_within_model(model, regressors), fitted, np.nan)
        if "pr" not in call.options:
            context.console.show([f"(option pr assumed; {label})"])
    column = sample.as_column(values, storage)
    context.data.add(Variable(name, column, storage, label))
    context.console.show(missing_generated(int(is_missing(column).sum()), context.style))


def lroc(call: Call, context: Context) -> None:
    model = context.last_fit(
        BinaryModel, StataError("last estimates not found", 301, "fit a logit or probit first")
    )
    (outcome,) = numeric_variables(model.outcome, context)
    weighted = call._replace(weight=call.weight or model.weight)
    sample = select_sample(weighted, context, [outcome, *_regressors(model, context)])
    if "all" not in call.options and call.condition is None and call.rows is None:
        in_fit = context.data.estimation_sample
        sample = sample.only(np.zeros(sample.size, dtype=bool) if in_fit is None else in_fit[sample.mask])
    sample = sample.only(_within_model(model, term_values(model.terms, sample, context)))
    is_case = sample.values(outcome) != 0
    if is_case.all() or not is_case.any():
        raise StataError("outcome does not vary" if sample.size else "no observations", 2000)

    fitted = probability(model.link, _index(model, term_values(model.terms, sample, context)))
    table = tabulate(is_case, fitted, sample.weights)
    curve = empirical_curve(table)
    context.console.show(lroc_lines(model, table.size, curve.area, context.style))
    summary = Matrix.of([table.size, curve.area], [model.outcome], ["N", "area"])
    context.store_returned(call, Stored({"area": curve.area, "N": table.size}), summary)
    estimate = AreaEstimate(table.size, curve.area, math.nan, math.nan, math.nan)
    result = RoctabResult(
        model.outcome, f"Pr({model.outcome})", points_of(curve), estimate, context.settings.level
    )
    offer_graph(call, context, lambda: result)


def _regressors(model: BinaryModel, context: Context) -> list[Variable]:
    """By their exact names, since an abbreviation could now mean another variable."""
    names = list(dict.fromkeys(term.variable for term in model.terms))
    for name in names:
        if name not in context.data:
            raise StataError(f"variable {name} not found", 111, "the model needs it")
    return numeric_variables(" ".join(names), context)


def _index(model: BinaryModel, regressors: Floats) -> Floats:
    """Term by term, so that rows with equal values tie exactly, which a matrix product does not promise."""
    index = np.zeros(regressors.shape[1])
    for estimate, values in zip(model.estimates, regressors, strict=False):
        index += estimate * values
    return index + float(model.estimates[-1])


def _within_model(model: BinaryModel, regressors: Floats) -> Mask:
    """False for rows like those that were set aside as perfectly predicted; they get no probability."""
    within = np.ones(regressors.shape[1], dtype=bool)
    for separation in model.separations:
        within &= regressors[separation.regressor] == separation.boundary
    return within
