"""What `power oneroc`, `power tworoc` and diagsampsi found."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from rocstata.results.stored import Matrix, Stored

Sought = Literal["size", "power", "area"]
_STUDY_WORDS = {
    "delta": "Effect size",
    "auc0": "AUC under the null",
    "auc1": "AUC of the first test",
    "auc2": "AUC of the second test",
    "corr": "Correlation",
    "ratio": "Allocation ratio",
    "V0": "Variance function under the null",
    "V1": "Variance function under the alternative",
}


@dataclass(frozen=True)
class PowerResult:
    """The studies that `power oneroc` or `power tworoc` planned.

    Each has the same figures, under their names in r().
    """

    sought: Sought
    studies: Sequence[Mapping[str, float]]
    one_sided: bool
    by_hanley: bool

    @property
    def table(self) -> Matrix:
        names = [str(number + 1) for number in range(len(self.studies))]
        table = Matrix.of([list(study.values()) for study in self.studies], names, list(self.studies[0]))
        return table.captioned("Power and sample size for ROC areas", "Study", headings=_STUDY_WORDS)

    @property
    def r(self) -> Stored:
        """The stored results. The scalars are those of the last study."""
        last = self.studies[-1]
        scalars = {**last, "beta": 1 - last["power"], "onesided": float(self.one_sided)}
        return Stored(scalars, matrices={"pss_table": self.table})


@dataclass(frozen=True)
class PrecisionResult:
    """The sample size that `diagsampsi` found.

    `measure` is "sensitivity" or "specificity", and `subjects` is not rounded.
    """

    measure: str
    expected: float
    prevalence: float
    half_width: float
    level: float
    subjects: float

    @property
    def whole_subjects(self) -> float:
        return float(math.ceil(self.subjects))

    @property
    def r(self) -> Stored:
        return Stored({"N": self.subjects})

    @property
    def table(self) -> Matrix:
        figures = [self.expected, self.prevalence, self.half_width, self.level, self.whole_subjects]
        table = Matrix.of(figures, [self.measure], ["expected", "prev", "width", "level", "N"])
        words = {"expected": "Expected value", "width": "Half-width of the interval", "N": "Subjects needed"}
        return table.captioned("Sample size for a diagnostic study", "Statistic", headings=words)
