"""A bootstrap's results: named estimates, how they were resampled, and their e() matrices."""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import WaldTest, wald_test
from rocstata.core.sampling.intervals import BootstrapSummary, summarize
from rocstata.results.coefficients import Coefficients
from rocstata.results.model import Offset
from rocstata.results.stored import Matrix
from rocstata.results.terms import Term

# The format of bootstrap results that Stata notes in e() and in a file of replicates.
BOOTSTRAP_VERSION = 3


class Resampled(NamedTuple):
    """The number of rows, strata and clusters that were resampled. Without strata or clusters, that count is None."""

    rows: int
    strata: int | None = None
    clusters: int | None = None
    strata_names: tuple[str, ...] = ()
    cluster_names: tuple[str, ...] = ()

    @property
    def scalars(self) -> dict[str, float]:
        counts = {"N_strata": self.strata, "N_clust": self.clusters, "N": self.rows}
        return {name: count for name, count in counts.items() if count is not None}


class BootstrapStatistic(NamedTuple):
    """A statistic of `bootstrap:`, with its name in e(b), its expression, and its variable in a file of replicates.

    `is_term`: it is one of those that `_b` or `_se` stands for.
    """

    name: str
    expression: str
    variable: str
    is_term: bool = False


class Caption(NamedTuple):
    """What `bootstrap:` prints around the estimates. The fields from `terms` on are for a model's coefficients."""

    title: str = "Bootstrap results"
    command: str = ""
    columns: tuple[BootstrapStatistic, ...] = ()
    outcome: str = ""
    terms: tuple[Term, ...] = ()
    offset: Offset | None = None
    figures: tuple[tuple[str, float], ...] = ()
    log_likelihood: float = math.nan


class Bootstrapped(NamedTuple):
    """Estimates and their `replicates` (replications, statistics), which are None if there was no bootstrap."""

    names: tuple[str, ...]
    summary: BootstrapSummary
    resampled: Resampled
    replicates: Floats | None
    caption: Caption = Caption()

    def at_level(self, level: float) -> "Bootstrapped":
        if self.replicates is None:
            return self._replace(summary=self.summary._replace(level=level))
        summary = summarize(self.summary.observed, self.replicates, level, method=self.summary.method)
        return self._replace(summary=summary)

    @property
    def model_test(self) -> WaldTest | None:
        """The test of a model's slopes. It has no value if too few replicates leave their covariance singular."""
        if not self.caption.terms:
            return None
        pairs = zip(self.caption.terms, self.coefficients.omitted, strict=True)
        slopes = np.eye(len(self.names))[[bool(term.parts) and not omitted for term, omitted in pairs]]
        test = wald_test(self.summary.observed, self.summary.covariance, slopes)
        return test if test.df == len(slopes) > 0 else WaldTest(math.nan, test.df, math.nan)

    @property
    def coefficients(self) -> Coefficients:
        return Coefficients(self.names, self.summary.observed, self.summary.covariance, self.summary.level)

    @property
    def matrices(self) -> dict[str, Matrix]:
        if self.replicates is None:
            return {"b": self.coefficients.b}
        summary = self.summary
        limits = {
            "ci_bc": summary.bias_corrected,
            "ci_percentile": summary.percentile,
            "ci_normal": summary.normal,
        }
        vectors = {
            "se": summary.standard_errors,
            "z0": summary.z0,
            "bias": summary.bias,
            "reps": np.full(len(self.names), summary.complete),
            "b_bs": summary.mean,
        }
        if summary.accelerated is not None and summary.method.acceleration is not None:
            limits, vectors["accel"] = {"ci_bca": summary.accelerated, **limits}, summary.method.acceleration
        return {
            "b": self.coefficients.b,
            "V": self.coefficients.v,
            **{name: Matrix.of(values, ["ll", "ul"], self.names) for name, values in limits.items()},
            **{name: Matrix.of(values, ["y1"], self.names) for name, values in vectors.items()},
        }

    @property
    def table(self) -> Matrix:
        """A row per statistic, with every column of the printed table."""
        summary = self.summary
        columns = {"b": summary.observed, "bias": summary.bias, "se": summary.standard_errors}
        for kind, suffix in (("n", ""), ("p", "_percentile"), ("bc", "_bc")):
            columns[f"ll{suffix}"], columns[f"ul{suffix}"] = summary.limits(kind)
        table = Matrix.of(np.column_stack(list(columns.values())), self.names, list(columns))
        notes = [] if self.replicates is None else [f"From {summary.complete:,} bootstrap replications."]
        return table.captioned("Estimates", "Statistic", level=summary.level, notes=notes)
