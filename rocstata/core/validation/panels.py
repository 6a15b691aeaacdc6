"""The points of the three panels that judge a model: its ROC curve, its calibration curve and its decision curve.

Shapes: G points of a curve, H bars of a histogram.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value
from rocstata.core.validation.net_benefit import net_benefit
from rocstata.core.validation.outcomes import CurveGrid, Outcome, PredictedRisks, RiskCurves, Sampling

_ROC_POINTS, _CALIBRATION_POINTS, _THRESHOLDS, _BARS = 1001, 60, 101, 80
_MOST_SEPARATE_RISKS = 10
# A curve in the last few rows of either tail would be a guess, and would stretch the axes.
_RISKS_SHOWN = (0.005, 0.995)
# Beyond the risks of nearly everyone, a decision curve only shows that nobody is treated.
_SHARE_UNDER_LAST_THRESHOLD, _LEAST_TIMES_EVENT_RATE = 0.975, 1.5
_HIGHEST_THRESHOLD = 0.99
_ROUND_LIMITS = np.outer(10.0 ** np.arange(-6, 0), (1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)).ravel().round(9)


class ModelCurves(NamedTuple):
    """One model's curves, and perhaps the lower and upper limits (2, G) of its calibration curve."""

    grid: CurveGrid
    heights: RiskCurves
    band: Floats | None = None


class ValidationPanels(NamedTuple):
    """Everything that the validation figure shows.

    highest_risk, highest_threshold: round values at which the calibration and the decision panel end.
    bar_risks, bar_weights: a histogram (H,) of the first model's risks, for rows with and without the event (2, H).
    """

    models: tuple[ModelCurves, ...]
    event_rate: float
    treating_all: Floats
    highest_risk: float
    highest_threshold: float
    bar_risks: Floats
    bar_weights: Floats


def panels_of(
    outcome: Outcome,
    predictions: Sequence[PredictedRisks],
    sampling: Sampling,
    level: float,
    highest_threshold: float | None = None,
    corrected: Callable[[CurveGrid], RiskCurves] | None = None,
) -> ValidationPanels:
    """The curves of each prediction, and then the first one's `corrected` curves if there are any."""
    weights = sampling.weights
    rate = outcome.event_rate(weights)
    if highest_threshold is None:
        nearly_all = (_quantiles(each, weights, [_SHARE_UNDER_LAST_THRESHOLD])[0] for each in predictions)
        highest_threshold = _round_limit(max(*nearly_all, _LEAST_TIMES_EVENT_RATE * rate))
    thresholds = np.linspace(0, min(highest_threshold, _HIGHEST_THRESHOLD), _THRESHOLDS)

    models = []
    for prediction in predictions:
        grid = CurveGrid(np.linspace(0, 1, _ROC_POINTS), _risks_to_show(prediction, weights), thresholds)
        heights = outcome.curves(prediction, weights, grid)
        margins = critical_value(level) * outcome.calibration_errors(prediction, sampling, grid.risks)
        band = np.clip([heights.observed - margins, heights.observed + margins], 0, 1)
        models.append(ModelCurves(grid, _within_bounds(heights), band))
    if corrected is not None:
        models.append(ModelCurves(models[0].grid, _within_bounds(corrected(models[0].grid))))

    highest_risk = _round_limit(max(map(_highest_shown, models)))
    edges = np.linspace(0, highest_risk, _BARS + 1)
    bars = [
        np.histogram(predictions[0].risk, edges, weights=weights * rows)[0]
        for rows in (outcome.had_event, ~outcome.had_event)
    ]
    return ValidationPanels(
        tuple(models),
        rate,
        net_benefit(1, 1, rate, thresholds),
        highest_risk,
        highest_threshold,
        (edges[:-1] + edges[1:]) / 2,
        np.array(bars),
    )


def _highest_shown(model: ModelCurves) -> float:
    """The highest value that the calibration panel must show for a model.

    The band of a smooth curve may run off the top of the panel, but the interval of a single risk may not.
    """
    is_discrete = len(model.grid.risks) <= _MOST_SEPARATE_RISKS
    heights = model.band[1] if is_discrete and model.band is not None else model.heights.observed
    return float(np.nanmax([model.grid.risks, heights]))


def _risks_to_show(prediction: PredictedRisks, weights: Floats) -> Floats:
    distinct = prediction.distinct[0].risk
    if len(distinct) <= _MOST_SEPARATE_RISKS:
        return distinct
    lowest, highest = _quantiles(prediction, weights, _RISKS_SHOWN)
    return np.linspace(lowest, highest, _CALIBRATION_POINTS, dtype=np.float64)


def _quantiles(prediction: PredictedRisks, weights: Floats, shares: Sequence[float]) -> Floats:
    distinct, places = prediction.distinct
    reached = np.cumsum(np.bincount(places, weights))
    found: Floats = distinct.risk[np.searchsorted(reached, reached[-1] * np.array(shares))]
    return found


def _round_limit(value: float) -> float:
    return float(_ROUND_LIMITS.take(np.searchsorted(_ROUND_LIMITS, value), mode="clip"))


def _within_bounds(heights: RiskCurves) -> RiskCurves:
    """The curves, kept between 0 and 1, and with an ROC curve that never falls.

    A correction can leave the ROC curve with small dips. Sorting its heights removes them and keeps its area.
    """
    return heights._replace(
        sensitivity=np.sort(np.clip(heights.sensitivity, 0, 1)), observed=np.clip(heights.observed, 0, 1)
    )
