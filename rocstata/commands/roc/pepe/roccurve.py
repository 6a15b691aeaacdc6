"""`roccurve`: empirical or fitted ROC curves, with a percentile interval at one point."""

import numpy as np

from rocstata.commands.common.bootstrap_run import as_posted, draw_replicates
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.control_model import checked_placements, rates_of_all_rows
from rocstata.commands.roc.pepe.glm import (
    MarkerRegression,
    curve_model,
    curve_value,
    fitted_curve,
    inverse_value,
)
from rocstata.commands.roc.pepe.study import PepeStudy, observed_curve
from rocstata.commands.roc.shortcuts import note_inexact, note_missed_steps
from rocstata.core.arrays import Counts, Floats, Integers
from rocstata.core.roc.pepe_statistics import curve_point_statistic
from rocstata.core.roc.placements import Marker, Placements
from rocstata.core.roc.roc_summaries import Summary, curve_at
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.core.sampling.intervals import summarize
from rocstata.core.sampling.resampling import every_unit_once
from rocstata.data.missing import is_missing
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data.data_messages import missing_generated
from rocstata.render.roc.pepe import roccurve_lines
from rocstata.results.curves import MarkerCurve, PepeCurves, point_estimate
from rocstata.results.pepe import CurveModel, RoccurveResult
from rocstata.results.stored import Matrix
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_DEFAULT_OFFSET = 0.006
_INTERVAL_COLUMNS = {"roc": ("roc_f", "roc_lb", "roc_ub"), "rocinv": ("rocinv_t", "rocinv_lb", "rocinv_ub")}


def run(call: Call, context: Context) -> None:
    options = call.options
    point = next(
        (Summary(stem, rate) for stem in _INTERVAL_COLUMNS if (rate := options.get(stem, 0.0))), None
    )
    study = PepeStudy(call, context, bootstraps=point is not None)
    model = curve_model(options) if "rocmeth(parametric)" in options else None
    if model is None:
        study.note_idle(["link", "interval"], "without rocmeth(parametric)")
    if point is None:
        study.note_idle(["offset"], "without roc() or rocinv()")
    if "genrocvars" not in options and "genpcv" not in options:
        study.note_idle(["replace"], "without new variables")
    _check_new_names(study, context)

    names = [variable.name for variable in study.markers]
    markers = [study.marker(variable) for variable in study.markers]
    fitted = [_fitted(study, *pair, model, context) for pair in zip(study.markers, markers, strict=True)]
    intervals = None
    if point:
        order = _order_after_sorting(study, markers[-1], model)
        rows = [
            _interval(study, each, order, model, point, context.level(call), context)
            for each in study.markers
        ]
        intervals = Matrix.of(rows, names, _INTERVAL_COLUMNS[point.stem])
    parameters = Matrix.of(fitted, names, ["alpha_0", "alpha_1"]) if model else None
    result = RoccurveResult(study.methods(markers), model, point, context.level(call), intervals, parameters)

    for index, marker in enumerate(markers):
        _create_variables(study, index, marker, model, fitted[index], context)
    study.show(result.methods, roccurve_lines(result, context.style))
    context.store_returned(call, result.r, result.table)
    offer_graph(call, context, lambda: _curves(result, markers, options.get("offset", _DEFAULT_OFFSET)))


def _check_new_names(study: PepeStudy, context: Context) -> None:
    for number in range(1, len(study.markers) + 1):
        for option, names in (("genrocvars", [f"tpr{number}", f"fpr{number}"]), ("genpcv", [f"pcv{number}"])):
            taken = any(name in context.data for name in names)
            if taken and option in study.options and "replace" not in study.options:
                advice = '  use "replace" option to replace existing variables '
                raise StataError(
                    f"variable {' or '.join(names)} already exists,\n{advice}\nalready defined", 110
                )


def _fitted(
    study: PepeStudy, variable: Variable, marker: Marker, model: CurveModel | None, context: Context
) -> Floats:
    """The intercept and slope of a parametric curve; nothing for an empirical one, whose data are still checked."""
    if model is None:
        checked_placements(variable.name, marker)
        return np.empty(0)
    return MarkerRegression(study, variable, marker, model).in_sample(
        every_unit_once(study.sample.size), context
    )


