"""Distribution functions, densities and quantiles, all computed by SciPy.

Some parameters have an upper limit, beyond which the value is missing: SciPy's series would take too long.
"""

import math
from typing import Any

import numpy as np

from rocstata.core.distributions import normal_density
from rocstata.data.functions.definition import (
    Formula,
    is_whole,
    mean_and_scale,
    of_numbers,
    only_if,
)
from rocstata.data.functions.mathematics import special


def _standardized(x: Any, *parameters: Any) -> tuple[Any, Any]:
    """z and the scale, from (z), (x, scale) or (x, mean, scale)."""
    mean, scale = mean_and_scale(parameters)
    return only_if(scale > 0, (x - mean) / scale), scale


def _normal_density(*arguments: Any) -> Any:
    z, scale = _standardized(*arguments)
    return normal_density(z) / scale


def _log_normal_density(*arguments: Any) -> Any:
    z, scale = _standardized(*arguments)
    return -0.5 * z * z - np.log(scale * math.sqrt(2 * math.pi))


def _logistic_z(*arguments: Any) -> tuple[Any, Any]:
    """z and the scale of a logistic distribution, whose arguments end in x: (x), (scale, x) or (mean, scale, x)."""
    return _standardized(arguments[-1], *arguments[:-1])


def _logistic_density(*arguments: Any) -> Any:
    z, scale = _logistic_z(*arguments)
    return special.expit(z) * special.expit(-z) / scale


def _logistic_quantile(*arguments: Any) -> Any:
    mean, scale = mean_and_scale(arguments[:-1])
    return only_if(scale > 0, mean + scale * special.logit(arguments[-1]))


def _gamma_density(shape: Any, scale: Any, location: Any, x: Any) -> Any:
    z = (x - location) / scale
    density = np.exp(special.xlogy(shape - 1, z) - z - special.gammaln(shape)) / scale
    return only_if((shape > 0) & (scale > 0), np.where(z < 0, 0.0, density))


def _beta_density(a: Any, b: Any, x: Any) -> Any:
    density = np.exp(special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b))
    return only_if((a > 0) & (b > 0), np.where((x < 0) | (x > 1), 0.0, density))


def _t_density(df: Any, t: Any) -> Any:
    logarithm = -(df + 1) / 2 * np.log1p(t * t / df) - special.betaln(df / 2, 0.5)
    return np.exp(logarithm) / np.sqrt(df)


def _t_quantile(df: Any, p: Any) -> Any:
    # SciPy's search can stop a hair away from the median.
    return only_if((df > 0) & (p > 0) & (p < 1), np.where(p == 0.5, 0.0, special.stdtrit(df, p)))


def _noncentral_t(df: Any, centre: Any, t: Any) -> Any:
    from scipy.stats import nct  # special.nctdtr has only nine good digits in SciPy 1.13

    return nct.cdf(t, only_if(df <= 2e10, df), only_if(np.abs(centre) <= 1000, centre))


def _f_density(df1: Any, df2: Any, f: Any) -> Any:
    spread = df1 * np.maximum(f, 0) + df2
    return _beta_density(df1 / 2, df2 / 2, df1 * f / spread) * df1 * df2 / (spread * spread)


def _f_tail_quantile(df1: Any, df2: Any, p: Any) -> Any:
    return df2 * special.betainccinv(df1 / 2, df2 / 2, p) / (df1 * special.betaincinv(df2 / 2, df1 / 2, p))


def _is_binomial(n: Any, p: Any) -> Any:
    return (n >= 0) & (p >= 0) & (p <= 1)


def _binomial(n: Any, k: Any, p: Any) -> Any:
    n, k = np.floor(n), np.floor(k)
    within = special.betaincc(k + 1, n - k, p)
    return only_if(_is_binomial(n, p), np.where(k < 0, 0.0, np.where(k >= n, 1.0, within)))


def _binomial_tail(n: Any, k: Any, p: Any) -> Any:
    n, k = np.floor(n), np.floor(k)
    within = special.betainc(k, n - k + 1, p)
    return only_if(_is_binomial(n, p), np.where(k <= 0, 1.0, np.where(k > n, 0.0, within)))


