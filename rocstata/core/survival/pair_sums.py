"""Sums over all pairs of rows, at the cost of sorting and without forming the pairs.

Each function takes ranks, which are whole numbers with the order and the ties of the values. Given `groups`,
numbered from 0, it pairs only rows of the same group.
"""

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.grouping import ascending_order, group_codes, group_count


def weight_below(ranks: Integers, weights: Floats, groups: Integers | None = None) -> Floats:
    """For each row, the total weight of the rows whose rank is strictly lower."""
    cells = group_codes([ranks] if groups is None else [groups, ranks], len(ranks))
    below: Floats = np.append(0.0, np.cumsum(np.bincount(cells, weights)))
    if groups is None:
        return below[cells]
    first_cell = np.full(group_count(groups), len(ranks))
    np.minimum.at(first_cell, groups, cells)
    within: Floats = below[cells] - below[first_cell[groups]]
    return within


def weight_below_in_both(
    first: Integers, second: Integers, weights: Floats, groups: Integers | None = None
) -> Floats:
    """For each row, the total weight of the rows whose ranks are strictly lower in both variables."""
    order, places = _as_permutation(first, second, groups)
    totals = np.empty(len(order))
    totals[order] = _weight_earlier_and_lower(places, weights[order])
    return totals


def count_below_in_both(
    first: Integers, second: Integers, marked: Mask, groups: Integers | None = None
) -> int:
    """The sum over the marked rows of `weight_below_in_both` with weights of 1, several times faster.

    The passes are those of `_weight_earlier_and_lower`, but an element's position now says how many lower ones precede
    it, so only the permutation has to move. Each element carries its mark as an extra, lowest bit.
    """
    order, places = _as_permutation(first, second, groups)
    width = 1 << (len(order) - 1).bit_length()
    moving = np.append(2 * places + marked[order], 2 * np.arange(len(order), width))
    moving, numbers, count = moving.astype(np.min_scalar_type(2 * width)), np.arange(width // 2), 0
    while width > 1:
        is_upper = (moving & width) != 0
        positions = np.flatnonzero(is_upper)
        upper, lower_in_earlier_blocks = moving.take(positions), numbers & -(width // 2)
        count += int((upper & 1) @ (positions - numbers - lower_in_earlier_blocks))
        moving = np.concatenate([moving.compress(~is_upper), upper])
        width //= 2
    return count


def _as_permutation(first: Integers, second: Integers, groups: Integers | None) -> tuple[Integers, Integers]:
    """The rows in the order of the first variable and, in that order, each one's place by the second.

    Rows that tie in either variable, or are in different groups, stand in opposite orders in the two. So a row is
    strictly below another in both variables exactly if it comes earlier and has a lower place.
    """
    size = len(first)
    order = ascending_order([first, -second] if groups is None else [groups, first, -second], size)
    places = group_codes([second[order]], size)
    if groups is not None or group_count(places) < size:
        keys = [places[::-1]] if groups is None else [-groups[order[::-1]], places[::-1]]
        places[size - 1 - ascending_order(keys, size)] = np.arange(size)
    return order, places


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
