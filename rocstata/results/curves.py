"""ROC curves from placement values, ready to be drawn."""

from dataclasses import dataclass

from rocstata.core.arrays import Floats


@dataclass(frozen=True)
class Points:
    """In drawing order, corners included."""

    false_positive: Floats
    true_positive: Floats


@dataclass(frozen=True)
class PointEstimate:
    """ROC(f) with a vertical interval or, if `inverse`, the f of a given ROC with a horizontal one.

    The limits are NaN where there is no interval.
    """

    false_positive: float
    true_positive: float
    lower: float
    upper: float
    inverse: bool


@dataclass(frozen=True)
class MarkerCurve:
    """One classifier, at one set of covariate values. `setting` is `At 2`, or empty for the only set."""

    label: str
    observed: Points | None = None
    fitted: Points | None = None
    estimates: tuple[PointEstimate, ...] = ()
    setting: str = ""


@dataclass(frozen=True)
class RocregCurves:
    """What rocregplot draws: observed points only, both, or (with ROC covariates) fitted curves only."""

    curves: tuple[MarkerCurve, ...]


@dataclass(frozen=True)
class PepeCurves:
    """What roccurve draws: each curve is observed or fitted. `offset` keeps the interval bars apart."""

    curves: tuple[MarkerCurve, ...]
    offset: float = 0.0
