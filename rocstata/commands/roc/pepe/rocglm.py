"""`rocglm`: ROC regression as the 2009 rocreg did it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from rocstata.commands.common.bootstrap_run import as_posted, bootstrapped, draw_replicates, report_z_table
from rocstata.commands.common.replicate_files import replicates_bytes
from rocstata.commands.common.variables import numeric_variables
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.models.estimates import keep_fit
from rocstata.commands.roc.pepe.glm import MarkerRegression, curve_model, fitted_curve
from rocstata.commands.roc.pepe.study import PepeStudy
from rocstata.core.arrays import Floats
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.errors import StataError
from rocstata.files import write_files
from rocstata.render.roc.pepe import rocglm_lines
from rocstata.results.curves import MarkerCurve, PepeCurves
from rocstata.results.pepe import RocglmResult
from rocstata.results.postestimation import StoredFit
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    if not call.body and not (call.condition or call.rows):
        replay(call, context)
        return
    intercepts, slopes = (
        numeric_variables(call.options.get(name, ""), context) for name in ("regcov", "sregcov")
    )
    study = PepeStudy(call, context, case_covariates=[*intercepts, *slopes])
    model = curve_model(call.options)
    files = study.result_files(len(study.markers))
    if not files:
        study.note_idle(["replace"], "without resfile()")
    design, resampled, units = study.resampling()
    markers = [study.marker(variable, units) for variable in study.markers]
    regressions = [
        MarkerRegression(study, *pair, model, intercepts, slopes)
        for pair in zip(study.markers, markers, strict=True)
    ]
    observed = np.array([regression.in_sample(design.original(), context) for regression in regressions])
    statistic = Statistic(
        lambda counts: np.hstack([regression(counts) for regression in regressions]),
        max(regression.cells for regression in regressions),
    )
    replicates = as_posted(
        draw_replicates(context, statistic, design, (study.samples, observed.size)), context
    )

    terms = [
        "alpha_0",
        "alpha_1",
        *(each.name for each in intercepts),
        *(f"s_{each.name}" for each in slopes),
    ]
    fits = [
        bootstrapped(terms, as_posted(estimates, context), values, resampled, context.level(call))
        for estimates, values in zip(observed, np.hsplit(replicates, len(markers)), strict=True)
    ]
    parameters = Matrix.of(
        study.shortcuts.stored(observed), [variable.name for variable in study.markers], terms
    )
    intercept_titles, slope_titles = (
        tuple(variable.title for variable in each) for each in (intercepts, slopes)
    )
    result = RocglmResult(
        study.methods(markers), model, intercept_titles, slope_titles, tuple(fits), parameters
    )

    _save_replicates(result, files, replaces="replace" in call.options)
    study.show(result.methods, rocglm_lines(result, context.style))
    context.store_estimates(call, result, result.e, Stored(), result.table, study.sample.mask)
    if study.samples and len(fits) > 1:
        for index in range(len(fits)):
            kept = replace(result, current=index)
            keep_fit(f"rocreg_m{index + 1}", StoredFit(kept, kept.e, table=kept.estimates.table), context)
    case_means = study.sample.columns([*intercepts, *slopes])[study.is_case].mean(axis=0)
    offer_graph(call, context, lambda: _curves(result, case_means))


def _save_replicates(result: RocglmResult, files: Sequence[Path], replaces: bool) -> None:
    outputs = []
    for path, fit, title in zip(files, result.fits, result.methods.markers, strict=False):
        label = f"-rocreg- ROC GLM bootstrap results for marker: {title}"
        outputs.append((path, replicates_bytes(fit, [(term, "") for term in fit.names], "float", label)))
    write_files(outputs, replace=replaces)


def replay(call: Call, context: Context) -> None:
    absent = StataError("last estimates not found", 301, "name the true status variable, then the classifier")
    result = context.last_fit(RocglmResult, absent)
    if not result.methods.samples:
        raise StataError(
            "no bootstrap results to replay, \n   nobstrap option was specified with last run of -rocreg-\n"
            "last estimates not found",
            301,
        )
    for name in call.options:
        if name != "level":
            raise StataError(f"option {name} not allowed", hint="a replay takes only level()")
    estimates = result.estimates.at_level(call.options.get("level", result.estimates.summary.level))
    report_z_table(call, result, result.e, estimates, context)


def _curves(result: RocglmResult, case_means: Floats) -> PepeCurves:
    """Each marker's fitted curve, at the cases' mean covariates."""
    split = len(result.intercept_covariates)
    curves = []
    for title, row in zip(result.methods.markers, result.parameters.values, strict=True):
        shifts = row[2:] * case_means
        fitted = fitted_curve(result.model, row[0] + shifts[:split].sum(), row[1] + shifts[split:].sum())
        curves.append(MarkerCurve(title, fitted=fitted))
    return PepeCurves(tuple(curves))
