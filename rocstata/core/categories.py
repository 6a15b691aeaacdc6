"""A marker as a table: how many controls and cases have each of its distinct values."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask


@dataclass(frozen=True, eq=False)
class Categories:
    """A marker's K distinct values in ascending order, with the number of controls and of cases at each."""

    values: Floats
    controls: Floats
    cases: Floats

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def controls_reached(self) -> Floats:
        """How many controls lie below each category, then how many there are in all (K + 1,)."""
        return _running_total(self.controls)

    @cached_property
    def cases_reached(self) -> Floats:
        return _running_total(self.cases)

    @property
    def control_count(self) -> float:
        return float(self.controls_reached[-1])

    @property
    def case_count(self) -> float:
        return float(self.cases_reached[-1])

    @property
    def size(self) -> float:
        return self.control_count + self.case_count

    def negated(self) -> "Categories":
        """The table of minus the marker."""
        return Categories(-self.values[::-1], self.controls[::-1], self.cases[::-1])


def _running_total(counts: Floats) -> Floats:
    total = np.zeros(len(counts) + 1)
    counts.cumsum(out=total[1:])
    return total


def tabulate(is_case: Mask, marker: Floats, weights: Floats | None = None) -> Categories:
    """Count the controls and cases at each distinct value of the marker, with frequency weights if given."""
    if weights is not None:
        return tabulate_rows(is_case, marker, weights)[0]
    # Sorting values is several times faster than sorting their positions.
    ordered = np.sort(marker)
    values, sizes = ordered, np.ones(1)
    if not (is_new := ordered[1:] != ordered[:-1]).all():
        starts = np.flatnonzero(np.append(True, is_new))
        values, sizes = ordered[starts], np.diff(starts, append=len(ordered)).astype(float)
    cases = np.bincount(values.searchsorted(np.sort(marker[is_case])), minlength=len(values)).astype(float)
    return Categories(values, sizes - cases, cases)


def tabulate_rows(is_case: Mask, marker: Floats, weights: Floats | None) -> tuple[Categories, Integers]:
    """The marker's table, as `tabulate` gives it, and the category of each row."""
    values, codes = np.unique(marker, return_inverse=True)
    counts = np.bincount(2 * codes + is_case, weights, 2 * len(values)).astype(float)
    return Categories(values, counts[0::2], counts[1::2]), codes


def merged_by_quantiles(table: Categories, count: int) -> Categories:
    """The table of the groups that `xtile, nquantiles(count)` would make of the marker."""
    below = (table.controls_reached + table.cases_reached)[:-1]
    groups, starts = np.unique(below * count // table.size + 1, return_index=True)
    return Categories(groups, np.add.reduceat(table.controls, starts), np.add.reduceat(table.cases, starts))


def equal_width_groups(marker: Floats, count: int) -> Floats:
    """Each value's group, from 1, when the range is cut into `count` equal widths.

    Stata finds the edges by repeated addition, which decides values on an edge.
    See docs/explanation/stata-digits.md#the-order-of-operations.
    """
    lowest, highest = marker.min(), marker.max()
    edges = np.cumsum(np.append(lowest, np.full(count - 1, (highest - lowest) / count)))[1:]
    return (edges.searchsorted(marker) + 1).astype(np.float64)
