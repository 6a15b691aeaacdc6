"""The probit and logit links between a linear index and the probability of success.

Source: McCullagh and Nelder, Generalized Linear Models (1989), chapter 4.
"""

from typing import Literal

from scipy import special

from rocstata.core.arrays import Floats
from rocstata.core.distributions import normal_density

Link = Literal["probit", "logit"]


def probability(link: Link, index: Floats) -> Floats:
    fitted: Floats = special.ndtr(index) if link == "probit" else special.expit(index)
    return fitted


def index_of(link: Link, share: Floats) -> Floats:
    index: Floats = special.ndtri(share) if link == "probit" else special.logit(share)
    return index


def slope_and_curvature(link: Link, index: Floats, fitted: Floats) -> tuple[Floats, Floats]:
    """The first derivative of ln P(index), and minus the second, given `fitted` = P(index)."""
    if link == "logit":
        slope = 1 - fitted
        return slope, fitted * slope
    slope = normal_density(index) / fitted
    return slope, slope * (slope + index)
