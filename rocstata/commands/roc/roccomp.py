"""roccomp: testing that ROC areas are equal, on the same subjects or between groups."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rocstata import limits
from rocstata.commands.common.true_status import require_both_classes
from rocstata.commands.common.variables import hint_if_reversed, one_variable, status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.compared_curves import (
    NO_GROUPING_HINT,
    measure,
    measure_correlated,
    require_variation,
    wants_table,
)
from rocstata.commands.roc.predicted_scores import note_predicted_scores
from rocstata.commands.roc.rocfit import require_few_ratings
from rocstata.commands.roc.study import Study, StudyRows, groups_of, note_few_clusters, note_lone_cluster
from rocstata.core.arrays import Floats, through_float32
from rocstata.core.categories import Categories
from rocstata.core.linear_algebra import equality_test, wald_test
from rocstata.core.roc.area_comparison import pairwise_differences
from rocstata.core.roc.rating_fit import MOST_RATINGS
from rocstata.core.roc.subjects import Areas
from rocstata.core.roc.trapezoid import AreaEstimate, empirical_curve, normal_estimate
from rocstata.data.evaluate import evaluate_number
from rocstata.data.missing import MISSING
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.roc import roccomp as render
from rocstata.results.coefficients import Coefficients
from rocstata.results.roccomp import ComparedAreas, ComparedCurve, RoccompResult
from rocstata.results.roctab import points_of
from rocstata.results.sampling_plan import degrees_of_freedom
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.matrices import MATRIX_NAME, parse_matrix_literal

_ONE_CLASS = "Outcome does not vary"
_ENOUGH_CLUSTERS = 50  # for a chi-squared test; docs/explanation/methods.md has the simulation


class _Compared(NamedTuple):
    """The curves, the contrasts of test(), and the rows behind them. `by` is the variable of by()."""

    comparison: ComparedAreas
    contrasts: Floats | None
    sample: Sample
    by: Variable | None = None


def run(call: Call, context: Context) -> None:
    status, markers = status_and_markers(call.body, context)
    compare = _between_groups if "by" in call.options else _correlated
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
    note_predicted_scores(status, markers, sample, call, context)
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
    study = Study(status, call, context).main_rows(markers)
    sample = study.sample
    require_variation(markers, sample)
    contrasts = _contrasts(len(markers), call, context)
    require_both_classes(status, study.subjects.is_case, 198, _ONE_CLASS)
    if study.plan:
        columns, names = [sample.values(marker) for marker in markers], [marker.name for marker in markers]
        areas = study.subjects.paired_areas(columns, context.level(call))
        for marker, estimate in zip(markers, areas.estimates, strict=True):
            hint_if_reversed(marker, estimate.area, context)
        comparison = _design_based(names, map(study.subjects.table, columns), areas, "", study, call, context)
        return _Compared(comparison, contrasts, sample)

    def announce(marker: Variable, table: Categories) -> None:
        note = render.ungrouped_note(marker.name, context.style) if len(table) > MOST_RATINGS else []
        context.console.show([render.fitting_line(marker.name), *note])

    measured, covariance = measure_correlated(status, markers, sample, call, context, announce)
    curves = tuple(each.curve for each in measured)
    return _Compared(ComparedAreas(curves, covariance, context.level(call)), contrasts, sample)


def _between_groups(status: Variable, markers: Sequence[Variable], call: Call, context: Context) -> _Compared:
    by, marker = one_variable(call.options.get("by", ""), "by", context), markers[0]
    if len(markers) > 1:
        raise StataError(
            "by() option not allowed with correlated samples\nperhaps you meant to use separate", 191
        )
    study = Study(status, call, context).main_rows([marker, by])
    sample, subjects, values = study.sample, study.subjects, study.sample.values(marker)
    require_both_classes(status, subjects.is_case, 198, _ONE_CLASS)
    groups, of_by = groups_of(by, study), sample.values(by)
    # Stata names a group by its value, never by its label.
    texts = [plain(of_by[rows[0]], "%10.0g") for rows in groups]
    contrasts = _contrasts(len(groups), call, context)

    curves = []
    for text, rows in zip(texts, groups, strict=True):
        group, (cases, controls) = f"{by.name}=={text}", subjects.count(rows)
        if not cases or not controls:
            lacking = "controls" if cases else "cases"
            raise StataError("outcome does not vary", 2000, f"there are no {lacking} where {group}")
        if not study.plan:
            curve = _group_curve(subjects.table(values, rows), status, marker, group, call, context)
            curves.append(replace(curve, name=text))
    if study.plan:
        tables = (subjects.table(values, rows) for rows in groups)
        areas = subjects.group_areas(values, groups, context.level(call))
        comparison = _design_based(texts, tables, areas, by.name, study, call, context)
    else:
        covariance = np.diag([curve.estimate.standard_error**2 for curve in curves])
        comparison = ComparedAreas(tuple(curves), covariance, context.level(call), by.name)
    hint_if_reversed(marker, max(curve.empirical_area for curve in comparison.curves), context)
    return _Compared(comparison, contrasts, sample, by)


def _group_curve(
    table: Categories, status: Variable, marker: Variable, group: str, call: Call, context: Context
) -> ComparedCurve:
    if "binormal" in call.options:
        context.console.show([render.fitting_line(group)])
        require_few_ratings(table, marker.name, NO_GROUPING_HINT)
    curve = measure(table, status.name, f"{marker.name} where {group}", call, context).curve
    return (
        curve
        if context.settings.textbook
        else replace(curve, estimate=_as_floats(curve, context.level(call)))
    )


def _design_based(
    names: Sequence[str],
    tables: Iterable[Categories],
    areas: Areas,
    by: str,
    study: StudyRows,
    call: Call,
    context: Context,
) -> ComparedAreas:
    level, curves = context.level(call), []
    for name, table, estimate in zip(names, tables, areas.estimates, strict=True):
        curves.append(
            ComparedCurve(name, points_of(empirical_curve(table, exact=True)), estimate.area, estimate)
        )
        note_lone_cluster(f"{by}=={name}" if by else name, estimate.standard_error, study, context)
    consequence = "these P values are too small; rocreport's allow for the number of clusters"
    note_few_clusters(study.plan, _ENOUGH_CLUSTERS, consequence, context)
    return ComparedAreas(tuple(curves), areas.covariance, level, by, study.plan)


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
    return Coefficients(
        labels, estimates, np.diag(variances), comparison.level, degrees_of_freedom(comparison.plan)
    )
