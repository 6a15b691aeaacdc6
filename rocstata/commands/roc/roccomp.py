"""roccomp: testing that ROC areas are equal, on the same subjects or between groups."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.true_status import cases_of, require_both_classes
from rocstata.commands.common.variables import hint_if_reversed, one_variable, status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.compared_curves import (
    NO_GROUPING_HINT,
    measure,
    measure_correlated,
    require_variation,
    wants_table,
)
from rocstata.commands.roc.rocfit import require_few_ratings
from rocstata.core.arrays import Floats, Integers, through_float32
from rocstata.core.categories import Categories, tabulate
from rocstata.core.linear_algebra import equality_test, wald_test
from rocstata.core.roc.area_comparison import pairwise_differences
from rocstata.core.roc.rating_fit import MOST_RATINGS
from rocstata.core.roc.trapezoid import AreaEstimate, normal_estimate
from rocstata.data.evaluate import evaluate_number
from rocstata.data.missing import MISSING
from rocstata.data.sample import Sample, select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.roc import roccomp as render
from rocstata.results.coefficients import Coefficients
from rocstata.results.roccomp import ComparedAreas, ComparedCurve, RoccompResult
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.matrices import MATRIX_NAME, parse_matrix_literal

_ONE_CLASS = "Outcome does not vary"


class _Compared(NamedTuple):
    """The curves, the contrasts of test(), and the rows behind them. `by` is the variable of by()."""

    comparison: ComparedAreas
    contrasts: Floats | None
    sample: Sample
    by: Variable | None = None


def run(call: Call, context: Context) -> None:
    status, markers = status_and_markers(call.body, context)
    compare = _independent if "by" in call.options else _correlated
    comparison, contrasts, sample, by = compare(status, markers, call, context)
    areas, covariance = comparison.areas, comparison.covariance
    result = RoccompResult(
        **vars(comparison),
        test=equality_test(areas, covariance)
        if contrasts is None
        else wald_test(areas, covariance, contrasts),
        contrast=call.options.get("test", "").strip(),
        differences=_differences(comparison) if "differences" in call.options else None,
    )
    curve_tests = None
    if "venkatraman" in call.options:
        from rocstata.commands.roc.whole_curves import venkatraman_tests

        groups = sample.groups([by]) if by else None
        curve_tests = venkatraman_tests(comparison, status, markers, sample, groups, call.options, context)

    if wants_table(call):
        context.console.show(render.comparison_table(result, context.style))
    if result.differences:
        context.console.show(render.differences_table(result.differences, context.style))
    r = result.stored if wants_table(call) else Stored()
    more_tables = result.test_tables
    if curve_tests:
        from rocstata.render.roc.additions import venkatraman_table

        context.console.show(venkatraman_table(curve_tests))
        curve_tests.store_in(r)
        more_tables.append(curve_tests.table)
    context.store_returned(call, r, result.table, more_tables)
    offer_graph(call, context, lambda: result)


def _correlated(status: Variable, markers: Sequence[Variable], call: Call, context: Context) -> _Compared:
    if len(markers) == 1:
        raise StataError("option by() required", hint="name two or more classifiers, or one and its groups")
    sample = select_sample(call, context, [status, *markers])
    require_variation(markers, sample)
    is_case = cases_of(status, sample, context.data)
    contrasts = _contrasts(len(markers), call, context)
    require_both_classes(status, is_case, 198, _ONE_CLASS)

    def announce(marker: Variable, table: Categories) -> None:
        note = render.ungrouped_note(marker.name, context.style) if len(table) > MOST_RATINGS else []
        context.console.show([render.fitting_line(marker.name), *note])

    measured, covariance = measure_correlated(status, markers, sample, call, context, announce)
    curves = tuple(each.curve for each in measured)
    return _Compared(ComparedAreas(curves, covariance, context.level(call)), contrasts, sample)


def _independent(status: Variable, markers: Sequence[Variable], call: Call, context: Context) -> _Compared:
    by, marker = one_variable(call.options.get("by", ""), "by", context), markers[0]
    if len(markers) > 1:
        raise StataError(
            "by() option not allowed with correlated samples\nperhaps you meant to use separate", 191
        )
    sample = select_sample(call, context, [status, marker, by])
    is_case, values = cases_of(status, sample, context.data), sample.values(marker)
    require_both_classes(status, is_case, 198, _ONE_CLASS)
    groups = _groups(by, sample)
    contrasts = _contrasts(len(groups), call, context)

    curves = []
    for text, rows in groups:
        table = tabulate(
            is_case[rows], values[rows], None if sample.weights is None else sample.weights[rows]
        )
        group = f"{by.name}=={text}"
        if not table.case_count or not table.control_count:
            lacking = "controls" if table.case_count else "cases"
            raise StataError("outcome does not vary", 2000, f"there are no {lacking} where {group}")
        if "binormal" in call.options:
            context.console.show([render.fitting_line(group)])
            require_few_ratings(table, marker.name, NO_GROUPING_HINT)
        curve = measure(table, status.name, f"{marker.name} where {group}", call, context).curve
        estimate = curve.estimate if context.settings.textbook else _as_floats(curve, context.level(call))
        curves.append(replace(curve, name=text, estimate=estimate))
    hint_if_reversed(marker, max(curve.empirical_area for curve in curves), context)
    covariance = np.diag([curve.estimate.standard_error**2 for curve in curves])
    comparison = ComparedAreas(tuple(curves), covariance, context.level(call), by.name)
    return _Compared(comparison, contrasts, sample, by)


def _groups(by: Variable, sample: Sample) -> list[tuple[str, Integers]]:
    """Each group's value as text, never its label, and its rows of the sample."""
    codes, values = sample.groups([by]), sample.values(by)
    sizes = np.bincount(codes)
    limits.STATISTICS.check(len(sizes), f"{by.name} has {len(sizes):,} values")
    groups = np.split(np.argsort(codes, kind="stable"), sizes.cumsum()[:-1])
    return [(values[rows[0]] if by.is_string else plain(values[rows[0]], "%10.0g"), rows) for rows in groups]


