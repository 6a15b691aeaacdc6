"""What rocreport compares: each pair of markers, and each marker between subgroups."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from rocstata.commands.roc.rocreport.markers import without_empty_interval
from rocstata.commands.roc.study import Study, groups_of
from rocstata.core.linear_algebra import WaldTest, equality_test
from rocstata.core.roc.area_comparison import holm, pairwise_differences
from rocstata.core.roc.trapezoid import AreaEstimate
from rocstata.core.survey import adjusted_test
from rocstata.data.variable import Variable
from rocstata.render.numbers import plain
from rocstata.results.coefficients import Coefficients
from rocstata.results.rocreport import AreaDifference, MarkerFindings, MarkerSubgroups, SubgroupArea
from rocstata.results.sampling_plan import SamplingPlan, small_sample_df, wald_figures

_NO_AREA = AreaEstimate(*[math.nan] * 5)
_NO_TEST = WaldTest(math.nan, 0, math.nan)


def differences_of(
    markers: Sequence[Variable], findings: Sequence[MarkerFindings], study: Study
) -> dict[tuple[int, int], AreaDifference]:
    """Each pair's difference on the rows that have both, by the places of the two markers."""
    pairs = list(combinations(range(len(markers)), 2))
    if not pairs:
        return {}
    # Markers that no row lacks share all their rows, so one covariance matrix serves all their pairs.
    complete = [place for place, each in enumerate(findings) if not each.missing]
    batches = [complete] * (len(complete) > 1) + [
        list(pair) for pair in pairs if not set(pair) <= set(complete)
    ]
    found: dict[tuple[int, int], AreaDifference] = {}
    for places in batches:
        differences = _on_shared_rows([markers[place] for place in places], study)
        found.update(zip(combinations(places, 2), differences, strict=True))
    adjusted = holm(np.array([found[pair].p for pair in pairs])).tolist()
    return {pair: found[pair]._replace(holm_p=p) for pair, p in zip(pairs, adjusted, strict=True)}


def _on_shared_rows(markers: Sequence[Variable], study: Study) -> list[AreaDifference]:
    shared = study.rows_with(markers)
    counts = shared.subjects.count()
    if not all(counts):
        return [AreaDifference(sum(counts)) for _ in combinations(markers, 2)]
    level, df = study.context.level(study.call), small_sample_df(shared.plan)
    areas = shared.subjects.paired_areas([shared.sample.values(marker) for marker in markers], level)
    pairs, estimates, variances = pairwise_differences(areas.values, areas.covariance)
    tested = Coefficients(tuple(map(str, pairs)), estimates, np.diag(variances), level, df)
    return [AreaDifference(sum(counts), *row) for row in tested.summary.values.tolist()]


def subgroups_of(marker: Variable, by: Variable, study: Study) -> MarkerSubgroups:
    """A marker's area in each subgroup, and their test. An area with no interval is shown, but is not tested."""
    assigned, call, context = study.rows_with([marker, by]), study.call, study.context
    subjects, values, groups = assigned.subjects, assigned.sample.values(marker), groups_of(by, assigned)
    counts = [subjects.count(rows) for rows in groups]
    estimates, test = [_NO_AREA] * len(groups), _NO_TEST
    if measurable := [place for place, each in enumerate(counts) if all(each)]:
        areas = subjects.group_areas(values, [groups[place] for place in measurable], context.level(call))
        for place, estimate in zip(measurable, areas.estimates, strict=True):
            estimates[place] = without_empty_interval(estimate)
        if len(tested := np.flatnonzero(areas.covariance.diagonal() > 0)) > 1:
            test = equality_test(areas.values[tested], areas.covariance[np.ix_(tested, tested)])
    labels = {} if "nolabel" in call.options else context.data.labels_of(by)
    codes = assigned.sample.values(by)[[rows[0] for rows in groups]].tolist()
    names = [labels.get(code) or plain(code, _format_of(by)) for code in codes]
    return MarkerSubgroups(
        [
            SubgroupArea(name, *sizes, area)
            for name, sizes, area in zip(names, counts, estimates, strict=True)
        ],
        _test_figures(test, assigned.plan),
        unassigned=study.rows_with([marker]).sample.size - assigned.sample.size,
    )


def _test_figures(test: WaldTest, plan: SamplingPlan | None) -> dict[str, float]:
    """The figures of a test of subgroups. With clusters its statistic stays chi-squared, but p is the adjusted F's."""
    figures, df = wald_figures(test, plan), small_sample_df(plan)
    return figures if df is None else figures | {"p": adjusted_test(test, df).p}


def _format_of(by: Variable) -> str:
    """The format for the subgroups' names. A date keeps its own; any other could round two subgroups to one name."""
    return by.format if by.format.startswith(("%t", "%-t", "%d")) else "%10.0g"
