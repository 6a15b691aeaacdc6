"""A fitted model of any kind: what was asked for, and what was found.

It is plain data, with no row of the sample in it, so it can be kept under a name or written to a file.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.distributions import chi2_tail
from rocstata.core.linear_algebra import WaldTest, wald_test
from rocstata.core.models.binary_separation import Separation
from rocstata.core.models.covariance import Covariance
from rocstata.core.models.maximizer import Convergence
from rocstata.core.models.stepwise import Search
from rocstata.results.coefficients import Coefficients
from rocstata.results.postestimation import Postestimation
from rocstata.results.terms import CONSTANT, Term
from rocstata.syntax.calls import Weight


class Offset(NamedTuple):
    """A variable that enters the index with a coefficient of 1. An exposure enters as its logarithm."""

    variable: str
    is_exposure: bool = False

    @property
    def name(self) -> str:
        return f"ln({self.variable})" if self.is_exposure else self.variable


class Selection(NamedTuple):
    """How `stepwise` chose a model's terms: the rules of its search, and the candidates, each of one or more terms."""

    search: Search
    candidates: tuple[tuple[Term, ...], ...]


@dataclass(frozen=True)
class Specification:
    """The model that a line asks for.

    terms: the regressors, without the constant.
    equation: what stands before the colon in the terms' names in e(b); empty for no colon.
    parameters: the full names of any further parameters, such as a variance, which follow the constant.
    columns: the other variables that the model reads, by the names that they have in `ModelData.columns`.
    choices: the model's own options, such as {"family": "poisson"}.
    """

    command: str
    command_line: str
    outcome: str
    terms: tuple[Term, ...]
    has_constant: bool = True
    equation: str = ""
    parameters: tuple[str, ...] = ()
    offset: Offset | None = None
    weight: Weight | None = None
    robust: bool = False
    cluster: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    choices: Mapping[str, str] = field(default_factory=dict)
    convergence: Convergence = field(default_factory=Convergence)
    selection: Selection | None = None

    @property
    def weight_kind(self) -> str:
        return self.weight.kind if self.weight else ""


@dataclass(frozen=True)
class FittedModel:
    """A model with its estimates and their covariance.

    `estimates`, `omitted` and the covariance's matrix cover the terms, any constant, and any further parameters.
    `separations` are the perfect predictors that were set aside, and `figures` the model's own scalars of e().
    """

    specification: Specification
    postestimation: Postestimation
    estimates: Floats
    omitted: tuple[bool, ...]
    covariance: Covariance
    size: float
    log_likelihood: float
    null_log_likelihood: float | None
    iteration_count: int
    converged: bool
    separations: tuple[Separation, ...]
    figures: Mapping[str, float]

    @property
    def terms(self) -> tuple[Term, ...]:
        """The terms of the linear index, with any constant."""
        return self.specification.terms + (CONSTANT,) * self.specification.has_constant

    @property
    def index_coefficients(self) -> Floats:
        return self.estimates[: len(self.terms)]

    @property
    def index_covariance(self) -> Floats:
        return self.covariance.matrix[: len(self.terms), : len(self.terms)]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the columns of e(b)."""
        asked = self.specification
        start = f"{asked.equation}:" if asked.equation else ""
        pairs = zip(self.terms, self.omitted, strict=False)
        return (*(start + term.name(omitted) for term, omitted in pairs), *asked.parameters)

    def coefficients(self, level: float) -> Coefficients:
        return Coefficients(self.names, self.estimates, self.covariance.matrix, level, self.covariance.df)

    @property
    def pseudo_r2(self) -> float | None:
        null = self.null_log_likelihood
        return None if null is None else 1 - self.log_likelihood / null if null else math.nan

    @property
    def likelihood_word(self) -> str:
        """What the output calls the likelihood. With a robust variance Stata says "pseudolikelihood"."""
        return "pseudolikelihood" if self.specification.robust else "likelihood"

    @property
    def test_name(self) -> str:
        return "Wald" if self.covariance.vce or self.null_log_likelihood is None else "LR"

    @cached_property
    def model_test(self) -> WaldTest:
        """The test of all the slopes. There is no Wald test when the covariance is singular, as with few clusters."""
        asked, rank = self.specification, self.covariance.rank
        # A further parameter that has reached its limit, as a variance may reach zero, has no standard error.
        further = int(np.count_nonzero(self.covariance.matrix.diagonal()[len(self.terms) :]))
        df = max(rank - asked.has_constant - further, 0)
        if self.test_name == "LR" and self.null_log_likelihood is not None:
            chi2 = 2 * (self.log_likelihood - self.null_log_likelihood)
            return WaldTest(chi2, df, chi2_tail(chi2, df))
        if not df or rank < self.omitted[: len(self.terms)].count(False) + further:
            return WaldTest(math.nan, df, math.nan)
        return wald_test(
            self.estimates, self.covariance.matrix, np.eye(len(asked.terms), len(self.estimates))
        )
