"""How well each cutpoint classifies, and which does best. A value at or above the cutpoint is positive.

Sources: Youden (1950) and Liu (2012) for the criteria that bear their names.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, through_float32
from rocstata.core.categories import Categories
from rocstata.core.roc.trapezoid import EmpiricalCurve, exact_limits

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


class BestCutpoints(NamedTuple):
    """Every cutpoint that attains `optimum`, in ascending order, with the numbers that it classifies rightly."""

    criterion: str
    optimum: float
    values: Floats
    sensitivity: Proportions
    specificity: Proportions
    true_positives: Floats
    true_negatives: Floats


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
    found, cleared = _rightly_classified(table)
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
    return _described(
        table, best, criterion, abs(optimum) ** 0.5 if criterion == "nearest" else optimum, level
    )


def cutpoint_reaching(table: Categories, rate: str, target: float, level: float) -> BestCutpoints:
    """Of the observed values whose `sensitivity` or `specificity` is at least `target`, the best in the other rate.

    A tie goes to the one that exceeds the target most. If no value reaches the target there is no cutpoint.
    In either event, `optimum` is the rate that comes nearest to what was asked.
    """
    found, cleared = _rightly_classified(table)
    rates = found / table.case_count, cleared / table.control_count
    held, other = rates if rate == "sensitivity" else rates[::-1]
    best = np.flatnonzero(held >= target - _ROUNDING)
    if not len(best):
        return _described(table, best, rate, float(held.max()), level)
    best = best[other[best] == other[best].max()]
    best = best[[held[best].argmax()]]
    return _described(table, best, rate, float(held[best[0]]), level)


def _rightly_classified(table: Categories) -> tuple[Floats, Floats]:
    """The true positives and the true negatives (K,) with each observed value as the cutpoint."""
    return table.case_count - table.cases_reached[:-1], table.controls_reached[:-1]


def _described(
    table: Categories, best: Integers, criterion: str, optimum: float, level: float
) -> BestCutpoints:
    found, cleared = (counts[best] for counts in _rightly_classified(table))
    return BestCutpoints(
        criterion,
        optimum,
        table.values[best],
        Proportions(found / table.case_count, *exact_limits(found, table.case_count, level)),
        Proportions(cleared / table.control_count, *exact_limits(cleared, table.control_count, level)),
        found,
        cleared,
    )


def _whole(counts: Floats) -> AnyArray:
    return np.array([int(count) for count in counts.tolist()], dtype=object)