def _binomial_mass(n: Any, k: Any, p: Any) -> Any:
    from scipy.stats import binom

    return binom.pmf(np.floor(k), np.floor(n), p)


def _hypergeometric(method: str) -> Formula:
    def formula(population: Any, marked: Any, drawn: Any, k: Any) -> Any:
        from scipy.stats import hypergeom

        return only_if(
            is_whole(k), getattr(hypergeom, method)(k, only_if(population <= 1e5, population), marked, drawn)
        )

    return formula


def _poisson_mass(mean: Any, k: Any) -> Any:
    k = np.floor(k)
    return only_if((mean > 0) & (k >= 0), np.exp(special.xlogy(k, mean) - mean - special.gammaln(k + 1)))


def _poisson_tail(mean: Any, k: Any) -> Any:
    return only_if((mean > 0) & (k >= 0), np.where(k < 1, 1.0, special.gammainc(np.floor(k), mean)))


def _above_zero(name: str) -> Formula:
    """SciPy's function of positive parameters and a last argument, which counts as 0 if it is negative."""

    def formula(*arguments: Any) -> Any:
        positive = arguments[0] > 0 if len(arguments) == 2 else (arguments[0] > 0) & (arguments[1] > 0)
        return only_if(positive, getattr(special, name)(*arguments[:-1], np.maximum(arguments[-1], 0)))

    return formula


def _scipy(name: str) -> Formula:
    return lambda *arguments: getattr(special, name)(*arguments)


def _within_unit(name: str) -> Formula:
    return lambda a, b, x: _above_zero(name)(a, b, np.minimum(x, 1))


