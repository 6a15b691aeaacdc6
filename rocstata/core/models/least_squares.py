"""Linear regression: in full for `regress` and the controls' table, and quickly in every bootstrap replicate.

Source: [R] regress, Methods and formulas.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.distributions import f_tail
from rocstata.core.grouping import group_count
from rocstata.core.linear_algebra import sweep_inverse, wald_test
from rocstata.core.models.covariance import Variance, robust_covariance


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
    """The residuals (b, n), term by term, since a matrix product can give equal rows unequal last bits."""
    left = outcome - coefficients[:, :1]
    for index in range(1, len(design)):
        left -= coefficients[:, index, None] * design[index]
    return left


class Regression(NamedTuple):
    """Coefficients are the covariates' and then any constant; one that was not `kept` is 0 with variance 0.

    `rank` is that of the covariance. With `clusters`, `test_df` is one less than their number.
    """

    coefficients: Floats
    covariance: Floats
    kept: Mask
    rank: int
    rows: int
    model_df: int
    test_df: int
    model_squares: float
    residual_squares: float
    root_mse: float
    r_squared: float
    f: float
    has_constant: bool
    robust: bool
    clusters: int | None

    @property
    def residual_df(self) -> int:
        return self.rows - self.model_df - self.has_constant

    @property
    def tested_df(self) -> int:
        """The first degrees of freedom of F, which fall short of `model_df` when a robust covariance is singular."""
        return max(self.rank - self.has_constant, 0)

    @property
    def f_p_value(self) -> float:
        return f_tail(self.f, self.tested_df, self.test_df) if self.tested_df else math.nan

    @property
    def adjusted_r_squared(self) -> float:
        return 1 - (1 - self.r_squared) * (self.rows - self.has_constant) / (self.residual_df or math.nan)

    @property
    def log_likelihood(self) -> float:
        return self._normal_log_likelihood(self.residual_squares)

    @property
    def null_log_likelihood(self) -> float:
        return self._normal_log_likelihood(self.model_squares + self.residual_squares)

    def _normal_log_likelihood(self, squares: float) -> float:
        return -self.rows / 2 * (math.log(math.tau * squares / self.rows) + 1) if squares > 0 else math.nan


def regress(
    outcome: Floats,
    covariates: Floats,
    cluster: Integers | None = None,
    *,
    robust: bool = False,
    weights: Floats | None = None,
    counts_rows: bool = False,
    has_constant: bool = True,
) -> Regression:
    """Least squares of outcome (n,) on covariates (n, k).

    Weights (n,) are frequencies if `counts_rows`, and are otherwise scaled to sum to n. Clusters imply `robust`.
    """
    y, x = (rescaled(each) if has_constant else _uncentred(each) for each in (outcome, covariates.T))
    design, robust = design_of(x.values), robust or cluster is not None
    design[0] = has_constant
    if weights is None:
        weights = np.ones(len(outcome))
    elif not counts_rows:
        weights = weights / weights.mean()
    rows, weighted = round(weights.sum()), design * weights
    inverse, kept = sweep_inverse(weighted @ design.T)
    estimates = inverse @ (weighted @ y.values)
    errors = residuals(design, y.values, estimates[None])[0]
    deviations = y.values - weighted[0] @ y.values / rows
    total, unexplained = (weights * deviations) @ deviations, (weights * errors) @ errors
    estimated = rank = int(kept.sum())
    model_df, test_df = estimated - has_constant, rows - estimated
    mean_square = unexplained / test_df if test_df else 0.0
    covariance = inverse * mean_square
    if robust:
        variance = Variance(True, cluster, counts_rows)
        covariance, rank = robust_covariance(inverse, (design * errors).T, weights, variance)
        covariance *= (rows - 1) / test_df if test_df else 0
        test_df = test_df if cluster is None else group_count(cluster) - 1
    wald = wald_test(estimates, covariance, np.eye(len(design))[1:])
    has_test = rank == estimated and wald.df == model_df

    # Back to the original units, with the constant last.
    back = np.zeros(covariance.shape)
    back[:-1, 1:] = np.diag(y.unit / x.unit)
    back[-1] = y.unit * np.concatenate([[1], -x.centre])
    coefficients = back @ estimates
    coefficients[-1] += y.centre * y.unit
    size = len(design) - (not has_constant)
    return Regression(
        coefficients[:size] + 0.0,
        (back @ covariance @ back.T)[:size, :size],
        kept=kept[1:],
        rank=rank,
        rows=rows,
        model_df=model_df,
        test_df=test_df,
        model_squares=float(max(total - unexplained, 0) * y.unit**2) if model_df else 0.0,
        residual_squares=float(unexplained * y.unit**2),
        root_mse=float(np.sqrt(mean_square) * y.unit),
        r_squared=float(max(1 - unexplained / total, 0)),
        f=wald.chi2 / max(model_df, 1) if has_test else math.nan,
        has_constant=has_constant,
        robust=robust,
        clusters=None if cluster is None else test_df + 1,
    )


def _uncentred(columns: Floats) -> Rescaled:
    unit = rescaled(columns).unit
    return Rescaled(columns / unit[..., None], np.zeros_like(unit), unit)
