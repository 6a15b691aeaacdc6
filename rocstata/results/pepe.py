"""What comproc, roccurve and rocglm found, and their stored results."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import rank
from rocstata.core.roc.roc_summaries import Summary
from rocstata.results.bootstrap import Bootstrapped
from rocstata.results.postestimation import Postestimation
from rocstata.results.regression import ControlRegression
from rocstata.results.rocreg import summary_words
from rocstata.results.stored import Matrix, Stored, without_empty


class StrataCounts(NamedTuple):
    """Controls and cases (strata, 2) in each stratum that has a case."""

    counts: Floats
    status_title: str
    status_labels: tuple[str, ...]


@dataclass(frozen=True)
class Methods:
    """What comproc, roccurve and rocglm print about their data and methods. Variables are given by their titles."""

    markers: tuple[str, ...]
    normal: bool
    tie_corrected: bool
    covariates: tuple[str, ...]
    strata: StrataCounts | None
    regressions: tuple[ControlRegression, ...]
    samples: int
    case_control: bool
    within_strata: bool


class CurveModel(NamedTuple):
    """The ROC-GLM: its link, and how many points it is fitted at between two false-positive rates."""

    link: str
    low: float
    high: float
    points: int


@dataclass(frozen=True)
class BootstrapResults:
    """The e() of Stata's bstat, which is what `estat bootstrap` reads."""

    estimates: Bootstrapped
    command: str = "bstat"

    @property
    def postestimation(self) -> Postestimation:
        return Postestimation(estat=("bootstrap",))

    @property
    def e(self) -> Stored:
        summary, resampled = self.estimates.summary, self.estimates.resampled
        scalars = resampled.scalars | {
            "N_reps": summary.complete,
            "N_misreps": summary.failed,
            "level": summary.level,
            "rank": rank(summary.covariance),
        }
        macros = {
            "cmd": self.command,
            "prefix": "bootstrap",
            "title": "Bootstrap results",
            "strata": " ".join(resampled.strata_names),
            "cluster": " ".join(resampled.cluster_names),
            "vce": "bootstrap",
            "vcetype": "Bootstrap",
            "properties": "b V",
        }
        return Stored(scalars, without_empty(macros), self.estimates.matrices)


@dataclass(frozen=True)
class ComprocBlock:
    """One block of comproc: the summary for each marker and, with two, their difference."""

    summary: Summary
    unrounded: Floats
    estimates: Bootstrapped


@dataclass(frozen=True)
class ComprocResult:
    """What `comproc` found: a block for each summary that was asked for."""

    methods: Methods
    blocks: tuple[ComprocBlock, ...]

    @property
    def r(self) -> Stored:
        scalars: dict[str, float] = {}
        for block in self.blocks:
            names, errors = block.estimates.names, block.estimates.summary.standard_errors
            scalars |= dict(zip(names, block.unrounded.tolist(), strict=True))
            if self.methods.samples:
                scalars |= {f"se_{name}": error for name, error in zip(names, errors.tolist(), strict=True)}
        if "se_rocinv" in scalars:
            # Stata stores it only under this name, even over the standard error of roc().
            scalars.setdefault("se_roc", scalars["se_rocinv"])
        return Stored(scalars)

    @property
    def table(self) -> Matrix:
        tables = [block.estimates.table for block in self.blocks]
        rows = [row for table in tables for row in table.rows]
        subjects = [*self.methods.markers, "difference"]
        names = {
            name: f"{summary_words(block.summary)}, {subject}"
            for block in self.blocks
            for name, subject in zip(block.estimates.names, subjects, strict=False)
        }
        return _stacked(tables, rows).captioned("Summaries of the ROC curves", "Statistic", row_names=names)


@dataclass(frozen=True)
class RoccurveResult:
    """What roccurve found: each marker's estimate and limits at `point`, and the `parameters` of any fitted curve."""

    methods: Methods
    model: CurveModel | None
    point: Summary | None
    level: float
    intervals: Matrix | None
    parameters: Matrix | None

    @property
    def r(self) -> Stored:
        matrices = {"ROC_ci": self.intervals, "BNParm": self.parameters}
        return Stored(matrices={name: matrix for name, matrix in matrices.items() if matrix is not None})

    @property
    def table(self) -> Matrix | None:
        if self.intervals and self.point:
            words = {self.intervals.columns[0]: summary_words(self.point)}
            return self.intervals.captioned(
                "A point of the ROC curve", "Marker", level=self.level, headings=words
            )
        return self.parameters and self.parameters.captioned("Parameters of the ROC curve", "Marker")


@dataclass(frozen=True)
class RocglmResult:
    """What rocglm found for each marker. `current` is the marker whose results are in e()."""

    methods: Methods
    model: CurveModel
    intercept_covariates: tuple[str, ...]
    slope_covariates: tuple[str, ...]
    fits: tuple[Bootstrapped, ...]
    parameters: Matrix
    current: int = -1

    @property
    def postestimation(self) -> Postestimation:
        return Postestimation("rocglm", estat=("bootstrap",) if self.methods.samples else ())

    @property
    def estimates(self) -> Bootstrapped:
        return self.fits[self.current]

    @property
    def e(self) -> Stored:
        if not self.methods.samples:
            return Stored(macros={"cmd": "rocreg_no_bs"}, matrices={"GLMparm": self.parameters})
        e = BootstrapResults(self.estimates, "rocreg").e
        macros = e.macros | {"test_varname": self.methods.markers[self.current]}
        return Stored(e.scalars, macros, e.matrices | {"GLMparm": self.parameters})

    @property
    def table(self) -> Matrix:
        tables = [fit.table for fit in self.fits]
        rows = [f"{marker}:{term}" for marker in self.parameters.rows for term in self.parameters.columns]
        return _stacked(tables, rows).captioned("Regression model of the ROC curve", "Statistic")


def _stacked(tables: list[Matrix], rows: list[str]) -> Matrix:
    """Tables of the same kind, one under another."""
    return replace(tables[0], values=np.vstack([table.values for table in tables]), rows=tuple(rows))