_TABLE: tuple[tuple[str, str, Formula], ...] = (
    ("normal(z)", "standard normal distribution function", _scipy("ndtr")),
    ("normalden(x[[, mean], sd])", "normal density", _normal_density),
    ("invnormal(p)", "standard normal quantile", _scipy("ndtri")),
    ("lnnormal(z)", "the logarithm of normal()", _scipy("log_ndtr")),
    ("lnnormalden(x[[, mean], sd])", "the logarithm of normalden()", _log_normal_density),
    ("chi2(df, x)", "chi-squared distribution function", _above_zero("chdtr")),
    ("chi2tail(df, x)", "its upper tail", _above_zero("chdtrc")),
    ("chi2den(df, x)", "its density", lambda df, x: _gamma_density(df / 2, 2.0, 0.0, x)),
    ("invchi2(df, p)", "its quantile", lambda df, p: 2 * special.gammaincinv(df / 2, p)),
    ("invchi2tail(df, p)", "the x with upper tail p", lambda df, p: 2 * special.gammainccinv(df / 2, p)),
    (
        "nchi2(df, np, x)",
        "noncentral chi-squared distribution function",
        lambda df, centre, x: special.chndtr(
            np.maximum(x, 0), only_if(df <= 1e6, df), only_if(centre <= 1e4, centre)
        ),
    ),
    ("t(df, t)", "Student's t distribution function", lambda df, t: only_if(df > 0, special.stdtr(df, t))),
    ("ttail(df, t)", "its upper tail", lambda df, t: only_if(df > 0, special.stdtr(df, -t))),
    ("tden(df, t)", "its density", _t_density),
    ("invt(df, p)", "its quantile", _t_quantile),
    ("invttail(df, p)", "the t with upper tail p", lambda df, p: -_t_quantile(df, p)),
    ("nt(df, np, t)", "noncentral t distribution function", _noncentral_t),
    ("nttail(df, np, t)", "its upper tail", lambda df, centre, t: _noncentral_t(df, -centre, -t)),
    ("F(df1, df2, f)", "F distribution function", _above_zero("fdtr")),
    ("Ftail(df1, df2, f)", "its upper tail", _above_zero("fdtrc")),
    ("Fden(df1, df2, f)", "its density", _f_density),
    ("invF(df1, df2, p)", "its quantile", _scipy("fdtri")),
    ("invFtail(df1, df2, p)", "the f with upper tail p", _f_tail_quantile),
    ("binomial(n, k, p)", "the chance of k or fewer successes in n trials", _binomial),
    ("binomialp(n, k, p)", "of exactly k", _binomial_mass),
    ("binomialtail(n, k, p)", "of k or more", _binomial_tail),
    (
        "invbinomial(n, k, q)",
        "the p at which binomial() is q",
        lambda n, k, q: special.betainccinv(np.floor(k) + 1, np.floor(n) - np.floor(k), q),
    ),
    (
        "invbinomialtail(n, k, q)",
        "the p at which binomialtail() is q",
        lambda n, k, q: special.betaincinv(np.floor(k), np.floor(n) - np.floor(k) + 1, q),
    ),
    (
        "poisson(mean, k)",
        "the Poisson chance of k or fewer events",
        lambda mean, k: only_if((mean > 0) & (k >= 0), special.gammaincc(np.floor(k) + 1, mean)),
    ),
    ("poissonp(mean, k)", "of exactly k", _poisson_mass),
    ("poissontail(mean, k)", "of k or more", _poisson_tail),
    (
        "invpoisson(k, q)",
        "the mean at which poisson() is q",
        lambda k, q: special.gammainccinv(np.floor(k) + 1, q),
    ),
    (
        "invpoissontail(k, q)",
        "the mean at which poissontail() is q",
        lambda k, q: special.gammaincinv(np.floor(k), q),
    ),
    (
        "hypergeometric(N, K, n, k)",
        "the chance of k or fewer of the K in a sample of n",
        _hypergeometric("cdf"),
    ),
    ("hypergeometricp(N, K, n, k)", "of exactly k", _hypergeometric("pmf")),
    ("ibeta(a, b, x)", "beta distribution function", _within_unit("betainc")),
    ("ibetatail(a, b, x)", "its upper tail", _within_unit("betaincc")),
    ("betaden(a, b, x)", "its density", _beta_density),
    ("invibeta(a, b, p)", "its quantile", _scipy("betaincinv")),
    ("invibetatail(a, b, p)", "the x with upper tail p", _scipy("betainccinv")),
    ("gammap(a, x)", "gamma distribution function", _above_zero("gammainc")),
    ("gammaptail(a, x)", "its upper tail", _above_zero("gammaincc")),
    ("gammaden(a, scale, location, x)", "its density", _gamma_density),
    ("invgammap(a, p)", "its quantile", _scipy("gammaincinv")),
    ("invgammaptail(a, p)", "the x with upper tail p", _scipy("gammainccinv")),
    (
        "exponential(scale, x)",
        "exponential distribution function",
        lambda scale, x: only_if(scale > 0, -np.expm1(-np.maximum(x, 0) / scale)),
    ),
    (
        "exponentialtail(scale, x)",
        "its upper tail",
        lambda scale, x: only_if(scale > 0, np.exp(-np.maximum(x, 0) / scale)),
    ),
    ("exponentialden(scale, x)", "its density", lambda scale, x: _gamma_density(1.0, scale, 0.0, x)),
    (
        "invexponential(scale, p)",
        "its quantile",
        lambda scale, p: only_if((scale > 0) & (p >= 0), -scale * np.log1p(-p)),
    ),
    (
        "logistic([[mean, ]scale, ]x)",
        "logistic distribution function",
        lambda *given: special.expit(_logistic_z(*given)[0]),
    ),
    (
        "logistictail([[mean, ]scale, ]x)",
        "its upper tail",
        lambda *given: special.expit(-_logistic_z(*given)[0]),
    ),
    ("logisticden([[mean, ]scale, ]x)", "its density", _logistic_density),
    ("invlogistic([[mean, ]scale, ]p)", "its quantile", _logistic_quantile),
)
# The names of Stata 9 and earlier.
_OLD_NAMES = {
    "normal": "norm normprob",
    "normalden": "normden normd",
    "invnormal": "invnorm",
    "chi2tail": "chiprob",
    "Ftail": "fprob",
    "binomialtail": "Binomial",
}

FUNCTIONS = tuple(
    of_numbers(usage, summary, formula, also=_OLD_NAMES.get(usage.partition("(")[0], ""))
    for usage, summary, formula in _TABLE
)
