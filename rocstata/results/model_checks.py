"""What `estat classification`, `estat gof`, `estat ic` and `lrtest` found."""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.distributions import chi2_tail
from rocstata.core.models.binary_diagnostics import Groups


class Classification(NamedTuple):
    """A binary model's classification table at a cutoff.

    `counts` (3, 3) has rows +, − and total, and columns D, ~D and total.
    """

    counts: Floats
    cutoff: float

    @property
    def percents(self) -> dict[str, float]:
        """The table's rates in percent, in their printed order.

        They have their names in r(), where p and n are the classification, and 1 and 0 the truth.
        """
        counts = self.counts
        of_truth, of_class = 100 * counts[:2, :2] / counts[2, :2], 100 * counts[:2, :2] / counts[:2, 2:]
        shares = {
            "P_p1": of_truth[0, 0],
            "P_n0": of_truth[1, 1],
            "P_1p": of_class[0, 0],
            "P_0n": of_class[1, 1],
            "P_p0": of_truth[0, 1],
            "P_n1": of_truth[1, 0],
            "P_0p": of_class[0, 1],
            "P_1n": of_class[1, 0],
            "P_corr": 100 * (counts[0, 0] + counts[1, 1]) / counts[2, 2],
        }
        return {name: float(share) for name, share in shares.items()}


class GoodnessOfFit(NamedTuple):
    """A test of fit: Pearson's over covariate patterns, or Hosmer and Lemeshow's if a number of `quantiles` is given.

    Each group has a number and a probability; a pattern also has `covariates`, by name.
    """

    groups: Groups
    numbers: Integers
    probabilities: Floats
    df: int
    quantiles: int | None
    covariates: dict[str, Floats]

    @property
    def size(self) -> float:
        return float(self.groups.sizes.sum())

    @property
    def chi2(self) -> float:
        return float(np.square(self.groups.pearson_residuals).sum())

    @property
    def p(self) -> float:
        return chi2_tail(self.chi2, self.df)


class Criteria(NamedTuple):
    """One model's row in `estat ic`. Any figure may be NaN."""

    name: str
    size: float
    null_log_likelihood: float
    log_likelihood: float
    df: float

    @property
    def figures(self) -> tuple[float, ...]:
        """The row's figures: N, the two log likelihoods, the degrees of freedom, AIC and BIC."""
        penalties = (2, math.log(self.size) if self.size > 0 else math.nan)
        criteria = (penalty * self.df - 2 * self.log_likelihood for penalty in penalties)
        return self.size, self.null_log_likelihood, self.log_likelihood, self.df, *criteria


class LikelihoodRatio(NamedTuple):
    """The likelihood-ratio test of a fit that is nested in a fuller one."""

    nested: str
    full: str
    chi2: float
    df: int

    @property
    def p(self) -> float:
        return chi2_tail(self.chi2, self.df)
