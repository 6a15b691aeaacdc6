"""The results of the options that we add to `roctab`. Each adds to r(), and gives --table a table."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.roc.accuracy import Accuracy
from rocstata.core.roc.precision_recall import PrecisionRecall
from rocstata.results.roctab import RoctabResult, cutpoint_rules
from rocstata.results.stored import Matrix, Stored

_RATE_COLUMNS = ("sensitivity", "sens_lb", "sens_ub", "specificity", "spec_lb", "spec_ub")
_ACCURACY_COLUMNS = (
    *("tp", "fn", "fp", "tn"),
    *(name + part for name in ("ppv", "npv", "lrpos", "lrneg") for part in ("", "_lb", "_ub")),
)
CUTPOINT_COLUMNS = ("cutpoint", *_RATE_COLUMNS, *_ACCURACY_COLUMNS)
CUTPOINT_SCALARS = ("cutpoint", "sensitivity", "specificity", "ppv", "npv", "lrpos", "lrneg")


def cutpoint_figures(value: float, accuracy: Accuracy) -> list[float]:
    """One cutpoint's figures, in the order of CUTPOINT_COLUMNS."""
    counts, sensitivity, specificity, *others = accuracy
    return [value, *sensitivity, *specificity, *counts, *chain.from_iterable(others)]


@dataclass(frozen=True)
class Cutpoints:
    """One marker's cutpoints in its own units, each with its accuracy. There are none if no value reaches `target`.

    `criterion` is "fixed" for one that was given as a number. `optimum` is what the chosen ones attain.
    `prevalence` is that of the predictive values. `texts` are the values as they are printed, perhaps by their labels.
    """

    criterion: str
    target: float | None
    optimum: float
    values: Floats
    texts: list[str]
    accuracy: list[Accuracy]
    prevalence: float
    prevalence_is_given: bool

    def table(self, rows: list[str]) -> Matrix:
        figures = list(map(cutpoint_figures, self.values.tolist(), self.accuracy))
        return Matrix.of(np.reshape(figures, (-1, len(CUTPOINT_COLUMNS))), rows, CUTPOINT_COLUMNS)

    def store_in(self, r: Stored) -> None:
        table = self.table([])
        first = dict(zip(table.columns, table.values[0].tolist(), strict=True)) if self.texts else {}
        r.scalars.update({name: first.get(name, math.nan) for name in CUTPOINT_SCALARS})
        r.scalars["prevalence"] = self.prevalence
        if self.target is not None:
            r.scalars["target"] = self.target
        elif self.criterion != "fixed":
            r.scalars[self.criterion] = self.optimum
        if self.texts:
            rates, others = np.hsplit(table.values, [1 + len(_RATE_COLUMNS)])
            r.matrices["optimal"] = Matrix.of(rates, columns=("cutpoint", *_RATE_COLUMNS))
            r.matrices["accuracy"] = Matrix.of(others, columns=_ACCURACY_COLUMNS)


class Estimates(NamedTuple):
    """Statistics with their bootstrap standard errors and percentile limits, which are NaN without replicates."""

    estimate: Floats
    standard_error: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class PartialArea:
    """The area under part of the curve.

    `estimates` has the area itself, then the standardized one if that was asked for.
    """

    start: float
    end: float
    over_sensitivity: bool
    estimates: Estimates

    @property
    def table(self) -> Matrix:
        figures = np.column_stack(self.estimates)
        return Matrix.of(figures, ("pauc", "spauc")[: len(figures)], ("area", "se", "lb", "ub"))

    def store_in(self, r: Stored) -> None:
        r.scalars.update(pauc_from=self.start, pauc_to=self.end)
        for name, row in zip(self.table.rows, self.table.values.tolist(), strict=True):
            r.scalars.update(zip((name + part for part in ("", "_se", "_lb", "_ub")), row, strict=True))
        r.macros["pauc_over"] = "sensitivity" if self.over_sensitivity else "fpr"


@dataclass(frozen=True)
class Band:
    """A pointwise confidence band: the sensitivity, with its limits, at each of some false-positive rates."""

    false_positive: Floats
    sensitivity: Estimates

    @property
    def table(self) -> Matrix:
        estimate, _, lower, upper = self.sensitivity
        figures = np.column_stack([self.false_positive, estimate, lower, upper])
        return Matrix.of(figures, columns=("fpr", *_RATE_COLUMNS[:3]))


@dataclass(frozen=True)
class RoctabAdditions:
    """A result of `roctab`, with what our own options added to it.

    `values` are the marker's K distinct values in its own units, and `texts_of` gives all their digits.
    """

    result: RoctabResult
    values: Floats
    texts_of: Callable[[Floats], list[str]]
    cutpoints: Cutpoints | None = None
    partial_area: PartialArea | None = None
    band: Band | None = None
    precision: PrecisionRecall | None = None
    replications: int = 0

    def rules(self, texts: list[str]) -> list[str]:
        """Each cutpoint as `( >= 3 )`, or with `<=` where low values are positive."""
        return cutpoint_rules(texts, self.result.low_is_positive)[:-1] if texts else []

    def store_in(self, r: Stored) -> None:
        for part in (self.cutpoints, self.partial_area):
            if part:
                part.store_in(r)
        if self.band:
            r.matrices["band"] = self.band.table
        if self.partial_area or self.band:
            r.scalars["reps"] = self.replications
        if self.precision:
            r.scalars.update(ap=self.precision.average_precision, ap_chance=self.precision.share_of_cases)
            r.matrices["precision"] = self._precision_table(self.precision, [])

    def tables(self) -> Iterator[Matrix]:
        """The tables for --table. This is a generator, so that they are built only if they are wanted."""
        level = self.result.level
        if (cutpoints := self.cutpoints) and cutpoints.texts:
            notes = [f"The predictive values are for a prevalence of {cutpoints.prevalence:.1%}."]
            table = cutpoints.table(self._row_names(cutpoints.values))
            yield table.captioned("Accuracy at the cutpoint", "Positive if", level=level, notes=notes)
        if part := self.partial_area:
            rates = "sensitivities" if part.over_sensitivity else "false-positive rates"
            title = f"Area under the ROC curve for {rates} from {part.start:g} to {part.end:g}"
            yield part.table.captioned(title, "Statistic", level=level, headings={"area": "Area"})
        if self.band:
            rows = [f"fpr {rate:g}" for rate in self.band.false_positive.tolist()]
            table = Matrix.of(self.band.table.values, rows, self.band.table.columns)
            numbers = {row: str(number) for number, row in enumerate(rows, 1)}
            yield table.captioned("Pointwise band of the ROC curve", "Point", level=level, row_names=numbers)
        if curve := self.precision:
            figures = [curve.average_precision, curve.share_of_cases]
            table = Matrix.of(figures, [self.result.marker], ["ap", "ap_chance"])
            yield table.captioned("Average precision", "Marker")
            table = self._precision_table(curve, self._row_names(self.values))
            yield table.captioned("Precision and recall at each cutpoint", "Positive if")

    def _row_names(self, cutpoints: Floats) -> list[str]:
        return [rule[2:-2] for rule in self.rules(self.texts_of(cutpoints))]

    def _precision_table(self, curve: PrecisionRecall, rows: list[str]) -> Matrix:
        return Matrix.of(np.column_stack([self.values, *curve]), rows, ("cutpoint", "recall", "precision"))