def _as_floats(curve: ComparedCurve, level: float) -> AreaEstimate:
    """A group's estimates rounded to the float variables in which Stata keeps them and forms binormal limits."""
    size, *figures = curve.estimate
    if curve.binormal:
        area, error = through_float32(np.array(figures[:2])).tolist()
        figures = list(normal_estimate(size, area, error, level, cut=False)[1:])
    return AreaEstimate(size, *through_float32(np.array(figures)).tolist())


def _contrasts(curve_count: int, call: Call, context: Context) -> Floats | None:
    if "test" not in call.options:
        return None
    text = call.options.get("test", "").strip()
    contrasts = _matrix(text, context)
    if contrasts.shape[1] != curve_count:
        hint = f"it needs a column for each of the {curve_count} curves"
        raise StataError(f"matrix {text} not of correct dimensions", hint=hint)
    if not (np.abs(contrasts) < MISSING).all():
        raise StataError("matrix has missing values", 504)
    # The test does not depend on the scale of a row, but its square could overflow.
    largest = np.abs(contrasts).max(axis=1, keepdims=True)
    return contrasts / np.where(largest > 0, largest, 1)


def _matrix(text: str, context: Context) -> Floats:
    if MATRIX_NAME.fullmatch(text):
        try:
            return context.matrix(text).values
        except StataError as error:
            raise StataError(error.message, hint=r"or write the numbers: test(1,0,-1 \ 0,1,-1)") from None
    rows = parse_matrix_literal(text)
    return np.array([[evaluate_number(element, context) for element in row] for row in rows])


def _differences(comparison: ComparedAreas) -> Coefficients:
    names = comparison.names
    if len(names) == 1:
        raise StataError(f"option differences requires two or more groups; {comparison.by} has one value")
    limits.STATISTICS.check(
        len(names) * (len(names) - 1) // 2, "differences gives one for each pair of curves"
    )
    pairs, estimates, variances = pairwise_differences(comparison.areas, comparison.covariance)
    labels = tuple(f"{names[first]} - {names[second]}" for first, second in pairs)
    return Coefficients(labels, estimates, np.diag(variances), comparison.level)
