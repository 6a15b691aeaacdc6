"""Leaving out the points of a long curve that nobody could see."""

import numpy as np

from rocstata.core.arrays import Floats, Integers

Span = tuple[float, float]

_ALWAYS_DRAWN = 2_000
_LINE_CELLS = 2_000  # across the plot: finer than a printer's dots
_MARKER_CELLS = 400  # a fraction of the smallest usual marker


def visible_on_line(x: Floats, y: Floats, x_span: Span) -> Integers:
    """The points to keep: of each run within one hairline column, its ends, its lowest and its highest."""
    if len(x) <= _ALWAYS_DRAWN:
        return np.arange(len(x))
    # A point with no y is a gap in the line, and so a run of its own.
    starts_run = np.diff(np.where(np.isnan(y), np.nan, _cells(x, x_span, _LINE_CELLS)), prepend=np.nan) != 0
    starts = np.flatnonzero(starts_run)
    run = np.cumsum(starts_run) - 1
    kept = starts_run | np.roll(starts_run, -1)
    for extreme in (np.minimum, np.maximum):
        reaching = np.flatnonzero(y == extreme.reduceat(y, starts)[run])
        kept[reaching[np.diff(run[reaching], prepend=-1) != 0]] = True
    return np.flatnonzero(kept)


def visible_markers(x: Floats, y: Floats, x_span: Span, y_span: Span) -> Integers:
    """The points to keep: one in each cell of a fine grid."""
    if len(x) <= _ALWAYS_DRAWN:
        return np.arange(len(x))
    cells = _cells(x, x_span, _MARKER_CELLS) * (_MARKER_CELLS + 1) + _cells(y, y_span, _MARKER_CELLS)
    return np.sort(np.unique(cells, return_index=True)[1])


def _cells(values: Floats, span: Span, count: int) -> Floats:
    return np.floor((values - span[0]) / (span[1] - span[0]) * count)
