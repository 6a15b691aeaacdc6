"""How well each cutpoint classifies, and which does best.

For roctab a value at or above the cutpoint is positive, and for cutpt only one above it.
Sources: Youden (1950) and Liu (2012) for the criteria that bear their names; Perkins and Schisterman (2006) for
the point nearest to the corner.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, through_float32
from rocstata.core.categories import Categories
from rocstata.core.roc.thresholds import ThresholdCounts, counts_at_thresholds
from rocstata.core.roc.trapezoid import EmpiricalCurve, exact_limits

# Each takes sensitivity and specificity as multiples of `one`, so that whole numbers can stand for them.
_MERITS: dict[str, Callable[[AnyArray, AnyArray, int], AnyArray]] = {
    "youden": lambda sensitivity, specificity, one: sensitivity + specificity - one,
    "liu": lambda sensitivity, specificity, one: sensitivity * specificity,
    "nearest": lambda sensitivity, specificity, one: -((one - sensitivity) ** 2) - (one - specificity) ** 2,
}
# Rates or merits that differ by less than this may be equal but for rounding.
_ROUNDING = 1e-14


class Proportions(NamedTuple):
    estimate: Floats
    lower: Floats
    upper: Floats


class BestCutpoints(NamedTuple):
    """Every cutpoint that attains `optimum`, in ascending order, with its 2×2 table."""

    criterion: str
    optimum: float
    values: Floats
    sensitivity: Proportions
    specificity: Proportions
    counts: ThresholdCounts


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
    counts = counts_at_thresholds(table)
    best = exact_leaders(table, counts, criterion)
    merit = float(_MERITS[criterion](*rates_of(table, counts.at(best)), 1)[0])
    return _described(
        table, counts, best, criterion, abs(merit) ** 0.5 if criterion == "nearest" else merit, level
    )


def cutpoint_reaching(table: Categories, rate: str, target: float, level: float) -> BestCutpoints:
    """Of the observed values whose `sensitivity` or `specificity` is at least `target`, the best in the other rate.

    A tie goes to the one that exceeds the target most. If no value reaches the target there is no cutpoint.
    In either event, `optimum` is the rate that comes nearest to what was asked.
    """
    counts = counts_at_thresholds(table)
    rates = rates_of(table, counts)
    held, other = rates if rate == "sensitivity" else rates[::-1]
    best = np.flatnonzero(held >= target - _ROUNDING)
    if not len(best):
        return _described(table, counts, best, rate, float(held.max()), level)
    best = best[other[best] == other[best].max()]
    best = best[[held[best].argmax()]]
    return _described(table, counts, best, rate, float(held[best[0]]), level)


def rates_of(table: Categories, counts: ThresholdCounts) -> tuple[Floats, Floats]:
    """The sensitivity and the specificity at each of the table's thresholds."""
    return counts.true_positives / table.case_count, counts.true_negatives / table.control_count


def exact_leaders(table: Categories, counts: ThresholdCounts, criterion: str) -> Integers:
    """The positions of the thresholds that do best by the criterion."""
    merit = _MERITS[criterion](*rates_of(table, counts), 1)
    # Rounding can make or break a tie, so the leaders are compared again in whole numbers.
    leaders = np.flatnonzero(merit >= merit.max() - _ROUNDING)
    cases, controls, leading = int(table.case_count), int(table.control_count), counts.at(leaders)
    exact = _MERITS[criterion](
        _whole(leading.true_positives) * controls, _whole(leading.true_negatives) * cases, controls * cases
    )
    best: Integers = leaders[exact == exact.max()]
    return best


def leaders_in_float32(table: Categories, counts: ThresholdCounts, criterion: str) -> Integers:
    """The positions that do best when, as in `cutpt`, the criterion is kept in a float variable."""
    merit = _MERITS[criterion](*rates_of(table, counts), 1)
    # The merit of `nearest` is minus the squared distance, but it is the distance that is rounded.
    rounded = through_float32(-np.sqrt(-merit) if criterion == "nearest" else merit)
    return np.flatnonzero(rounded == rounded.max())


def _described(
    table: Categories, counts: ThresholdCounts, best: Integers, criterion: str, optimum: float, level: float
) -> BestCutpoints:
    chosen = counts.at(best)
    sensitivity, specificity = rates_of(table, chosen)
    return BestCutpoints(
        criterion,
        optimum,
        table.values[best],
        Proportions(sensitivity, *exact_limits(chosen.true_positives, table.case_count, level)),
        Proportions(specificity, *exact_limits(chosen.true_negatives, table.control_count, level)),
        chosen,
    )


def _whole(counts: Floats) -> AnyArray:
    return np.array([int(count) for count in counts.tolist()], dtype=object)
