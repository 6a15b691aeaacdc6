"""A survey's design, and the linearized variance of any estimate made from its sample.

Sources: Binder (1983), International Statistical Review 51: 279–292; [SVY] Variance estimation.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask
from rocstata.core.distributions import f_tail
from rocstata.core.grouping import first_rows, group_codes, group_count, group_sums
from rocstata.core.linear_algebra import WaldTest
from rocstata.errors import StataError

# What can be done with a stratum that has one sampling unit, and so no spread of its own.
SINGLE_UNIT_METHODS = ("missing", "certainty", "scaled", "centered")


class SamplingStage(NamedTuple):
    """One stage of sampling. Each array has an element per row, and the codes may be any numbers or strings.

    units: None if the rows themselves were drawn. A code needs to be unique only within its stratum.
    strata: None for one stratum. After the first stage, strata lie within the units of the stage before.
    fpc: the stratum's sampling rate if at most 1, else its number of units. None for drawing with replacement.
    """

    units: AnyArray | None = None
    strata: AnyArray | None = None
    fpc: Floats | None = None


@dataclass(frozen=True)
class SurveyCounts:
    """The sizes that are reported with a survey's estimates. `members` is None unless there is a subpopulation."""

    strata: int
    psus: int
    rows: int
    population: float
    members: int | None
    subpopulation: float | None
    omitted_strata: int
    single_unit: (
        str  # the method that was applied to a stratum with one unit, or "" if there is no such stratum
    )

    @property
    def degrees_of_freedom(self) -> int:
        return self.psus - self.strata


class _NumberedStage(NamedTuple):
    """A stage whose units and strata are numbered from 0."""

    unit_of_row: Integers
    stratum_of_unit: Integers
    sizes: Integers  # the number of units drawn in each stratum
    factors: Floats  # for each stratum, 1 − f times the sampling rates of the stages above it

    @property
    def single(self) -> Mask:
        """Which strata have only one unit. Those that were sampled whole add no variance, and do not count."""
        single: Mask = (self.sizes == 1) & (self.factors > 0)
        return single


@dataclass(frozen=True, eq=False)
class SurveyDesign:
    """How a sample was drawn. Each array has an element per row of the data.

    sampled: the rows that are in the sample.
    subpopulation: those of them that an estimate is about, or None for all. The others still count as sampled.
    """

    stages: tuple[SamplingStage, ...]
    weights: Floats
    sampled: Mask
    subpopulation: Mask | None = None
    single_unit: str = "missing"

    @classmethod
    def of_weights(cls, weights: Floats, clusters: AnyArray | None = None) -> "SurveyDesign":
        """The design that sampling weights alone imply: rows, or clusters, drawn with replacement."""
        return cls((SamplingStage(clusters),), weights, np.ones(len(weights), dtype=bool))

    def without(self, rows: Mask) -> "SurveyDesign":
        """The design after these rows have left the sample."""
        return replace(self, sampled=self.sampled & ~rows)

    @cached_property
    def members(self) -> Mask:
        """The sampled rows that belong to the subpopulation, or all of them if there is none."""
        return self.sampled if self.subpopulation is None else self.sampled & self.subpopulation

    @cached_property
    def scored(self) -> Mask:
        """The rows that an estimate is computed from: the members whose weight is not zero."""
        scored: Mask = self.members & (self.weights != 0)
        return scored

    @cached_property
    def counted(self) -> Mask:
        """The sampled rows, less any stratum that has no member of the subpopulation."""
        strata = self.stages[0].strata
        if self.subpopulation is None or strata is None:
            return self.sampled
        codes = group_codes([strata], len(strata))
        counted: Mask = self.sampled & np.isin(codes, codes[self.members])
        return counted

    @cached_property
    def counts(self) -> SurveyCounts:
        first, strata = self._numbered[0], self.stages[0].strata
        left_out = self.sampled & ~self.counted
        is_whole = self.subpopulation is None
        return SurveyCounts(
            strata=len(first.sizes),
            psus=len(first.stratum_of_unit),
            rows=int(self.counted.sum()),
            population=float(self.weights[self.counted].sum()),
            members=None if is_whole else int(self.members.sum()),
            subpopulation=None if is_whole else float(self.weights[self.members].sum()),
            omitted_strata=0 if strata is None else len(np.unique(strata[left_out])),
            single_unit=self.single_unit if any(stage.single.any() for stage in self._numbered) else "",
        )

    @property
    def degrees_of_freedom(self) -> int:
        return self.counts.degrees_of_freedom

    @property
    def psu_of_row(self) -> Integers:
        """The PSU of each row in `scored`, numbered from 0 across all strata."""
        return self._numbered[0].unit_of_row[self.scored[self.counted]]

    @property
    def stratum_of_psu(self) -> Integers:
        """The stratum of each PSU, numbered from 0. The PSUs without a scored row are included."""
        return self._numbered[0].stratum_of_unit

    def covariance(self, scores: Floats) -> Floats:
        """The covariance (k, k) of the column totals of `scores`, which has a row for each row in `scored`.

        The scores must already be multiplied by the weights. The result is NaN if a stratum with one unit leaves
        it undefined.
        """
        scored = self.scored[self.counted]
        covariance = np.zeros((scores.shape[1], scores.shape[1]))
        for stage in self._numbered:
            totals = group_sums(stage.unit_of_row[scored], scores, len(stage.stratum_of_unit))
            covariance += _between_units(totals, stage, self.single_unit)
        return covariance

    @cached_property
    def _numbered(self) -> list[_NumberedStage]:
        rows, size = self.counted, int(self.counted.sum())
        units, rate_above = np.zeros(size, dtype=np.intp), np.ones(size)
        numbered = []
        for stage in self.stages:
            strata = units if stage.strata is None else group_codes([units, stage.strata[rows]], size)
            units = np.arange(size) if stage.units is None else group_codes([strata, stage.units[rows]], size)
            stratum_of_unit = strata[first_rows(units)]
            sizes = np.bincount(stratum_of_unit, minlength=group_count(strata))
            rates = np.zeros(len(sizes)) if stage.fpc is None else _rates(stage.fpc[rows], strata, sizes)
            factors = rate_above[first_rows(strata)] * (1 - rates)
            numbered.append(_NumberedStage(units, stratum_of_unit, sizes, factors))
            rate_above = rate_above * rates[strata]
        return numbered


