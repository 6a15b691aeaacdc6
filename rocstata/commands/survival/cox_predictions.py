"""The statistics of `predict` after `stcox`."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from rocstata.commands.models.predictions import STDP, XB, Predicted, Prediction, PredictLine, linear_index
from rocstata.commands.models.problem import Problem, problem_of
from rocstata.core.arrays import Floats
from rocstata.core.models.estimate import ModelData
from rocstata.core.survival.baseline import baseline_cumulative_hazard, baseline_survival
from rocstata.core.survival.cox_model import follow_up_in, follow_up_totals
from rocstata.core.survival.risk_sets import FollowUp
from rocstata.data.sample import qualifying_rows
from rocstata.errors import StataError
from rocstata.results.model import FittedModel


def check_unchanged(model: FittedModel, problem: Problem) -> None:
    """Refuse to go on if rows of e(sample) have been dropped since the fit, or `stset` has given them other times."""
    totals = follow_up_totals(problem.asking(terms=()).arrays())
    if not all(math.isclose(total, model.figures[name], rel_tol=1e-9) for name, total in totals.items()):
        raise StataError("data have changed since estimation", 459, "fit the model again")


def index_of(model: FittedModel, data: ModelData) -> Floats:
    """The linear predictor of each row, with any offset."""
    index: Floats = model.estimates @ data.regressors
    return index if data.offset is None else index + data.offset


def _hazard_ratio(line: PredictLine) -> Predicted:
    sample, index = linear_index(line)
    with np.errstate(over="ignore"):
        return sample, np.exp(index)


def _baseline(estimate: Callable[[FollowUp, Floats], Floats], line: PredictLine) -> Predicted:
    """Predict a baseline function, which `estimate` computes.

    A baseline comes from all of e(sample). The line's `if` and `in` only choose which of those rows are filled.
    """
    if "nooffset" in line.call.options:
        raise StataError(f"option nooffset not allowed with {line.statistic}")
    problem = problem_of(line.model.specification, line.context)
    check_unchanged(line.model, problem)
    data = problem.arrays()
    filled = qualifying_rows(line.call, line.context)[problem.sample.mask]
    return problem.sample.only(filled), estimate(follow_up_in(data), index_of(line.model, data))[filled]


COX_PREDICTIONS = {
    "hr": Prediction("Predicted hazard ratio", _hazard_ratio, "predicted hazard ratio"),
    "xb": XB,
    "stdp": STDP,
    "basesurv": Prediction("Baseline survivor function", partial(_baseline, baseline_survival)),
    "basechazard": Prediction("Cumulative baseline hazard", partial(_baseline, baseline_cumulative_hazard)),
}
