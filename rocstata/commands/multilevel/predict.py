"""`predict` after `melogit`, `meqrlogit` and `xtmelogit`, whose statistics may hold the groups' own intercepts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.commands.common.variables import new_numeric_variable
from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.predictions import STDP, XB, PredictLine, add_prediction, linear_index
from rocstata.commands.multilevel.random_intercepts import groupings_of, last_multilevel_fit
from rocstata.core.arrays import Floats, Mask
from rocstata.core.grouping import group_has
from rocstata.core.multilevel.effects import Intercepts, marginal_risks, predicted_intercepts
from rocstata.core.multilevel.quadrature import inverse_logit
from rocstata.data.missing import is_missing
from rocstata.data.sample import Sample, qualifying_rows, select_sample
from rocstata.data.variable import PredictionSource, Storage, Variable
from rocstata.errors import StataError
from rocstata.render.data.data_messages import missing_generated
from rocstata.results.multilevel import group_names, level_titles, points_of
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# The statistic that each option asks for.
_STATISTICS = {
    **{name: name for name in ("mu", "eta", "xb", "stdp", "reffects")},
    "pr": "mu",
    "fitted": "eta",
    "remeans": "reffects",
    "remodes": "reffects",
}
# What each option puts in place of the intercepts: their posterior means or modes, zero, or their whole distribution.
_METHODS = {
    **dict.fromkeys(("conditional(ebmeans)", "ebmeans", "remeans"), "means"),
    **dict.fromkeys(("conditional(ebmodes)", "ebmodes", "remodes"), "modes"),
    **dict.fromkeys(("conditional(fixedonly)", "fixedonly"), "fixed"),
    "marginal": "marginal",
}
_LABELS = {"mu": "Predicted mean", "eta": "Fitted linear predictor"}
_LABEL_ENDINGS = {"fixed": ", fixed portion only", "marginal": ", marginal"}
_FIRST_RELEASE_TO_USE_ALL_OUTCOMES = 14


class _Request(NamedTuple):
    """A line of `predict`, understood. `is_melogit` is false after the older commands, which say and assume less."""

    line: PredictLine
    method: str
    deviations: Floats
    points: int
    is_melogit: bool


class _Posterior(NamedTuple):
    """The intercepts (levels, rows of the data), NaN where there are none, and the rows whose outcomes they used."""

    intercepts: Intercepts
    informing: Mask


def run(call: Call, context: Context) -> None:
    model, variances = last_multilevel_fit(context)
    if estimator_of(model).predict != call.grammar.name:
        raise StataError(
            "last estimates not found", 301, f"the last model is a {model.specification.command}"
        )
    is_melogit = call.grammar.name == "melogit_p"
    statistic, method = _chosen(_STATISTICS, call), _chosen(_METHODS, call)
    if call.options.get("reses", False) is True and not statistic:
        statistic = "reses"
    elif "reses" in call.options and (statistic != "reffects" or call.options.get("reses", False) is True):
        raise StataError("option reses() requires option reffects")
    if statistic == "reffects" and method in ("fixed", "marginal"):
        raise StataError(
            f"option {'marginal' if method == 'marginal' else 'fixedonly'} not allowed with reffects"
        )
    method = method or ("means" if is_melogit else "modes")
    points = call.options.get("intpoints", points_of(model))
    line = PredictLine(call, model, statistic or "mu", context)
    request = _Request(line, method, variances.deviations, points, is_melogit)
    if statistic in ("xb", "stdp"):
        fixed = XB if statistic == "xb" else STDP
        add_prediction(line, f"{fixed.label}, fixed portion only", fixed.compute)
    elif statistic in ("reffects", "reses"):
        _add_intercepts(request)
    else:
        _add_fitted(request, is_assumed=not statistic)


def _chosen(meanings: dict[str, str], call: Call) -> str:
    """What the line's options mean by this table; empty if it has none of them."""
    given = {meaning: option for option, meaning in meanings.items() if option in call.options}
    if len(given) > 1:
        first, second, *_ = given.values()
        raise StataError(f"only one of {first} or {second} may be specified")
    return next(iter(given), "")


def _add_fitted(request: _Request, *, is_assumed: bool) -> None:
    """Create the risk, or the linear index with its intercepts."""
    line, method, context = request.line, request.method, request.line.context
    name, storage = new_numeric_variable(line.call.body, context)
    context.data.check_free(name)
    sample, index = linear_index(line)
    source, notes = None, []
    if method in ("means", "modes"):
        posterior = _posterior(request)
        index = index + posterior.intercepts.values[:, sample.mask].sum(axis=0)
        source = _source(request, posterior.informing & sample.mask)
        notes.append(f"(predictions based on fixed effects and posterior {method} of random effects)")
    if line.statistic == "eta":
        values = index
    else:
        values = (
            marginal_risks(index, request.deviations, request.points)
            if method == "marginal"
            else inverse_logit(index)
        )
    if request.is_melogit:
        notes += ["(option mu assumed)"] * is_assumed + _points_note(request)
    else:
        notes = ["(option mu assumed; predicted means)"] * is_assumed
    label = _LABELS[line.statistic] + _LABEL_ENDINGS.get(method, "")
    _create(
        [Variable(name, sample.as_column(values, storage), storage, label, prediction=source)], notes, context
    )


