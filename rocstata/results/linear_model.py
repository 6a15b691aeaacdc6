"""What regress found."""

from dataclasses import dataclass

from rocstata.core.arrays import Floats
from rocstata.core.models.least_squares import Regression
from rocstata.results.model import Model
from rocstata.results.postestimation import Postestimation
from rocstata.results.stored import Stored


@dataclass(frozen=True)
class LinearModel(Model):
    """`standardized` holds the coefficients in standard deviations, and `weight_total` the sum of the weights."""

    fit: Regression
    standardized: Floats
    weight_total: float

    @property
    def postestimation(self) -> Postestimation:
        return Postestimation("regress", "regres_p", ("ic",))

    @property
    def log_likelihood(self) -> float:
        return self.fit.log_likelihood

    @property
    def test_df(self) -> float:
        return self.fit.test_df

    @property
    def e(self) -> Stored:
        fit = self.fit
        scalars = {
            **({"N_clust": self.cluster_count} if self.cluster_count else {}),
            "N": self.size,
            "df_m": fit.tested_df,
            "df_r": fit.test_df,
            "F": fit.f,
            "r2": fit.r_squared,
            "rmse": fit.root_mse,
            "mss": fit.model_squares,
            "rss": fit.residual_squares,
            "r2_a": fit.adjusted_r_squared,
            "ll": fit.log_likelihood,
            **({"ll_0": fit.null_log_likelihood} if fit.has_constant else {}),
            "rank": self.rank,
        }
        return self.stored(scalars, "Linear regression", usual_vce="ols", model="ols")
