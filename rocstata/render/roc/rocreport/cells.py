"""The cells of rocreport's tables. Where a figure or its interval is missing, a footnote says why."""

import math
from collections.abc import Callable
from functools import partial

from rocstata.core.roc.accuracy import Measure
from rocstata.core.roc.trapezoid import AreaEstimate
from rocstata.render.roc.threshold_cell import threshold_cell
from rocstata.results.document import MISSING, Cell, interval, noted, number, percent
from rocstata.results.rocreport import AreaDifference, MarkerFindings, SubgroupArea

_MOST_TIES_NAMED = 5
_area = partial(number, decimals=3)


def area_cell(area: AreaEstimate) -> Cell:
    cell = interval(area.area, area.lower, area.upper, _area)
    if area.standard_error == 0:
        cause = "cases and controls do not overlap" if area.area in (0, 1) else "the standard error is zero"
        return noted(cell, f"No interval, since {cause}.")
    if math.isnan(area.lower):
        return noted(cell, "No interval, since there are too few independent cases or controls.")
    return cell


def cutpoint_cell(marker: MarkerFindings) -> Cell:
    sign, (text,) = "≤" if marker.low_is_positive else "≥", marker.cutpoints.texts
    try:
        cell = threshold_cell(
            float(text),
            marker.nearest_negative,
            low_is_positive=marker.low_is_positive,
            is_fixed=marker.cutpoints.criterion == "fixed",
        )
    except ValueError:  # the value has a label
        cell = Cell(f"{sign} {text}")
    if not marker.tied:
        return cell
    more = f" and {len(marker.tied) - _MOST_TIES_NAMED:,} more" if len(marker.tied) > _MOST_TIES_NAMED else ""
    tied = ", ".join(marker.tied[:_MOST_TIES_NAMED]) + more
    return noted(cell, f"Tied with {tied}; the most sensitive is shown.")


def _measure_cell(measure: Measure, shown_as: Callable[[float], Cell]) -> Cell:
    cell = interval(*measure, shown_as=shown_as)
    if math.isnan(measure.estimate):
        return noted(cell, "Undefined, since a count in its denominator is zero.")
    if math.isnan(measure.lower):
        return noted(cell, "No interval, since a count is zero or too few subjects are independent.")
    return cell


share_cell = partial(_measure_cell, shown_as=percent)
ratio_cell = partial(_measure_cell, shown_as=number)


def difference_cell(difference: AreaDifference) -> Cell:
    cell = interval(difference.estimate, difference.lower, difference.upper, _area)
    if math.isnan(difference.estimate):
        return noted(cell, "No case, or no control, has both markers.")
    if math.isnan(difference.p):
        return noted(cell, "Not tested, since the standard error is zero or cannot be estimated.")
    return cell


def subgroup_cell(group: SubgroupArea) -> Cell:
    if not (group.cases and group.controls):
        lacking = "controls" if group.cases else "cases"
        return noted(MISSING, f"This subgroup has no {lacking}, and is left out of the test.")
    cell = area_cell(group.area)
    return noted(cell, f"{cell.note} The subgroup is left out of the test.") if cell.note else cell
