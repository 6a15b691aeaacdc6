"""How well each cutpoint classifies, and which does best. A value at or above the cutpoint is positive.

Sources: Youden (1950) and Liu (2012) for the criteria that bear their names.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, through_float32
from rocstata.core.categories import Categories
from rocstata.core.trapezoid import EmpiricalCurve, exact_limits

# Each takes sensitivity and specificity as multiples of `one`, so that whole numbers can stand for them.
MERITS: dict[str, Callable[[AnyArray, AnyArray, int], AnyArray]] = {
    "youden": lambda sensitivity, specificity, one: sensitivity + specificity - one,
    "liu": lambda sensitivity, specificity, one: sensitivity * specificity,
    "nearest": lambda sensitivity, specificity, one: -((one - sensitivity) ** 2) - (one - specificity) ** 2,
}
_ROUNDING = 1e-14


class Proportions(NamedTuple):
    estimate: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class BestCutpoints:
    """Every cutpoint that attains `optimum`, in ascending order."""

    criterion: str
    optimum: float
    values: Floats
    sensitivity: Proportions
    specificity: Proportions


def classification_rates(table: Categories, curve: EmpiricalCurve) -> Floats:
    """For each cutpoint (K + 1, 5): percent sensitivity, specificity and correct, then LR+ and LR− or NaN."""
    sensitivity, specificity = 100 * curve.true_positive, 100 * (1 - curve.false_positive)
    if not curve.exact:
        sensitivity = through_float32(sensitivity)
        specificity = through_float32(100 * through_float32(1 - curve.false_positive))
    correct = (sensitivity * table.case_count + specificity * table.control_count) / table.size
    positive = sensitivity / np.where(specificity < 100, 100 - specificity, np.nan)
    negative = (100 - sensitivity) / np.where(specificity > 0, specificity, np.nan)
    return np.column_stack([sensitivity, specificity, correct, positive, negative])


def best_cutpoints(table: Categories, criterion: str, level: float) -> BestCutpoints:
    """The observed values that do best by `youden`, `liu` or `nearest`, with exact intervals for their rates."""
    controls, cases = table.control_count, table.case_count
    found, cleared = cases - table.cases_reached[:-1], table.controls_reached[:-1]
    merit = MERITS[criterion](found / cases, cleared / controls, 1)
    # Rounding can make or break a tie, so the leaders are compared again in whole numbers.
    leaders = np.flatnonzero(merit >= merit.max() - _ROUNDING)
    exact = MERITS[criterion](
        _whole(found[leaders]) * int(controls),
        _whole(cleared[leaders]) * int(cases),
        int(controls) * int(cases),
    )
    best: Integers = leaders[exact == exact.max()]
    optimum = float(merit[best[0]])
    return BestCutpoints(
        criterion,
        abs(optimum) ** 0.5 if criterion == "nearest" else optimum,
        table.values[best],
        Proportions(found[best] / cases, *exact_limits(found[best], cases, level)),
        Proportions(cleared[best] / controls, *exact_limits(cleared[best], controls, level)),
    )


def _whole(counts: Floats) -> AnyArray:
    return np.array([int(count) for count in counts.tolist()], dtype=object)
