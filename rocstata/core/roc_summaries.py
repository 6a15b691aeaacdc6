"""Summaries of the empirical ROC curve, which is the distribution of the cases' false-positive rates.

Each function takes the cases' weights and values (b replicates, m cases) and gives a value per replicate.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats, Mask
from rocstata.core.bootstrap import Statistic
from rocstata.core.placements import Placed, Placements, Policy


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
        numbered = [f"{stem}_{number + 1}" for stem, values in self.listed() for number in range(len(values))]
        return [*numbered, "auc"] if self.auc else numbered


def mean(weights: Floats, values: Floats) -> Floats:
    totals: Floats = np.einsum("bm,bm->b", weights, values) / np.einsum("bm->b", weights)
    return totals


def placed_only(placed: Placed) -> Placed:
    """Leave out the cases that a replicate could not place, its controls being too few."""
    if not np.isnan(placed.percentiles.min(initial=0)):
        return placed
    unplaced = np.isnan(placed.percentiles)
    return Placed(np.where(unplaced, 0, placed.weights), np.where(unplaced, 0, placed.percentiles))


def partial_area(weights: Floats, percentiles: Floats, limit: float, policy: Policy) -> Floats:
    return mean(weights, policy.stored(np.maximum(percentiles - (1 - limit), 0)))


def share_at_or_under(weights: Floats, rates: Floats, rate: float) -> Floats:
    return mean(weights, (rates <= rate).astype(np.float64))


def curve_steps(weights: Floats, rates: Floats, policy: Policy) -> tuple[Floats, Floats]:
    """The cases' rates in ascending order, and the share of the cases reached with each."""
    order = np.argsort(rates, axis=1, kind="stable")
    running = np.cumsum(np.take_along_axis(weights, order, axis=1), axis=1)
    return np.take_along_axis(rates, order, axis=1), policy.stored(running / running[:, -1:])


def first_rate_where(rates: Floats, condition: Mask) -> Floats:
    """NaN where the condition never holds."""
    first = np.take_along_axis(rates, condition.argmax(axis=1)[:, None], axis=1)[:, 0]
    return np.where(condition.any(axis=1), first, np.nan)


def curve_at(case_rates: Floats, rates: Floats, policy: Policy) -> Floats:
    """The sample's ROC curve at each of the rates; NaN at a missing one."""
    ordered = np.sort(case_rates[~np.isnan(case_rates)])
    shares = policy.stored(np.searchsorted(ordered, rates, side="right") / len(ordered))
    return np.where(np.isnan(rates), np.nan, shares)


def rocreg_statistic(
    markers: Sequence[Placements], wanted: RocregSummaries, *, zero_roc_fails: bool
) -> Statistic:
    """Official rocreg's statistics, marker by marker.

    `zero_roc_fails`: Stata finds ROC(f) as a maximum over the cases at or under f, and so has
    no value, rather than 0, when there is none.
    """

    def of_marker(placements: Placements, counts: Counts) -> list[Floats]:
        policy = placements.marker.policy
        weights, percentiles = placed_only(placements(counts))
        values = []
        if wanted.roc or wanted.invroc:
            rates = policy.rates(percentiles)
            shares = [share_at_or_under(weights, rates, rate) for rate in wanted.roc]
            values += [np.where(zero_roc_fails & (share == 0), np.nan, share) for share in shares]
        if wanted.invroc:
            ordered, reached = curve_steps(weights, rates, policy)
            values += [first_rate_where(ordered, reached >= share) for share in wanted.invroc]
        values += [partial_area(weights, percentiles, limit, policy) for limit in wanted.pauc]
        return [*values, mean(weights, percentiles)] if wanted.auc else values

    def compute(counts: Counts) -> Floats:
        return np.column_stack([values for placements in markers for values in of_marker(placements, counts)])

    return Statistic(compute, max(placements.cells for placements in markers))
