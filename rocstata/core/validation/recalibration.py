"""The calibration slope and calibration in the large: two logistic fits of the outcome to predicted log odds.

A validation runs thousands of these fits, each of one or two coefficients and with no iteration log to match, so
they do not go through the models' maximizer. Source: Cox (1958), Biometrika 45: 562–565.
Shapes: K distinct log odds, k coefficients.
"""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories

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
    """Fit a logistic model with these columns (k, K) by Newton's method.

    A step that would move some log odds by more than 1 is cut to the logarithm of that, which can never lose ground
    (Bach 2010, Electronic Journal of Statistics 4: 384–414). So the likelihood itself is not needed.
    """
    coefficients, sizes = start, table.cases + table.controls
    index = start @ columns + offset
    for _ in range(_MOST_STEPS):
        odds_of_rarer = np.exp(-np.abs(index))
        commoner = 1 / (1 + odds_of_rarer)
        rarer = odds_of_rarer * commoner
        fitted = np.where(index > 0, commoner, rarer)
        try:
            covariance = np.linalg.inv((columns * (sizes * commoner * rarer)) @ columns.T)
        except np.linalg.LinAlgError:
            return None
        step = covariance @ (columns @ (table.cases - sizes * fitted))
        moves = step @ columns
        farthest = float(np.abs(moves).max())
        if farthest < _NEGLIGIBLE_MOVE:
            estimate, error = float(coefficients[-1] + step[-1]), math.sqrt(covariance[-1, -1])
            return Recalibration(estimate, error, fitted, covariance[-1] @ columns)
        if not math.isfinite(farthest):
            return None
        share = 1 if farthest < 1 else math.log1p(farthest) / farthest
        coefficients, index = coefficients + share * step, index + share * moves
    return None
