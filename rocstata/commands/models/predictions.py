"""predict after logit, logistic, probit and regress."""

from collections.abc import Callable

import numpy as np

from rocstata.commands.common.variables import new_numeric_variable
from rocstata.commands.models.fitted_rows import FittedRows, fitted_rows
from rocstata.core.arrays import Floats
from rocstata.core.grouping import first_rows
from rocstata.core.models.binary_diagnostics import grouped, pattern_diagnostics
from rocstata.core.models.links import probability, slope_and_curvature
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample, qualifying_rows
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data.data_messages import missing_generated
from rocstata.results.binary_model import BinaryModel
from rocstata.results.linear_model import LinearModel
from rocstata.results.model import Model
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_MODIFIERS = ("nooffset", "rules", "asif")
_PER_PATTERN = {
    "residuals": "Pearson residual",
    "rstandard": "standardized Pearson residual",
    "deviance": "deviance residual",
    "hat": "leverage",
    "dbeta": "Pregibon's dbeta",
    "dx2": "H-L dX^2",
    "ddeviance": "H-L dD",
    "number": "covariate pattern",
}
_OF_INDEX = {"xb": "Linear prediction", "index": "Linear prediction", "stdp": "S.E. of the prediction"}
_OF_LEVERAGE = {
    "hat": "Leverage",
    "leverage": "Leverage",
    "stdf": "S.E. of the forecast",
    "stdr": "S.E. of the residual",
    "rstandard": "Standardized residuals",
    "rstudent": "Studentized residuals",
    "cooksd": "Cook's D",
}


def after_binary(call: Call, context: Context) -> None:
    model, statistic = context.last_fit(BinaryModel), _statistic(call)
    if statistic in _PER_PATTERN:
        _create(call, _PER_PATTERN[statistic], lambda: _per_pattern(call, model, statistic, context), context)
    elif statistic in _OF_INDEX:
        _create(call, _OF_INDEX[statistic], lambda: _of_index(call, model, statistic, context), context)
    elif statistic == "score":
        label = f"equation-level score from {model.specification.command}"
        _create(call, label, lambda: _scores(call, model, context), context)
    else:
        label = f"Pr({model.specification.outcome})"
        assumed = "" if statistic else f"(option pr assumed; {label})"
        _create(call, label, lambda: _probabilities(call, model, context), context, assumed)


def after_regress(call: Call, context: Context) -> None:
    model, statistic = context.last_fit(LinearModel), _statistic(call)
    if statistic in _OF_LEVERAGE:
        _create(call, _OF_LEVERAGE[statistic], lambda: _of_leverage(call, model, statistic, context), context)
    elif statistic in ("residuals", "score"):
        _create(call, "Residuals", lambda: _residuals(call, model, context), context)
    else:
        assumed = "" if statistic else "(option xb assumed; fitted values)"
        label = _OF_INDEX.get(statistic, "Fitted values")
        _create(call, label, lambda: _of_index(call, model, statistic, context), context, assumed)


def _statistic(call: Call) -> str:
    named = [name for name in call.options if name not in _MODIFIERS]
    if len(named) > 1:
        raise StataError(f"only one of {named[0]} or {named[1]} may be specified")
    for name in ("rules", "asif"):
        if name in call.options and named not in ([], ["pr"]):
            raise StataError(f"option {name} not allowed", hint="it applies to probabilities")
    return named[0] if named else ""


def _create(
    call: Call, label: str, compute: Callable[[], tuple[Sample, Floats]], context: Context, assumed: str = ""
) -> None:
    name, storage = new_numeric_variable(call.body, context)
    context.data.check_free(name)
    sample, values = compute()
    column = sample.as_column(values, storage)
    context.data.add(Variable(name, column, storage, label))
    if not context.console.quiet:
        missing = missing_generated(int(is_missing(column).sum()), context.style)
        context.console.show([assumed, *missing] if assumed else missing)


def _rows(call: Call, model: Model, context: Context, *, with_outcome: bool = False) -> FittedRows:
    asked = model.specification
    offset, outcome = (
        "" if "nooffset" in call.options else asked.offset,
        asked.outcome if with_outcome else "",
    )
    return fitted_rows(call, model.terms, context, offset=offset, outcome=outcome)


