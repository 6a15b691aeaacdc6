"""What `somersd` found, and its e()."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.survival.concordance import SomersD
from rocstata.results.coefficients import Coefficients
from rocstata.results.postestimation import Postestimation
from rocstata.results.stored import Stored, without_empty
from rocstata.syntax.calls import Weight

_LARGEST_D = 1 - 1e-15  # keeps Fisher's z finite


class Transformation(NamedTuple):
    """A scale for D: its name in the header, and how the line above the table ends."""

    label: str
    interval_for: str


TRANSFORMATIONS = {
    "iden": Transformation("Untransformed", ""),
    "z": Transformation("Fisher's z", " for transformed Somers' D"),
    "c": Transformation("Harrell's c", " for Harrell's c"),
}


@dataclass(frozen=True)
class SomersFit:
    """Somers' D of each of `names` with respect to `reference`. `units` counts the clusters, or else the subjects."""

    command_line: str
    reference: str
    reference_total: float
    names: tuple[str, ...]
    found: SomersD
    transformation: str
    size: float
    units: float
    cluster: str
    uses_t: bool
    weight: Weight | None
    postestimation: Postestimation = Postestimation(replay="somersd")  # noqa: RUF009 - a tuple

    @property
    def df(self) -> float | None:
        return self.units - 1 if self.uses_t else None

    def coefficients(self, level: float) -> Coefficients:
        """The estimates on the chosen scale, with their covariance by the delta method."""
        values: Floats = self.found.estimates
        slopes = np.ones(len(values))
        if self.transformation == "c":
            values, slopes = (values + 1) / 2, slopes / 2
        elif self.transformation == "z":
            capped = np.clip(values, -_LARGEST_D, _LARGEST_D)
            values, slopes = np.arctanh(capped), 1 / (1 - capped**2)
        return Coefficients(
            self.names, values, self.found.covariance * np.outer(slopes, slopes), level, self.df
        )

    def stored(self, shown: Coefficients) -> Stored:
        scalars = {
            "N": self.size,
            "N_clust": self.units if self.cluster else None,
            "df_r": self.df,
            "denominator": self.found.ordered_share,
            "depvarsum": self.reference_total,
        }
        macros = {
            "cmdline": self.command_line,
            "cmd": "somersd",
            "param": "somersd",
            "parmlab": "Somers' D",
            "tdist": "tdist" * self.uses_t,
            "depvar": self.reference,
            "clustvar": self.cluster,
            "vcetype": "Jackknife",
            "wtype": self.weight.kind if self.weight else "",
            "wexp": f"= {self.weight.text}" if self.weight else "",
            "transf": self.transformation,
            "tranlab": TRANSFORMATIONS[self.transformation].label,
            "properties": "b V",
        }
        present = {name: value for name, value in scalars.items() if value is not None}
        return Stored(present, without_empty(macros), {"b": shown.b, "V": shown.v}, has_sample=True)
