"""The regression of a marker on covariates among the controls, with the names that its table needs."""

from dataclasses import dataclass

from rocstata.core.models.least_squares import Regression
from rocstata.results.coefficients import Coefficients


@dataclass(frozen=True)
class ControlRegression:
    marker: str
    covariates: tuple[str, ...]
    fit: Regression
    cluster_name: str = ""

    def coefficients(self, level: float) -> Coefficients:
        names = (*self.covariates, "_cons")
        return Coefficients(names, self.fit.coefficients, self.fit.covariance, level, self.fit.test_df)
