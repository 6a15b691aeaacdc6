"""What `test` found."""

import math
from dataclasses import dataclass

from rocstata.core.arrays import Floats
from rocstata.core.distributions import f_tail
from rocstata.core.linear_algebra import WaldTest
from rocstata.core.survey import adjusted_test
from rocstata.results.stored import Stored


def p_value_of(wald: WaldTest, residual_df: float | None) -> float:
    """The p-value of a Wald test: by chi-squared, or by F after a fit with residual degrees of freedom."""
    if residual_df is None or not wald.df:
        return wald.p
    return f_tail(wald.chi2 / wald.df, wald.df, residual_df)


@dataclass(frozen=True)
class LinearTest:
    """A test of linear hypotheses: contrasts (m, k) @ coefficients = constants (m,).

    `dropped` holds the numbers, from 1, of the constraints that depend on earlier ones.

    After `svy:`, `adjustment` is "Adjusted" or "Unadjusted", for whether the F allows for the design's few PSUs.
    """

    names: tuple[str, ...]
    contrasts: Floats
    constants: Floats
    dropped: tuple[int, ...]
    wald: WaldTest
    residual_df: float | None = None
    adjustment: str = ""

    @property
    def r(self) -> Stored:
        dropped = {f"dropped_{place}": number for place, number in enumerate(self.dropped, 1)}
        chi2, df = self.wald.chi2 if self.wald.df else math.nan, self.wald.df
        statistic = (
            {"chi2": chi2} if self.residual_df is None else {"df_r": self.residual_df, "F": chi2 / max(df, 1)}
        )
        p = p_value_of(self.wald, self.residual_df)
        if self.adjustment == "Adjusted" and self.residual_df is not None:
            adjusted = adjusted_test(self.wald, self.residual_df)
            statistic, p = {"df_r": adjusted.denominator_df, "F": adjusted.f}, adjusted.p
        return Stored({"drop": int(bool(dropped)), **dropped, **statistic, "df": df, "p": p})
