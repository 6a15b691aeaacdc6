"""Coefficients shown as their exponentials."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.results.coefficients import Coefficients
from rocstata.results.stored import Matrix


@dataclass(frozen=True, kw_only=True)
class OddsRatios(Coefficients):
    """`estimates` are the ratios, and `covariance` is that of their `logarithms`, on which the tests are made.

    The logarithms are kept, since a ratio can round to 0 or 1, or overflow.
    """

    logarithms: Coefficients

    @cached_property
    def omitted(self) -> list[bool]:
        return self.logarithms.omitted

    @cached_property
    def standard_errors(self) -> Floats:
        return self.estimates * self.logarithms.standard_errors

    @cached_property
    def statistics(self) -> Floats:
        return self.logarithms.statistics

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        lower, upper = self.logarithms.limits
        return np.exp(lower), np.exp(upper)

    @cached_property
    def table(self) -> Matrix:
        table = super().table
        table.values[table.rows.index("eform")] = 1
        return table


def as_odds_ratios(coefficients: Coefficients) -> OddsRatios:
    names, covariance, ratios = coefficients.names, coefficients.covariance, np.exp(coefficients.estimates)
    return OddsRatios(names, ratios, covariance, coefficients.level, coefficients.df, logarithms=coefficients)
