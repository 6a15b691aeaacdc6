"""Linear regression: in full for `regress` and the controls' table, and quickly in every bootstrap replicate.

Source: [R] regress, Methods and formulas.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.distributions import f_tail
from rocstata.core.linear_algebra import sweep_inverse, wald_test
from rocstata.core.models.covariance import VarianceRequest, covariance_of
from rocstata.core.models.estimate import Estimate, ModelData, Scores

# Residuals whose squares are less than this share of the total are only rounding errors, and Stata reports none.
_EXACT_FIT = 1e-24


class Rescaled(NamedTuple):
    """Columns in safer units: original = (values + centre) · unit. A unit is a power of two, which costs no digit."""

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
    """The design (k + 1, n): a row of ones above the covariates, so that the constant is never the one omitted."""
    return np.vstack([np.ones(covariates.shape[1]), covariates])


def independent_columns(covariates: Floats) -> Mask:
    """Which of the covariates (n, k) are not collinear with a constant and the earlier ones."""
    design = design_of(rescaled(covariates.T).values)
    return sweep_inverse(design @ design.T)[1][1:]


def weighted_fits(design: Floats, outcome: Floats, weights: Floats) -> tuple[Floats, Integers]:
    """Least squares on one design (k + 1, n) under each of a block of weights (b, n).

    Returns the coefficients (b, k + 1) and the ranks (b,).
    """
    weighted = design * weights[:, None, :]
    inverse, kept = sweep_inverse(weighted @ design.T)
    return (inverse @ (weighted @ outcome)[..., None])[..., 0], kept.sum(axis=1)


def residuals(design: Floats, outcome: Floats, coefficients: Floats) -> Floats:
    """The residuals (b, n), term by term, since a matrix product can give equal rows unequal last bits."""
    left = outcome - coefficients[:, :1]
    for index in range(1, len(design)):
        left -= coefficients[:, index, None] * design[index]
    return left


def fit_least_squares(data: ModelData) -> Estimate:
    """The least-squares fit. Weights that are not frequencies are scaled to sum to the number of rows."""
    has_constant = data.has_constant
    y, x = (rescaled(each) if has_constant else _uncentred(each) for each in (data.outcome, data.regressors))
    design = design_of(x.values)
    # A row of zeros is left out, as a base must be even in a model without a constant.
    design[0], design[1:][data.is_base] = has_constant, 0
    weights = data.weights if data.counts_rows else data.weights / data.weights.mean()
    rows, weighted = round(weights.sum()), design * weights
    inverse, swept = sweep_inverse(weighted @ design.T)
    estimates = inverse @ (weighted @ y.values)
    errors = residuals(design, y.values, estimates[None])[0]
    deviations = y.values - weighted[0] @ y.values / rows
    total, unexplained = (weights * deviations) @ deviations, (weights * errors) @ errors
    if unexplained < _EXACT_FIT * total:
        errors, unexplained = np.zeros_like(errors), 0 * total
    residual_df = rows - int(swept.sum())
    mean_square = unexplained / residual_df if residual_df else 0.0

    # Back to the original units, with the constant last.
    back, kept = np.zeros(inverse.shape), np.roll(swept, -1)
    back[:-1, 1:] = np.diag(y.unit / x.unit)
    back[-1] = y.unit * np.concatenate([[1], -x.centre])
    coefficients = back @ estimates
    coefficients[-1] += y.centre * y.unit
    model_squares = float(max(total - unexplained, 0) * y.unit**2) if swept[1:].any() else 0.0
    residual_squares, r_squared = float(unexplained * y.unit**2), float(max(1 - unexplained / total, 0))
    return Estimate(
        kept[: len(data.regressors) + has_constant],
        coefficients[kept],
        normal_log_likelihood(residual_squares, rows),
        inverse,
        lambda: Scores((design * errors).T, weights),
        jacobian=back[kept],
        null_log_likelihood=normal_log_likelihood(model_squares + residual_squares, rows)
        if has_constant
        else None,
        figures={
            "r2": r_squared,
            "rmse": float(np.sqrt(mean_square) * y.unit),
            "mss": model_squares,
            "rss": residual_squares,
            "r2_a": 1 - (1 - r_squared) * (rows - has_constant) / (residual_df or math.nan),
        },
        dispersion=mean_square,
        sandwich_factor=(rows - 1) / residual_df if residual_df else 0,
        residual_df=residual_df,
    )


def normal_log_likelihood(squares: float, rows: float) -> float:
    """The log likelihood of normal errors with this sum of squares, at the variance that fits them best."""
    return -rows / 2 * (math.log(math.tau * squares / rows) + 1) if squares > 0 else math.nan


class Regression(NamedTuple):
    """A least-squares fit with its covariance, as the header of `regress` describes it.

    Coefficients are the covariates' and then any constant; one that was not `kept` is 0 with variance 0.
    `rank` is that of the covariance, `test_df` the degrees of freedom of t, and `figures` those of the Estimate.
    """

    coefficients: Floats
    covariance: Floats
    kept: Mask
    rank: int
    rows: int
    test_df: int
    figures: Mapping[str, float]
    has_constant: bool
    robust: bool
    clusters: int | None

    @property
    def model_df(self) -> int:
        return int(self.kept.sum())

    @property
    def residual_df(self) -> int:
        return self.rows - self.model_df - self.has_constant

    @property
    def tested_df(self) -> int:
        """The first degrees of freedom of F, which fall short of `model_df` when a robust covariance is singular."""
        return max(self.rank - self.has_constant, 0)

    @property
    def f(self) -> float:
        """The F statistic of all the slopes; NaN if their covariance is singular."""
        wald = wald_test(self.coefficients, self.covariance, np.eye(len(self.kept), len(self.coefficients)))
        has_test = self.rank == self.model_df + self.has_constant and wald.df == self.model_df
        return wald.chi2 / max(self.model_df, 1) if has_test else math.nan

    @property
    def f_p_value(self) -> float:
        return f_tail(self.f, self.tested_df, self.test_df) if self.tested_df else math.nan


def regress(
    outcome: Floats,
    covariates: Floats,
    cluster: Integers | None = None,
    *,
    robust: bool = False,
    weights: Floats | None = None,
    counts_rows: bool = False,
) -> Regression:
    """Least squares of outcome (n,) on covariates (n, k) and a constant, for code that is not the command.

    Weights (n,) are frequencies if `counts_rows`. Clusters imply `robust`.
    """
    count, robust = covariates.shape[1], robust or cluster is not None
    weights = np.ones(len(outcome)) if weights is None else weights
    data = ModelData(covariates.T, np.zeros(count, dtype=bool), outcome, weights, counts_rows=counts_rows)
    estimate = fit_least_squares(data)
    found = covariance_of(estimate, VarianceRequest(robust, cluster, counts_rows))
    return Regression(
        estimate.all_coefficients,
        estimate.padded(found.matrix),
        estimate.kept[:count],
        found.rank,
        round(data.size),
        int(found.df or 0),
        estimate.figures,
        has_constant=True,
        robust=robust,
        clusters=found.cluster_count or None,
    )


def _uncentred(columns: Floats) -> Rescaled:
    unit = rescaled(columns).unit
    return Rescaled(columns / unit[..., None], np.zeros_like(unit), unit)