def _of_index(call: Call, model: Model, statistic: str, context: Context) -> tuple[Sample, Floats]:
    rows = _rows(call, model, context)
    if statistic == "stdp":
        return rows.sample, np.sqrt(rows.index_variance(model.covariance))
    return rows.sample, rows.linear_index(model.estimates)


def _probabilities(call: Call, model: BinaryModel, context: Context) -> tuple[Sample, Floats]:
    """Each row's probability. One like those set aside as perfectly predicted gets it only by `rules` or `asif`."""
    rows = _rows(call, model, context)
    fitted = probability(model.link, rows.linear_index(model.estimates))
    for separation in () if "asif" in call.options else reversed(model.separations):
        beyond = rows.regressors[separation.regressor] - separation.boundary
        by_rule = (beyond > 0) == separation.success_above if "rules" in call.options else np.nan
        fitted = np.where(beyond != 0, by_rule, fitted)
    return rows.sample, fitted


def _scores(call: Call, model: BinaryModel, context: Context) -> tuple[Sample, Floats]:
    rows = _rows(call, model, context, with_outcome=True)
    rows = rows.only(rows.undecided(model.separations))
    signs = np.where(rows.column(model.specification.outcome) != 0, 1.0, -1.0)
    index = signs * rows.linear_index(model.estimates)
    return rows.sample, signs * slope_and_curvature(model.link, index, probability(model.link, index))[0]


def _per_pattern(call: Call, model: BinaryModel, statistic: str, context: Context) -> tuple[Sample, Floats]:
    """A statistic of each row's covariate pattern in the whole estimation sample, whichever rows get a value."""
    if model.specification.weight_kind == "pweight":
        raise StataError("not possible with pweights", 135)
    whole = call._replace(condition=None, rows=None, weight=model.specification.weight)
    rows = _rows(whole, model, context, with_outcome=True).in_estimation_sample(context)
    fitted, patterns = probability(model.link, rows.linear_index(model.estimates)), rows.patterns()
    groups = grouped(patterns, rows.column(model.specification.outcome) != 0, fitted, rows.weights)
    hat = groups.sizes * (fitted * (1 - fitted) * rows.index_variance(model.covariance))[first_rows(patterns)]
    values = pattern_diagnostics(groups, hat)[statistic][patterns]
    wanted = qualifying_rows(call, context)[rows.sample.mask]
    return rows.sample.only(wanted), values[wanted]


def _residuals(call: Call, model: LinearModel, context: Context) -> tuple[Sample, Floats]:
    rows = _rows(call, model, context, with_outcome=True)
    return rows.sample, rows.column(model.specification.outcome) - rows.linear_index(model.estimates)


def _of_leverage(call: Call, model: LinearModel, statistic: str, context: Context) -> tuple[Sample, Floats]:
    """A statistic that needs each row's leverage. Source: [R] regress postestimation, Methods and formulas."""
    asked, fit = model.specification, model.fit
    if asked.robust:
        raise StataError(f"option {statistic} not allowed after robust estimation")
    if asked.weight_kind == "aweight":
        raise StataError("not possible with weighted data", 135)
    needs_outcome = statistic in ("rstandard", "rstudent", "cooksd")
    rows = _rows(call, model, context, with_outcome=needs_outcome)
    hat = rows.index_variance(model.covariance) / fit.root_mse**2
    of_residual = fit.root_mse * np.sqrt(1 - hat)
    if not needs_outcome:
        return rows.sample, {"stdf": fit.root_mse * np.sqrt(1 + hat), "stdr": of_residual}.get(statistic, hat)
    standardized = (rows.column(asked.outcome) - rows.linear_index(model.estimates)) / of_residual
    return rows.sample, {
        "rstandard": standardized,
        "rstudent": standardized * np.sqrt((fit.residual_df - 1) / (fit.residual_df - standardized**2)),
        "cooksd": standardized**2 * hat / (1 - hat) / model.rank,
    }[statistic]
