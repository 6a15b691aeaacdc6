"""ROC curves from placement values, ready to be drawn."""

from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats

_SMOOTH_POINTS = 401


class Points(NamedTuple):
    """The points of a ROC curve in drawing order, corners included."""

    false_positive: Floats
    true_positive: Floats


class PointEstimate(NamedTuple):
    """A point of an ROC curve with a confidence interval, whose limits are NaN if there is none.

    The interval is vertical, for the true-positive rate, or if `inverse` it is horizontal, for the false-positive
    rate.
    """

    false_positive: float
    true_positive: float
    lower: float
    upper: float
    inverse: bool


class MarkerCurve(NamedTuple):
    """One classifier's curve at one set of covariate values. `setting` is `At 2`, or empty for the only set."""

    label: str
    observed: Points | None = None
    fitted: Points | None = None
    estimates: tuple[PointEstimate, ...] = ()
    setting: str = ""


class RocregCurves(NamedTuple):
    """What rocregplot draws: observed points only, both, or (with ROC covariates) fitted curves only."""

    curves: tuple[MarkerCurve, ...]


class PepeCurves(NamedTuple):
    """What roccurve draws: each curve is observed or fitted. `offset` keeps the interval bars apart."""

    curves: tuple[MarkerCurve, ...]
    offset: float = 0.0


def curve_through(false_positive: Floats, true_positive: Floats) -> Points:
    """A curve from (0, 0) to (1, 1) through the distinct points that are not missing."""
    points = np.unique(np.concatenate([[0, 1 + 1j], false_positive + 1j * true_positive]))
    points = points[~np.isnan(points)]
    return Points(points.real, points.imag)


def smooth_rates(low: float = 0.0, high: float = 1.0) -> Floats:
    """Where to evaluate a fitted curve: closer together near the ends, where it bends most."""
    return np.interp(np.cos(np.linspace(np.pi, 0, _SMOOTH_POINTS)), [-1, 1], [low, high])


def point_estimate(
    rate: float, estimate: float, lower: float, upper: float, *, inverse: bool
) -> PointEstimate:
    """The estimate of the curve at a false-positive rate or, if `inverse`, at a true-positive one."""
    place = (estimate, rate) if inverse else (rate, estimate)
    return PointEstimate(float(place[0]), float(place[1]), float(lower), float(upper), inverse)
