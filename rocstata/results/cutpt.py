"""What cutpt found."""

import math
from dataclasses import dataclass

from rocstata.results.stored import Matrix, Stored

METHOD_TITLES = {"liu": "Liu", "youden": "Youden", "nearest": "Nearest to (0,1)"}


@dataclass(frozen=True)
class CutptResult:
    """The cutpoint that `cutpt` chose, with its sensitivity and specificity.

    If `low_is_positive`, the marker was reversed for the search, but `marker` and `cutpoint` are in the user's own
    terms.
    """

    status: str
    marker: str
    criterion: str
    cutpoint: float
    sensitivity: float
    specificity: float
    cases: float
    controls: float
    low_is_positive: bool = False

    @property
    def area(self) -> float:
        return (self.sensitivity + self.specificity) / 2

    @property
    def youden_index(self) -> float:
        return self.sensitivity + self.specificity - 1

    @property
    def youden_error(self) -> float:
        """The standard error of the index at a cutpoint that was fixed beforehand."""
        found, cleared = self.sensitivity, self.specificity
        return math.sqrt(found * (1 - found) / self.cases + cleared * (1 - cleared) / self.controls)

    @property
    def e(self) -> Stored:
        scalars = {
            "cutpoint": self.cutpoint,
            "sens": self.sensitivity,
            "spec": self.specificity,
            "auc": self.area,
        }
        if self.criterion == "youden":
            scalars |= {"j": self.youden_index, "sej": self.youden_error}
        return Stored(scalars, {"method": METHOD_TITLES[self.criterion]}, has_sample=True)

    @property
    def table(self) -> Matrix:
        scalars = self.e.scalars
        table = Matrix.of(list(scalars.values()), [self.marker], list(scalars))
        title = f"Best cutpoint (method: {METHOD_TITLES[self.criterion]})"
        return table.captioned(title, "Marker", headings={"auc": "AUC at the cutpoint"})
