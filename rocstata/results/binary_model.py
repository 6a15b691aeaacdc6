"""What logit, logistic and probit found."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.binary_inference import Separation
from rocstata.core.binary_regression import Link
from rocstata.core.distributions import chi2_tail
from rocstata.core.linear_algebra import WaldTest, rank, wald_test
from rocstata.results.coefficients import Coefficients
from rocstata.results.stored import Matrix, Stored, without_empty
from rocstata.syntax.calls import Weight


class Term(NamedTuple):
    """A variable or, with `level`, the indicator of one of its values, which `label` may name."""

    variable: str
    level: int | None = None
    label: str = ""
    is_base: bool = False

    def name(self, omitted: bool = False) -> str:
        """As in e(b): `age`, `o.age`, `2.site`, `1b.site`, `3o.site`."""
        operator = "" if self.level is None else str(self.level)
        if self.is_base:
            operator += "b"
        elif omitted:
            operator += "o"
        return f"{operator}.{self.variable}" if operator else self.variable

    @property
    def plain_name(self) -> str:
        """As in a note, where a base level has no mark."""
        return self._replace(is_base=False).name()

    def values(self, column: Floats) -> Floats:
        return column if self.level is None else (column == self.level).astype(np.float64)


class OddsRatios(Coefficients):
    """`estimates` are the ratios and `covariance` is of their logarithms, on which the tests are made."""

    @cached_property
    def logarithms(self) -> Coefficients:
        return Coefficients(self.names, np.log(self.estimates), self.covariance, self.level)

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

    @property
    def table(self) -> Matrix:
        table = super().table
        table.values[table.rows.index("eform")] = 1
        return table


@dataclass(frozen=True)
class BinaryModel:
    """`estimates` has an element per term, then the constant; `omitted` has one per term.

    `determined` counts the failures and the successes that are predicted with certainty.
    """

    command: str
    command_line: str
    link: Link
    outcome: str
    terms: tuple[Term, ...]
    estimates: Floats
    covariance: Floats
    omitted: tuple[bool, ...]
    separations: tuple[Separation, ...]
    size: float
    log_likelihoods: tuple[float, ...]
    converged: bool
    determined: tuple[int, int]
    weight: Weight | None = None
    robust: bool = False
    cluster_variable: str = ""
    cluster_count: int = 0

    @property
    def title(self) -> str:
        return "Logistic" if self.link == "logit" else "Probit"

    @property
    def test_name(self) -> str:
        return "Wald" if self.robust else "LR"

    @property
    def pseudo_r2(self) -> float:
        return 1 - self.log_likelihoods[-1] / self.log_likelihoods[0]

    @cached_property
    def model_test(self) -> WaldTest:
        """Of all the slopes. There is none when too few clusters leave their covariance singular."""
        df = self.omitted.count(False)
        if self.robust:
            test = wald_test(self.estimates, self.covariance, np.eye(len(self.estimates))[:-1])
            return test if test.df == df > 0 else WaldTest(np.nan, test.df, np.nan)
        chi2 = 2 * (self.log_likelihoods[-1] - self.log_likelihoods[0])
        return WaldTest(chi2, df, chi2_tail(chi2, df))

    def coefficients(self, level: float, odds_ratios: bool = False) -> Coefficients:
        terms = [term.name(omitted) for term, omitted in zip(self.terms, self.omitted, strict=True)]
        names = tuple(f"{self.outcome}:{term}" for term in (*terms, "_cons"))
        if odds_ratios:
            return OddsRatios(names, np.exp(self.estimates), self.covariance, level)
        return Coefficients(names, self.estimates, self.covariance, level)

    @property
    def e(self) -> Stored:
        scalars = {
            "rank": rank(self.covariance),
            "N": self.size,
            "ic": len(self.log_likelihoods) - 1,
            "k": len(self.estimates),
            "k_eq": 1,
            "k_dv": 1,
            "converged": int(self.converged),
            "rc": 0 if self.converged else 430,
            **({"N_clust": self.cluster_count} if self.cluster_variable else {}),
            "ll": self.log_likelihoods[-1],
            "k_eq_model": 1,
            "ll_0": self.log_likelihoods[0],
            "df_m": self.model_test.df,
            "chi2": self.model_test.chi2,
            "p": self.model_test.p,
            "N_cdf": self.determined[0],
            "N_cds": self.determined[1],
            "r2_p": self.pseudo_r2,
        }
        macros = {
            "cmdline": self.command_line,
            "cmd": self.command,
            "predict": "logit_p",
            "title": f"{self.title} regression",
            "chi2type": self.test_name,
            "vce": "cluster" if self.cluster_variable else "robust" if self.robust else "oim",
            "vcetype": "Robust" if self.robust else "",
            "clustvar": self.cluster_variable,
            "wtype": self.weight.kind if self.weight else "",
            "wexp": f"= {self.weight.text}" if self.weight else "",
            "technique": "nr",
            "which": "max",
            "depvar": self.outcome,
            "properties": "b V",
        }
        coefficients = self.coefficients(level=95)
        return Stored(scalars, without_empty(macros), {"b": coefficients.b, "V": coefficients.v}, True)
