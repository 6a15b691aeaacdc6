"""Summaries of the empirical ROC curve, which is the distribution of the cases' false-positive rates.

The functions take the placed cases (b replicates, m cases) and give a value per replicate.
Sources: Pepe, Longton and Janes (2009); for the partial area, Dodd and Pepe (2003).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers, Mask
from rocstata.core.roc.placements import Placed, Placements, Shortcuts
from rocstata.core.sampling.bootstrap import Statistic

_INVERSES = {"invroc", "rocinv"}


class Summary(NamedTuple):
    """One statistic of a curve: `auc`, or else `pauc`, `roc` or its inverse at a rate.

    The inverse is `invroc` in official rocreg and `rocinv` in the 2009 commands.
    """

    stem: str
    rate: float = 0.0


class RocregSummaries(NamedTuple):
    """What official rocreg is asked for, in the order in which it reports them."""

    roc: tuple[float, ...] = ()
    invroc: tuple[float, ...] = ()
    pauc: tuple[float, ...] = ()
    auc: bool = False

    def listed(self) -> list[tuple[str, tuple[float, ...]]]:
        return [("roc", self.roc), ("invroc", self.invroc), ("pauc", self.pauc)]

    @property
    def terms(self) -> list[str]:
        """The statistics' names, such as roc_1, roc_2 and auc."""
        numbered = [f"{stem}_{number + 1}" for stem, values in self.listed() for number in range(len(values))]
        return [*numbered, "auc"] if self.auc else numbered

    @property
    def each(self) -> list[Summary]:
        """The statistics, in the order of `terms`."""
        at_rates = [Summary(stem, rate) for stem, rates in self.listed() for rate in rates]
        return [*at_rates, Summary("auc")] if self.auc else at_rates


def mean(weights: Floats, values: Floats) -> Floats:
    """Each replicate's weighted mean over the cases. The mean of the percentile values is the area under the curve."""
    totals: Floats = np.einsum("bm,bm->b", weights, values) / np.einsum("bm->b", weights)
    return totals


def placed_only(placed: Placed) -> Placed:
    """Leave out the cases that a replicate could not place, its controls being too few."""
    if not np.isnan(placed.percentiles.min(initial=0)):
        return placed
    unplaced = np.isnan(placed.percentiles)
    return placed.changed(lambda values: np.where(unplaced, 0, values))


def partial_area(cases: Placed, limit: float, shortcuts: Shortcuts) -> Floats:
    """The area under the curve up to a false-positive rate of `limit`.

    A case that ties with controls raises the curve evenly across their rates. Stata raises it all at once
    at their middle, which loses area when the limit falls among them.
    """
    if cases.exact_rates is None:
        return mean(cases.weights, shortcuts.stored(np.maximum(cases.percentiles - (1 - limit), 0)))
    beyond, widths = limit - cases.exact_rates, cases.tie_widths
    areas = np.maximum(beyond, 0)
    if widths is not None:
        across = np.abs(beyond) < widths / 2
        areas[across] = np.square(beyond[across] + widths[across] / 2) / (2 * widths[across])
    return mean(cases.weights, areas)


def share_at_or_under(weights: Floats, rates: Floats, rate: float) -> Floats:
    """ROC(rate): each replicate's share of cases whose false-positive rate is at most `rate`."""
    return mean(weights, (rates <= rate).astype(np.float64))


def curve_steps(weights: Floats, rates: Floats, shortcuts: Shortcuts) -> tuple[Floats, Floats]:
    """The cases' rates in ascending order, and the share of the cases reached with each."""
    order = np.argsort(rates, axis=1, kind="stable")
    running = np.cumsum(np.take_along_axis(weights, order, axis=1), axis=1)
    return np.take_along_axis(rates, order, axis=1), shortcuts.stored(running / running[:, -1:])


def first_rate_where(rates: Floats, condition: Mask) -> Floats:
    """Each replicate's first rate at which the condition holds, or NaN if it never does."""
    first = np.take_along_axis(rates, condition.argmax(axis=1)[:, None], axis=1)[:, 0]
    return np.where(condition.any(axis=1), first, np.nan)


def curve_at(case_rates: Floats, rates: Floats, shortcuts: Shortcuts) -> Floats:
    """The sample's ROC curve at each of the rates; NaN at a missing one."""
    ordered = np.sort(case_rates[~np.isnan(case_rates)])
    shares = shortcuts.stored(np.searchsorted(ordered, rates, side="right") / len(ordered))
    return np.where(np.isnan(rates), np.nan, shares)


def first_points_reached(placements: Placements, points: Floats) -> Integers:
    """For each case of the sample, the first of the ascending points that is at or above its rate."""
    cases = placements.cases_of(placements.in_sample())
    first: Integers = np.searchsorted(points, placements.marker.shortcuts.rates(cases)[0])
    return first


def summary_values(cases: Placed, wanted: Sequence[Summary], shortcuts: Shortcuts) -> list[Floats]:
    """The wanted statistics of the cases that could be placed. The inverse is the least rate that reaches t."""
    cases = placed_only(cases)
    stems = {stem for stem, _ in wanted}
    rates = shortcuts.rates(cases) if stems - {"auc", "pauc"} else None
    steps = curve_steps(cases.weights, rates, shortcuts) if rates is not None and stems & _INVERSES else None

    def value(stem: str, rate: float) -> Floats:
        if steps and stem in _INVERSES:
            return first_rate_where(steps[0], steps[1] >= rate)
        if rates is not None and stem == "roc":
            return share_at_or_under(cases.weights, rates, rate)
        return (
            partial_area(cases, rate, shortcuts) if stem == "pauc" else mean(cases.weights, cases.percentiles)
        )

    return [value(*summary) for summary in wanted]


def rocreg_statistic(
    markers: Sequence[Placements], wanted: RocregSummaries, *, zero_roc_fails: bool
) -> Statistic:
    """Official rocreg's statistics, marker by marker.

    `zero_roc_fails`: Stata finds ROC(f) as a maximum over the cases at or under f, and so has
    no value, rather than 0, when there is none.
    """

    summaries = wanted.each

    def of_marker(placements: Placements, counts: Counts) -> list[Floats]:
        values = summary_values(placements(counts), summaries, placements.marker.shortcuts)
        for index in range(len(wanted.roc) if zero_roc_fails else 0):
            values[index][values[index] == 0] = np.nan
        return values

    def compute(counts: Counts) -> Floats:
        return np.column_stack([values for placements in markers for values in of_marker(placements, counts)])

    return Statistic(compute, max(placements.cells for placements in markers))