def _order_after_sorting(study: PepeStudy, last: Marker, model: CurveModel | None) -> Integers:
    """The order in which Stata resamples the rows: that in which its work on the last marker has left them."""
    rows = study.placed_rows(study.markers[-1])
    key = np.full(study.sample.size, np.inf)
    if model is None:
        key[rows] = rates_of_all_rows(last)
        return np.lexsort((key, study.is_case))
    if not study.normal:
        scores = Placements(last).scores
        key[rows] = scores if study.tie_corrected else -scores
    return np.argsort(key, kind="stable")


def _interval(
    study: PepeStudy,
    variable: Variable,
    order: Integers,
    model: CurveModel | None,
    point: Summary,
    level: float,
    context: Context,
) -> list[float]:
    """The estimate and its limits, from replicates of this marker's own rows."""
    design, _, units = study.resampling(order[study.present(variable)[order]])
    marker = study.marker(variable, units)
    if model is None:
        placements = Placements(marker)
        statistic = curve_point_statistic(placements, point)
        found = {point: float(statistic.compute(design.original())[0, 0])}
        if not note_inexact(variable.name, placements, found, context) and study.keeps_control_count:
            note_missed_steps(marker, found, context)
    else:
        regression = MarkerRegression(study, variable, marker, model)
        value = curve_value if point.stem == "roc" else inverse_value

        def compute(counts: Counts) -> Floats:
            intercept, slope = regression(counts).T
            return value(model, intercept, slope, point.rate)[:, None]

        statistic = Statistic(compute, regression.cells)
    observed = as_posted(statistic.compute(design.original())[0], context)
    replicates = as_posted(draw_replicates(context, statistic, design, (study.samples, 1)), context)
    summary = summarize(observed, replicates, level)
    if summary.failed:
        context.console.note(
            f"note: {summary.failed:,} replicates of {variable.name} failed, and are left out"
        )
    return [float(observed[0]), *summary.percentile[:, 0]]


def _create_variables(
    study: PepeStudy, index: int, marker: Marker, model: CurveModel | None, fitted: Floats, context: Context
) -> None:
    if "genpcv" not in study.options and "genrocvars" not in study.options:
        return
    variable = study.markers[index]
    placed = study.sample.only(study.placed_rows(variable))

    def create(stem: str, values: Floats, meaning: str) -> Floats:
        column = placed.as_column(values, "float")
        context.data.put(Variable(f"{stem}{index + 1}", column, "float", f"{meaning} for {variable.name}"))
        return column

    rates = rates_of_all_rows(marker)
    if "genpcv" in study.options:
        missing = int(is_missing(create("pcv", 1 - rates, "Percentile value")).sum())
        context.console.show(missing_generated(missing, context.style))
    if "genrocvars" in study.options:
        if model is None:
            heights = curve_at(rates[marker.is_case], rates, marker.shortcuts)
        else:
            heights = curve_value(
                model, fitted[0], fitted[1], np.where((rates > 0) & (rates < 1), rates, np.nan)
            )
        create("fpr", rates, "False-positive rate")
        create("tpr", heights, "True-positive rate")


def _curves(result: RoccurveResult, markers: list[Marker], offset: float) -> PepeCurves:
    curves = []
    for index, title in enumerate(result.methods.markers):
        estimates = []
        if result.point and result.intervals:
            inverse = result.point.stem == "rocinv"
            estimates.append(
                point_estimate(result.point.rate, *result.intervals.values[index], inverse=inverse)
            )
        if result.model and result.parameters:
            fitted = fitted_curve(result.model, *result.parameters.values[index])
            curves.append(MarkerCurve(title, fitted=fitted, estimates=tuple(estimates)))
        else:
            curves.append(MarkerCurve(title, observed_curve(markers[index]), estimates=tuple(estimates)))
    return PepeCurves(tuple(curves), offset)
