"""What logit, logistic, probit and regress have in common: coefficients of terms that add up to an index."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rocstata.core.arrays import Floats
from rocstata.results.coefficients import Coefficients
from rocstata.results.postestimation import Postestimation
from rocstata.results.stored import Matrix, Stored, without_empty
from rocstata.results.terms import CONSTANT, Term
from rocstata.syntax.calls import Weight


class Specification(NamedTuple):
    """What was asked for. `terms` leaves out the constant; `offset` and `cluster` name variables, or are empty."""

    command: str
    command_line: str
    outcome: str
    terms: tuple[Term, ...]
    has_constant: bool = True
    offset: str = ""
    weight: Weight | None = None
    robust: bool = False
    cluster: str = ""
    stepwise: bool = False

    @property
    def weight_kind(self) -> str:
        return self.weight.kind if self.weight else ""


@dataclass(frozen=True)
class Model(ABC):
    """`estimates` and `omitted` have an element for each of `terms`. `rank` is that of the covariance."""

    specification: Specification
    estimates: Floats
    covariance: Floats
    omitted: tuple[bool, ...]
    size: float
    cluster_count: int
    rank: int
    converged: bool

    @property
    @abstractmethod
    def postestimation(self) -> Postestimation: ...

    @property
    @abstractmethod
    def log_likelihood(self) -> float: ...

    @property
    @abstractmethod
    def e(self) -> Stored: ...

    @property
    def test_df(self) -> float | None:
        """The degrees of freedom of its t and F tests; None if its tests are z and chi-squared."""
        return None

    @property
    def equation(self) -> str:
        """What stands before each term in the names of e(b)."""
        return ""

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.specification.terms + (CONSTANT,) * self.specification.has_constant

    @cached_property
    def names(self) -> tuple[str, ...]:
        pairs = zip(self.terms, self.omitted, strict=True)
        return tuple(self.equation + term.name(omitted) for term, omitted in pairs)

    def coefficients(self, level: float) -> Coefficients:
        return Coefficients(self.names, self.estimates, self.covariance, level, self.test_df)

    def stored(self, scalars: dict[str, float], title: str, usual_vce: str, **own_macros: str) -> Stored:
        """e(), given what is peculiar to the kind of model."""
        asked = self.specification
        macros = {
            "stepwise": "stepwise" if asked.stepwise else "",
            "cmdline": asked.command_line,
            "cmd": asked.command,
            "predict": self.postestimation.predict,
            "title": title,
            "chi2type": own_macros.pop("chi2type", ""),
            "vce": "cluster" if asked.cluster else "robust" if asked.robust else usual_vce,
            "vcetype": "Robust" if asked.robust else "",
            "clustvar": asked.cluster,
            "wtype": asked.weight_kind,
            "wexp": f"= {asked.weight.text}" if asked.weight else "",
            "offset": asked.offset,
            **own_macros,
            "depvar": asked.outcome,
            "properties": "b V",
        }
        matrices = {
            "b": Matrix(self.estimates[None], ("y1",), self.names),
            "V": Matrix(self.covariance, self.names, self.names),
        }
        return Stored(scalars, without_empty(macros), matrices, True)
