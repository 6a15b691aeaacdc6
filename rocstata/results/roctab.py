"""What roctab found."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.roc.lorenz import LorenzCurve
from rocstata.core.roc.trapezoid import AreaEstimate, EmpiricalCurve
from rocstata.results.curves import Points
from rocstata.results.sampling_plan import SamplingPlan
from rocstata.results.stored import Matrix, Stored

AUC_NOTE = "AUC, area under the ROC curve."
AREA_COLUMNS = ("N", "area", "se", "lb", "ub")
_DETAIL_COLUMNS = ("cutpoint", "sensitivity", "specificity", "correct", "lr+", "lr-")


def points_of(curve: EmpiricalCurve) -> Points:
    """The empirical curve's points in drawing order, from (0, 0) up to (1, 1)."""
    return Points(curve.false_positive[::-1], curve.true_positive[::-1])


def cutpoint_rules(texts: Sequence[str], low_is_positive: bool = False) -> list[str]:
    """The K + 1 ways to call a value positive, given the K values as text."""
    sign = "<" if low_is_positive else ">"
    return [*(f"( {sign}= {text} )" for text in texts), f"( {sign}  {texts[-1]} )"]


class CutpointDetail(NamedTuple):
    """The table of `detail`: the K values as text, and the (K + 1, 5) rates of `classification_rates`."""

    texts: Sequence[str]
    rates: Floats


class RoctabResult(NamedTuple):
    """One classifier's analysis. `method` names any standard error but DeLong's; a `lorenz` curve is the one drawn.

    `low_is_positive`: the marker was reversed, and cutpoints are reported in its own units again.
    """

    status: str
    marker: str
    points: Points
    estimate: AreaEstimate
    level: float
    method: str = ""
    exact_interval: bool = False
    lorenz: LorenzCurve | None = None
    detail: CutpointDetail | None = None
    low_is_positive: bool = False
    plan: SamplingPlan | None = None

    @property
    def figures(self) -> dict[str, float]:
        if self.lorenz:
            return {"pietra": float(self.lorenz.pietra), "gini": float(self.lorenz.gini)}
        return dict(zip(AREA_COLUMNS, map(float, self.estimate), strict=True))

    @property
    def table(self) -> Matrix:
        figures = self.figures
        table = Matrix(np.array([list(figures.values())]), (self.marker,), tuple(figures))
        if self.lorenz:
            return table.captioned("Indices of the Lorenz curve", "Marker")
        notes = [AUC_NOTE, *["The interval is exact binomial."] * self.exact_interval]
        return table.captioned("Area under the ROC curve", "Marker", level=self.level, notes=notes)

    def stored(self, with_level: bool) -> Stored:
        r = Stored(self.figures)
        if with_level and not self.lorenz:
            r.scalars["level"] = self.level
        if self.plan:
            r.scalars.update(self.plan.scalars)
        if self.detail and not self.lorenz:
            rules = cutpoint_rules(self.detail.texts)
            r.macros["cutpoints"] = " ".join(f"{row}:{rule}" for row, rule in enumerate(rules, 1))
            numbered = np.column_stack([np.arange(1, len(rules) + 1), self.detail.rates])
            r.matrices["detail"] = Matrix.of(numbered, columns=_DETAIL_COLUMNS)
        return r

    def detail_tables(self, values: Floats, texts_of: Callable[[Floats], list[str]]) -> Iterator[Matrix]:
        """The table of the option `detail` for --table, with rates as proportions. It is built only if it is wanted.

        `values` are the marker's K values in its own units, and `texts_of` gives all their digits.
        """
        if self.detail:
            rules = [rule[2:-2] for rule in cutpoint_rules(texts_of(values), self.low_is_positive)]
            rates = self.detail.rates / [100, 100, 100, 1, 1]
            table = Matrix.of(np.column_stack([np.append(values, values[-1]), rates]), rules, _DETAIL_COLUMNS)
            yield table.captioned("Accuracy at each cutpoint", "Positive if")
