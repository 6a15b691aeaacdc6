"""Permutation tests that two ROC curves are the same throughout, by the area that lies between them.

Each marker is put on a common scale, the share of a population that lies above a value, so that subjects can be
exchanged between the curves. Tied subjects are spread evenly over the stretch of that scale that they share, which
joins the curve's points by straight lines and leaves nothing to the order of the rows.

Sources: Venkatraman and Begg (1996) for paired markers; Venkatraman (2000) for independent groups.
Shapes: b permutations, n subjects.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers, Mask
from rocstata.core.bootstrap import Statistic
from rocstata.core.curve_parts import Curves, RankedSubjects
from rocstata.core.generators import Stream
from rocstata.core.resampling import Design, every_unit_once

# Areas that differ by less than this are equal but for rounding.
_ROUNDING = 1e-10


class Subjects(NamedTuple):
    """One curve's data, with an element for each subject."""

    is_case: Mask
    marker: Floats


@dataclass(frozen=True)
class _Exchanges(Design):
    """Permutations in the form of a bootstrap's design: a unit's count is 1 if it goes to the first curve, else 0.

    The units are the first curve's subjects, then the second's.
    """

    def draw(self, stream: Stream, replicates: int) -> Floats:
        return stream.uniforms(replicates * self.units).reshape(replicates, self.units)


@dataclass(frozen=True)
class _Swaps(_Exchanges):
    """Each subject's two markers change places on the toss of a coin."""

    def draw(self, stream: Stream, replicates: int) -> Floats:
        return stream.uniforms(replicates * self.units // 2).reshape(replicates, -1)

    def counts(self, draws: Floats) -> Counts:
        return np.hstack([draws < 0.5, draws >= 0.5]).astype(np.int8)


@dataclass(frozen=True, kw_only=True)
class _Shuffles(_Exchanges):
    """The controls are dealt out again between the groups, and so are the cases.

    `pools` has for each status its units, and how many of them the first group takes.
    """

    pools: tuple[tuple[Integers, int], ...]

    def counts(self, draws: Floats) -> Counts:
        counts = np.zeros(draws.shape, dtype=np.int8)
        for units, taken in self.pools:
            lowest = draws.take(units, axis=1).argpartition(taken - 1, axis=1)[:, :taken]
            np.put_along_axis(counts, units[lowest], 1, axis=1)
        return counts


class CurveComparison:
    """Two curves, ready to be permuted. If they are `paired`, both list the same subjects in the same order."""

    def __init__(self, first: Subjects, second: Subjects, *, paired: bool) -> None:
        is_case = np.concatenate([first.is_case, second.is_case])
        self._prevalence = float(is_case.mean())
        self._first_size = len(first.is_case)
        self._ranked = [RankedSubjects(*first), RankedSubjects(*second)]
        whole = [
            ranked.curves(every_unit_once(len(subjects.is_case)))
            for ranked, subjects in zip(self._ranked, (first, second), strict=True)
        ]
        scales = [self._share_positive(curves)[0] for curves in whole]
        grid = np.union1d(*scales)
        self._places = [np.interp(grid, scale, np.arange(len(scale))) for scale in scales]
        self._pooled = self._on_common_scale(whole)

        # Venkatraman and Begg count misclassified subjects; Venkatraman takes their share.
        self._e_per_area = (
            2 * self._prevalence * (1 - self._prevalence) * (self._first_size**2 if paired else 1)
        )
        layout = (np.arange(len(is_case)), np.array([len(is_case)]), False, False)
        pools = tuple(
            (np.flatnonzero(is_case == status), int(np.count_nonzero(first.is_case == status)))
            for status in (False, True)
        )
        self.design: Design = _Swaps(*layout) if paired else _Shuffles(*layout, pools=pools)
        self.statistic = Statistic(self._areas_after, 4 * len(grid))
        self.area = float(self._areas_between(*whole)[0])

    @property
    def e(self) -> float:
        """The statistic E of the sources: the integral of the gap between the two markers' error rates."""
        return self._e_per_area * self.area

    def p_value(self, permuted_areas: Floats) -> float:
        """The share of the permutations, the observed arrangement included, with at least the observed area."""
        return (1 + int(np.count_nonzero(permuted_areas >= self.area - _ROUNDING))) / (
            1 + permuted_areas.size
        )

    def _areas_after(self, in_first: Counts) -> Floats:
        """The area (b, 1) between the curves of the units that are `in_first` and of the others."""
        parts = np.split(in_first, [self._first_size], axis=1)
        first = self._on_common_scale(list(map(RankedSubjects.curves, self._ranked, parts)))
        second = Curves(*(both - one for both, one in zip(self._pooled, first, strict=True)))
        return self._areas_between(first, second)[:, None]

    def _on_common_scale(self, parts: list[Curves]) -> Curves:
        """The curves of subjects who come from both markers, at every point of either marker's scale."""
        one, other = (
            [_between_columns(positives, places) for positives in part]
            for part, places in zip(parts, self._places, strict=True)
        )
        return Curves(*map(np.add, one, other))

    def _share_positive(self, curves: Curves) -> Floats:
        across, up = curves.rates
        return (1 - self._prevalence) * across + self._prevalence * up

    def _areas_between(self, first: Curves, second: Curves) -> Floats:
        """The area (b,) between the curves, measured along the share positive, where neither is ever vertical."""
        shares = [self._share_positive(first), self._share_positive(second)]
        grid = np.sort(np.hstack(shares), axis=1, kind="stable")
        # The rows are laid end to end, so that one interpolation serves them all.
        lifts = 2.0 * np.arange(len(grid))[:, None]
        one, other = (
            np.interp(grid + lifts, (share + lifts).ravel(), curves.rates[1].ravel())
            for share, curves in zip(shares, (first, second), strict=True)
        )
        return _absolute_integrals(one - other, grid) / (1 - self._prevalence)


def _between_columns(values: Floats, places: Floats) -> Floats:
    """Each row's values at fractional column numbers, by linear interpolation."""
    before = places.astype(np.intp)
    low, high = values.take(before, axis=1), values.take(before + 1, axis=1, mode="clip")
    return low + (places - before) * (high - low)


def _absolute_integrals(heights: Floats, grid: Floats) -> Floats:
    """For each row, the integral of the absolute value of the line that joins its heights."""
    left, right = heights[:, :-1], heights[:, 1:]
    spans = np.abs(left) + np.abs(right)
    # Where the line crosses zero, two triangles take the place of the trapezoid.
    doubled = spans + 2 * np.minimum(left * right, 0) / np.where(spans > 0, spans, 1)
    integrals: Floats = (np.diff(grid) * doubled).sum(axis=1) / 2
    return integrals
