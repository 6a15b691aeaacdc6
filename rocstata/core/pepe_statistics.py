"""The statistics of the 2009 commands, which read the empirical curve a little differently from rocreg."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats
from rocstata.core.bootstrap import Statistic
from rocstata.core.placements import Placed, Placements
from rocstata.core.roc_summaries import (
    curve_steps,
    first_rate_where,
    mean,
    partial_area,
    placed_only,
    share_at_or_under,
)


class PepeSummary(NamedTuple):
    """auc, or pauc, roc or rocinv at a rate."""

    stem: str
    rate: float = 0.0


def comproc_statistic(markers: Sequence[Placements], summaries: Sequence[PepeSummary]) -> Statistic:
    """Each summary for each marker in turn. rocinv needs the controls placed too."""

    def compute(counts: Counts) -> Floats:
        placed = [placements(counts) for placements in markers]
        return np.column_stack(
            [
                _comproc_value(summary, *pair)
                for summary in summaries
                for pair in zip(markers, placed, strict=True)
            ]
        )

    return Statistic(compute, max(placements.cells for placements in markers))


def _comproc_value(summary: PepeSummary, placements: Placements, placed: Placed) -> Floats:
    """A case that a replicate cannot place has a missing value, which Stata's max() skips and its >= passes."""
    policy, cases = placements.marker.policy, placements.cases_of(placed)
    if summary.stem == "auc":
        return mean(*placed_only(cases))
    if summary.stem == "pauc":
        return partial_area(cases.weights, np.nan_to_num(cases.percentiles), summary.rate, policy)
    if summary.stem == "roc":
        return mean(cases.weights, (~(cases.percentiles < 1 - summary.rate)).astype(np.float64))

    # The largest rate, a control's or a case's, at which the curve has not yet passed t.
    weights, percentiles = placed_only(cases)
    ordered, reached = curve_steps(weights, policy.rates(percentiles), policy)
    passes_at = first_rate_where(ordered, reached > summary.rate)[:, None]
    rates = policy.rates(placed.percentiles)
    largest = np.where((placed.weights > 0) & ~(rates >= passes_at), np.nan_to_num(rates), 0).max(axis=1)
    return np.where(weights.any(axis=1), largest, np.nan)


def curve_point_statistic(placements: Placements, summary: PepeSummary) -> Statistic:
    """roccurve's ROC(f), or the least rate of a case at which the curve reaches t."""
    policy = placements.marker.policy

    def compute(counts: Counts) -> Floats:
        weights, percentiles = placed_only(placements(counts))
        rates = policy.rates(percentiles)
        if summary.stem == "roc":
            return policy.stored(share_at_or_under(weights, rates, summary.rate))[:, None]
        ordered, reached = curve_steps(weights, rates, policy)
        return first_rate_where(ordered, reached >= summary.rate)[:, None]

    return Statistic(compute, placements.cells)
