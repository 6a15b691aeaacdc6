"""Stata's `lowess`, and the running line that `pmcalplot` draws.

Stata fits a line to a window around every row, at a cost that grows with the square of the rows. The tricube weight
is a polynomial on each side of the row, so here every window's sums come from running totals of powers of x.
Source: Cleveland (1979), Journal of the American Statistical Association 74: 829–836. Shapes: n rows.
"""

import math
from dataclasses import dataclass

import numpy as np

from rocstata.core.arrays import Floats, Integers

USUAL_BANDWIDTH = 0.8
_NEAREST_TO_CERTAIN = 0.0001
_WIDENING = 1.0001  # Stata widens each window by this, so that its farthest row has some weight
_TRICUBE = {0: 1, 3: -3, 6: 3, 9: -1}  # (1 − u³)³, by power of u
_POWERS = max(_TRICUBE) + 3
_WIDEST_RATIO = 1e6  # of the widths of windows that share running totals, so that no power underflows
_FLAT = 1e-13


@dataclass(frozen=True)
class Smoothing:
    """The options of Stata's `lowess`. `adjusted` rescales the result to the mean of y."""

    bandwidth: float = USUAL_BANDWIDTH
    means: bool = False
    weighted: bool = True
    adjusted: bool = False
    as_log_odds: bool = False

    @property
    def share(self) -> float:
        """The share of the rows in a window. Stata replaces an impossible bandwidth with the usual one."""
        return self.bandwidth if 0 < self.bandwidth < 1 else USUAL_BANDWIDTH

    def of(self, x: Floats, y: Floats) -> Floats:
        """The smoothed y of each row (n,)."""
        smooth = lowess(x, y, self.share, means=self.means, weighted=self.weighted)
        if self.adjusted and smooth.mean():
            smooth *= y.mean() / smooth.mean()
        if self.as_log_odds:
            smooth[smooth < _NEAREST_TO_CERTAIN] = 1 / len(x)
            smooth[smooth > 1 - _NEAREST_TO_CERTAIN] = 1 - 1 / len(x)
            with np.errstate(divide="ignore"):
                smooth = np.log(smooth / (1 - smooth))
        return smooth


def lowess(x: Floats, y: Floats, bandwidth: float, *, means: bool = False, weighted: bool = True) -> Floats:
    """The smoothed y of each row (n,): a line through its window, or with `means` the window's mean."""
    order = np.argsort(x, kind="stable")
    x, centre = x[order], y.mean()
    y = y[order] - centre
    half = max(math.floor((len(x) * bandwidth - 0.5) / 2), 0)
    rows = np.arange(len(x))
    first, last = np.maximum(rows - half, 0), np.minimum(rows + half, len(x) - 1)
    widths = _WIDENING * np.maximum(x[last] - x, x - x[first])

    totals = np.append(0, np.cumsum(y))
    smooth = (totals[last + 1] - totals[first]) / (last + 1 - first)  # which is final where x does not vary
    varying = np.flatnonzero(widths > 0)
    blocks = (
        np.split(varying, np.flatnonzero(np.diff(varying // (half // 2 + 1))) + 1) if len(varying) else []
    )
    while blocks:
        block = blocks.pop()
        if widths[block].max() > _WIDEST_RATIO * widths[block].min():
            blocks += np.array_split(block, 2)
            continue
        window = (first[block], block, last[block] + 1)
        total, across, squares = _weighted_sums(x, np.ones(len(x)), window, widths[block], weighted)
        up, products, _ = _weighted_sums(x, y, window, widths[block], weighted)
        mean_x, mean_y = across / total, up / total
        variance = squares / total - mean_x**2
        slope = (products / total - mean_x * mean_y) / np.where(variance > _FLAT, variance, np.inf)
        smooth[block] = mean_y if means else mean_y - slope * mean_x

    result = np.empty(len(x))
    result[order] = smooth + centre
    return result


def _weighted_sums(
    x: Floats, y: Floats, window: tuple[Integers, Integers, Integers], widths: Floats, weighted: bool
) -> Floats:
    """Σwy, Σwyu and Σwyu² over the windows of some neighbouring rows, where u = (x − the row's x)/width.

    `window` has each one's first row, its own row, and the row after its last. The running totals start from a row
    that is in all the windows, so each sum is made only of values from within its own window, and keeps its digits.
    """
    first, own, end = window
    low, middle, unit = first[0], own[len(own) // 2], widths.max()
    distances = (x[low : end[-1]] - x[middle]) / unit
    terms = y[low : end[-1]].copy()
    sides = np.empty(
        (_POWERS if weighted else 3, 2, len(own))
    )  # by power, over the rows before and then the rest
    for power in range(len(sides)):
        before, after = np.cumsum(terms[: middle - low][::-1]), np.cumsum(terms[middle - low :])
        running = np.concatenate([-before[::-1], [0], after])
        sides[power] = np.diff(running[np.array(window) - low], axis=0) * (unit / widths) ** power
        terms *= distances
    # Pascal's triangle moves the origin of the powers from the middle row to each row's own x.
    shift = (x[middle] - x[own]) / widths
    for lowest in range(1, len(sides)):
        sides[lowest:] += shift * sides[lowest - 1 : -1]
    sums: Floats = sum(
        factor * ((-1) ** power * sides[power : power + 3, 0] + sides[power : power + 3, 1])
        for power, factor in (_TRICUBE if weighted else {0: 1}).items()
    ) + np.zeros(1)
    return sums


def running_line(x: Floats, y: Floats, span: float) -> tuple[Floats, Floats, Floats]:
    """The distinct x, the unweighted line through the rows nearest in rank to each, and its standard error."""
    order = np.argsort(x, kind="stable")
    values, ties = np.unique(x[order], return_inverse=True)
    x, y = x[order] - x.mean(), y[order]
    half, rows = math.floor((len(x) * span - 1) / 2 + 0.5), np.arange(len(x))
    first, end = np.maximum(rows - half, 0), np.minimum(rows + half + 1, len(x))
    sizes = end - first

    def window_means(terms: Floats) -> Floats:
        totals = np.append(0, np.cumsum(terms))
        means: Floats = (totals[end] - totals[first]) / sizes
        return means

    def tied_means(terms: Floats) -> Floats:
        means: Floats = np.bincount(ties, terms) / np.bincount(ties)
        return means

    # Averaging y over tied x first keeps the line from depending on the order of those rows.
    averaged = tied_means(y)[ties]
    mean_x, mean_y = window_means(x), window_means(averaged)
    variance = np.where(x[end - 1] > x[first], window_means(x * x) - mean_x**2, np.inf)
    variance[variance <= 0] = np.inf
    smooth = tied_means(mean_y + (window_means(x * averaged) - mean_x * mean_y) / variance * (x - mean_x))
    residual = window_means((y - smooth[ties]) ** 2) / np.where(sizes > 2, sizes - 2, np.nan)
    return values, smooth, tied_means(np.sqrt(residual * (1 + (x - mean_x) ** 2 / variance)))
