"""The regression of a marker on covariates among the controls, with the names that its table needs."""

from typing import NamedTuple

from rocstata.core.models.least_squares import Regression
from rocstata.results.coefficients import Coefficients


class ControlRegression(NamedTuple):
    """One marker's regression among the controls."""

    marker: str
    covariates: tuple[str, ...]
    fit: Regression
    cluster_name: str = ""

    def coefficients(self, level: float) -> Coefficients:
        names = (*self.covariates, "_cons")
        return Coefficients(names, self.fit.coefficients, self.fit.covariance, level, self.fit.test_df)
