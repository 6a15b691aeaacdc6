"""The statistic of `rocreg, probit`: each classifier's coefficients, then (without ROC covariates) the areas."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from rocstata.commands.common.maximize_options import not_converged, usual_convergence
from rocstata.commands.roc.rocreg.plan import RocregStudy, RocStatistics
from rocstata.commands.roc.shortcuts import note_rounded_points
from rocstata.core.arrays import Counts, Floats
from rocstata.core.models.binary_block import BinaryFits
from rocstata.core.roc import binormal
from rocstata.core.roc.placements import Placements
from rocstata.core.roc.roc_glm import ControlPoints, CurveRegression, FitPoints, FixedPoints, evenly_spaced
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.core.sampling.resampling import Design
from rocstata.errors import StataError
from rocstata.runtime.context import Context


def probit_estimator(
    study: RocregStudy, markers: Sequence[Placements], design: Design, context: Context
) -> RocStatistics:
    """The probit fit of each marker, with notes that name the terms that were left out."""
    plan = study.plan
    covariates, no_slope_terms = study.columns(plan.roccov), study.columns([])
    regressions = [
        CurveRegression(
            each, _points(study, each), covariates, no_slope_terms, "probit", usual_convergence(context)
        )
        for each in markers
    ]
    terms = [*plan.roccov, "s_cons", "i_cons"]
    names = [f"{classifier}:{term}" for classifier in plan.classifiers for term in terms]
    names += [] if plan.roccov else [f"{classifier}:auc" for classifier in plan.classifiers]

    def values(fits: Sequence[BinaryFits]) -> Floats:
        coefficients = [np.where(each.converged[:, None], each.coefficients, np.nan) for each in fits]
        areas = [] if plan.roccov else [binormal.area(each[:, 1], each[:, 0]).value for each in coefficients]
        return np.column_stack([*coefficients, *areas])

    def compute(counts: Counts) -> Floats:
        return values([regression(counts) for regression in regressions])

    fits = [regression(design.original()) for regression in regressions]
    notes = [
        note
        for name, fit in zip(plan.classifiers, fits, strict=True)
        for note in _checked(name, fit, plan.roccov)
    ]
    if plan.fit_points is not None:
        for name, placements in zip(plan.classifiers, markers, strict=True):
            points = partial(evenly_spaced, plan.fit_points)
            note_rounded_points(name, placements, points, context)
    statistic = Statistic(compute, max(regression.cells for regression in regressions))
    return RocStatistics(tuple(names), values(fits)[0], statistic, tuple(notes))


def _points(study: RocregStudy, placements: Placements) -> FitPoints:
    if study.plan.fit_points is None:
        return ControlPoints(study.groups(study.plan.ctrlcov), placements)
    return FixedPoints(evenly_spaced(study.plan.fit_points, placements.marker.shortcuts), placements)


def _checked(classifier: str, fit: BinaryFits, roccov: Sequence[str]) -> list[str]:
    """Refuse a fit that failed on the sample itself, and name the terms that it left out."""
    if not fit.estimable[0]:
        raise StataError(
            f"the probit model cannot be fit for {classifier}:\noutcome does not vary or is predicted perfectly",
            2000,
            "the cases' false-positive rates must spread over the fitting points; "
            "a constant or perfectly separating marker has no binormal curve",
        )
    if not fit.converged[0]:
        raise not_converged()
    causes = np.where(fit.separates[0], "it predicts the outcome perfectly", "of collinearity")
    return [
        f"note: {term} omitted for {classifier} because {cause}"
        for term, kept, cause in zip([*roccov, "the slope"], fit.kept[0], causes, strict=True)
        if not kept
    ]
