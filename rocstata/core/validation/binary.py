"""The measures and curves of predicted risks for an outcome that is yes or no.

Source: Steyerberg et al. (2010), Epidemiology 21: 128–138. Shapes: n rows, K distinct predictions.
"""

import math
from dataclasses import dataclass

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.core.categories import Categories
from rocstata.core.roc.area_comparison import delong_influence, linearized_influence
from rocstata.core.roc.trapezoid import exact_area, pair_count
from rocstata.core.validation.calibration_curve import calibration_errors, observed_risks
from rocstata.core.validation.net_benefit import net_benefit, positive_rates
from rocstata.core.validation.outcomes import (
    CurveGrid,
    Influence,
    PerformanceMeasure,
    PredictedRisks,
    RiskCurves,
    Sampling,
)
from rocstata.core.validation.recalibration import Recalibration, calibration_in_the_large, calibration_slope

BINARY_MEASURES = (
    PerformanceMeasure("area", "ROC area (AUC)", (0, 1), compares_rows=True, by_site=True),
    PerformanceMeasure(
        "slope",
        "Calibration slope",
        by_site=True,
        undefined_when="every risk is the same, or the risks of the cases and the controls do not overlap",
    ),
    PerformanceMeasure(
        "citl",
        "Calibration in the large",
        undefined_when="the rows with risks strictly between 0 and 1 all have one outcome",
    ),
    PerformanceMeasure(
        "oe", "Observed / expected", is_ratio=True, by_site=True, undefined_when="every risk is 0"
    ),
    PerformanceMeasure("brier", "Brier score", (0, 1)),
    PerformanceMeasure("brier_scaled", "Scaled Brier score", (-math.inf, 1)),
)


def prediction_of_risks(risks: Floats) -> PredictedRisks:
    """Risks from 0 to 1, with their log odds."""
    with np.errstate(divide="ignore"):
        return PredictedRisks(risks, np.log(risks) - np.log1p(-risks))


@dataclass(frozen=True, eq=False)
class BinaryOutcome:
    """The `Outcome` of rows that are cases or controls (n,).

    A risk of exactly 0 or 1 has no log odds, so its row is left out of the slope and calibration in the large.
    """

    had_event: Mask
    measures: tuple[PerformanceMeasure, ...] = BINARY_MEASURES

    def event_rate(self, weights: Floats) -> float:
        return float(weights @ self.had_event / weights.sum())

    def values(self, prediction: PredictedRisks, weights: Floats) -> Floats:
        table, risks = self._table(prediction, weights), prediction.distinct[0].risk
        rate, expected = table.case_count / table.size, float((table.cases + table.controls) @ risks)
        brier = float(table.cases @ (1 - risks) ** 2 + table.controls @ risks**2) / table.size
        return np.array(
            [
                _area(table),
                *(fit.estimate if fit else math.nan for fit in _recalibrations(table)),
                table.case_count / expected if expected else math.nan,
                brier,
                1 - brier / (rate * (1 - rate)) if 0 < rate < 1 else math.nan,
            ]
        )

    def influence(self, prediction: PredictedRisks, sampling: Sampling) -> Influence:
        """Each row's influence on each measure.

        Apart from the area's, these follow from the score of a fit, or from the delta method for means.
        """
        weights = sampling.weights
        table, places = self._table(prediction, weights), prediction.distinct[1]
        outcome, risk = self.had_event.astype(np.intp), prediction.risk
        rate, mean_risk = table.case_count / table.size, weights @ risk / table.size
        loss = (outcome - risk) ** 2
        brier, variance = weights @ loss / table.size, rate * (1 - rate)
        fits = _recalibrations(table)
        with np.errstate(divide="ignore", invalid="ignore"):
            of_means = [
                (outcome - risk * (rate / mean_risk)) / mean_risk,
                loss - brier,
                (brier * (outcome - rate) * (1 - 2 * rate) / variance - (loss - brier)) / variance,
            ]
            of_area = _area_influence(table, sampling)[outcome, places]
        rows = [
            of_area,
            *(self._influence_on(fit, prediction) for fit in fits),
            *(each / math.sqrt(pair_count(table.size)) for each in of_means),
        ]
        errors = [math.nan, *(fit.standard_error if fit else math.nan for fit in fits), *[math.nan] * 3]
        return Influence(np.array(rows), np.array(errors))

    def curves(self, prediction: PredictedRisks, weights: Floats, grid: CurveGrid) -> RiskCurves:
        table = self._table_of_risks(prediction, weights)
        # From the highest risk down, so that the rates ascend.
        across, up = (1 - each[::-1] / each[-1] for each in (table.controls_reached, table.cases_reached))
        rates = positive_rates(table, grid.thresholds)
        return RiskCurves(
            np.interp(grid.false_positive, across, up),
            observed_risks(table, grid.risks),
            net_benefit(*rates, table.case_count / table.size, grid.thresholds),
        )

    def calibration_errors(self, prediction: PredictedRisks, sampling: Sampling, risks: Floats) -> Floats:
        table = self._table_of_risks(prediction, sampling.weights)
        return calibration_errors(table, prediction.distinct[1], self.had_event, sampling, risks)

    def _table(self, prediction: PredictedRisks, weights: Floats) -> Categories:
        """The weight of the controls and of the cases at each distinct log odds."""
        distinct, places = prediction.distinct
        counts = np.bincount(places + len(distinct.index) * self.had_event, weights, 2 * len(distinct.index))
        return Categories(distinct.index, *counts.reshape(2, -1))

    def _table_of_risks(self, prediction: PredictedRisks, weights: Floats) -> Categories:
        table = self._table(prediction, weights)
        return Categories(prediction.distinct[0].risk, table.controls, table.cases)

    def _influence_on(self, fit: Recalibration | None, prediction: PredictedRisks) -> Floats:
        if fit is None:
            return np.full(len(self.had_event), math.nan)
        distinct, places = prediction.distinct
        fitted, leverage = np.zeros((2, len(distinct.index)))
        finite = np.isfinite(distinct.index)
        fitted[finite], leverage[finite] = fit.fitted, fit.leverage
        influence: Floats = leverage[places] * (self.had_event - fitted[places])
        return influence


def _area(table: Categories) -> float:
    return exact_area(table) if table.case_count and table.control_count else math.nan


def _area_influence(table: Categories, sampling: Sampling) -> Floats:
    """What a control or a case in each category adds to the area's error (2, K).

    DeLong's variance takes 1 from the number of cases and of controls. A sum of sampling weights is no such number,
    and is small where cases were oversampled, so those weights get the linearized variance.
    """
    if sampling.are_frequencies:
        return delong_influence(table, _area(table))
    # With clusters, `Sampling` applies the factor n/(n − 1) itself.
    factor = table.size / math.sqrt(pair_count(table.size)) if sampling.clusters is None else 1.0
    return factor * linearized_influence(table, _area(table))


def _recalibrations(table: Categories) -> tuple[Recalibration | None, Recalibration | None]:
    """The slope and calibration in the large, from the categories whose log odds are finite."""
    if not (finite := np.isfinite(table.values)).all():
        table = Categories(table.values[finite], table.controls[finite], table.cases[finite])
    return calibration_slope(table), calibration_in_the_large(table)
