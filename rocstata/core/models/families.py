"""The families and links of generalized linear models, each a small value.

A row has an outcome y out of m trials, where m is 1 unless the family is binomial. `mean` is always per trial.
Source: McCullagh and Nelder, Generalized Linear Models (1989), chapter 2.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import expit, gammaln, logit, ndtr, ndtri, xlogy

from rocstata.core.arrays import Floats
from rocstata.core.distributions import normal_density

OfOne = Callable[[Floats], Floats]
OfRow = Callable[[Floats, Floats, Floats], Floats]  # of y, m and the mean


class MeanLink(NamedTuple):
    """A link between a mean and the linear index, in both directions.

    `slope` and `bend` are the first and second derivatives of the mean by the index, as functions of the mean.
    `formula` is the mean as a Stata expression in xb.
    """

    index_of: OfOne
    mean: OfOne
    slope: OfOne
    bend: OfOne
    formula: str


class GlmFamily(NamedTuple):
    """A distribution of the outcome around its mean.

    variance, variance_slope: the variance of one trial, and its derivative by the mean.
    saturated: a row's log likelihood at a mean of y/m, which fits it exactly.
    deviance: twice the amount by which a row's log likelihood is below that.
    first_mean: where the first step starts from, given y, m and the average of y.
    has_scale: the variance is multiplied by a scale, which is estimated from the residuals.
    """

    variance: OfOne
    variance_slope: OfOne
    deviance: OfRow
    saturated: Callable[[Floats, Floats], Floats]
    first_mean: Callable[[Floats, Floats, float], Floats]
    lowest_mean: float = -math.inf
    highest_mean: float = math.inf
    has_scale: bool = False


IDENTITY = MeanLink(np.positive, np.positive, np.ones_like, np.zeros_like, "xb")
LOG = MeanLink(np.log, np.exp, np.positive, np.positive, "exp(xb)")
LOGIT = MeanLink(logit, expit, lambda p: p * (1 - p), lambda p: p * (1 - p) * (1 - 2 * p), "invlogit(xb)")
PROBIT = MeanLink(
    ndtri,
    ndtr,
    lambda p: normal_density(ndtri(p)),
    lambda p: -ndtri(p) * normal_density(ndtri(p)),
    "normal(xb)",
)
CLOGLOG = MeanLink(
    index_of=lambda p: np.log(-np.log1p(-p)),
    mean=lambda index: -np.expm1(-np.exp(index)),
    slope=lambda p: (p - 1) * np.log1p(-p),
    bend=lambda p: (p - 1) * np.log1p(-p) * (1 + np.log1p(-p)),
    formula="invcloglog(xb)",
)
LINKS = {"identity": IDENTITY, "log": LOG, "logit": LOGIT, "probit": PROBIT, "cloglog": CLOGLOG}

GAUSSIAN = GlmFamily(
    variance=np.ones_like,
    variance_slope=np.zeros_like,
    deviance=lambda y, m, mean: (y - mean) ** 2,
    saturated=lambda y, m: np.zeros_like(y),
    first_mean=lambda y, m, average: (y + average) / 2,
    has_scale=True,
)
BINOMIAL = GlmFamily(
    variance=lambda p: p * (1 - p),
    variance_slope=lambda p: 1 - 2 * p,
    deviance=lambda y, m, p: 2 * (xlogy(y, y / (m * p)) + xlogy(m - y, (m - y) / (m * (1 - p)))),
    saturated=lambda y, m: (
        gammaln(m + 1) - gammaln(y + 1) - gammaln(m - y + 1) + xlogy(y, y / m) + xlogy(m - y, 1 - y / m)
    ),
    first_mean=lambda y, m, average: (y + 0.5) / (m + 1),
    lowest_mean=0,
    highest_mean=1,
)
POISSON = GlmFamily(
    variance=np.positive,
    variance_slope=np.ones_like,
    deviance=lambda y, m, mean: 2 * (xlogy(y, y / mean) - (y - mean)),
    saturated=lambda y, m: xlogy(y, y) - y - gammaln(y + 1),
    first_mean=lambda y, m, average: (y + average) / 2,
    lowest_mean=0,
)
FAMILIES = {"gaussian": GAUSSIAN, "binomial": BINOMIAL, "poisson": POISSON}
