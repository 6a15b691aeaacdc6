"""Sums over all pairs of rows, at the cost of sorting and without forming the pairs.

Each function takes ranks, which are whole numbers with the order and the ties of the values. Given `groups`,
numbered from 0, it pairs only rows of the same group.
"""

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import ascending_order, first_rows, group_codes


def weight_below(ranks: Integers, weights: Floats, groups: Integers | None = None) -> Floats:
    """For each row, the total weight of the rows whose rank is strictly lower."""
    cells = group_codes([ranks] if groups is None else [groups, ranks], len(ranks))
    below: Floats = np.append(0.0, np.cumsum(np.bincount(cells, weights)))
    if groups is None:
        return below[cells]
    first_cell = first_rows(groups[first_rows(cells)])
    return below[cells] - below[first_cell[groups]]


def weight_below_in_both(
    first: Integers, second: Integers, weights: Floats, groups: Integers | None = None
) -> Floats:
    """For each row, the total weight of the rows whose ranks are strictly lower in both variables."""
    size = len(first)
    # Rows that tie in one variable, or are in different groups, stand in opposite orders in the two sorts.
    by_first = ascending_order([first, -second] if groups is None else [groups, first, -second], size)
    backwards = by_first[::-1]
    keys = [second[backwards]] if groups is None else [-groups[backwards], second[backwards]]
    places = np.empty(size, dtype=np.intp)
    places[size - 1 - ascending_order(keys, size)] = np.arange(size)
    totals = np.empty(size)
    totals[by_first] = _weight_earlier_and_lower(places, weights[by_first])
    return totals


def _weight_earlier_and_lower(places: Integers, weights: Floats) -> Floats:
    """For each element of a permutation of 0, 1, 2, …, the total weight of the lower ones that come before it.

    This is a radix sort from the highest bit down. Each pass splits every block into its lower and its upper half,
    keeping their order, and credits each upper element with the weight of the lower ones before it in the block.
    Padding to a power of two makes the blocks equally long, so that they are the rows of one matrix.
    """
    size = len(places)
    width = 1 << (size - 1).bit_length()
    moving = np.append(places, np.arange(size, width)).astype(np.min_scalar_type(width))
    weights, totals = np.append(weights, np.zeros(width - size)), np.zeros(width)
    while width > 1:
        is_upper = (moving & (width // 2)) != 0
        lower, upper = np.flatnonzero(~is_upper), np.flatnonzero(is_upper)
        passed = (weights * ~is_upper).reshape(-1, width).cumsum(axis=1).ravel()
        order = np.concatenate([lower, upper])
        moving, weights, totals = moving.take(order), weights.take(order), totals.take(order)
        totals[len(lower) :] += passed.take(upper)
        width //= 2
    by_place = np.empty(len(totals))
    by_place[moving] = totals
    return by_place[places]
