"""The Lorenz curve of a table, and its Pietra and Gini indices (Lee 1999)."""

import math
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats, Mask, through_float32
from rocstata.core.categories import Categories


class LorenzCurve(NamedTuple):
    """A Lorenz curve and its indices. The points are the cumulative shares of controls and of cases, from (0, 0)."""

    controls: Floats
    cases: Floats
    pietra: float
    gini: float


def two_sided(table: Categories) -> Mask:
    """The categories that hold both cases and controls. Stata's curve drops all others."""
    return (table.controls > 0) & (table.cases > 0)


def lorenz_curve(table: Categories, exact: bool) -> LorenzCurve:
    """The Lorenz curve of the categories, taken in order of their likelihood ratio.

    Unless `exact`, it follows Stata, which uses only the `two_sided` categories and rounds the shares to floats.
    """
    kept = slice(None) if exact else two_sided(table)
    controls, cases = table.controls[kept], table.cases[kept]
    if not len(controls):
        return LorenzCurve(np.zeros(1), np.zeros(1), math.nan, 0.0)
    with np.errstate(divide="ignore"):
        order = np.argsort(cases / controls, kind="stable")
    x, y = (np.append(0.0, each[order]).cumsum() / each.sum() for each in (controls, cases))
    if not exact:
        x, y = through_float32(x), through_float32(y)
    return LorenzCurve(x, y, float((x - y).max()), float((x[:-1] * y[1:] - y[:-1] * x[1:]).sum()))
