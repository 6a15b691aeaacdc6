"""bsvalidation: bootstrap validation of the last logistic model, in the layout of Borja Fernandez-Felix's add-on."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rocstata.commands.common.bootstrap_run import showing_progress
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.validation.binary_model import binary_predictor
from rocstata.commands.validation.grammar.addons import USUAL_GROUPS
from rocstata.commands.validation.internal import require_fits
from rocstata.commands.validation.last_model import LastModel, model_to_validate
from rocstata.commands.validation.pmcalplot import group_limits, risk_groups, statistic_lines
from rocstata.commands.validation.risks import quantile_groups
from rocstata.core.arrays import Floats
from rocstata.core.categories import tabulate
from rocstata.core.sampling.intervals import percentile_limits
from rocstata.core.validation.estimates import compare_predictions
from rocstata.core.validation.internal import BootstrapScores, Development, bootstrap_scores, defined_means
from rocstata.core.validation.recalibration import calibration_in_the_large
from rocstata.data.dataset import Aspect
from rocstata.errors import StataError, Unsupported
from rocstata.render.models.coefficient_table import TableOptions
from rocstata.render.models.model import model_table
from rocstata.render.validation.addons import bsvalidation_lines
from rocstata.render.validation.tables import failure_reasons
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import FittedModel
from rocstata.results.stored import Matrix, Stored
from rocstata.results.validation_addons import CalibrationPlot
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_USUAL_REPLICATES = 50
_LEVEL = 95.0
_TITLES = {
    "brier": "Scaled Brier score",
    "cstat": "C-statistic",
    "eo_ratio": "E:O ratio",
    "citl": "CITL",
    "slope": "Slope",
}
_PLOTTED = {"eo_ratio": "E:O", "citl": "CITL", "slope": "Slope", "cstat": "AUC"}

_Figures = dict[str, Sequence[float]]  # by name in r(): an estimate, and perhaps its two limits


def run(call: Call, context: Context) -> None:
    options, last = call.options, _last_logistic_model(context)
    predictor = binary_predictor(last)
    development = last.development(predictor.outcome, last.sampling(), predictor.predict)
    scores = _replicates(call, development, context)
    apparent = _apparent(development)
    adjusted = _adjusted(development, apparent, scores)
    shrinkage = {"heuristic": _heuristic_shrinkage(last.model), "bootstrap": adjusted["slope"][0]}
    lines = bsvalidation_lines(apparent, adjusted, len(scores.own), *shrinkage.values())
    matrices = {}
    if method := options.get("adjust", ""):
        shrunk = _shrunk(last, development, round(shrinkage[method], 3))
        lines += ["", f"Model adjusted by {method} shrinkage"]
        lines += model_table(last.model, shrunk, TableOptions(), context.style)
        matrices["b_adjusted"] = Matrix.of(shrunk.estimates, columns=last.model.names)
    context.console.show(lines)
    context.console.note(
        "note: bsvalidation's order of draws is not known, so its bootstrap figures need not be Stata's"
    )

    estimates = {name: figures[0] for name, figures in adjusted.items()}
    scalars = estimates | {f"{name}_shrinkage": value for name, value in shrinkage.items()}
    rows = [[apparent[name][0], *figures, math.nan, math.nan][:4] for name, figures in adjusted.items()]
    table = Matrix.of(rows, list(adjusted), ("apparent", "adjusted", "lb", "ub"))
    table = table.captioned("Bootstrap validation", "Measure", level=_LEVEL, row_names=_TITLES)
    context.store_returned(call, Stored(scalars, matrices=matrices), table)
    offer_graph(call, context, lambda: _plot(development, estimates, options.get("group", USUAL_GROUPS)))


def _replicates(call: Call, development: Development, context: Context) -> BootstrapScores:
    context.data.require(Aspect.ORDER)  # which decides the rows that a seed picks
    if (seed := call.options.optional("rseed", int)) is not None:
        context.generators.seed(seed)
    count, stream = call.options.get("reps", _USUAL_REPLICATES), context.generators.stream
    with showing_progress(context, count, dots=0) as report:
        values, threads = development.outcome.values, context.settings.threads
        scores = bootstrap_scores(development, values, count, stream, threads, report)
    require_fits(count, scores.failures, context)
    if scores.failures:
        context.console.note(f"note: some fits failed and are left out: {failure_reasons(scores.failures)}")
    return scores


def _heuristic_shrinkage(model: FittedModel) -> float:
    """(χ² − df)/χ² of the likelihood-ratio test (van Houwelingen and le Cessie 1990)."""
    if model.null_log_likelihood is None or not model.model_test.df:
        return math.nan
    return 1 - model.model_test.df / (2 * (model.log_likelihood - model.null_log_likelihood) or math.nan)


def _last_logistic_model(context: Context) -> LastModel:
    asked = model_to_validate(context).specification
    if asked.command not in ("logit", "logistic"):
        raise StataError(
            "last estimates not found", 301, "bsvalidation follows logit or logistic; try rocvalidate"
        )
    if "clustvar" in context.e.macros or asked.weight_kind not in ("", "fweight"):
        raise Unsupported(
            "bsvalidation ignores clusters and sampling weights", hint="rocvalidate allows for both"
        )
    return LastModel(context)


def _in_addon_terms(development: Development, values: Floats) -> dict[str, Floats]:
    """The add-on's five measures, from an array whose last axis holds those of rocvalidate."""
    found = {each.name: values[..., place] for place, each in enumerate(development.outcome.measures)}
    with np.errstate(divide="ignore"):
        ratio = 1 / found["oe"]
    return {
        "brier": found["brier_scaled"],
        "cstat": found["area"],
        "eo_ratio": ratio,
        "citl": found["citl"],
        "slope": found["slope"],
    }


