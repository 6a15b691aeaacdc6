"""The calibration slope and calibration in the large: two logistic fits of the outcome to predicted log odds.

Source: Cox (1958), Biometrika 45: 562–565.
Shapes: K distinct log odds, k coefficients.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories
from rocstata.core.linear_algebra import sweep_inverse
from rocstata.core.models.plain_newton import plain_newton

_MOST_STEPS = 1000
_NEGLIGIBLE_MOVE = 1e-6  # Newton's method leaves an error of about the square of its last step
_PLAUSIBLE_SPREAD = 4.0  # of log odds; beyond it, a slope of 0 is a safer start than 1


class Recalibration(NamedTuple):
    """A fitted calibration slope or intercept. A row's influence on it is `leverage` × (its outcome − `fitted`)."""

    estimate: float
    standard_error: float
    fitted: Floats
    leverage: Floats


def calibration_slope(table: Categories) -> Recalibration | None:
    """The coefficient of the log odds, which are the table's values, beside a free intercept.

    None unless the log odds of the cases and of the controls overlap, since no finite slope is then the best.
    """
    of_cases, of_controls = table.values[table.cases > 0], table.values[table.controls > 0]
    if not (len(of_cases) and len(of_controls)):
        return None
    if of_cases[0] >= of_controls[-1] or of_controls[0] >= of_cases[-1]:
        return None
    shares = (table.cases + table.controls) / table.size
    centre = float(shares @ table.values)
    spread = math.sqrt(shares @ (table.values - centre) ** 2)
    columns = np.array([np.ones(len(table)), (table.values - centre) / spread])
    is_plausible = max(spread, abs(centre) / 2) < _PLAUSIBLE_SPREAD
    fit = _last_coefficient(table, columns, 0.0, np.array([centre, spread]) * is_plausible)
    if fit is None:
        return None
    return Recalibration(
        fit.estimate / spread, fit.standard_error / spread, fit.fitted, fit.leverage / spread
    )


def calibration_in_the_large(table: Categories) -> Recalibration | None:
    """The intercept, with the log odds as an offset. None without both cases and controls."""
    if not (table.case_count and table.control_count):
        return None
    return _last_coefficient(table, np.ones((1, len(table))), table.values, np.zeros(1))


def _last_coefficient(
    table: Categories, columns: Floats, offset: Floats | float, start: Floats
) -> Recalibration | None:
    """Fit a logistic model with these columns (k, K), from these coefficients."""
    sizes = table.cases + table.controls

    def derivatives(index: Floats) -> tuple[Floats, Floats]:
        fitted, spread = _risks_and_variances(index)
        return table.cases - sizes * fitted, sizes * spread

    found = plain_newton(
        columns, offset, derivatives, start @ columns + offset, _MOST_STEPS, _NEGLIGIBLE_MOVE
    )
    if found is None:
        return None
    covariance, determined = sweep_inverse(found.information)
    if not determined.all():
        return None
    fitted = _risks_and_variances(found.linear_index)[0]
    return Recalibration(
        float(found.theta[-1]), math.sqrt(covariance[-1, -1]), fitted, covariance[-1] @ columns
    )


def _risks_and_variances(log_odds: Floats) -> tuple[Floats, Floats]:
    """Each p, and p(1 − p) without the rounding that 1 − p suffers where p is near 1."""
    odds_of_rarer = np.exp(-np.abs(log_odds))
    commoner = 1 / (1 + odds_of_rarer)
    rarer = odds_of_rarer * commoner
    return np.where(log_odds > 0, commoner, rarer), commoner * rarer
