"""Random numbers. Each function's formula takes its draw first, then its arguments.

Where Stata's method is unknown, the draw is a uniform and the formula is the distribution's quantile.
"""

from functools import reduce
from importlib import import_module
from typing import Any

import numpy as np

from rocstata.core.sampling.draws import (
    LARGE_BINOMIAL_MEAN,
    NORMAL,
    UNIFORM,
    WHOLE_NUMBER,
    DrawMethod,
    binomial_quantiles,
)
from rocstata.data.functions.definition import (
    Chance,
    Formula,
    Function,
    Rule,
    is_whole,
    mean_and_scale,
    numeric,
    only_if,
)
from rocstata.data.functions.mathematics import special
from rocstata.data.missing import MISSING
from rocstata.data.scope import Scope


def _always(*arguments: Any) -> bool:
    return True


def _positive(*arguments: Any) -> Any:
    return reduce(np.logical_and, (argument > 0 for argument in arguments))


def _random(
    usage: str,
    summary: str,
    formula: Formula,
    size: Formula = _always,
    method: DrawMethod = UNIFORM,
    *,
    is_statas: Formula | None = None,
    also: str = "",
) -> Function:
    """A random function. `is_statas` says, from the generator and the arguments, whether Stata draws the same."""
    rule, name = numeric(formula), usage.partition("(")[0]

    def noted(compute: Formula) -> Formula:
        def drawn(scope: Scope, draw: Any, *arguments: Any) -> Any:
            statas = is_statas(scope.generators.name, *arguments) if is_statas else False
            if statas is not True and np.any((draw < MISSING) & np.logical_not(statas)):
                scope.console.note(
                    f"note: these draws of {name}() are valid, but they and the random numbers after them "
                    "may not be Stata's"
                )
            return compute(draw, *arguments)

        return drawn

    return Function(
        usage,
        summary if is_statas else f"{summary}; not Stata's draws",
        Rule(noted(rule.one), noted(rule.many)),
        also=also,
        takes_scope=True,
        chance=Chance(method, size),
    )


def _is_mt64(generator: str, *arguments: Any) -> bool:
    return generator == "mt64"


def _quantile(distribution: str) -> Formula:
    def quantile(u: Any, *parameters: Any) -> Any:
        # Where no draw was made, the parameters may be so extreme that SciPy's search would never end.
        usable = [only_if(np.isfinite(u), parameter) for parameter in parameters]
        return getattr(import_module("scipy.stats"), distribution).ppf(u, *usable)

    return quantile


def _binomial(u: Any, trials: Any, chance: Any) -> Any:
    counts = binomial_quantiles(u, only_if(np.isfinite(u), trials), chance)
    return counts if np.ndim(u) else counts[0]


def _logistic(u: Any, *parameters: Any) -> Any:
    mean, scale = mean_and_scale(parameters)
    return mean + scale * np.log(u / (1 - u))


def _whole_numbers_between(low: Any, high: Any) -> Any:
    valid = is_whole(low) & is_whole(high) & (low <= high) & (high - low < 2.0**53)
    return np.where(valid, high - low + 1, 0)


FUNCTIONS = (
    _random(
        "runiform([low, high])",
        "uniform, between 0 and 1 unless told",
        lambda u, *ends: ends[0] + (ends[1] - ends[0]) * u if ends else u,
        is_statas=_always,
        also="uniform",
    ),
    _random(
        "runiformint(low, high)",
        "a whole number from low to high",
        lambda number, low, high: low + number,
        _whole_numbers_between,
        WHOLE_NUMBER,
        is_statas=_is_mt64,
    ),
    _random(
        "rnormal([mean[, sd]])",
        "normal",
        lambda z, mean=0.0, sd=1.0: mean + sd * z,
        lambda mean=0.0, sd=1.0: sd >= 0,
        NORMAL,
        is_statas=_is_mt64,
    ),
    _random(
        "rbinomial(n, p)",
        f"binomial; Stata's draws while n*p or n*(1 - p) is under {LARGE_BINOMIAL_MEAN}",
        _binomial,
        lambda n, p: (n >= 1) & (n <= 1e11) & is_whole(n) & (p >= 0) & (p <= 1),
        is_statas=lambda generator, n, p: (
            _is_mt64(generator) & (n * np.minimum(p, 1 - p) < LARGE_BINOMIAL_MEAN)
        ),
    ),
    _random("rbeta(a, b)", "beta", lambda u, a, b: special.betaincinv(a, b, u), _positive),
    _random(
        "rcauchy(location, scale)",
        "Cauchy",
        lambda u, location, scale: location + scale * np.tan(np.pi * (u - 0.5)),
        lambda location, scale: scale > 0,
    ),
    _random("rchi2(df)", "chi-squared", lambda u, df: 2 * special.gammaincinv(df / 2, u), _positive),
    _random("rexponential(scale)", "exponential", lambda u, scale: -scale * np.log(u), _positive),
    _random(
        "rgamma(shape, scale)",
        "gamma",
        lambda u, shape, scale: scale * special.gammaincinv(shape, u),
        _positive,
    ),
    _random(
        "rhypergeometric(N, K, n)",
        "hypergeometric",
        _quantile("hypergeom"),
        lambda population, marked, drawn: _positive(
            marked, drawn, population - marked, population - drawn, 1e6 + 1 - population
        ),
    ),
    _random(
        "rlaplace(mean, scale)",
        "Laplace",
        lambda u, mean, scale: mean - scale * np.sign(u - 0.5) * np.log1p(-2 * np.abs(u - 0.5)),
        lambda mean, scale: scale > 0,
    ),
    _random(
        "rlogistic([[mean, ]scale])", "logistic", _logistic, lambda *given: given[-1] > 0 if given else True
    ),
    _random(
        "rnbinomial(n, p)",
        "negative binomial",
        _quantile("nbinom"),
        lambda n, p: (n > 0) & (n <= 1e5) & (p >= 1e-4) & (p <= 1 - 1e-4),
    ),
    # Stata goes up to 1e11, but from about 2e10 SciPy fails for half the draws, which would bias the rest.
    _random("rpoisson(mean)", "Poisson", _quantile("poisson"), lambda mean: (mean > 0) & (mean <= 1e10)),
    _random("rt(df)", "Student's t", lambda u, df: special.stdtrit(df, u), _positive),
    _random(
        "rweibull(shape, scale[, location])",
        "Weibull",
        lambda u, shape, scale, location=0.0: location + scale * np.float_power(-np.log(u), 1 / shape),
        lambda shape, scale, location=0.0: _positive(shape, scale),
    ),
    _random(
        "rweibullph(shape, scale[, location])",
        "Weibull, with proportional hazards",
        lambda u, shape, scale, location=0.0: location + np.float_power(-np.log(u) / scale, 1 / shape),
        lambda shape, scale, location=0.0: _positive(shape, scale),
    ),
)
