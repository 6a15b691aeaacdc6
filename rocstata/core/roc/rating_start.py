"""Starting values for the binormal model of a table. Stata's own decide its iteration log and last digits.

See docs/explanation/stata-digits.md#starting-values.
"""

import numpy as np

from rocstata.core.arrays import Floats, through_float32
from rocstata.core.categories import Categories
from rocstata.core.distributions import normal_quantiles
from rocstata.core.models.binary_separation import screen
from rocstata.core.models.estimate import ModelData
from rocstata.core.models.maximizer import Convergence
from rocstata.core.roc.rating_model import RatingModel
from rocstata.core.roc.trapezoid import shares_above

_CUT_SPACING = 1e-6


def usual_start(table: Categories) -> Floats:
    """Stata's start or, where the likelihood is undefined there and Stata gives up, one that always works."""
    with np.errstate(all="ignore"):
        start = _statas_start(table)
        return start if np.isfinite(RatingModel(table).value(start)) else diagonal_start(table)


def diagonal_start(table: Categories) -> Floats:
    """The best fit among those in which cases and controls do not differ."""
    reached = table.controls_reached + table.cases_reached
    return np.append([0.0, 1.0], normal_quantiles(reached[1:-1] / table.size))


def _statas_start(table: Categories) -> Floats:
    case_mean = (table.cases / table.case_count) @ table.values
    control_mean = (table.controls / table.control_count) @ table.values
    if case_mean >= control_mean:
        return _ascending_start(table)
    mirrored = _ascending_start(table.negated())
    return np.append([-mirrored[0], mirrored[1]], -mirrored[:1:-1])


def _ascending_start(table: Categories) -> Floats:
    specificity = through_float32(1 - shares_above(table.controls_reached)[1:-1])
    line = _least_squares_line(
        normal_quantiles(1 - specificity), normal_quantiles(shares_above(table.cases_reached)[1:-1])
    )
    cuts = normal_quantiles(specificity) + _CUT_SPACING * np.arange(1, len(table))
    return np.append(line, cuts if np.isfinite(cuts).all() else normal_quantiles(_logit_chances(table)[1:]))


def _least_squares_line(x: Floats, y: Floats) -> tuple[float, float]:
    usable = np.isfinite(x) & np.isfinite(y)
    x, y = x[usable], y[usable]
    if len(x) < 2:
        return 1.0, 1.0
    slope = float((x - x.mean()) @ y / np.square(x - x.mean()).sum()) if x.min() < x.max() else 0.0
    return float(y.mean() - slope * x.mean()), slope


def _logit_chances(table: Categories) -> Floats:
    """Each category's chance of being a case, by a logit on its value."""
    from rocstata.core.models.binary_fit import fit_binary
    from rocstata.core.models.links import probability

    values, is_case = np.tile(table.values, 2)[None], np.repeat([0.0, 1.0], len(table))
    data = ModelData(values, np.array([False]), is_case, np.append(table.controls, table.cases))
    screening = screen(values, is_case == 1, present=data.weights > 0)
    if screening.complete or screening.separations:
        return np.full(len(table), np.nan)  # which gives no cuts in ascending order
    slope, constant = fit_binary(data, "logit", Convergence()).all_coefficients
    return probability("logit", constant + slope * table.values)
