"""A bootstrap's results: named estimates, how they were resampled, and their e() matrices."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.intervals import BootstrapSummary, summarize
from rocstata.results.coefficients import Coefficients
from rocstata.results.stored import Matrix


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


@dataclass(frozen=True)
class Bootstrapped:
    """Estimates and their `replicates` (replications, statistics), which are None if there was no bootstrap."""

    names: tuple[str, ...]
    summary: BootstrapSummary
    resampled: Resampled
    replicates: Floats | None

    def at_level(self, level: float) -> "Bootstrapped":
        if self.replicates is None:
            return replace(self, summary=replace(self.summary, level=level))
        return replace(self, summary=summarize(self.summary.observed, self.replicates, level))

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
        return Matrix.of(np.column_stack(list(columns.values())), self.names, list(columns))
