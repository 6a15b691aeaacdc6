"""The measures and curves of predicted risks of an event by a given time, when some subjects are censored.

Sources: McLernon et al. (2023), Annals of Internal Medicine 176: 105–114; Graf et al. (1999), Statistics in Medicine
18: 2529–2545, for the Brier score. Shapes: n rows.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.survival.censoring import CensoredOutcome, StatusAtTime
from rocstata.core.survival.concordance import harrell_c
from rocstata.core.survival.cox import CoxLikelihood
from rocstata.core.survival.cox_fit import fit_cox
from rocstata.core.survival.intervals import Influenced
from rocstata.core.survival.risk_sets import FollowUp
from rocstata.core.survival.timed_area import RankedMarker
from rocstata.core.validation.binary import BinaryOutcome
from rocstata.core.validation.calibration_curve import calibration_errors
from rocstata.core.validation.outcomes import (
    CurveGrid,
    Influence,
    PerformanceMeasure,
    PredictedRisks,
    RiskCurves,
    Sampling,
)

_NO_STATUS = "there is no event by that time, or nobody is followed beyond it"
TIMED_MEASURES = (
    PerformanceMeasure(
        "C", "Harrell's C", (0, 1), compares_rows=True, undefined_when="nobody is known to outlive an event"
    ),
    PerformanceMeasure(
        "area", "ROC area", (0, 1), compares_rows=True, by_site=True, undefined_when=_NO_STATUS
    ),
    PerformanceMeasure(
        "slope",
        "Calibration slope",
        by_site=True,
        undefined_when="every risk is the same, or the risks put all the events in their exact order",
    ),
    PerformanceMeasure(
        "oe",
        "Observed / expected",
        is_ratio=True,
        by_site=True,
        undefined_when=f"every risk is 0, {_NO_STATUS}",
    ),
    PerformanceMeasure("brier", "Brier score", (0, 1), undefined_when=_NO_STATUS),
    PerformanceMeasure("brier_scaled", "Scaled Brier score", (-math.inf, 1), undefined_when=_NO_STATUS),
)


def prediction_of_timed_risks(risks: Floats) -> PredictedRisks:
    """Risks from 0 to 1, with ln(−ln(1 − risk)), which under proportional hazards is the linear predictor."""
    with np.errstate(divide="ignore"):
        return PredictedRisks(risks, np.log(-np.log1p(-risks)))


def prediction_of_log_hazards(index: Floats) -> PredictedRisks:
    """The inverse of `prediction_of_timed_risks`: the risks that go with these log cumulative hazards."""
    with np.errstate(over="ignore"):
        return PredictedRisks(-np.expm1(-np.exp(index)), index)


@dataclass(frozen=True, eq=False)
class TimedOutcome:
    """The `Outcome` of having had the event by `time`. C and the slope use the whole follow-up.

    The others are those of a yes-or-no outcome under censoring weights. The rate of events that those weights give
    is one minus the Kaplan–Meier estimate. A risk of exactly 0 or 1 is left out of the slope.
    """

    follow_up: CensoredOutcome
    time: float
    efron: bool = False
    measures: tuple[PerformanceMeasure, ...] = TIMED_MEASURES

    @cached_property
    def had_event(self) -> Mask:
        return self.follow_up.failed & (self.follow_up.times <= self.time)

    def event_rate(self, weights: Floats) -> float:
        status = self._status(weights)
        return status.mean(status.is_case)[0] if status else math.nan

    def values(self, prediction: PredictedRisks, weights: Floats) -> Floats:
        return np.array([value for value, _ in self._measured(prediction, weights)[0]])

    def influence(self, prediction: PredictedRisks, sampling: Sampling) -> Influence:
        statistics, slope_error = self._measured(prediction, sampling.weights)
        errors = [slope_error if measure.name == "slope" else math.nan for measure in self.measures]
        return Influence(np.array([influence for _, influence in statistics]), np.array(errors))

    def curves(self, prediction: PredictedRisks, weights: Floats, grid: CurveGrid) -> RiskCurves:
        if not (status := self._status(weights)):
            return RiskCurves(*(np.full(len(points), math.nan) for points in grid))
        return BinaryOutcome(status.is_case).curves(prediction, status.weights, grid)

    def calibration_errors(self, prediction: PredictedRisks, sampling: Sampling, risks: Floats) -> Floats:
        """The standard errors of the calibration curve at these predicted risks.

        These take the censoring weights as known, which makes them a little too large.
        """
        if not (status := self._status(sampling.weights)):
            return np.full(len(risks), math.nan)
        table, (distinct, places) = RankedMarker(prediction.index).table(status), prediction.distinct
        # A frequency multiplies a row's squared residual, where a censoring weight multiplies the residual itself.
        own = np.sqrt(sampling.weights) if sampling.is_simple else sampling.weights
        sampling = Sampling(own * status.inflation, are_frequencies=False, clusters=sampling.clusters)
        return calibration_errors(
            replace(table, values=distinct.risk), places, status.is_case, sampling, risks
        )

    def _status(self, weights: Floats) -> StatusAtTime | None:
        """Each row's status at the time.

        None unless the rows with a weight include a case and someone followed longer.
        """
        is_defined = weights @ self.had_event and weights @ (self.follow_up.times > self.time)
        return self.follow_up.weighted(weights).at(self.time) if is_defined else None

    def _measured(self, prediction: PredictedRisks, weights: Floats) -> tuple[list[Influenced], float]:
        """Each measure with its influences, and the standard error that Cox's model gives for the slope."""
        follow_up = FollowUp(self.follow_up.times, self.follow_up.failed, weights=weights)
        slope, slope_error = _calibration_slope(follow_up, prediction.index, self.efron)
        status = self._status(weights)
        area, *others = _at_time(status, prediction) if status else [_undefined(len(weights))] * 4
        return [harrell_c(follow_up, prediction.index), area, slope, *others], slope_error


