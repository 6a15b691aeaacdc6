"""What `test` found."""

from dataclasses import dataclass

from rocstata.core.arrays import Floats
from rocstata.core.linear_algebra import WaldTest
from rocstata.results.stored import Stored


@dataclass(frozen=True)
class LinearTest:
    """The test of contrasts (m, k) @ coefficients = constants (m,). `dropped` counts constraints from 1."""

    names: tuple[str, ...]
    contrasts: Floats
    constants: Floats
    dropped: tuple[int, ...]
    wald: WaldTest

    @property
    def r(self) -> Stored:
        dropped = {f"dropped_{place}": number for place, number in enumerate(self.dropped, 1)}
        chi2 = self.wald.chi2 if self.wald.df else float("nan")
        return Stored(
            {"drop": int(bool(dropped)), **dropped, "chi2": chi2, "df": self.wald.df, "p": self.wald.p}
        )
