"""The 2×2 table at each of a marker's values."""

from typing import NamedTuple

from rocstata.core.arrays import Floats, Integers
from rocstata.core.categories import Categories


class ThresholdCounts(NamedTuple):
    """The four counts (K,) with each of a marker's K values as the threshold."""

    true_positives: Floats
    false_negatives: Floats
    false_positives: Floats
    true_negatives: Floats

    def at(self, positions: Integers) -> "ThresholdCounts":
        return ThresholdCounts(*(counts[positions] for counts in self))


def counts_at_thresholds(table: Categories, relation: str = ">=") -> ThresholdCounts:
    """The 2×2 table at each of the marker's values.

    A result is positive if `value relation threshold` holds, where the relation is >=, >, <= or <.
    """
    ties_count_as_low = relation in (">", "<=")

    def positive_and_negative(reached: Floats) -> tuple[Floats, Floats]:
        low = reached[1:] if ties_count_as_low else reached[:-1]
        high = reached[-1] - low
        return (high, low) if relation.startswith(">") else (low, high)

    return ThresholdCounts(
        *positive_and_negative(table.cases_reached), *positive_and_negative(table.controls_reached)
    )
