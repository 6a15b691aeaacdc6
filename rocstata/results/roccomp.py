"""What roccomp and rocgold found."""

from dataclasses import dataclass

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import WaldTest
from rocstata.core.roc.trapezoid import AreaEstimate
from rocstata.results.coefficients import Coefficients
from rocstata.results.curves import Points
from rocstata.results.roctab import AREA_COLUMNS, AUC_NOTE
from rocstata.results.sampling_plan import SamplingPlan, wald_figures
from rocstata.results.stored import Matrix, Stored


@dataclass(frozen=True)
class ComparedCurve:
    """One of the curves in a comparison. `name` is the classifier's name or the group's value.

    `estimate` is the row of the table, which under binormal is that of the fitted curve, whose intercept and slope are
    `binormal`. Legends always give `empirical_area`.
    """

    name: str
    points: Points
    empirical_area: float
    estimate: AreaEstimate
    binormal: tuple[float, float] | None = None


@dataclass(frozen=True)
class ComparedAreas:
    """Curves, and the covariance of their areas. `by` names the grouping variable of independent samples."""

    curves: tuple[ComparedCurve, ...]
    covariance: Floats
    level: float
    by: str = ""
    plan: SamplingPlan | None = None

    @property
    def names(self) -> list[str]:
        return [curve.name for curve in self.curves]

    @property
    def areas(self) -> Floats:
        return np.array([curve.estimate.area for curve in self.curves])

    @property
    def is_binormal(self) -> bool:
        return self.curves[0].binormal is not None

    @property
    def v(self) -> Matrix:
        return Matrix.of(self.covariance, self.names, self.names)

    def _as_areas(self, table: Matrix, *notes: str) -> Matrix:
        title = f"Areas under the {'binormal ' * self.is_binormal}ROC curves"
        return table.captioned(title, self.by or "Marker", level=self.level, notes=[AUC_NOTE, *notes])


@dataclass(frozen=True)
class CurveTests:
    """Venkatraman's tests. `figures` has for each pair of curves the area between them, E and the p-value."""

    names: list[str]
    figures: Floats
    permutations: int
    paired: bool

    @property
    def table(self) -> Matrix:
        table = Matrix.of(self.figures, self.names, ("area_between", "E", "p"))
        return table.captioned("Venkatraman's test that two ROC curves are the same", "Curves")

    def store_in(self, r: Stored) -> None:
        if len(self.names) == 1:
            r.scalars.update(zip(("venk_area", "venk_E", "venk_p"), self.figures[0].tolist(), strict=True))
        r.scalars["reps"] = self.permutations
        r.matrices["venkatraman"] = self.table


@dataclass(frozen=True, kw_only=True)
class RoccompResult(ComparedAreas):
    """What roccomp found. `contrast` is the argument of test(); `differences` have variances but no covariances."""

    test: WaldTest
    contrast: str = ""
    differences: Coefficients | None = None

    @property
    def table(self) -> Matrix:
        return self._as_areas(Matrix.of([curve.estimate for curve in self.curves], self.names, AREA_COLUMNS))

    @property
    def test_figures(self) -> dict[str, float]:
        return wald_figures(self.test, self.plan)

    @property
    def test_tables(self) -> list[Matrix]:
        figures = self.test_figures
        test = Matrix.of(list(figures.values()), [self.contrast or "equal areas"], list(figures))
        tables = [test.captioned("Test of the areas", "Hypothesis")]
        if self.differences:
            summary = self.differences.summary
            tables.append(
                summary.captioned("Differences between the areas", "Curves", headings={"b": "Difference"})
            )
        return tables

    @property
    def stored(self) -> Stored:
        r = Stored({"N_g": len(self.curves), **self.test_figures}, matrices={"V": self.v})
        if self.plan:
            r.scalars.update(self.plan.scalars)
            r.matrices["areas"] = self.table
        if self.differences:
            r.matrices["differences"] = self.differences.summary
        return r


@dataclass(frozen=True, kw_only=True)
class RocgoldResult(ComparedAreas):
    """What rocgold found. The first curve is the standard, and each other one has a test and an adjusted p-value."""

    tests: tuple[WaldTest, ...]
    adjusted: tuple[float, ...]
    adjustment: str

    @property
    def _test_columns(self) -> dict[str, tuple[float, ...]]:
        return dict(zip(WaldTest._fields, zip(*self.tests, strict=True), strict=True), p_adj=self.adjusted)

    @property
    def table(self) -> Matrix:
        tests = self._test_columns
        columns = [self.areas.tolist(), [curve.estimate.standard_error for curve in self.curves]]
        columns += [[np.nan, *values] for values in tests.values()]
        note = f"Each area is tested against the first. P is adjusted by {self.adjustment}'s method."
        return self._as_areas(Matrix.of(columns, ["area", "se", *tests], self.names).transposed(), note)

    @property
    def stored(self) -> Stored:
        rows = {name: Matrix.of(row, [name], self.names[1:]) for name, row in self._test_columns.items()}
        return Stored({"N_g": len(self.curves)}, matrices={**rows, "V": self.v})
