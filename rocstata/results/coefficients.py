"""Estimates with their standard errors, tests and intervals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value, two_sided_p
from rocstata.results.stored import Matrix


@dataclass(frozen=True)
class Coefficients:
    """Estimates named `term` or `equation:term`, with their covariance. With `df` their tests are t, else z.

    A term omitted for collinearity has estimate 0 and variance 0. Each term is tested against `null`.
    The last `variance_count` estimates are variances, which have no z test and whose limits are on the log scale.
    """

    names: tuple[str, ...]
    estimates: Floats
    covariance: Floats
    level: float
    df: float | None = None
    null: Floats | float = 0.0
    variance_count: int = 0

    @cached_property
    def omitted(self) -> list[bool]:
        return [bool(each) for each in (self.estimates == 0) & (np.diag(self.covariance) == 0)]

    @cached_property
    def standard_errors(self) -> Floats:
        variances = self.covariance.diagonal()
        return np.sqrt(np.where(variances > 0, variances, np.nan))

    @cached_property
    def statistics(self) -> Floats:
        statistics: Floats = (self.estimates - self.null) / self.standard_errors
        statistics[len(statistics) - self.variance_count :] = np.nan
        return statistics

    @cached_property
    def p_values(self) -> Floats:
        return np.array([two_sided_p(statistic, self.df) for statistic in self.statistics.tolist()])

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        margin = critical_value(self.level, self.df) * self.standard_errors
        lower, upper = self.estimates - margin, self.estimates + margin
        if self.variance_count:
            last = slice(-self.variance_count, None)
            with np.errstate(all="ignore"):
                factors = np.exp(margin[last] / self.estimates[last])
            lower[last], upper[last] = self.estimates[last] / factors, self.estimates[last] * factors
        return lower, upper

    @property
    def b(self) -> Matrix:
        return Matrix.of(self.estimates, ["y1"], self.names)

    @property
    def v(self) -> Matrix:
        return Matrix.of(self.covariance, self.names, self.names)

    @cached_property
    def table(self) -> Matrix:
        """The figures of the table, as Stata stores them in r(table)."""
        count = len(self.names)
        rows: dict[str, Floats | list[float]] = {
            "b": self.estimates,
            "se": self.standard_errors,
            "z" if self.df is None else "t": self.statistics,
            "pvalue": self.p_values,
            "ll": self.limits[0],
            "ul": self.limits[1],
            "df": [np.nan if self.df is None else self.df] * count,
            "crit": [critical_value(self.level, self.df)] * count,
            "eform": [0.0] * count,
        }
        return Matrix.of(np.array(list(rows.values())), list(rows), self.names)

    @property
    def summary(self) -> Matrix:
        """A row per term, from the estimate to the upper limit."""
        table = self.table
        summary = Matrix(table.values[:6].T, table.columns, table.rows[:6])
        return summary.captioned("Estimates", "Term", level=self.level)
