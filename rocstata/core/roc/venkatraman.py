"""Permutation tests that two ROC curves are the same throughout, by the area that lies between them.

Each marker is put on a common scale, the share of a population that lies above a value, so that subjects can be
exchanged between the curves. Each permutation first breaks the data's ties at random, and is compared with the data
so broken. Sharing ties evenly instead would smooth the permuted curves, and reject too often for similar markers.

Sources: Venkatraman and Begg (1996) for paired markers; Venkatraman (2000) for independent groups.
Shapes: b permutations; n units, which are the first curve's subjects and then the second's.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers, Mask
from rocstata.core.categories import tabulate
from rocstata.core.roc.curve_parts import Curves, curve_of
from rocstata.core.sampling.bootstrap import Statistic
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.resampling import Design

# Areas that differ by less than this are equal but for rounding.
_ROUNDING = 1e-10


class CurveData(NamedTuple):
    """One curve's data, with an element for each subject."""

    is_case: Mask
    marker: Floats


@dataclass(frozen=True, kw_only=True)
class _Permutations(Design):
    """Permutations in the form of a bootstrap's design, so that the bootstrap's loop can run them."""

    first: CurveData
    second: CurveData
    paired: bool

    def draw(self, stream: Stream, replicates: int) -> Floats:
        """Uniforms (b, 3, n) that break the data's ties, make the exchange, and break the ties that it creates."""
        return stream.uniforms(replicates * 3 * self.units).reshape(replicates, 3, self.units)

    def counts(self, draws: Floats) -> Counts:
        """The number of cases, 0 or 1, at each rank of each curve (b, 2, n): in the data, then in the permutation."""
        untying, exchanging, placing = draws.swapaxes(0, 1)
        if self.paired:  # a subject has the same luck under both markers, so that those which agree still do
            untying = np.tile(untying[:, : self.units // 2], 2)
        observed = np.argsort(self._categories + untying, axis=1)
        # The scale runs from 0 to 1 within each curve, and a unit lies anywhere on its own stretch of it.
        stretches = self._stretches[observed]
        ends = stretches.cumsum(axis=1) - self._in_second
        places = np.empty(observed.shape)
        np.put_along_axis(places, observed, ends - placing * stretches, axis=1)
        permuted = np.argsort(places + self._goes_to_second(exchanging), axis=1)
        return self._is_case[np.stack([observed, permuted], axis=1)].astype(np.int8)

    def _goes_to_second(self, draws: Floats) -> Mask:
        """Which units the permutation gives to the second curve.

        Paired markers change places on the toss of a coin. Between groups, the cases are dealt out again, and so
        are the controls.
        """
        if self.paired:
            swapped = draws[:, : self.units // 2] < 0.5
            return np.hstack([swapped, ~swapped])
        goes = np.zeros(draws.shape, dtype=bool)
        for status in (False, True):
            units = np.flatnonzero(self._is_case == status)
            taken = np.count_nonzero(self.second.is_case == status)
            lowest = draws.take(units, axis=1).argpartition(taken - 1, axis=1)[:, :taken]
            np.put_along_axis(goes, units[lowest], True, axis=1)
        return goes

    @cached_property
    def prevalence(self) -> float:
        return float(self._is_case.mean())

    @cached_property
    def _is_case(self) -> Mask:
        return np.concatenate([self.first.is_case, self.second.is_case])

    @cached_property
    def _in_second(self) -> Mask:
        return np.arange(self.units) >= len(self.first.is_case)

    @cached_property
    def _categories(self) -> Integers:
        """Each unit's value as a number: the first curve's from the highest down, then the second's."""
        one, other = (np.unique(-each.marker, return_inverse=True)[1] for each in (self.first, self.second))
        return np.concatenate([one, one.max() + 1 + other])

    @cached_property
    def _stretches(self) -> Floats:
        """The share of the population that each unit stands for, if both curves had the same prevalence."""
        kinds = 2 * self._in_second + self._is_case
        shares: Floats = (
            np.where(self._is_case, self.prevalence, 1 - self.prevalence) / np.bincount(kinds)[kinds]
        )
        return shares


class CurveComparison:
    """Two curves, ready to be permuted. If they are `paired`, both list the same subjects in the same order.

    `area` lies between the curves as they are drawn, with a straight line across each tie. `e` is the statistic of the
    sources, the integral of the gap between the error rates. `statistic` gives two areas for each permutation.
    """

    def __init__(self, first: CurveData, second: CurveData, *, paired: bool) -> None:
        self._first_size = len(first.is_case)
        units = self._first_size + len(second.is_case)
        self.design = _Permutations(
            np.arange(units), np.array([units]), False, False, first=first, second=second, paired=paired
        )
        self.statistic = Statistic(self._areas, 4 * units)
        prevalence = self.design.prevalence
        self.area = float(_areas_between(curve_of(tabulate(*first)), curve_of(tabulate(*second)))[0])
        # Venkatraman and Begg count misclassified subjects; Venkatraman takes their share.
        self.e = 2 * prevalence * (1 - prevalence) * self.area * (self._first_size**2 if paired else 1)

    def _areas(self, cases: Counts) -> Floats:
        """The area between the curves (b, 2): in the data with their ties broken, then in the permutation."""
        parts = np.split(cases.reshape(-1, self.design.units), [self._first_size], axis=1)
        return _areas_between(*map(_curves_by_rank, parts)).reshape(-1, 2)


def p_value(areas: Floats) -> float:
    """The permutation p-value, from the areas (b, 2) that `CurveComparison.statistic` gave.

    It is the share of the permutations that have at least the data's area, the data counting as one of them.
    """
    observed, permuted = areas.T
    return (1 + int(np.count_nonzero(permuted >= observed - _ROUNDING))) / (1 + len(areas))


def _curves_by_rank(cases: Counts) -> Curves:
    found = np.zeros((len(cases), cases.shape[1] + 1))
    np.cumsum(cases, axis=1, dtype=np.float64, out=found[:, 1:])
    return Curves(np.arange(found.shape[1]) - found, found)


def _areas_between(first: Curves, second: Curves) -> Floats:
    """The area (b,) between the curves. It is measured along the diagonal, where neither is ever vertical."""
    rates = [first.rates, second.rates]
    distances = [across + up for across, up in rates]
    grid = np.sort(np.hstack(distances), axis=1, kind="stable")
    # The rows are laid end to end, so that one interpolation serves them all.
    lifts = 3.0 * np.arange(len(grid))[:, None]
    one, other = (
        np.interp(grid + lifts, (distance + lifts).ravel(), up.ravel())
        for distance, (_, up) in zip(distances, rates, strict=True)
    )
    return _absolute_integrals(one - other, grid)


def _absolute_integrals(heights: Floats, grid: Floats) -> Floats:
    """For each row, the integral of the absolute value of the line that joins its heights."""
    left, right = heights[:, :-1], heights[:, 1:]
    spans = np.abs(left) + np.abs(right)
    # Where the line crosses zero, two triangles take the place of the trapezoid.
    doubled = spans + 2 * np.minimum(left * right, 0) / np.where(spans > 0, spans, 1)
    integrals: Floats = (np.diff(grid) * doubled).sum(axis=1) / 2
    return integrals
