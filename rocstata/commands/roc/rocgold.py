"""rocgold: testing each ROC area against that of a standard."""

from collections.abc import Sequence

import numpy as np

from rocstata.commands.common.true_status import cases_of, require_both_classes
from rocstata.commands.common.variables import status_and_markers
from rocstata.commands.graph.offers import offer_graph
from rocstata.commands.roc.compared_curves import (
    NO_GROUPING_HINT,
    measure_correlated,
    require_variation,
    wants_table,
)
from rocstata.commands.roc.predicted_scores import note_predicted_scores
from rocstata.commands.roc.rocfit import estimates_of, require_few_ratings
from rocstata.core.arrays import Floats
from rocstata.core.categories import Categories
from rocstata.core.linear_algebra import equality_test
from rocstata.core.roc.area_comparison import bonferroni, sidak
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.render.roc import roccomp as render
from rocstata.results.roccomp import ComparedCurve, RocgoldResult
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    status, markers = status_and_markers(call.body, context, fewest=2)
    sample = select_sample(call, context, [status, *markers])
    is_case, binormal = cases_of(status, sample, context.data), "binormal" in call.options
    require_variation(markers, sample)
    if call.draws:
        require_both_classes(status, is_case, 198, "Outcome does not vary")
    require_both_classes(status, is_case, 198 if binormal else 2000)

    def announce(marker: Variable, table: Categories) -> None:
        if call.draws:
            context.console.show([render.fitting_line(marker.name)])
        require_few_ratings(table, marker.name, NO_GROUPING_HINT)

    if binormal and not call.draws:
        context.console.show([render.fitting_standard_line(markers[0].name)])
    measured, covariance = measure_correlated(status, markers, sample, call, context, announce)
    result = _tested([each.curve for each in measured], covariance, call, context)
    if wants_table(call):
        context.console.show([render.COMPARING_LINE] if binormal and call.draws else [])
        context.console.show(render.standard_table(result, sample.incomplete, context.style))
    note_predicted_scores(status, markers, sample, call, context)
    r = result.stored if wants_table(call) else Stored()
    if last_fit := measured[-1].fit:
        context.store_estimates(call, last_fit, estimates_of(last_fit, call), r, result.table, sample.mask)
    else:
        context.store_returned(call, r, result.table)
    offer_graph(call, context, lambda: result)


def _tested(
    curves: Sequence[ComparedCurve], covariance: Floats, call: Call, context: Context
) -> RocgoldResult:
    areas = np.array([curve.estimate.area for curve in curves])
    pairs = ([0, other] for other in range(1, len(curves)))
    tests = tuple(equality_test(areas[pair], covariance[np.ix_(pair, pair)]) for pair in pairs)
    name, adjust = ("Sidak", sidak) if "sidak" in call.options else ("Bonferroni", bonferroni)
    adjusted = tuple(adjust(test.p, len(tests)) for test in tests)
    return RocgoldResult(
        tuple(curves), covariance, context.level(call), tests=tests, adjusted=adjusted, adjustment=name
    )