def _apparent(development: Development) -> _Figures:
    outcome, sampling, original, _ = development
    values, _, lower, upper = compare_predictions(outcome, [original.prediction], sampling, _LEVEL).models[0]
    figures = _in_addon_terms(development, np.array([values, lower, upper]))
    return {
        name: each[: 1 if name in ("brier", "eo_ratio") else 3].tolist() for name, each in figures.items()
    }


def _adjusted(development: Development, apparent: _Figures, scores: BootstrapScores) -> _Figures:
    """The add-on's figures after adjustment for optimism.

    The Brier score and the area are the apparent ones minus each replicate's optimism. The others are the
    replicates' values in the original rows.
    """
    own, original = (_in_addon_terms(development, each) for each in (scores.own, scores.original))
    figures: _Figures = {}
    for name, values in original.items():
        if name in ("brier", "cstat"):
            values = apparent[name][0] - (own[name] - values)
        limits = () if name == "brier" else percentile_limits(np.sort(values[~np.isnan(values)]), _LEVEL)
        figures[name] = [float(defined_means(values[:, None])[0]), *limits]
    return figures


def _shrunk(last: LastModel, development: Development, factor: float) -> Coefficients:
    """The slopes and their errors times the factor, and the intercept that then fits the model's own rows."""
    model = last.model
    if not (model.specification.has_constant and factor > 0):
        raise StataError("adjust() needs a model with a constant, and a shrinkage factor above 0", 459)
    offset = 0.0 if last.refitter.data.offset is None else last.refitter.data.offset
    index = factor * (development.original.prediction.index - offset) + offset
    shift = calibration_in_the_large(tabulate(development.outcome.had_event, index))
    assert shift is not None  # the model was fitted, so there are both cases and controls
    estimates, covariance = factor * model.estimates, factor**2 * model.covariance.matrix
    estimates[-1] += shift.estimate
    covariance[-1], covariance[:, -1], covariance[-1, -1] = 0, 0, shift.standard_error**2
    return replace(
        model, estimates=estimates, covariance=model.covariance._replace(matrix=covariance)
    ).coefficients(_LEVEL)


def _plot(development: Development, adjusted: dict[str, float], group_count: int) -> CalibrationPlot:
    risks, had_event = development.original.prediction.risk, development.outcome.had_event
    groups = risk_groups(had_event, risks, quantile_groups(risks, group_count))
    statistics = statistic_lines(_PLOTTED, adjusted)
    return CalibrationPlot(
        groups, group_limits(groups), None, None, (risks, had_event), ["Optimism adjusted:", *statistics]
    )
