"""Coefficients shown as their exponentials."""

from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.results.coefficients import Coefficients
from rocstata.results.stored import Matrix


class OddsRatios(Coefficients):
    """`estimates` are the ratios and `covariance` is of their logarithms, on which the tests are made."""

    @cached_property
    def logarithms(self) -> Coefficients:
        return Coefficients(self.names, np.log(self.estimates), self.covariance, self.level, self.df)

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
    ratios = np.exp(coefficients.estimates)
    return OddsRatios(
        coefficients.names, ratios, coefficients.covariance, coefficients.level, coefficients.df
    )
