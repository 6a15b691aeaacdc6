"""Stata's bsample: from uniform draws to the number of times that each unit is taken.

The units are the rows, or the clusters. A replicate is a vector of counts over them, so the
data are never copied or sorted again. Shapes: b replicates, n units.

Stata gives each unit two uniforms. The first, u, puts it in one of as many slots as its stratum has units. In each
slot the unit with the largest second uniform, v, is the winner: it is taken once for every unit in that slot.
See docs/explanation/stata-digits.md#resampling.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers
from rocstata.core.grouping import first_rows, group_codes
from rocstata.core.sampling.generators import Stream
from rocstata.errors import StataError

# A replicate that takes every unit once is rarer than this in all but tiny samples.
_NEGLIGIBLE_LOG_CHANCE = -50.0
# Strata of this size on average are worked through one at a time, which keeps their arrays in the processor's cache.
_LARGE_STRATUM = 4096


@dataclass(frozen=True)
class Design:
    """What a bootstrap draws: its units, numbered as Stata sorts them, and how many are in each stratum.

    `spares_draws_after_identity`: the bsample of the prefix and of the 2009 commands discards no draws after a
    replicate that takes every unit once.
    """

    unit_of_row: Integers
    stratum_sizes: Integers
    stratified: bool
    clustered: bool
    spares_draws_after_identity: bool = False

    @cached_property
    def units(self) -> int:
        return int(self.stratum_sizes.sum())

    def original(self) -> Counts:
        """The sample itself, as a block of one replicate."""
        return every_unit_once(self.units)

    def draw(self, stream: Stream, replicates: int) -> Floats:
        """The next uniforms for a block (b, 2 or 3, n): each unit's u and v, and perhaps an unused third."""
        if not self.stratified or self.clustered:
            return stream.uniforms(replicates * 2 * self.units).reshape(replicates, 2, self.units)
        if replicates > 1 and not self._identity_matters:
            return stream.uniforms(replicates * 3 * self.units).reshape(replicates, 3, self.units)
        if not self._identity_matters:
            draws = stream.uniforms(2 * self.units).reshape(1, 2, self.units)
            stream.skip(self.units)
            return draws
        draws = np.empty((replicates, 2, self.units))
        for replicate in draws:
            replicate[:] = stream.uniforms(2 * self.units).reshape(2, self.units)
            if not self.counts(replicate[None]).all():
                stream.skip(self.units)
        return draws

    def counts(self, draws: Floats) -> Counts:
        """How often each unit is taken (b, n)."""
        if self.clustered:
            order, sizes = _ranked(self._slots(draws), draws[:, 1])
            # Stata applies the sort order to the counts where it would need to undo it.
            return np.take_along_axis(sizes, order, axis=1)
        if self.units < _LARGE_STRATUM * len(self.stratum_sizes):
            return _winners_take_all(self._slots(draws), draws[:, 1])
        strata = np.split(draws, np.cumsum(self.stratum_sizes[:-1]), axis=2)
        return np.hstack(
            [_winners_take_all(_floored(each[:, 0], each.shape[2]), each[:, 1]) for each in strata]
        )

    def drawn_units(self, sizes: Integers, stream: Stream) -> Integers:
        """The units of one replicate that takes `sizes` from the strata, in the order in which bsample leaves them."""
        if (sizes > self.stratum_sizes).any():
            kind = "clusters" if self.clustered else "observations"
            raise StataError(f"resampling size must not be greater than number of {kind}", 498)
        draws = stream.uniforms(2 * self.units).reshape(1, 2, self.units)
        counts, stratum = self.counts(draws)[0].astype(np.intp), self._strata
        if self.clustered:
            units = np.repeat(np.arange(self.units), counts)
        else:
            winners = np.flatnonzero(counts)
            # No two winners share a slot, and the slots ascend with the stratum and with u.
            winners = winners[np.argsort(self._slots(draws)[0, winners])]
            units = np.concatenate([winners, np.repeat(winners, counts[winners] - 1)])
        # Stata shuffles the strata only after a replicate that did not take every row once.
        shuffles = self.stratified and not self.clustered and not counts.all()
        if shuffles or (sizes < self.stratum_sizes).any():
            units = units[np.lexsort((stream.uniforms(len(units)), stratum[units]))]
            units = units[places_in_groups(stratum[units]) < sizes[stratum[units]]]
        return np.sort(units) if self.clustered else units

    def rows_of(self, units: Integers) -> tuple[Integers, Integers]:
        """The rows that these units bring, and for each row the place in `units` of the one that brought it."""
        by_unit, lengths = self._rows_by_unit
        if not self.clustered:
            return by_unit[units], np.arange(len(units))
        copies = np.repeat(np.arange(len(units)), lengths[units])
        starts = (np.cumsum(lengths) - lengths)[units]
        return by_unit[starts[copies] + places_in_groups(copies)], copies

    def _slots(self, draws: Floats) -> Integers:
        if len(self.stratum_sizes) == 1:
            return _floored(draws[:, 0], self.units)
        slots = _floored(draws[:, 0], self._sizes)
        slots += self._starts
        return slots

    @cached_property
    def _rows_by_unit(self) -> tuple[Integers, Integers]:
        return np.argsort(self.unit_of_row, kind="stable"), np.bincount(self.unit_of_row)

    @cached_property
    def _strata(self) -> Integers:
        return np.repeat(np.arange(len(self.stratum_sizes)), self.stratum_sizes)

    @cached_property
    def _sizes(self) -> Floats:
        return np.repeat(self.stratum_sizes, self.stratum_sizes).astype(np.float64)

    @cached_property
    def _starts(self) -> Integers:
        return np.repeat(np.cumsum(self.stratum_sizes) - self.stratum_sizes, self.stratum_sizes)

    @cached_property
    def _identity_matters(self) -> bool:
        """Whether a replicate that takes every unit once would spare draws, and is likely enough to look out for."""
        if not self.spares_draws_after_identity:
            return False
        log_chance = sum(
            math.lgamma(size + 1) - size * math.log(size) for size in self.stratum_sizes.tolist()
        )
        return bool(log_chance > _NEGLIGIBLE_LOG_CHANCE)


