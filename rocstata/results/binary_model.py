"""What logit, logistic and probit found."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.distributions import chi2_tail
from rocstata.core.linear_algebra import WaldTest, wald_test
from rocstata.core.models.binary_separation import Separation
from rocstata.core.models.links import Link
from rocstata.core.models.maximizer import Iteration
from rocstata.results.model import Model
from rocstata.results.postestimation import Postestimation
from rocstata.results.stored import Stored


@dataclass(frozen=True)
class BinaryModel(Model):
    """`determined` counts the failures and the successes that are predicted with certainty."""

    link: Link
    separations: tuple[Separation, ...]
    iterations: tuple[Iteration, ...]
    determined: tuple[int, int]

    @property
    def postestimation(self) -> Postestimation:
        return Postestimation(self.specification.command, f"{self.link}_p", ("classification", "gof", "ic"))

    @property
    def log_likelihood(self) -> float:
        return self.iterations[-1].log_likelihood

    @property
    def equation(self) -> str:
        return f"{self.specification.outcome}:"

    @property
    def title(self) -> str:
        return "Logistic" if self.link == "logit" else "Probit"

    @property
    def null_log_likelihood(self) -> float | None:
        """The log likelihood of the constant alone, where the iterations start. With an offset Stata gives none."""
        has_null_model = self.specification.has_constant and not self.specification.offset
        return self.iterations[0].log_likelihood if has_null_model else None

    @property
    def pseudo_r2(self) -> float | None:
        null = self.null_log_likelihood
        return None if null is None else 1 - self.log_likelihood / null

    @property
    def test_name(self) -> str:
        return "Wald" if self.specification.robust or self.null_log_likelihood is None else "LR"

    @cached_property
    def model_test(self) -> WaldTest:
        """The test of all the slopes. There is no Wald test when the covariance is singular, as with few clusters."""
        df = max(self.rank - self.specification.has_constant, 0)
        if self.test_name == "LR":
            chi2 = 2 * (self.log_likelihood - self.iterations[0].log_likelihood)
            return WaldTest(chi2, df, chi2_tail(chi2, df))
        if not df or self.rank < self.omitted.count(False):
            return WaldTest(math.nan, df, math.nan)
        slopes = np.eye(len(self.estimates))[: len(self.specification.terms)]
        return wald_test(self.estimates, self.covariance, slopes)

    @property
    def e(self) -> Stored:
        scalars = {
            "rank": self.rank,
            "N": self.size,
            "ic": len(self.iterations) - 1,
            "k": len(self.estimates),
            "k_eq": 1,
            "k_dv": 1,
            "converged": int(self.converged),
            "rc": 0 if self.converged else 430,
            "N_clust": self.cluster_count or None,
            "ll": self.log_likelihood,
            "k_eq_model": 1,
            "ll_0": self.null_log_likelihood,
            "df_m": self.model_test.df,
            "chi2": self.model_test.chi2,
            "p": self.model_test.p,
            "N_cdf": self.determined[0],
            "N_cds": self.determined[1],
            "r2_p": self.pseudo_r2,
        }
        return self.stored(
            {name: value for name, value in scalars.items() if value is not None},
            f"{self.title} regression",
            usual_vce="oim",
            chi2type=self.test_name,
            technique="nr",
            which="max",
        )