def _rates(fpc: Floats, strata: Integers, sizes: Integers) -> Floats:
    """Each stratum's sampling rate."""
    given = fpc[first_rows(strata)]
    if (fpc != given[strata]).any():
        raise StataError("fpc for all observations within a stratum must be the same", 461)
    if ((given < 0) | ((given > 1) & (given < sizes))).any():
        raise StataError(
            "fpc must be between 0 and 1 if a rate, or >= no. sampled units per stratum if unit totals", 462
        )
    return np.where(given <= 1, given, sizes / np.maximum(given, 1))


def _between_units(totals: Floats, stage: _NumberedStage, single_unit: str) -> Floats:
    """One stage's part of the covariance, from the totals (units, k) of its units."""
    sizes, single = stage.sizes, stage.single
    means = group_sums(stage.stratum_of_unit, totals, len(sizes)) / sizes[:, None]
    factors = stage.factors * sizes / np.maximum(sizes - 1, 1)
    if single.any():
        if single_unit == "missing" or (single_unit == "scaled" and single.all()):
            return np.full((totals.shape[1], totals.shape[1]), np.nan)
        if single_unit == "scaled":
            factors = factors * len(sizes) / (len(sizes) - single.sum())
        elif single_unit == "centered":
            means[single] = totals.mean(axis=0)
    deviations = (totals - means[stage.stratum_of_unit]) * np.sqrt(factors)[stage.stratum_of_unit, None]
    covariance: Floats = deviations.T @ deviations
    return covariance


class AdjustedWald(NamedTuple):
    """A Wald test as a survey's F test, with the degrees of freedom of its numerator and its denominator."""

    f: float
    df: int
    denominator_df: float
    p: float


def adjusted_test(wald: WaldTest, design_df: float) -> AdjustedWald:
    """Turn a Wald test into a survey's adjusted F test.

    The F is NaN if the design has fewer degrees of freedom than there are constraints.

    Source: Korn and Graubard (1990), The American Statistician 44: 270–276.
    """
    denominator = design_df - max(wald.df, 1) + 1
    f = wald.chi2 * denominator / (design_df * wald.df) if 0 < wald.df <= design_df else np.nan
    return AdjustedWald(f, wald.df, denominator, f_tail(f, wald.df, denominator))
