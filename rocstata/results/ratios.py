"""Coefficients shown as their exponentials: odds ratios, risk ratios, hazard ratios."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Mask
from rocstata.results.coefficients import Coefficients
from rocstata.results.stored import Matrix


class Ratio(NamedTuple):
    """What an exponentiated coefficient is: its column's title, and what the constant then estimates, if anything."""

    title: str
    baseline: str = ""


EXPONENTIAL = Ratio("exp(b)")
ODDS_RATIO = Ratio("Odds ratio", "odds")
RISK_RATIO = Ratio("Risk ratio", "risk")
RATE_RATIO = Ratio("IRR", "incidence rate")
HAZARD_RATIO = Ratio("Haz. ratio")
_IN_FULL = {RATE_RATIO.title: "Incidence-rate ratio", HAZARD_RATIO.title: "Hazard ratio"}


@dataclass(frozen=True, kw_only=True)
class Ratios(Coefficients):
    """Coefficients of which those marked in `is_ratio` are exponentiated. The tests are made on their `logarithms`.

    The logarithms are kept, since a ratio can round to 0 or 1, or overflow.
    """

    logarithms: Coefficients
    ratio: Ratio
    is_ratio: Mask

    @cached_property
    def omitted(self) -> list[bool]:
        return self.logarithms.omitted

    @cached_property
    def standard_errors(self) -> Floats:
        return np.where(self.is_ratio, self.estimates, 1) * self.logarithms.standard_errors

    @cached_property
    def statistics(self) -> Floats:
        return self.logarithms.statistics

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        lower, upper = (np.where(self.is_ratio, np.exp(each), each) for each in self.logarithms.limits)
        return lower, upper

    @cached_property
    def table(self) -> Matrix:
        table = super().table
        table.values[table.rows.index("eform")] = self.is_ratio
        return table

    @property
    def summary(self) -> Matrix:
        words = _IN_FULL.get(self.ratio.title, self.ratio.title)
        notes = (
            [] if self.is_ratio.all() else ["The parameters after the coefficients are not exponentiated."]
        )
        return super().summary.captioned("Estimates", "Term", headings={"b": words}, notes=notes)


def as_ratios(coefficients: Coefficients, ratio: Ratio, count: int | None = None) -> Ratios:
    """The coefficients exponentiated: all of them, or the first `count`."""
    names, estimates = coefficients.names, coefficients.estimates
    is_ratio = np.arange(len(names)) < (len(names) if count is None else count)
    return Ratios(
        names,
        np.where(is_ratio, np.exp(estimates), estimates),
        coefficients.covariance,
        coefficients.level,
        coefficients.df,
        logarithms=coefficients,
        ratio=ratio,
        is_ratio=is_ratio,
    )
