"""How much a cutpoint that was chosen from the data flatters its own sensitivity and specificity.

Each bootstrap replicate chooses its own cutpoint. Its optimism is that cutpoint's rate in the replicate less its rate
in the original sample. Source: Efron and Tibshirani, An Introduction to the Bootstrap (1993), chapter 17.
"""

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers, Mask
from rocstata.core.roc.curve_parts import RankedSubjects
from rocstata.core.roc.cutpoints import first_choices
from rocstata.core.sampling.bootstrap import Statistic

_ARRAYS_AT_ONCE = 4


def optimism_statistic(
    is_case: Mask,
    marker: Floats,
    unit_of_row: Integers,
    criterion: str,
    target: float | None,
    weights: Floats | None = None,
    replicate_weights: Floats | None = None,
) -> Statistic:
    """The optimism (b, 2) of sensitivity and of specificity.

    A row counts as its weight in the sample, and as its replicate weight each time that its unit is drawn.
    A replicate gives NaN only if it has no case, no control, or no value that reaches the target.
    """
    ranked = RankedSubjects(is_case, marker)

    def rates(row_counts: Counts | Floats) -> tuple[Floats, Floats, Mask]:
        """The sensitivity and specificity (b, K) at each value, lowest first, and whether the sample holds it."""
        curves = ranked.curves(row_counts)
        false_positive, true_positive = (each[:, :0:-1] for each in curves.rates)
        is_observed = np.diff(curves.false_positives + curves.true_positives)[:, ::-1] > 0
        return true_positive, 1 - false_positive, is_observed

    original = np.vstack(rates((np.ones(len(marker)) if weights is None else weights)[None])[:2]).T

    def compute(counts: Counts) -> Floats:
        drawn = counts.take(unit_of_row, axis=1)
        sensitivity, specificity, is_observed = rates(
            drawn if replicate_weights is None else drawn * replicate_weights
        )
        chosen, has_cutpoint = first_choices(sensitivity, specificity, is_observed, criterion, target)
        each = np.arange(len(counts))
        apparent = np.column_stack([sensitivity[each, chosen], specificity[each, chosen]])
        is_usable = has_cutpoint & ~np.isnan(apparent).any(axis=1)
        return np.where(is_usable[:, None], apparent - original[chosen], np.nan)

    return Statistic(compute, _ARRAYS_AT_ONCE * len(marker))
