"""Pairing the rows of two tables by their keys, in the order that Stata's `merge` leaves them."""

import numpy as np

from rocstata.core.arrays import Integers
from rocstata.core.grouping import ascending_order, group_codes, group_count
from rocstata.core.summaries.group_statistics import turns_in_groups


def paired_rows(master_keys: Integers, using_keys: Integers) -> tuple[Integers, Integers]:
    """For each row of the result, its row in the master and in the using table; -1 where it has none.

    Within a key the nth row of one table meets the nth of the other, and the last row of the shorter
    table meets all that are left. The master's rows come first, in their order. Then come, by key, the
    using rows that had no match or were a further one.
    """
    master_rows = np.arange(len(master_keys))
    codes = group_codes([np.append(master_keys, using_keys)], len(master_keys) + len(using_keys))
    row_of_key = np.full(group_count(codes), -1)
    row_of_key[codes[len(master_keys) :]] = np.arange(len(using_keys))
    # Where no using key is repeated, a look-up is done in less time than importing pandas takes.
    if np.count_nonzero(row_of_key >= 0) == len(using_keys):
        using_rows = row_of_key[codes[: len(master_keys)]]
        unmatched = np.flatnonzero(np.bincount(using_rows + 1, minlength=len(using_keys) + 1)[1:] == 0)
        unmatched = unmatched[ascending_order([using_keys[unmatched]], len(unmatched))]
        return np.append(master_rows, np.full(len(unmatched), -1)), np.append(using_rows, unmatched)
    import pandas as pd

    master, using = (
        pd.DataFrame({"key": keys, "turn": turns_in_groups(keys), side: np.arange(len(keys))})
        for side, keys in (("master", master_keys), ("using", using_keys))
    )
    pairs = master.merge(using, how="outer", on=["key", "turn"], sort=True)
    order = np.argsort(pairs["master"].to_numpy(), kind="stable")  # rows that the master lacks go last
    filled = pairs.groupby("key")[["master", "using"]].ffill().fillna(-1).to_numpy(dtype=np.intp)[order]
    return filled[:, 0], filled[:, 1]
