"""The empirical ROC curve of a table, its area by trapezoids, and that area's standard errors.

Sources: Bamber (1975) for the area; each standard error and interval names its own.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, through_float32
from rocstata.core.categories import Categories
from rocstata.core.distributions import critical_value


class EmpiricalCurve(NamedTuple):
    """An empirical ROC curve and its area.

    Point j holds the rates of calling category j and all above it positive, so the K + 1 points run from (1, 1)
    down to (0, 0).

    Unless the curve is `exact`, they are rounded to floats, as in Stata.
    See docs/explanation/stata-digits.md#rounding-to-float.
    """

    false_positive: Floats
    true_positive: Floats
    area: float
    exact: bool = False


class AreaEstimate(NamedTuple):
    """An area under the curve, with its number of observations, its standard error and its confidence limits."""

    size: float
    area: float
    standard_error: float
    lower: float
    upper: float


def exact_area(table: Categories) -> float:
    """The share of the pairs of a case and a control in which the case is higher, a tie counting a half."""
    below = table.controls_reached[:-1] + table.controls / 2
    return float(table.cases @ below) / (table.case_count * table.control_count)


def empirical_curve(table: Categories, *, exact: bool = False) -> EmpiricalCurve:
    """The table's curve. Where the cases tend to be lower, Stata works from the top down, which rounds differently."""
    if exact:
        across, up = ((each[-1] - each) / each[-1] for each in (table.controls_reached, table.cases_reached))
        return EmpiricalCurve(across, up, exact_area(table), exact=True)
    if table.cases_reached.sum() / table.case_count <= table.controls_reached.sum() / table.control_count:
        return _ascending_curve(table)
    mirrored = _ascending_curve(table.negated())
    return EmpiricalCurve(
        through_float32(1 - mirrored.false_positive[::-1]),
        through_float32(1 - mirrored.true_positive[::-1]),
        1 - mirrored.area,
    )


def _ascending_curve(table: Categories) -> EmpiricalCurve:
    false_positive, true_positive = shares_above(table.controls_reached), shares_above(table.cases_reached)
    strips = false_positive[:-1] - false_positive[1:]
    strips *= true_positive[:-1] + true_positive[1:]
    return EmpiricalCurve(false_positive, true_positive, float(strips.sum()) / 2)


def shares_above(reached: Floats) -> Floats:
    """The share of a group at or above each category, then 0 (K + 1,).

    They are rounded to floats as in Stata, which shows in the area's eighth decimal.
    """
    return through_float32(1 - reached / reached[-1])


def placements(table: Categories) -> tuple[Floats, Floats]:
    """By category, the share of cases above a control and of controls below a case. A tie counts a half."""
    return 1 - _midshares(table.cases_reached), _midshares(table.controls_reached)


def _midshares(reached: Floats) -> Floats:
    shares: Floats = (reached[:-1] + reached[1:]) / (2 * float(reached[-1]))
    return shares


def pair_count(size: float) -> float:
    """n(n − 1), which turns a sum of squares into the variance of a mean; NaN for a lone observation."""
    return size * (size - 1) if size > 1 else math.nan


def delong_error(table: Categories, area: float) -> float:
    """The area's standard error from the spread of the placements (DeLong, DeLong and Clarke-Pearson 1988)."""
    of_controls, of_cases = placements(table)
    return _root(
        float(table.controls @ (of_controls - area) ** 2) / pair_count(table.control_count)
        + float(table.cases @ (of_cases - area) ** 2) / pair_count(table.case_count)
    )


def hanley_error(table: Categories, area: float, *, exact: bool = False) -> float:
    """The area's standard error by Hanley and McNeil (1982), with Q1 and Q2 counted in the table."""
    n, m = table.control_count, table.case_count
    two_cases_above = _both_beyond(table.controls, table.cases, m - table.cases_reached[1:], exact)
    two_controls_below = _both_beyond(table.cases, table.controls, table.controls_reached[:-1], exact)
    spread = (m - 1) * (two_cases_above - area**2) + (n - 1) * (two_controls_below - area**2)
    return _root((area * (1 - area) + spread) / (m * n))


def _both_beyond(own: Floats, tied: Floats, beyond: Floats, exact: bool) -> float:
    """The chance that two of the other group both lie beyond one of this group."""
    triples = float(own.sum() * tied.sum() ** 2)
    # Stata rounds each term to a float. A power of two keeps its digits, and keeps it from overflowing.
    unit = 2.0 ** math.frexp(triples)[1]
    terms = own * (beyond**2 + beyond * tied + tied**2 / 3) / unit
    return float((terms if exact else through_float32(terms)).sum()) * unit / triples


def bamber_error(table: Categories, area: float, unbiased: bool = True) -> float:
    """The area's standard error by Bamber (1975), with or without his correction for bias."""
    n, m = table.control_count, table.case_count
    control_balance = table.controls_reached[:-1] - (n - table.controls_reached[1:])
    case_balance = table.cases_reached[:-1] - (m - table.cases_reached[1:])
    terms = table.cases * control_balance**2 + table.controls * (case_balance**2 - (m - table.cases))
    spread = float(terms.sum()) / (m * n) - 4 * (m + n - 1) * (area - 0.5) ** 2
    if min(m, n) == 1:
        return math.nan
    return _root(spread / (4 * (m - 1) * (n - 1) if unbiased else 4 * m * n))


def _root(variance: float) -> float:
    """The square root of a variance, which rounding may have left just below zero."""
    return math.nan if math.isnan(variance) else math.sqrt(max(variance, 0))


def normal_estimate(size: float, area: float, error: float, level: float, cut: bool = True) -> AreaEstimate:
    """The area with its normal interval, which is `cut` to [0, 1]."""
    margin = critical_value(level) * error
    limits = float(area - margin), float(area + margin)
    return AreaEstimate(size, area, error, *(min(max(each, 0.0), 1.0) if cut else each for each in limits))


def binomial_estimate(size: float, area: float, error: float, level: float) -> AreaEstimate:
    """The area with Stata's exact interval, which treats it as a share of successes among all the observations."""
    lower, upper = exact_limits(np.array([math.floor(area * size + 0.5)], dtype=float), size, level)
    return AreaEstimate(size, area, error, float(lower[0]), float(upper[0]))


def exact_limits(successes: Floats, trials: float, level: float) -> tuple[Floats, Floats]:
    """The exact binomial limits of Clopper and Pearson (1934) for each count of successes."""
    from scipy.special import betaincinv

    tail, failures = 0.5 - level / 200, trials - successes
    lower = np.where(successes > 0, betaincinv(np.maximum(successes, 1), failures + 1, tail), 0.0)
    upper = np.where(failures > 0, betaincinv(successes + 1, np.maximum(failures, 1), 1 - tail), 1.0)
    # SciPy before 1.17 gives up near 1e16 trials, where the normal limits are the same to the last digit.
    share = successes / trials
    margin = critical_value(level) * np.sqrt(share * (1 - share) / trials)
    return np.where(np.isnan(lower), share - margin, lower), np.where(np.isnan(upper), share + margin, upper)
