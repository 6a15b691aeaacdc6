"""Statistics of one column within groups, by the formulas of Stata's `egen` and `collapse`."""

from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.summaries.quantiles import group_quantiles


class GroupStatistics:
    """The statistics of each group. The arguments have an element for each row, and the results for each group.

    Groups are numbered from 0. NaN values are left out, and a statistic that does not exist is NaN.
    Weights count rows, unless they are `analytic`, when they are scaled to add up to each group's rows.
    """

    def __init__(
        self,
        values: Floats,
        groups: Integers,
        group_count: int,
        weights: Floats | None = None,
        *,
        analytic: bool = False,
    ) -> None:
        present = ~np.isnan(values)
        if not present.all():
            values, groups = values[present], groups[present]
            weights = None if weights is None else weights[present]
        self._values, self._groups, self._group_count = values, groups, group_count
        self._weights, self._analytic = weights, analytic

    def count(self) -> Floats:
        return self._row_counts if self._analytic else self._weight_totals

    def total(self) -> Floats:
        total = self._sum(self._values)
        if self._analytic:
            return np.where(self._row_counts > 0, total * self._row_counts / self._weight_totals, 0.0)
        return total

    def unweighted_total(self) -> Floats:
        return self._tally(self._values)

    def mean(self) -> Floats:
        return self._average(self._values)

    def deviation(self) -> Floats:
        """The standard deviation, with divisor n − 1."""
        count = self.count()
        squares = self._sum(self._residuals**2) * (count / self._weight_totals)
        return np.sqrt(np.where(count > 1, squares / (count - 1), np.nan))

    def standard_error(self) -> Floats:
        return self.deviation() / np.sqrt(self.count())

    def binomial_error(self) -> Floats:
        """The standard error of a proportion; NaN in a group that has a value other than 0 and 1."""
        share, others = self.mean(), self._tally(~np.isin(self._values, (0, 1)))
        return np.where(others > 0, np.nan, np.sqrt(share * (1 - share) / self.count()))

    def poisson_error(self) -> Floats:
        """The standard error of a mean count; NaN in a group that has a negative value."""
        return np.where(self._tally(self._values < 0) > 0, np.nan, np.sqrt(self.mean() / self.count()))

    def percent(self) -> Floats:
        """Each group's share of all the rows that have a value."""
        return 100 * self.count() / float(self.count().sum())

    def skewness(self) -> Floats:
        return self._average(self._residuals**3) / self._average(self._residuals**2) ** 1.5

    def kurtosis(self) -> Floats:
        return self._average(self._residuals**4) / self._average(self._residuals**2) ** 2

    def mean_absolute_deviation(self) -> Floats:
        return self._average(np.abs(self._residuals))

    def median_absolute_deviation(self) -> Floats:
        distances = np.abs(self._values - self.median()[self._groups])
        return group_quantiles(distances, self._groups, self._group_count, Fraction(1, 2), self._weights)

    def quantile(self, share: Fraction) -> Floats:
        return group_quantiles(self._values, self._groups, self._group_count, share, self._weights)

    def median(self) -> Floats:
        return self.quantile(Fraction(1, 2))

    def interquartile_range(self) -> Floats:
        return self.quantile(Fraction(3, 4)) - self.quantile(Fraction(1, 4))

    def least(self) -> Floats:
        return group_extremes(self._values, self._groups, self._group_count, "min")

    def most(self) -> Floats:
        return group_extremes(self._values, self._groups, self._group_count, "max")

    @cached_property
    def _row_counts(self) -> Floats:
        return self._tally(None)

    @cached_property
    def _weight_totals(self) -> Floats:
        return self._row_counts if self._weights is None else self._tally(self._weights)

    @cached_property
    def _residuals(self) -> Floats:
        return self._values - self.mean()[self._groups]

    def _average(self, terms: Floats) -> Floats:
        return self._sum(terms) / self._weight_totals

    def _sum(self, terms: Floats) -> Floats:
        return self._tally(terms if self._weights is None else terms * self._weights)

    def _tally(self, terms: Floats | Mask | None) -> Floats:
        # Row by row in double, as Stata adds. pandas compensates for rounding, and so ends on other digits.
        return np.bincount(self._groups, terms, self._group_count).astype(np.float64)


def group_extremes(values: Floats, groups: Integers, group_count: int, end: Literal["min", "max"]) -> Floats:
    """The least or the greatest value of each group; NaN for a group that has none."""
    extremes = np.full(group_count, np.nan)
    (np.fmin if end == "min" else np.fmax).at(extremes, groups, values)
    return extremes


def turns_in_groups(groups: Integers) -> Integers:
    """For each row, how many earlier rows its group has."""
    import pandas as pd

    return np.asarray(pd.Series(groups).groupby(groups, sort=False).cumcount(), dtype=np.intp)


def ranks_in_groups(
    values: Floats, groups: Integers, ties: Literal["average", "min", "first"], *, ascending: bool = True
) -> Floats:
    """Ranks from 1. Tied values share their mean rank or their lowest, or are ranked in row order."""
    import pandas as pd

    grouped = pd.Series(values).groupby(groups, sort=False)
    return np.asarray(grouped.rank(method=ties, ascending=ascending), dtype=np.float64)
