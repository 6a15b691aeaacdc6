"""Intervals for a proportion, as compared by Brown, Cai and DasGupta (2001), Statistical Science 16: 101–133."""

import math
from typing import Literal

from rocstata.core.distributions import critical_value
from rocstata.core.roc.accuracy import proportion

ProportionMethod = Literal["exact", "wald", "wilson", "agresti", "jeffreys"]


def binomial_error(share: float, trials: float) -> float:
    return math.sqrt(share * (1 - share) / trials)


def proportion_limits(
    successes: float, trials: float, level: float, method: ProportionMethod
) -> tuple[float, float]:
    """The lower and the upper limit, cut to the range from 0 to 1."""
    if method == "exact":
        _, lower, upper = proportion(successes, trials, level)
        return lower, upper
    if method == "jeffreys":
        from scipy.special import betaincinv

        tail = (100 - level) / 200
        lower, upper = betaincinv(successes + 0.5, trials - successes + 0.5, [tail, 1 - tail]).tolist()
        return lower, upper
    z = critical_value(level)
    added = 0.0 if method == "wald" else z**2
    centre = (successes + added / 2) / (trials + added)
    if method == "wilson":
        margin = z * math.sqrt(successes * (1 - successes / trials) + added / 4) / (trials + added)
    else:
        margin = z * binomial_error(centre, trials + added)
    # Rounding would leave Wilson's limit a hair short of 0 or 1, where the proportion itself is.
    lower = max(centre - margin, 0.0) if successes else 0.0
    return lower, min(centre + margin, 1.0) if successes < trials else 1.0
