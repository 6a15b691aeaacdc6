"""What lowess, pmcalplot, dca and cvauroc found, as their graphs need it. Shapes: n rows, g groups, t thresholds."""

from collections.abc import Sequence
from typing import NamedTuple

from rocstata.core.arrays import Floats, Mask
from rocstata.core.roc.trapezoid import EmpiricalCurve


class LowessFit(NamedTuple):
    """The rows' x, y and smoothed y (n,), with the titles of the axes."""

    x: Floats
    y: Floats
    smooth: Floats
    x_title: str
    y_title: str
    bandwidth: float
    is_logit: bool


class RiskGroups(NamedTuple):
    """Groups of rows with similar risks: the size, mean risk and event rate of each (g,)."""

    sizes: Floats
    expected: Floats
    observed: Floats


class CalibrationPlot(NamedTuple):
    """Observed against expected risks. A part that is None or empty is not drawn.

    limits: each group's lower and upper limit (2, g).
    smooth, band: predicted risks with the smooth curve at each (2, k), and the curve's limits there (2, k).
    spikes: the risks of the rows (n,), and which of them had the event.
    statistics: lines of text for the corner.
    extent: where both axes start and end.
    """

    groups: RiskGroups
    limits: Floats | None
    smooth: Floats | None
    band: Floats | None
    spikes: tuple[Floats, Mask] | None
    statistics: Sequence[str]
    extent: tuple[float, float] = (0, 1)


class DecisionCurves(NamedTuple):
    """The lines of a decision curve (t,) by their labels. Nothing under `floor` is drawn."""

    thresholds: Floats
    lines: Sequence[tuple[str, Floats]]
    title: str
    floor: float


class FoldCurves(NamedTuple):
    """The ROC curve of each fold of a cross-validation, and the mean and standard deviation of their areas."""

    curves: Sequence[EmpiricalCurve]
    mean: float
    deviation: float
