"""Slow, literal versions of the bootstrap and its statistics, on samples in which every row is written out."""

import math

import numpy as np
from scipy import optimize, stats


def bsample(stream, strata, clusters):
    """How often each row is taken in one replicate. `strata` and `clusters` are lists per row, or None."""
    rows = range(len(strata or clusters))
    key = [((strata or [0] * len(rows))[row], clusters[row] if clusters else row) for row in rows]
    units = sorted(set(key))
    size = {stratum: sum(unit[0] == stratum for unit in units) for stratum, _ in units}
    u, v = stream.uniforms(len(units)), stream.uniforms(len(units))
    slot = [(unit[0], math.floor(draw * size[unit[0]])) for unit, draw in zip(units, u, strict=True)]
    count = [0] * len(units)
    for each in set(slot):
        members = [index for index in range(len(units)) if slot[index] == each]
        count[max(members, key=lambda index: (v[index], index))] = len(members)
    if clusters:
        place = sorted(range(len(units)), key=lambda index: (slot[index], v[index]))
        count = [count[place[place[index]]] for index in range(len(units))]
    return [count[units.index(each)] for each in key]


def percentile_values(y, is_case, *, normal=False, ties=False, strata=None, x=None, divisors=None):
    """Every row's percentile value; NaN where its controls cannot give one."""
    y, strata = np.asarray(y, dtype=float), np.zeros(len(y)) if strata is None else strata
    if x is not None:
        design = np.column_stack([np.ones(len(y)), x])
        beta = np.linalg.lstsq(design[~is_case], y[~is_case], rcond=None)[0]
        errors = np.array([value - math.fsum(row * beta) for value, row in zip(y, design, strict=True)])
        y = errors / math.sqrt((errors[~is_case] ** 2).sum() / ((~is_case).sum() - design.shape[1]))
    values = []
    for value, stratum in zip(y, strata, strict=True):
        controls = y[~is_case & (strata == stratum)]
        divisor = len(controls) if divisors is None else divisors[stratum]
        if normal and x is not None:
            values.append(stats.norm.cdf(value))
        elif normal:
            varies = len(set(controls)) > 1
            values.append(
                stats.norm.cdf(value, controls.mean(), controls.std(ddof=1)) if varies else math.nan
            )
        else:
            above = (controls >= value).sum() - ties * (controls == value).sum() / 2
            values.append(1 - above / divisor if divisor else math.nan)
    return np.array(values)


def summaries(case_percentiles, roc, invroc, pauc):
    p = case_percentiles[~np.isnan(case_percentiles)]
    if not len(p):
        return [math.nan] * 4
    f = 1 - p
    inverse = min(rate for rate in f if (f <= rate).sum() / len(f) >= invroc)
    return [(f <= roc).mean(), inverse, np.maximum(p - (1 - pauc), 0).mean(), p.mean()]


def curve_regression(case_rates, points_of_case, covariate, distribution=stats.norm):
    """Coefficients of the covariate, the quantile and the constant, from one record per case and point."""
    records = np.array(
        [
            (value, distribution.ppf(point), 1, rate <= point)
            for rate, points, value in zip(case_rates, points_of_case, covariate, strict=True)
            for point in points
        ]
    )
    signed = records[:, :3] * np.where(records[:, 3:] == 1, 1, -1)

    def gradient(beta):
        index = signed @ beta
        return signed.T @ np.exp(distribution.logpdf(index) - distribution.logcdf(index))

    return optimize.root(gradient, np.zeros(3), tol=1e-12).x
