"""roccomp's venkatraman option: for each pair of curves, a permutation test that they are the same."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from rocstata import limits
from rocstata.commands.common.bootstrap_run import draw_replicates
from rocstata.commands.roc.subject_draws import replications_of, start_drawing, subjects_of
from rocstata.core.arrays import Integers
from rocstata.core.roc.venkatraman import CurveComparison, CurveData, p_value
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.results.roccomp import ComparedAreas, CurveTests
from rocstata.runtime.context import Context
from rocstata.syntax.options import Options


def venkatraman_tests(
    comparison: ComparedAreas,
    status: Variable,
    markers: Sequence[Variable],
    sample: Sample,
    groups: Integers | None,
    options: Options,
    context: Context,
) -> CurveTests:
    """Venkatraman's test for each pair of curves.

    `groups` numbers the curve of each row of the sample under by(), and is None for paired markers.
    """
    names, paired = comparison.names, groups is None
    if len(names) == 1:
        raise StataError(f"option venkatraman requires two or more groups; {comparison.by} has one value")
    limits.STATISTICS.check(
        len(names) * (len(names) - 1) // 2, "venkatraman gives one for each pair of curves"
    )
    rows, is_case = subjects_of(sample), sample.values(status) == 1
    parts = [rows] if groups is None else [rows[groups[rows] == group] for group in range(len(names))]
    curves = [CurveData(is_case[part], sample.values(marker)[part]) for marker in markers for part in parts]

    start_drawing(options, context)
    permutations, figures = replications_of(options), []
    for first, second in combinations(curves, 2):
        pair = CurveComparison(first, second, paired=paired)
        areas = draw_replicates(context, pair.statistic, pair.design, (permutations, 2))
        figures.append((pair.area, pair.e, p_value(areas)))
    labels = [f"{first} vs {second}" for first, second in combinations(names, 2)]
    return CurveTests(labels, np.array(figures), permutations, paired)