def every_unit_once(units: int) -> Counts:
    """The counts of the sample itself, as a block of one replicate."""
    return np.ones((1, units), dtype=np.int8)


def places_in_groups(groups: Integers) -> Integers:
    """Each element's place, from 0, within its group. The groups' numbers ascend."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)


def resampling_design(
    row_count: int,
    strata: Integers | None = None,
    clusters: Integers | None = None,
    order: Integers | None = None,
    *,
    spares_draws_after_identity: bool = False,
) -> Design:
    """The design for rows with these strata and clusters, both given as ascending codes.

    `order` lists the rows as Stata holds them. A cluster that spans strata is a unit in each.
    """
    stratum = np.zeros(row_count, dtype=np.intp) if strata is None else strata
    if clusters is None:
        rows = np.arange(row_count) if order is None else order
        unit_of_row = np.empty(row_count, dtype=np.intp)
        unit_of_row[rows[np.argsort(stratum[rows], kind="stable")]] = np.arange(row_count)
        sizes = np.bincount(stratum)
    else:
        unit_of_row = group_codes([stratum, clusters], row_count)
        sizes = np.bincount(stratum[first_rows(unit_of_row)])
    return Design(
        unit_of_row, sizes[sizes > 0], strata is not None, clusters is not None, spares_draws_after_identity
    )


def _floored(u: Floats, sizes: Floats | int) -> Integers:
    products = np.empty(u.shape, dtype=np.intp)
    np.multiply(u, sizes, out=products, casting="unsafe")
    return products


def _winners_take_all(slots: Integers, v: Floats) -> Counts:
    """How often each unit is taken: in each slot, the one with the largest v is taken once for each unit there."""
    replicates, units = slots.shape
    flat = (slots + units * np.arange(replicates)[:, None]).ravel() if replicates > 1 else slots[0]
    sizes = np.zeros(flat.size, dtype=np.int8)
    np.add.at(sizes, flat, np.int8(1))
    # Positive floats are in the same order as their bits, and short integers are quicker to compare and to fetch.
    bits, largest = v.astype(np.float32).view(np.int32), np.zeros(flat.size, dtype=np.int32)
    np.maximum.at(largest, flat, bits.ravel())
    counts: Counts = sizes.take(flat, mode="wrap").reshape(slots.shape)
    counts *= (largest.take(flat, mode="wrap").reshape(slots.shape) == bits).view(np.int8)
    if counts.sum(dtype=np.int32) != counts.size:
        # The two largest v of a slot are equal as floats, which happens in about one slot in 50 million.
        order, sizes_by_place = _ranked(slots, v)
        np.put_along_axis(counts, order, sizes_by_place, axis=1)
    return counts


def _ranked(slots: Integers, v: Floats) -> tuple[Integers, Counts]:
    """The units sorted by (slot, v), and for each place the size of its slot if it is the slot's last, else 0."""
    replicates, units = slots.shape
    # Sorting integers that pack (slot, leading bits of v, unit) is several times faster than sorting by two keys.
    unit_bits = units.bit_length()
    v_bits = min(63 - 2 * unit_bits, 53)
    keys = (slots << v_bits | (v * 2.0**v_bits).astype(np.int64)) << unit_bits | np.arange(units)
    keys.sort(axis=1)
    order = keys & ((1 << unit_bits) - 1)
    keys >>= unit_bits
    for replicate in np.flatnonzero((keys[:, 1:] == keys[:, :-1]).any(axis=1)):
        order[replicate] = np.lexsort((v[replicate], slots[replicate]))

    keys >>= v_bits
    is_last = np.ones(slots.shape, dtype=bool)
    np.not_equal(keys[:, 1:], keys[:, :-1], out=is_last[:, :-1])
    last_places = np.flatnonzero(is_last)
    sizes = np.zeros(replicates * units, dtype=np.int8)
    sizes[last_places] = np.diff(last_places, prepend=-1)
    return order, sizes.reshape(slots.shape)
