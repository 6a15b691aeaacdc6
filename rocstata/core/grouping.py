"""Numbering the distinct rows of some columns, and sorting by them."""

from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers, Mask

_LARGEST_KEY = 2**62


def group_codes(columns: Sequence[AnyArray], row_count: int) -> Integers:
    """Number the rows' groups 0, 1, … in ascending order of the first column, then the second, and so on."""
    if len(columns) == 1:
        return _ranks(columns[0])
    return _ranks(_sort_keys(columns, row_count))


def ascending_order(columns: Sequence[AnyArray], row_count: int) -> Integers:
    """The rows in ascending order of the columns. Tied rows keep their order."""
    keys = _sort_keys(columns, row_count)
    bits = row_count.bit_length()
    if group_count(keys) << bits > _LARGEST_KEY:
        return np.argsort(keys, kind="stable")
    # With the row number in its low bits no key is tied, and a plain sort is much faster than a stable argsort.
    order: Integers = np.sort(keys << bits | np.arange(row_count)) & ((1 << bits) - 1)
    return order


def has_ties(columns: Sequence[AnyArray], row_count: int) -> bool:
    return group_count(group_codes(columns, row_count)) < row_count


def _sort_keys(columns: Sequence[AnyArray], row_count: int) -> Integers:
    """One integer for each row, which orders the rows as the columns do. Not every integer is used."""
    keys = np.zeros(row_count, dtype=np.intp)
    for column in columns:
        ranks = _ranks(column)
        if group_count(keys) * group_count(ranks) > _LARGEST_KEY:
            keys = _ranks(keys)
        keys = keys * group_count(ranks) + ranks
    return keys


def _ranks(column: AnyArray) -> Integers:
    """Each value's place among the distinct values. Strings and close-set integers need no sort of the rows."""
    if column.dtype == object:
        texts = column.tolist()
        places = {text: place for place, text in enumerate(sorted(set(texts)))}
        return np.fromiter(map(places.__getitem__, texts), np.intp, len(texts))
    if len(column) and column.dtype.kind in "if":
        least, most = column.min().item(), column.max().item()
        if max(-least, most) < 2**52 and most - least <= 4 * len(column):
            whole = column.astype(np.intp)
            if (whole == column).all():
                whole -= int(least)
                used = np.zeros(int(most - least) + 1, dtype=bool)
                used[whole] = True
                return (np.cumsum(used, dtype=np.intp) - 1)[whole]
    return np.unique(column, return_inverse=True)[1]


def group_count(codes: Integers) -> int:
    return int(codes.max(initial=-1)) + 1


def first_rows(codes: Integers) -> Integers:
    """The first row of each group."""
    rows = np.full(group_count(codes), len(codes), dtype=np.intp)
    np.minimum.at(rows, codes, np.arange(len(codes)))
    return rows


def group_sums(codes: Integers, values: Floats, count: int) -> Floats:
    """The sums (count, k) of the rows of `values` (n, k) within each of `count` groups."""
    sums = np.empty((count, values.shape[1]))
    for column, each in enumerate(values.T):
        sums[:, column] = np.bincount(codes, each, count)
    return sums


def group_has(codes: Integers, marked: Mask) -> Mask:
    """For each row, whether any row of its group is marked."""
    return (np.bincount(codes, marked) > 0)[codes]
