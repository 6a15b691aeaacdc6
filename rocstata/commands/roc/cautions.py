"""Notes on an area that is right by its definition, but far from the one that roctab would print."""

from collections.abc import Mapping

from rocstata.commands.common.variables import hint_if_reversed
from rocstata.core.categories import Categories, tabulate
from rocstata.core.roc.placements import EXACT, Marker, Placements
from rocstata.core.roc.roc_summaries import Summary, summary_values
from rocstata.core.roc.trapezoid import exact_area
from rocstata.data.variable import Variable
from rocstata.render.numbers import plain
from rocstata.runtime.context import Context

_COSTLY_TIES = 0.005
_MISFIT = 0.05


def note_ties(
    name: str, placements: Placements, found: Mapping[Summary, float], option: str, context: Context
) -> None:
    """Name the tie correction, `option`, if it would raise the area, or else a partial area, noticeably."""
    areas = sorted(each for each in found if each.stem in ("auc", "pauc"))
    if placements.marker.normal or placements.marker.tie_corrected or not areas:
        return
    cases = placements.cases_of(placements.exactly(tie_corrected=True).in_sample())
    for summary, (corrected,) in zip(areas, summary_values(cases, areas, EXACT), strict=True):
        if corrected - found[summary] > _COSTLY_TIES:
            gain = (
                f"its area is {_rounded(corrected)}, not {_rounded(found[summary])}"
                if summary.stem == "auc"
                else "its partial area is larger"
            )
            context.console.note(
                f"note: ties with controls count against {name}; with {option} they count a half, "
                f"as in roctab, and {gain}",
                kind="ties",
            )
            return


def hint_if_truly_reversed(marker: Variable, placements: Placements, area: float, context: Context) -> None:
    """Hint that a marker may be reversed, if its area is under 0.5 even with the correction for ties.

    Ties alone can put an area under 0.5, and reversing the marker would then make it worse.
    """
    if area < 0.5 and not placements.marker.normal:
        cases = placements.cases_of(placements.exactly(tie_corrected=True).in_sample())
        ((corrected,),) = summary_values(cases, [Summary("auc")], EXACT)
        area = max(area, corrected)
    hint_if_reversed(marker, area, context)


def note_misfit(name: str, fitted_area: float, table: Categories, advice: str, context: Context) -> None:
    """Say so if the area of a model without covariates is far from the empirical area of the marker's table."""
    empirical = exact_area(table)
    if abs(fitted_area - empirical) > _MISFIT:
        context.console.note(
            f"note: the fitted area of {name} is {_rounded(fitted_area)}, "
            f"but its empirical area is {_rounded(empirical)}; {advice or 'compare the two curves in a graph'}",
            kind="fitted areas",
        )


def note_marker_misfit(
    name: str, marker: Marker, fitted_area: float, tie_option: str, context: Context
) -> None:
    """Note the misfit of a model of percentile values, unless its area is adjusted for covariates."""
    if marker.strata is not None or marker.covariates is not None:
        return
    table, advice = tabulate(marker.is_case, marker.values), ""
    tied_pairs = float(table.cases @ table.controls) / (table.case_count * table.control_count)
    if marker.normal:
        advice = (
            "the controls are taken to be normal: transform the marker, or use their empirical distribution"
        )
    elif not marker.tie_corrected and tied_pairs / 2 > _COSTLY_TIES:
        advice = f"ties with controls count against it, unless {tie_option} is given"
    note_misfit(name, fitted_area, table, advice, context)


def _rounded(area: float) -> str:
    return plain(round(area, 4))
