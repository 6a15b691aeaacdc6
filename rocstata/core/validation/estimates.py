"""The measures of given predictions, with their standard errors and intervals, and differences between models.

Shapes: m measures.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value
from rocstata.core.validation.outcomes import Outcome, PerformanceMeasure, PredictedRisks, Sampling

# A difference whose standard error is a smaller share than this of the models' own is only the rounding of their risks.
_ROUNDING = 1e-4


class MeasureEstimates(NamedTuple):
    """The measures of one model, with their standard errors and limits. Each array has an element per measure (m,)."""

    values: Floats
    errors: Floats
    lower: Floats
    upper: Floats


class ModelComparison(NamedTuple):
    """The estimates of each model, and their differences (first minus second), keyed by two models' positions."""

    models: tuple[MeasureEstimates, ...]
    differences: dict[tuple[int, int], MeasureEstimates]


def compare_predictions(
    outcome: Outcome, predictions: Sequence[PredictedRisks], sampling: Sampling, level: float
) -> ModelComparison:
    """Judge each model's predictions for the same rows. A difference allows for the rows being shared."""
    values = [outcome.values(each, sampling.weights) for each in predictions]
    influences = [outcome.influence(each, sampling) for each in predictions]
    models = []
    for own, influence in zip(values, influences, strict=True):
        errors = _standard_errors(influence.rows, sampling)
        if sampling.is_simple:
            errors = np.where(np.isnan(influence.model_errors), errors, influence.model_errors)
        models.append(with_intervals(outcome.measures, own, errors, level))
    differences = {}
    for first, second in combinations(range(len(predictions)), 2):
        gaps = values[first] - values[second]
        errors = _standard_errors(influences[first].rows - influences[second].rows, sampling)
        # Moving a model's intercept, for one, leaves its slope as it was, and there is then nothing to test.
        own_errors = models[first].errors + models[second].errors
        is_same = np.maximum(errors, np.abs(gaps)) < _ROUNDING * own_errors
        gaps[is_same] = errors[is_same] = 0
        margins = critical_value(level) * errors
        differences[first, second] = MeasureEstimates(gaps, errors, gaps - margins, gaps + margins)
    return ModelComparison(tuple(models), differences)


def with_intervals(
    measures: Sequence[PerformanceMeasure], values: Floats, errors: Floats, level: float
) -> MeasureEstimates:
    """Normal intervals, on the log scale for a ratio, and cut to the values that each measure can take."""
    margins = critical_value(level) * errors * np.array([[-1], [1]])
    with np.errstate(all="ignore"):
        limits = np.where(
            [each.is_ratio for each in measures], values * np.exp(margins / values), values + margins
        )
    least, most = np.array([each.bounds for each in measures]).T
    return MeasureEstimates(values, errors, *np.clip(limits, least, most))


def _standard_errors(influences: Floats, sampling: Sampling) -> Floats:
    return np.array([sampling.standard_error(each) for each in influences])
