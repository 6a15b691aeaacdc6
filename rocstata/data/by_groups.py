"""The groups of a `by` prefix. In sorted data each is a range of rows."""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Integers


class ByGroups(NamedTuple):
    """The groups of a `by` prefix. Group g has the rows from `bounds[g]` up to, but without, `bounds[g + 1]`.

    `current` is the group whose turn it is, for a command that is run once for each. It is None for
    a command that works on all groups in one pass.
    """

    names: tuple[str, ...]
    bounds: Integers
    current: int | None = None

    def bounds_around(self, rows: Integers) -> tuple[Integers, Integers]:
        """For each of the rows, the first row of its group, and the first of the next."""
        if 8 * len(rows) > self.bounds[-1] > rows.max(initial=0):  # for many rows, a table beats a search
            sizes = np.diff(self.bounds)
            return np.repeat(self.bounds[:-1], sizes)[rows], np.repeat(self.bounds[1:], sizes)[rows]
        groups = np.clip(np.searchsorted(self.bounds, rows, side="right"), 1, len(self.bounds) - 1)
        return self.bounds[groups - 1], self.bounds[groups]