def _add_intercepts(request: _Request) -> None:
    """Create a variable for each level's intercepts, one for their standard errors, or both."""
    call, context = request.line.call, request.line.context
    titles = level_titles(group_names(request.line.model.specification))
    typed = (
        ("", call.body) if request.line.statistic == "reses" else (call.body, call.options.get("reses", ""))
    )
    if not call.body:
        raise StataError("varlist required", 100)
    of_values, of_errors = (_new_variables(text, len(titles), context) if text else [] for text in typed)
    if len(dict(of_values + of_errors)) < len(of_values + of_errors):
        raise StataError("the new variables must have different names", 110)
    posterior, sample, variables = _posterior(request), Sample(qualifying_rows(call, context)), []
    for targets, levels, start, source in (
        (of_values, posterior.intercepts.values, "", _source(request, posterior.informing & sample.mask)),
        (of_errors, posterior.intercepts.errors, "S.E. of ", None),
    ):
        for (name, storage), values, title in zip(targets, levels, titles, strict=False):
            column = sample.as_column(values[sample.mask], storage)
            label = f"{start}empirical Bayes {request.method} for _cons[{title}]"
            variables.append(Variable(name, column, storage, label, prediction=source))
    notes = [f"(calculating posterior {request.method} of random effects)", *_points_note(request)]
    _create(variables, notes if request.is_melogit else [], context)


def _new_variables(text: str, count: int, context: Context) -> list[tuple[str, Storage]]:
    """The variables to create, from `[type] stub*`, or from `[type]` and as many names as are needed."""
    words = text.split()
    typed = words[:1] if words[:1] in (["float"], ["double"]) else []
    names = words[len(typed) :]
    if len(names) == 1 and names[0].endswith("*"):
        names = [f"{names[0][:-1]}{number}" for number in range(1, count + 1)]
    if len(names) != count:
        problem, code = ("few", 102) if len(names) < count else ("many", 103)
        raise StataError(
            f"too {problem} variables specified", code, "name one for each level, or write stub*"
        )
    for name in names:
        context.data.check_free(name)
    return [new_numeric_variable(" ".join([*typed, name]), context) for name in names]


def _posterior(request: _Request) -> _Posterior:
    """Predict the intercepts of every row that has its groups.

    melogit learns them from the outcomes of all the rows that the line selects, even if they were held out of the
    fit. The older commands learn them from e(sample), and have none for a group that lies outside it.
    """
    line, context = request.line, request.line.context
    asked, every_row = line.model.specification, line.call._replace(condition=None, rows=None)
    uses_selected = request.is_melogit and context.settings.version >= _FIRST_RELEASE_TO_USE_ALL_OUTCOMES
    columns = {role: context.data.variable(name) for role, name in asked.columns.items()}
    grouped = select_sample(every_row, context, list(columns.values()))
    known = line._replace(call=(line.call if uses_selected else every_row)._replace(weight=asked.weight))
    rows = known.undecided_rows(asked.outcome)
    rows = rows.only(grouped.mask[rows.sample.mask])
    rows = rows if uses_selected else rows.in_estimation_sample(context)

    values, errors = np.full((2, len(request.deviations), len(grouped.mask)), np.nan)
    if grouped.size:
        informs = rows.sample.mask[grouped.mask]
        index, outcome, weights = np.zeros((3, grouped.size))
        index[informs] = rows.linear_index(line.model.index_coefficients)
        outcome[informs], weights[informs] = rows.column(asked.outcome), rows.weights
        groupings = groupings_of({role: grouped.values(each) for role, each in columns.items()}, asked)
        points = request.points if request.method == "means" else None
        found = predicted_intercepts(index, outcome, weights, groupings, request.deviations, points)
        has_one = np.array([uses_selected | group_has(each.codes, informs) for each in groupings])
        values[:, grouped.mask], errors[:, grouped.mask] = np.where(has_one, found, np.nan)
    return _Posterior(Intercepts(values, errors), rows.sample.mask)


def _source(request: _Request, informing: Mask) -> PredictionSource:
    return PredictionSource(
        informed_by=request.line.model.specification.outcome,
        informing_rows=informing,
        fixed_option="conditional(fixedonly)" if request.is_melogit else "fixedonly",
    )


def _points_note(request: _Request) -> list[str]:
    return [f"(using {request.points} quadrature points)"] if request.method in ("means", "marginal") else []


def _create(variables: Sequence[Variable], notes: Sequence[str], context: Context) -> None:
    context.console.show(notes)
    for variable in variables:
        context.data.add(variable)
        context.console.show(missing_generated(int(is_missing(variable.values).sum()), context.style))
