"""Linear regression among the controls: once in full for the table, and quickly in every replicate."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.distributions import f_tail
from rocstata.core.grouping import group_count
from rocstata.core.linear_algebra import sandwich, sweep_inverse, wald_test


class Rescaled(NamedTuple):
    """original = (values + centre) · unit, where the unit is a power of two and so costs no digit."""

    values: Floats
    centre: Floats
    unit: Floats


def rescaled(columns: Floats, reference: Mask | Integers | slice = slice(None)) -> Rescaled:
    """Columns (…, n) centred on the reference rows, so that no square overflows and no large mean swamps a spread."""
    unit = np.ldexp(1.0, np.frexp(np.abs(columns).max(axis=-1, keepdims=True))[1] - 1)
    scaled = columns / unit
    among = scaled[..., reference]
    # Measured from the first row, so that a constant column becomes exactly zero.
    centre = among[..., :1] + (among - among[..., :1]).mean(axis=-1, keepdims=True)
    return Rescaled(scaled - centre, centre[..., 0], unit[..., 0])


def design_of(covariates: Floats) -> Floats:
    """Covariates (k, n) under a row of ones. The constant comes first so that it is never the one omitted."""
    return np.vstack([np.ones(covariates.shape[1]), covariates])


def independent_columns(covariates: Floats) -> Mask:
    """Which of the covariates (n, k) are not collinear with a constant and the earlier ones."""
    design = design_of(rescaled(covariates.T).values)
    return sweep_inverse(design @ design.T)[1][1:]


def weighted_fits(design: Floats, outcome: Floats, weights: Floats) -> tuple[Floats, Integers]:
    """Coefficients (b, k + 1) and ranks (b,), for a design (k + 1, n) and a block of weights (b, n)."""
    weighted = design * weights[:, None, :]
    inverse, kept = sweep_inverse(weighted @ design.T)
    return (inverse @ (weighted @ outcome)[..., None])[..., 0], kept.sum(axis=1)


def residuals(design: Floats, outcome: Floats, coefficients: Floats) -> Floats:
    """(b, n). Element by element, since a matrix product can give rows with equal data unequal last bits."""
    left = outcome - coefficients[:, :1]
    for index in range(1, len(design)):
        left -= coefficients[:, index, None] * design[index]
    return left


@dataclass(frozen=True)
class Regression:
    """Coefficients are the covariates' and then the constant; an omitted one is 0 with variance 0.

    With `clusters`, the covariance is cluster-robust and `test_df` is one less than their number.
    """

    coefficients: Floats
    covariance: Floats
    rows: int
    model_df: int
    test_df: int
    model_squares: float
    residual_squares: float
    root_mse: float
    r_squared: float
    f: float
    clusters: int | None

    @property
    def residual_df(self) -> int:
        return self.rows - self.model_df - 1

    @property
    def f_p_value(self) -> float:
        return f_tail(self.f, self.model_df, self.test_df)

    @property
    def adjusted_r_squared(self) -> float:
        return 1 - (1 - self.r_squared) * (self.rows - 1) / self.residual_df


def regress(outcome: Floats, covariates: Floats, cluster: Integers | None = None) -> Regression:
    """Regress on covariates (n, k) and a constant. There must be more rows than independent columns."""
    y, x = rescaled(outcome), rescaled(covariates.T)
    design, rows = design_of(x.values), len(outcome)
    inverse, kept = sweep_inverse(design @ design.T)
    estimates = inverse @ (design @ y.values)
    errors = residuals(design, y.values, estimates[None])[0]
    rank = int(kept.sum())
    total, unexplained = y.values @ y.values, errors @ errors
    mean_square = unexplained / (rows - rank)
    if cluster is None:
        covariance, test_df = inverse * mean_square, rows - rank
    else:
        covariance = sandwich(inverse, (design * errors).T, cluster) * (rows - 1) / (rows - rank)
        test_df = group_count(cluster) - 1
    wald = wald_test(estimates, covariance, np.eye(len(design))[1:])

    # Back to the original units, with the constant last.
    back = np.zeros(covariance.shape)
    back[:-1, 1:] = np.diag(y.unit / x.unit)
    back[-1] = y.unit * np.concatenate([[1], -x.centre])
    coefficients = back @ estimates
    coefficients[-1] += y.centre * y.unit
    return Regression(
        coefficients,
        back @ covariance @ back.T,
        rows,
        model_df=rank - 1,
        test_df=test_df,
        model_squares=float(max(total - unexplained, 0) * y.unit**2),
        residual_squares=float(unexplained * y.unit**2),
        root_mse=float(np.sqrt(mean_square) * y.unit),
        r_squared=float(max(1 - unexplained / total, 0)),
        f=wald.chi2 / wald.df if wald.df == rank - 1 > 0 else np.nan,
        clusters=None if cluster is None else test_df + 1,
    )
