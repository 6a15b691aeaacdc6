"""Telling the user when one of Stata's shortcuts has moved a result of rocreg or of the 2009 commands."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.core.grouping import first_rows
from rocstata.core.roc.placements import EXACT, Marker, Placed, Placements, Shortcuts
from rocstata.core.roc.roc_summaries import Summary, first_points_reached, summary_values
from rocstata.core.sampling.resampling import Design
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.render.numbers import plain
from rocstata.runtime.context import Context

# Single precision alone moves a statistic by less than this, which is not worth a note.
_FLOAT_ERROR = 2e-7
# A sum over the cases is off by less than this, and two different areas are further apart.
_SUM_ERROR = 2e-15
_ROUNDED = "rates are rounded before they are compared"
_TIED = "a group of ties across the limit is not counted by its trapezoid"
_STEP_BEFORE = "rocinv() is the last rate at which the curve has not passed t, not the first that reaches it"


def note_inexact(
    name: str,
    placements: Placements,
    found: Mapping[Summary, float],
    context: Context,
    *,
    in_comproc: bool = False,
) -> bool:
    """Give the exact value of each estimate that differs from it, and return whether there was any."""
    marker = placements.marker
    at_risk = [each for each in found if each.stem != "auc" and (each.stem != "pauc" or marker.tie_corrected)]
    if marker.shortcuts.exact or not at_risk:
        return False
    cases = placements.cases_of(placements.exactly().in_sample())
    causes = {"pauc": _TIED, "rocinv": _STEP_BEFORE if in_comproc else _ROUNDED}
    moved: dict[str, list[str]] = {}
    for summary, (exact,) in zip(at_risk, summary_values(cases, at_risk, EXACT), strict=True):
        if abs(found[summary] - exact) > _FLOAT_ERROR:
            moved.setdefault(causes.get(summary.stem, _ROUNDED), []).append(
                f"{summary.stem}({plain(summary.rate)}) is {plain(found[summary])} instead of {plain(exact)}"
            )
    for cause, figures in moved.items():
        context.note_shortcut(f"{cause}, so for {name} {', '.join(figures)}", kind="inexact estimates")
    return bool(moved)


def note_missed_steps(
    marker: Marker, summaries: Iterable[Summary], context: Context, *, in_comproc: bool = False
) -> None:
    """For a bootstrap that keeps the number of controls: note a roc(f) on a step that rounding hides.

    The sample may have no case on that step, but many of its replicates will.
    """
    controls, cases = marker.values[~marker.is_case], marker.values[marker.is_case]
    if marker.shortcuts.exact or marker.normal or cases.min() > controls.max():
        return
    sizes = (
        np.array([len(controls)]) if marker.strata is None else np.bincount(marker.strata[~marker.is_case])
    )
    for stem, rate in summaries:
        if stem == "roc" and (np.round(rate * sizes) / sizes == rate).any():
            percentile = marker.shortcuts.stored(np.array(1 - rate))
            rounded = marker.shortcuts.rates(Placed(np.ones(1), percentile))
            if percentile < 1 - rate if in_comproc else rounded > rate:
                context.note_shortcut(
                    f"{_ROUNDED}, so the replicates of roc({plain(rate)}) miss any case at exactly that rate"
                )


def note_rounded_points(
    name: str, placements: Placements, points: Callable[[Shortcuts], Floats], context: Context
) -> None:
    """Note the cases that rounding puts on the wrong side of one of a ROC regression's fitting points."""
    shortcuts = placements.marker.shortcuts
    if shortcuts.exact or placements.marker.normal:
        return
    exact = first_points_reached(placements.exactly(), points(EXACT))
    if count := int((first_points_reached(placements, points(shortcuts)) != exact).sum()):
        context.note_shortcut(
            f"{_ROUNDED}, so the fit of {name} has {count:,} of its cases on the wrong side of a fitting point",
            kind="fitting points",
        )


def unspanned(variables: Sequence[Variable], sample: Sample, clusters: Integers) -> list[Variable]:
    """The variables that are constant within each cluster, so that strata made of them leave it whole."""
    first = first_rows(clusters)[clusters]
    return [each for each in variables if ((values := sample.values(each))[first] == values).all()]


def note_split_clusters(name: str, clusters: int, design: Design, remedy: str, context: Context) -> None:
    """Note if strata split clusters. Stata draws a cluster's rows in each stratum separately, as if independent."""
    if design.units > clusters:
        context.note_shortcut(
            f"the {clusters:,} clusters in {name} are split into {design.units:,} by the resampling strata, "
            f"so the standard errors can be far too small ({remedy} to keep them whole)",
            kind="split clusters",
        )


def with_exact_ties(replicates: Floats, observed: Floats, context: Context) -> Floats:
    """Under --textbook, make a replicate equal to the estimate if only the rounding of a sum parts them.

    The bias-corrected interval counts the replicates at or under the estimate.
    """
    if not context.settings.textbook:
        return replicates
    return np.where(np.abs(replicates - observed) < _SUM_ERROR, observed, replicates)
