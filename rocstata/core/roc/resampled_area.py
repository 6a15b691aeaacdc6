"""The trapezoid area of `roctab` in blocks of replicates, from their counts and one sort of the marker.

It repeats the arithmetic of `trapezoid.empirical_curve`, Stata's rounding included, so that the `bootstrap` prefix
need not copy and sort the rows for each replicate. `placements` and `curve_parts` also give a replicate's area, but
the first rounds as rocreg does and the second not at all. Tests hold all four to the same areas.

Shapes: b replicates, K distinct values. Source: Bamber (1975).
"""

import numpy as np

from rocstata.core.arrays import AnyArray, Counts, Floats, Integers, Mask
from rocstata.core.sampling.bootstrap import Statistic

_ARRAYS_AT_ONCE = 4


def area_statistic(is_case: Mask, marker: Floats, unit: Integers, *, exact: bool = False) -> Statistic:
    """The trapezoid area as a statistic to bootstrap. `unit` is each row's resampling unit.

    A replicate without cases or without controls gives NaN.
    """
    order = np.argsort(marker, kind="stable")
    marker, is_case, unit = marker[order], is_case[order], unit[order]
    edges = np.flatnonzero(np.concatenate([[True], marker[1:] != marker[:-1], [True]]))
    # How many rows of each group lie below each value, then how many there are (K + 1,).
    cases_below = np.append(0, np.cumsum(is_case))[edges]
    controls_below = edges - cases_below
    # The curve moves across only at a value that a control has.
    steps = np.flatnonzero(np.diff(controls_below))
    across, lower, upper = controls_below[np.append(steps, -1)], cases_below[steps], cases_below[steps + 1]
    case_units, control_units = unit[is_case], unit[~is_case]

    def exact_area(cases: Floats, controls: Floats) -> Floats:
        """The area as one division of whole numbers, so that a replicate can tie with the sample to the last bit."""
        doubled = 2 * cases[:, -1:] - cases.take(lower, axis=1, mode="wrap")
        doubled -= cases.take(upper, axis=1, mode="wrap")
        pairs = np.einsum("bk,bk->b", np.diff(controls.take(across, axis=1, mode="wrap")), doubled)
        areas: Floats = pairs / (2 * cases[:, -1] * controls[:, -1])
        return areas

    def rounded_area(cases: Floats, controls: Floats) -> Floats:
        """The area from the running totals of the cases and of the controls, with the rates rounded to floats."""
        true_positive, false_positive = _shares_above(cases), _shares_above(controls)
        heights = true_positive.take(lower, axis=1, mode="wrap").astype(np.float64)
        heights += true_positive.take(upper, axis=1, mode="wrap")
        false_positive = false_positive.take(across, axis=1, mode="wrap").astype(np.float64)
        areas: Floats = np.einsum("bk,bk->b", false_positive[:, :-1] - false_positive[:, 1:], heights) / 2
        return areas

    def compute(counts: Counts) -> Floats:
        cases, controls = _running_totals(counts, case_units), _running_totals(counts, control_units)
        if exact:
            return exact_area(cases, controls)[:, None]
        mirrored = _cases_tend_lower(
            cases.take(cases_below, axis=1, mode="wrap"), controls.take(controls_below, axis=1, mode="wrap")
        )
        if not mirrored.any():
            return rounded_area(cases, controls)[:, None]
        # Worked from the top down, each rate is the share below a value, and the strips run backwards.
        for totals in (cases, controls):
            totals[mirrored] = totals[mirrored, -1:] - totals[mirrored]
        areas = rounded_area(cases, controls)
        return np.where(mirrored, 1 + areas, areas)[:, None]

    return Statistic(compute, _ARRAYS_AT_ONCE * len(unit))


def _running_totals(counts: Counts, units: Integers) -> Floats:
    """The running total (b, rows + 1), from 0, of how often each replicate takes the rows that have these units."""
    totals = np.zeros((len(counts), len(units) + 1), dtype=np.intp)
    np.cumsum(counts.take(units, axis=1, mode="wrap"), axis=1, dtype=np.intp, out=totals[:, 1:])
    return totals.astype(np.float64)


def _shares_above(totals: Floats) -> AnyArray:
    return (1 - totals / np.maximum(totals[:, :1], totals[:, -1:])).astype(np.float32)


def _cases_tend_lower(cases: Floats, controls: Floats) -> Mask:
    """Whether each replicate's cases tend to be lower than its controls, by Stata's test.

    That sums each group's running share (b, K + 1) over the values that the replicate holds.
    """
    both = cases + controls
    is_held = (both[:, 1:] > both[:, :-1]).astype(np.float64)
    of_cases, of_controls = (
        np.einsum("bk,bk->b", each[:, 1:], is_held) / each[:, -1] for each in (cases, controls)
    )
    lower: Mask = of_cases > of_controls
    return lower
