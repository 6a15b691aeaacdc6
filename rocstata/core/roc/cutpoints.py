"""How well each cutpoint classifies, and which does best.

For roctab a value at or above the cutpoint is positive, and for cutpt only one above it.
Sources: Youden (1950) and Liu (2012) for the criteria that bear their names; Perkins and Schisterman (2006) for
the point nearest to the corner.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask, through_float32
from rocstata.core.categories import Categories
from rocstata.core.roc.thresholds import ThresholdCounts, counts_at_thresholds
from rocstata.core.roc.trapezoid import EmpiricalCurve

# What each criterion maximizes. The rates come as multiples of `one`, so that whole numbers can stand for them.
_MERITS: dict[str, Callable[[AnyArray, AnyArray, int], AnyArray]] = {
    "youden": lambda sensitivity, specificity, one: sensitivity + specificity - one,
    "liu": lambda sensitivity, specificity, one: sensitivity * specificity,
    "nearest": lambda sensitivity, specificity, one: -((one - sensitivity) ** 2) - (one - specificity) ** 2,
}
# Rates or merits that differ by less than this may be equal but for rounding.
_ROUNDING = 1e-14


class ChosenCutpoints(NamedTuple):
    """The marker's values that a criterion chooses, in ascending order, and the `optimum` that they attain."""

    values: Floats
    optimum: float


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


def chosen_cutpoints(table: Categories, criterion: str, target: float | None = None) -> ChosenCutpoints:
    """The observed values that do best by `youden`, `liu` or `nearest`, or the best that reaches a target."""
    counts = counts_at_thresholds(table)
    if target is not None:
        return _cutpoint_reaching(table, counts, criterion, target)
    best = exact_leaders(table, counts, criterion)
    merit = float(_MERITS[criterion](*rates_of(table, counts.at(best)), 1)[0])
    return ChosenCutpoints(table.values[best], abs(merit) ** 0.5 if criterion == "nearest" else merit)


def _cutpoint_reaching(
    table: Categories, counts: ThresholdCounts, rate: str, target: float
) -> ChosenCutpoints:
    """The observed value whose `sensitivity` or `specificity` reaches `target`, and whose other rate is highest.

    A tie goes to the one that exceeds the target most. If no value reaches the target there is no cutpoint.
    In either event, `optimum` is the rate that comes nearest to what was asked.
    """
    rates = rates_of(table, counts)
    held, other = rates if rate == "sensitivity" else rates[::-1]
    best = np.flatnonzero(held >= target - _ROUNDING)
    if not len(best):
        return ChosenCutpoints(table.values[best], float(held.max()))
    best = best[other[best] == other[best].max()]
    best = best[[held[best].argmax()]]
    return ChosenCutpoints(table.values[best], float(held[best[0]]))


def first_choices(
    sensitivity: Floats, specificity: Floats, is_observed: Mask, criterion: str, target: float | None
) -> tuple[Integers, Mask]:
    """For each of b samples, the position of the lowest cutpoint that the criterion chooses, and whether there is one.

    The arrays are (b, K), over values in ascending order, of which a sample need not hold every one.
    """
    if target is None:
        allowed, merit = is_observed, _MERITS[criterion](sensitivity, specificity, 1)
    else:
        held, merit = (sensitivity, specificity) if criterion == "sensitivity" else (specificity, sensitivity)
        allowed = is_observed & (held >= target - _ROUNDING)
    merit = np.where(allowed, merit, -np.inf)
    leads = allowed & (merit >= merit.max(axis=1, keepdims=True) - _ROUNDING)
    # Of tied values the highest exceeds a target for the specificity most.
    first = (
        leads.shape[1] - 1 - leads[:, ::-1].argmax(axis=1)
        if criterion == "specificity"
        else leads.argmax(axis=1)
    )
    return first, np.any(leads, axis=1)


def rates_of(table: Categories, counts: ThresholdCounts) -> tuple[Floats, Floats]:
    """The sensitivity and the specificity at each of the table's thresholds."""
    return counts.true_positives / table.case_count, counts.true_negatives / table.control_count


def exact_leaders(table: Categories, counts: ThresholdCounts, criterion: str) -> Integers:
    """The positions of the thresholds that do best by the criterion."""
    merit = _MERITS[criterion](*rates_of(table, counts), 1)
    leaders = np.flatnonzero(merit >= merit.max() - _ROUNDING)
    if np.any(table.cases % 1) or np.any(table.controls % 1):  # sums of sampling weights
        return leaders
    # Rounding can make or break a tie, so the leaders are compared again in whole numbers.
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


def _whole(counts: Floats) -> AnyArray:
    """The counts as Python integers, whose products cannot overflow."""
    return np.array([int(count) for count in counts.tolist()], dtype=object)
