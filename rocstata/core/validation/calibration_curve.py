"""The smooth calibration curve: observed risk as a local straight line in predicted risk.

This is loess of degree 1 with a span of 0.75 (Austin and Steyerberg 2014, Statistics in Medicine 33: 517–535). It is
evaluated only at the points that are drawn, and many distinct risks are first merged into narrow bins, so its cost is
that of one pass over the rows. Shapes: n rows, K distinct risks, B bins, G points.
"""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.categories import Categories
from rocstata.core.validation.outcomes import Sampling

SPAN = 0.75
_MOST_BINS = 500
_FLAT = 1e-12  # a window whose risks vary by less than this, relative to its width squared, has no slope


class _Bins(NamedTuple):
    """The mean risk, the weight and the weight of cases in each bin (B,), and the bin of each distinct risk (K,)."""

    risks: Floats
    sizes: Floats
    cases: Floats
    of_category: Integers


def observed_risks(table: Categories, at: Floats) -> Floats:
    """The curve at these predicted risks (G,). The table's values are risks. A line may leave the range 0 to 1."""
    bins = _binned(table)
    return _smoothing_weights(bins, at) @ bins.cases


def calibration_errors(
    table: Categories, category: Integers, is_case: Mask, sampling: Sampling, at: Floats
) -> Floats:
    """The curve's standard errors (G,), from each row's residual. `category` (n,) is the row's place in the table."""
    bins = _binned(table)
    bin_of_row = bins.of_category[category]
    fitted = _smoothing_weights(bins, bins.risks) @ bins.cases
    residuals = is_case - fitted[bin_of_row]
    return np.array(
        [sampling.standard_error(each[bin_of_row] * residuals) for each in _smoothing_weights(bins, at)]
    )


def _binned(table: Categories) -> _Bins:
    """Merge neighbouring risks into bins.

    No bin is wider than a small share of the risks' range, or holds more than a small share of the weight.
    """
    sizes = table.cases + table.controls
    is_present = sizes > 0
    risks = table.values[is_present]
    starts_bin = np.ones(len(risks), dtype=bool)
    if len(risks) > _MOST_BINS:
        by_weight = np.cumsum(sizes[is_present]) / table.size
        by_risk = (risks - risks[0]) / (risks[-1] - risks[0] or 1)
        starts_bin[1:] = np.diff(np.floor((by_weight + by_risk) * (_MOST_BINS / 2))) > 0
    of_category = np.zeros(len(table), dtype=np.intp)
    of_category[is_present] = np.cumsum(starts_bin) - 1
    totals, sums, cases = (
        np.bincount(of_category, each).astype(np.float64)
        for each in (sizes, sizes * table.values, table.cases)
    )
    return _Bins(sums / totals, totals, cases, of_category)


def _smoothing_weights(bins: _Bins, at: Floats) -> Floats:
    """What one case in each bin adds to the curve at each point (G, B)."""
    offsets = bins.risks - at[:, None]
    distances = np.abs(offsets)
    order = np.argsort(distances, axis=1, kind="stable")
    last = (np.cumsum(bins.sizes[order], axis=1) < SPAN * bins.sizes.sum()).sum(axis=1, keepdims=True)
    reach = np.take_along_axis(distances, np.take_along_axis(order, last, axis=1), axis=1)
    scaled = offsets / np.where(reach > 0, reach, 1)
    kernel = np.where(distances < reach, (1 - np.abs(scaled) ** 3) ** 3, 0)
    # Where the nearest risk alone fills the span, the tricube gives it no weight, so it is taken as it is.
    kernel = np.where(kernel.any(axis=1, keepdims=True), kernel, distances <= reach)
    kernel /= (kernel @ bins.sizes)[:, None]
    centre = ((kernel * scaled) @ bins.sizes)[:, None]
    variance = ((kernel * (scaled - centre) ** 2) @ bins.sizes)[:, None]
    weights: Floats = kernel * (1 - centre * (scaled - centre) / np.where(variance > _FLAT, variance, np.inf))
    return weights
