"""Measuring the curves that roccomp and rocgold compare."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rocstata.commands.common.maximize_options import not_converged
from rocstata.commands.common.true_status import NO_ROWS_HINT
from rocstata.commands.common.variables import hint_if_reversed
from rocstata.commands.roc.cautions import note_misfit
from rocstata.commands.roc.rocfit import fit_table, result_of
from rocstata.core.arrays import Floats, Mask
from rocstata.core.categories import Categories, tabulate_rows
from rocstata.core.roc.area_comparison import covariance_of, delong_influence
from rocstata.core.roc.rating_fit import area_influence
from rocstata.core.roc.trapezoid import delong_error, empirical_curve, normal_estimate
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.roccomp import ComparedCurve
from rocstata.results.rocfit import RocfitResult
from rocstata.results.roctab import points_of
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

NO_GROUPING_HINT = (
    "this command cannot group the values: make a variable of at most 20 ratings, or drop binormal"
)


@dataclass(frozen=True)
class MeasuredCurve:
    """One marker's curve. `influence` (2, K) is what a control or a case in each category adds to the area's error."""

    curve: ComparedCurve
    influence: Floats
    fit: RocfitResult | None = None


def measure(table: Categories, status: str, name: str, call: Call, context: Context) -> MeasuredCurve:
    empirical, level = empirical_curve(table, exact=context.settings.textbook), context.level(call)
    points, area = points_of(empirical), empirical.area
    if "binormal" not in call.options:
        estimate = normal_estimate(table.size, area, delong_error(table, area), level)
        return MeasuredCurve(ComparedCurve(name, points, area, estimate), delong_influence(table, area))

    fit = fit_table(table, name, call.options, context)
    if not fit.maximum.converged:
        raise not_converged()
    fitted = result_of(fit, status, name, points, call.options, context)
    note_misfit(name, fitted.area, table, "without binormal, the empirical areas are compared", context)
    estimate = normal_estimate(table.size, fitted.area, fitted.area_error, level, cut=False)
    # Stata tests binormal areas with the nonparametric placements, centred on the binormal area.
    influence = area_influence(fit) if context.settings.textbook else delong_influence(table, fitted.area)
    return MeasuredCurve(
        ComparedCurve(name, points, area, estimate, (fitted.intercept, fitted.slope)), influence, fitted
    )


def measure_correlated(
    status: Variable,
    markers: Sequence[Variable],
    sample: Sample,
    call: Call,
    context: Context,
    before_fit: Callable[[Variable, Categories], None],
) -> tuple[list[MeasuredCurve], Floats]:
    """Each marker's curve on the same rows, and the covariance of the areas."""
    is_case: Mask = sample.values(status) == 1
    measured, influences = [], []
    for marker in markers:
        table, codes = tabulate_rows(is_case, sample.values(marker), sample.weights)
        if "binormal" in call.options:
            before_fit(marker, table)
        measured.append(each := measure(table, status.name, marker.name, call, context))
        influences.append(np.where(is_case, each.influence[1, codes], each.influence[0, codes]))
        hint_if_reversed(marker, each.curve.empirical_area, context)
    if "binormal" in call.options and not context.settings.textbook and wants_table(call):
        context.note_shortcut("binormal areas are tested with the variances of nonparametric placements")
    return measured, covariance_of(influences, sample.weights)


def require_variation(markers: Sequence[Variable], sample: Sample) -> None:
    for marker in markers:
        values = sample.values(marker)
        if not len(values) or values.min() == values.max():
            hint = None if len(values) else NO_ROWS_HINT
            raise StataError(f"variable {marker.name} does not vary", 2000, hint)


def wants_table(call: Call) -> bool:
    """Whether the line asks for the table: with a graph alone, Stata prints none and stores nothing."""
    return not call.draws or "summary" in call.options or "differences" in call.options
