"""The interface between validation and a kind of outcome, `Outcome`, and the values that pass through it.

Resampling, the table and the figure know nothing else about an outcome. `binary.py` has the yes-or-no kind.
Shapes: n rows, m measures.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask


@dataclass(frozen=True, eq=False)
class PredictedRisks:
    """One model's predicted risk for each row (n,).

    `index` is the risk on the scale where a calibration slope is fitted, such as the log odds. It is infinite
    for a risk of exactly 0 or 1.
    """

    risk: Floats
    index: Floats

    @cached_property
    def distinct(self) -> tuple["PredictedRisks", Integers]:
        """The distinct predictions in ascending order, and each row's place among them."""
        index, places = np.unique(self.index, return_inverse=True)
        risk = np.empty(len(index))
        risk[places] = self.risk
        return PredictedRisks(risk, index), places


class PerformanceMeasure(NamedTuple):
    """A measure of a model's performance, which is one row of the validation table.

    name: its name in r().
    bounds: the values that it can take, to which its interval is cut.
    is_ratio: its interval is symmetric on the log scale.
    compares_rows: it ranks rows against each other, so cross-validation computes it within each fold.
    by_site: it has a column in the table of the sites that were left out.
    undefined_when: ends the sentence "The measure cannot be computed when ...".
    """

    name: str
    title: str
    bounds: tuple[float, float] = (-math.inf, math.inf)
    is_ratio: bool = False
    compares_rows: bool = False
    by_site: bool = False
    undefined_when: str = "the outcome does not vary"


class Influence(NamedTuple):
    """What each row, for each unit of its weight, adds to the sampling error of each measure (m, n).

    `model_errors` (m,) are the standard errors that a fit reports for a measure that is its coefficient; NaN for
    the other measures. They hold only for independent rows of equal importance.
    """

    rows: Floats
    model_errors: Floats


class Sampling(NamedTuple):
    """How the rows (n,) came to be in the sample. Weights that are not frequencies have a mean of 1."""

    weights: Floats
    are_frequencies: bool = True
    clusters: Integers | None = None

    @property
    def is_simple(self) -> bool:
        return self.are_frequencies and self.clusters is None

    def standard_error(self, influence: Floats) -> float:
        """The standard error of an estimate on which the rows have this influence (n,)."""
        weighted = self.weights * influence
        if self.clusters is None:
            return math.sqrt(weighted @ (influence if self.are_frequencies else weighted))
        totals = np.bincount(self.clusters, weighted)
        return math.sqrt(totals @ totals * len(totals) / (len(totals) - 1))


class CurveGrid(NamedTuple):
    """Where the three curves are evaluated: false-positive rates, predicted risks and threshold risks."""

    false_positive: Floats
    risks: Floats
    thresholds: Floats


class RiskCurves(NamedTuple):
    """The heights of the ROC curve, the calibration curve and the decision curve at the points of a grid."""

    sensitivity: Floats
    observed: Floats
    net_benefit: Floats


class Outcome(Protocol):
    """The outcomes of n rows. In each method, a row with a weight of 0 is absent."""

    @property
    def measures(self) -> tuple[PerformanceMeasure, ...]: ...

    @property
    def had_event(self) -> Mask:
        """The rows that are counted as events. Folds are balanced on this."""

    def event_rate(self, weights: Floats) -> float:
        """The observed risk of the event."""

    def values(self, prediction: PredictedRisks, weights: Floats) -> Floats:
        """The measures (m,); NaN for one that cannot be computed."""

    def influence(self, prediction: PredictedRisks, sampling: Sampling) -> Influence: ...

    def curves(self, prediction: PredictedRisks, weights: Floats, grid: CurveGrid) -> RiskCurves: ...

    def calibration_errors(self, prediction: PredictedRisks, sampling: Sampling, risks: Floats) -> Floats:
        """The standard errors of the calibration curve at these predicted risks."""
