"""What `rocfit` found. Its replay and `rocplot` work from the same result."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import WaldTest, rank
from rocstata.core.roc.binormal import binormal_indices
from rocstata.results.coefficients import Coefficients
from rocstata.results.curves import Points
from rocstata.results.postestimation import Postestimation
from rocstata.results.stored import Matrix, Stored, without_empty

_INDEX_NAMES = ("ROC area", "delta(m)", "d(e)", "d(a)")
_LOGGED_ITERATIONS = 20


def parameter_names(categories: int) -> tuple[str, ...]:
    return ("intercept:_cons", "slope:_cons", *(f"/cut{number}" for number in range(1, categories)))


@dataclass(frozen=True)
class RocfitResult:
    """A fitted binormal curve. `theta` is its intercept, slope and cuts; `points` are the ungrouped classifier's.

    `path` is the log likelihood at each iteration.
    """

    status: str
    marker: str
    size: float
    points: Points
    theta: Floats
    covariance: Floats
    goodness: WaldTest
    level: float
    path: tuple[float, ...]
    gradient: Floats
    converged: bool
    vce: str = "oim"

    @property
    def postestimation(self) -> Postestimation:
        return Postestimation("rocfit", estat=("ic",))

    @property
    def intercept(self) -> float:
        return float(self.theta[0])

    @property
    def slope(self) -> float:
        return float(self.theta[1])

    @property
    def curve_covariance(self) -> Floats:
        """The covariance (2, 2) of the intercept and the slope."""
        return self.covariance[:2, :2]

    @property
    def area(self) -> float:
        return float(self.indices.estimates[0])

    @property
    def area_error(self) -> float:
        return float(self.indices.standard_errors[0])

    @cached_property
    def coefficients(self) -> Coefficients:
        """The parameters with their tests: the slope against 1, and all others against 0."""
        null = np.zeros(len(self.theta))
        null[1] = 1
        names = parameter_names(len(self.theta) - 1)
        return Coefficients(names, self.theta, self.covariance, self.level, null=null)

    @cached_property
    def indices(self) -> Coefficients:
        values, jacobian = binormal_indices(self.theta)
        return Coefficients(_INDEX_NAMES, values, jacobian @ self.curve_covariance @ jacobian.T, self.level)

    @property
    def table(self) -> Matrix:
        """The printed table: the coefficients, then the indices, which are not tested."""
        coefficients, indices = self.coefficients.summary, self.indices.summary
        untested = np.where(np.isin(indices.columns, ["z", "pvalue"]), np.nan, indices.values)
        values, rows = np.vstack([coefficients.values, untested]), coefficients.rows + indices.rows
        words = ["Intercept", "Slope", *(f"Boundary {number}" for number in range(1, len(self.theta) - 1))]
        return Matrix(values, rows, indices.columns).captioned(
            f"Binormal model of {self.status} on {self.marker}",
            "Parameter",
            level=self.level,
            row_names=dict(zip(coefficients.rows, words, strict=True)),
            notes=["The slope is tested against 1."],
        )

    def stored(self, command_line: str, weight: str, technique: str) -> Stored:
        """The fit's e(). `weight` is the weight's expression, or empty."""
        macros = {
            "cmd": "rocfit",
            "cmdline": command_line,
            "depvar": f"{self.status} {self.marker}",
            "title": f"Binormal model of {self.status} on {self.marker}",
            "wexp": weight and f"= {weight}",
            "chi2type": "GOF",
            "wtype": weight and "fweight",
            "opt": "moptimize",
            "vce": self.vce,
            "vcetype": "OPG" if self.vce == "opg" else "",
            "user": "rocf_lf",
            "ml_method": "lf",
            "technique": technique,
            "which": "max",
            "properties": "b V",
        }
        latest = self.path[-_LOGGED_ITERATIONS:]
        matrices = {
            "b": self.coefficients.b,
            "V": self.coefficients.v,
            "ilog": Matrix.of(np.pad(latest, (0, _LOGGED_ITERATIONS - len(latest)))),
            "gradient": Matrix.of(self.gradient, columns=self.coefficients.names),
        }
        return Stored(self._scalars(), without_empty(macros), matrices, has_sample=True)

    def _scalars(self) -> dict[str, float]:
        area, delta_m, d_e, d_a = self.indices.estimates.tolist()
        se_area, se_delta_m, se_d_e, se_d_a = self.indices.standard_errors.tolist()
        return {
            "rank": rank(self.covariance),
            "N": self.size,
            "ic": len(self.path) - 1,
            "k": len(self.theta),
            "k_eq": len(self.theta),
            "k_dv": 2,
            "converged": int(self.converged),
            "rc": 0 if self.converged else 430,
            "ll": self.path[-1],
            "k_eq_model": 1,
            "df_m": 0,
            "chi2_gf": self.goodness.chi2,
            "df_gf": self.goodness.df,
            "p_gf": self.goodness.p,
            "area": area,
            "se_area": se_area,
            "deltam": delta_m,
            "se_delm": se_delta_m,
            "de": d_e,
            "se_da": se_d_a,
            "da": d_a,
            "se_de": se_d_e,
        }
