"""The statistics of `comproc` and `roccurve`, which read the empirical curve a little differently from `rocreg`.

With none of Stata's shortcuts, they are the same as those of `roc_summaries`. Source: Pepe, Longton and Janes
(2009).
"""

from collections.abc import Sequence

import numpy as np

from rocstata.core.arrays import Counts, Floats
from rocstata.core.roc.placements import Placed, Placements
from rocstata.core.roc.roc_summaries import (
    Summary,
    curve_steps,
    first_rate_where,
    mean,
    partial_area,
    placed_only,
    summary_values,
)
from rocstata.core.sampling.bootstrap import Statistic

# The share of a replicate's cases that it cannot place, their stratum having drawn too few controls.
UNPLACED = Summary("unplaced")


def comproc_statistic(markers: Sequence[Placements], summaries: Sequence[Summary]) -> Statistic:
    """What `comproc` bootstraps: each summary, for each marker in turn.

    For Stata's `rocinv`, the placements must include the controls.
    """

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


def _comproc_value(summary: Summary, placements: Placements, placed: Placed) -> Floats:
    """One summary of one marker in each replicate.

    A case that a replicate cannot place has a missing value. Stata's max() skips that, and its >= takes it for
    large.
    """
    shortcuts, cases = placements.marker.shortcuts, placements.cases_of(placed)
    if summary == UNPLACED:
        return mean(cases.weights, np.isnan(cases.percentiles).astype(np.float64))
    if shortcuts.exact or summary.stem == "auc":
        return summary_values(cases, [summary], shortcuts)[0]
    if summary.stem == "pauc":
        return partial_area(Placed(cases.weights, np.nan_to_num(cases.percentiles)), summary.rate, shortcuts)
    if summary.stem == "roc":
        return mean(cases.weights, (~(cases.percentiles < 1 - summary.rate)).astype(np.float64))

    # The largest rate, a control's or a case's, at which the curve has not yet passed t.
    cases = placed_only(cases)
    ordered, reached = curve_steps(cases.weights, shortcuts.rates(cases), shortcuts)
    passes_at = first_rate_where(ordered, reached > summary.rate)[:, None]
    rates = shortcuts.rates(placed)
    largest = np.where((placed.weights > 0) & ~(rates >= passes_at), np.nan_to_num(rates), 0).max(axis=1)
    return np.where(cases.weights.any(axis=1), largest, np.nan)


def curve_point_statistic(placements: Placements, summary: Summary) -> Statistic:
    """What `roccurve` bootstraps: ROC(f), or the least false-positive rate of a case at which the curve reaches t."""
    shortcuts = placements.marker.shortcuts

    def compute(counts: Counts) -> Floats:
        return shortcuts.stored(summary_values(placements(counts), [summary], shortcuts)[0])[:, None]

    return Statistic(compute, placements.cells)
