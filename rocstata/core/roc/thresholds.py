"""The 2×2 table at each of a marker's values, and the search for the best of them that `cutpt` makes."""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, through_float32
from rocstata.core.categories import Categories
from rocstata.core.roc.cutpoints import MERITS, best_cutpoints


class ThresholdCounts(NamedTuple):
    """The four counts (K,) with each of a marker's K values as the threshold."""

    true_positives: Floats
    false_negatives: Floats
    false_positives: Floats
    true_negatives: Floats


def counts_at_thresholds(table: Categories, relation: str) -> ThresholdCounts:
    """A result is positive if `value relation threshold`, where the relation is >=, >, <= or <."""
    ties_count_as_low = relation in (">", "<=")

    def positive_and_negative(reached: Floats) -> tuple[Floats, Floats]:
        low = reached[1:] if ties_count_as_low else reached[:-1]
        high = reached[-1] - low
        return (high, low) if relation.startswith(">") else (low, high)

    return ThresholdCounts(
        *positive_and_negative(table.cases_reached), *positive_and_negative(table.controls_reached)
    )


def strict_rates(table: Categories) -> tuple[Floats, Floats]:
    """The sensitivity and specificity (K,) of calling positive what lies strictly above each value."""
    counts = counts_at_thresholds(table, ">")
    return counts.true_positives / table.case_count, counts.true_negatives / table.control_count


def leaders_in_float32(sensitivity: Floats, specificity: Floats, criterion: str) -> Integers:
    """The positions that do best when, as in `cutpt`, the criterion is kept in a float variable."""
    merit = MERITS[criterion](sensitivity, specificity, 1)
    # The merit of `nearest` is minus the squared distance, but it is the distance that is rounded.
    rounded = through_float32(-np.sqrt(-merit) if criterion == "nearest" else merit)
    return np.flatnonzero(rounded == rounded.max())


def exact_leaders(table: Categories, criterion: str) -> Integers:
    """The positions among `strict_rates` that do best without any rounding."""
    first_positive = table.values.searchsorted(best_cutpoints(table, criterion, 95).values)
    # To call every value positive is, by each criterion, just as good as to call none so.
    return np.sort((first_positive - 1) % len(table))
