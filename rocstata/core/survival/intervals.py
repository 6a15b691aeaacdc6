"""Standard errors and normal intervals from influence functions."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from rocstata.core.arrays import Floats
from rocstata.core.distributions import critical_value, two_sided_p

Influenced = tuple[float, Floats]  # an estimate, and each row's influence on it


class Measured(NamedTuple):
    """An estimate with its standard error and confidence limits."""

    estimate: float
    standard_error: float
    lower: float
    upper: float

    @property
    def p(self) -> float:
        """The two-sided test that the true value is 0; NaN if the estimate cannot vary."""
        return two_sided_p(self.estimate / self.standard_error) if self.standard_error > 0 else math.nan


class Measurer(NamedTuple):
    """Computes standard errors and intervals for statistics, from each row's influence per unit of its weight.

    Weights are frequencies or sampling weights. The variance of the influences divides by n − `ddof`.
    """

    weights: Floats
    are_frequencies: bool
    level: float
    ddof: int = 1

    def error(self, influence: Floats) -> float:
        weighted = self.weights * influence
        size = float(self.weights.sum()) if self.are_frequencies else len(influence)
        return math.sqrt(
            weighted @ (influence if self.are_frequencies else weighted) * size / (size - self.ddof)
        )

    def area(self, statistic: Influenced) -> Measured:
        """An area with its normal interval, whose limits are cut to the range from 0 to 1."""
        estimate, error, lower, upper = self._symmetric(*statistic)
        return Measured(estimate, error, max(lower, 0.0), min(upper, 1.0))

    def differences(self, statistics: Sequence[Influenced]) -> list[Measured]:
        """The first minus the second, with its interval, for each pair of statistics on the same rows."""
        pairs = combinations(statistics, 2)
        return [self._symmetric(first[0] - second[0], first[1] - second[1]) for first, second in pairs]

    def share(self, statistic: Influenced) -> Measured:
        """A proportion with an interval that is symmetric in the log odds. One of 0 or 1 has no interval."""
        share, error = statistic[0], self.error(statistic[1])
        if not 0 < share < 1:
            return Measured(share, math.nan, math.nan, math.nan)
        factor = math.exp(critical_value(self.level) * error / (share * (1 - share)))
        return Measured(
            share, error, *(share / (share + (1 - share) * each) for each in (factor, 1 / factor))
        )

    def _symmetric(self, estimate: float, influence: Floats) -> Measured:
        error = self.error(influence)
        margin = critical_value(self.level) * error
        return Measured(estimate, error, estimate - margin, estimate + margin)
