"""How many subjects a diagnostic study needs, and the power of one that has so many.

`ratio` is the number of controls for each case. Sources: Obuchowski, Lieber and Wians (2004) and Hanley and
McNeil (1982) for an area's variance; Hanley and McNeil (1983) for two areas; Buderer (1996) for a proportion.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from rocstata.core.distributions import critical_value, normal_cdf, normal_quantile

# Given the area and the ratio, the variance of its estimate times the number of cases.
VarianceFunction = Callable[[float, float], float]


class AreaTest(NamedTuple):
    """A planned test of areas: the difference to detect, and its variance under each hypothesis.

    Both variances are multiplied by the number of cases.
    """

    difference: float
    null_variance: float
    alternative_variance: float

    def cases_needed(self, tail: float, power: float) -> float:
        """The cases, not rounded, that give this power; 0 if any study does. `tail` is α, or α/2 if two-sided."""
        margin = self._critical_margin(tail) + normal_quantile(power) * math.sqrt(self.alternative_variance)
        return (max(margin, 0) / self.difference) ** 2

    def power(self, tail: float, cases: float) -> float:
        """The chance of rejecting in the direction of the difference."""
        excess = math.sqrt(cases) * abs(self.difference) - self._critical_margin(tail)
        if not self.alternative_variance:
            return float(excess > 0)
        return normal_cdf(excess / math.sqrt(self.alternative_variance))

    def _critical_margin(self, tail: float) -> float:
        return -normal_quantile(tail) * math.sqrt(self.null_variance)


def binormal_variance(area: float, ratio: float) -> float:
    """Obuchowski's variance, for binormal ratings with equal spreads. Its constants are rounded as published."""
    if area == 1:
        return 0.0
    square = (1.414 * normal_quantile(area)) ** 2
    return 0.0099 * math.exp(-square / 2) * (5 * square + 8 + (square + 8) / ratio)


def exponential_variance(area: float, ratio: float) -> float:
    """Hanley and McNeil's variance, for a continuous marker that is exponential in cases and in controls."""
    two_cases_above, two_controls_below = area / (2 - area), 2 * area**2 / (1 + area)
    return max((two_cases_above - area**2) / ratio + two_controls_below - area**2, 0.0)


def one_area_test(null_area: float, area: float, ratio: float, variance: VarianceFunction) -> AreaTest:
    return AreaTest(area - null_area, variance(null_area, ratio), variance(area, ratio))


def two_area_test(
    null_area: float, areas: tuple[float, float], correlation: float, ratio: float, variance: VarianceFunction
) -> AreaTest:
    """The test of two areas, both `null_area` under the null hypothesis, whose estimates have this `correlation`."""
    first, second = (variance(area, ratio) for area in areas)
    return AreaTest(
        areas[1] - areas[0],
        2 * (1 - correlation) * variance(null_area, ratio),
        max(first + second - 2 * correlation * math.sqrt(first * second), 0.0),
    )


def detectable_area(
    test_of: Callable[[float], AreaTest], above: float, tail: float, cases: float, power: float
) -> float:
    """The area between `above` and 1 whose test has this power; NaN if there is none."""
    from scipy.optimize import brentq

    def shortfall(area: float) -> float:
        return test_of(area).power(tail, cases) - power

    return float(brentq(shortfall, above, 1, xtol=1e-14)) if shortfall(above) < 0 < shortfall(1) else math.nan


def subjects_for_precision(proportion: float, half_width: float, share: float, level: float) -> float:
    """The number of subjects, not rounded, needed to estimate a proportion to within ± `half_width`.

    Only a `share` of them count towards it: for a sensitivity, that is the prevalence.
    """
    margin = critical_value(level) / half_width
    return margin * margin * proportion * (1 - proportion) / share
