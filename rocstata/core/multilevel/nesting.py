"""Rows within groups within larger groups, cut into blocks that can be worked on one at a time.

Levels are listed from the top, as on Stata's command line: schools, then the classes within them.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.core.grouping import group_codes


class Grouping(NamedTuple):
    """One level of groups. Each array has an element per row.

    codes: the row's group, numbered from 0 as `nested_codes` does.
    weights: what the log likelihood of the row's group is multiplied by.
    """

    codes: Integers
    weights: Floats


class GroupLevel(NamedTuple):
    """The groups of one level in a block. Their members are the groups of the next level, or the rows.

    Each array has an element per group. A group's members stand together, from its place in `starts`.
    """

    starts: Integers
    sizes: Integers
    weights: Floats

    def sums(self, values: Floats) -> Floats:
        """Each group's sum (…, groups) of its members' values (…, members)."""
        return np.add.reduceat(values, self.starts, axis=-1)

    def spread(self, values: Floats) -> Floats:
        """Each group's value (…, groups), repeated for its members (…, members)."""
        return np.repeat(values, self.sizes, axis=-1)


class GroupBlock(NamedTuple):
    """Some whole groups of the top level. `rows` are the numbers of their rows, in the order of the groups."""

    rows: Integers
    levels: tuple[GroupLevel, ...]

    def for_rows(self, depth: int, values: Floats) -> Floats:
        """The values of the groups at this depth, repeated for their rows."""
        for level in self.levels[depth:]:
            values = level.spread(values)
        return values


def nested_codes(columns: Sequence[AnyArray]) -> list[Integers]:
    """Number the groups of each level. Class 1 of one school is not class 1 of another."""
    return [group_codes(columns[: depth + 1], len(columns[0])) for depth in range(len(columns))]


def blocks_of(groupings: Sequence[Grouping], rows_per_block: int) -> Iterator[GroupBlock]:
    """Blocks of about this many rows, in ascending order of the top level. No group is ever split."""
    order = np.argsort(groupings[-1].codes, kind="stable")
    top_starts = _run_starts(groupings[0].codes[order])
    cuts = top_starts[_run_starts(top_starts // rows_per_block)]
    for rows in np.split(order, cuts[1:]):
        levels: list[GroupLevel] = []
        first_rows = rows  # of each member of the level that is next
        for grouping in reversed(groupings):
            starts = _run_starts(grouping.codes[first_rows])
            sizes, first_rows = np.diff(starts, append=len(first_rows)), first_rows[starts]
            levels.insert(0, GroupLevel(starts, sizes, grouping.weights[first_rows]))
        yield GroupBlock(rows, tuple(levels))


def _run_starts(ascending: Integers) -> Integers:
    return np.flatnonzero(np.diff(ascending, prepend=-1))
