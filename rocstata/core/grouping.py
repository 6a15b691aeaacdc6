"""Numbering the distinct rows of some columns."""

from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import AnyArray, Integers, Mask


def group_codes(columns: Sequence[AnyArray], row_count: int) -> Integers:
    """Codes 0, 1, … in ascending order of the first column, then the second, and so on."""
    codes = np.zeros(row_count, dtype=np.intp)
    for position, column in enumerate(columns):
        distinct, ranks = np.unique(column, return_inverse=True)
        codes = np.unique(codes * len(distinct) + ranks, return_inverse=True)[1] if position else ranks
    return codes


def group_count(codes: Integers) -> int:
    return int(codes.max(initial=-1)) + 1


def first_rows(codes: Integers) -> Integers:
    """For each group, a row that belongs to it: the first."""
    rows = np.full(group_count(codes), len(codes), dtype=np.intp)
    np.minimum.at(rows, codes, np.arange(len(codes)))
    return rows


def group_has(codes: Integers, marked: Mask) -> Mask:
    """For each row, whether any row of its group is marked."""
    return (np.bincount(codes, marked) > 0)[codes]