def _at_time(status: StatusAtTime, prediction: PredictedRisks) -> list[Influenced]:
    """The area, observed over expected, and the Brier score, plain and scaled. The ratios use the delta method."""
    weights, risk = status.outcome.weights, prediction.risk
    rate, on_rate = status.mean(status.is_case)
    brier, on_brier = status.mean((status.is_case - risk) ** 2)
    expected, variance = float(weights @ risk / weights.sum()), rate * (1 - rate)
    ratio = _undefined(len(risk))
    if expected:
        ratio = rate / expected, (on_rate - rate / expected * (risk - expected) / weights.sum()) / expected
    scaled = 1 - brier / variance, (brier * (1 - 2 * rate) * on_rate / variance - on_brier) / variance
    return [RankedMarker(prediction.index).area(status), ratio, (brier, on_brier), scaled]


def _calibration_slope(follow_up: FollowUp, index: Floats, efron: bool) -> tuple[Influenced, float]:
    """The coefficient of the index in Cox's model, and its standard error."""
    rows = np.flatnonzero((follow_up.row_weights > 0) & np.isfinite(index))
    if not follow_up.failed[rows].any():
        return _undefined(len(index)), math.nan
    if efron:
        # This method takes no weights, so any are a bootstrap's counts, and must tie as repeated rows do.
        rows, follow_up = (
            rows.repeat(follow_up.row_weights[rows].round().astype(np.intp)),
            replace(follow_up, weights=None),
        )
    likelihood = CoxLikelihood(index[rows, None], follow_up.at_rows(rows), efron=efron)
    fit = fit_cox(likelihood)
    if not fit.walk.converged or fit.infinite[0] or not fit.estimable[0]:
        return _undefined(len(index)), math.nan
    variance, influence = float(fit.covariance[0, 0]), np.zeros(len(index))
    influence[rows] = likelihood.scores(fit.coefficients)[:, 0] / follow_up.row_weights[rows] * variance
    return (float(fit.coefficients[0]), influence), math.sqrt(variance)


def _undefined(size: int) -> Influenced:
    return math.nan, np.full(size, math.nan)
