"""The table of plot types."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from rocstata.errors import StataError, Unsupported
from rocstata.graphs.options.rules import OptionRule
from rocstata.graphs.plot_types import fitted, immediate, observed, smoothed
from rocstata.graphs.plot_types.common import (
    BASE_RULE,
    DIRECTION_RULES,
    GAP_RULE,
    GRID_RULES,
    INTERVAL_RULES,
    LABEL_FORMAT_RULE,
    SORT_RULES,
    PlotSource,
    Series,
)
from rocstata.syntax.scanning import abbreviates
from rocstata.syntax.varlists import did_you_mean


class PlotType(NamedTuple):
    """A type of plot, such as scatter, and the function that makes its series.

    `rules` are the options that fill its PlotSettings. Only one that is `of_rows` depends on the order of the rows.
    """

    spelling: str
    make: Callable[[PlotSource], list[Series]]
    rules: tuple[OptionRule, ...] = ()
    of_rows: bool = False
    is_fit: bool = False


_ROW_RULES = (*SORT_RULES, *DIRECTION_RULES, GAP_RULE)
_CURVE_RULES = (*_ROW_RULES, LABEL_FORMAT_RULE)
_INTERVAL_RULES = (*GRID_RULES, *INTERVAL_RULES)
PLOT_TYPES = (
    PlotType("SCatter", partial(observed.curves, "scatter"), _CURVE_RULES, of_rows=True),
    PlotType("LIne", partial(observed.curves, "line"), _CURVE_RULES, of_rows=True),
    PlotType("CONnected", partial(observed.curves, "connected"), _CURVE_RULES, of_rows=True),
    PlotType("area", partial(observed.from_base, "area"), (*_ROW_RULES, BASE_RULE), of_rows=True),
    PlotType("spike", partial(observed.from_base, "rspike"), (*_ROW_RULES, BASE_RULE), of_rows=True),
    PlotType("RArea", partial(observed.ranges, "rarea"), _ROW_RULES, of_rows=True),
    PlotType("RLine", partial(observed.ranges, "rline"), _ROW_RULES, of_rows=True),
    PlotType("rcap", partial(observed.ranges, "rcap"), _ROW_RULES, of_rows=True),
    PlotType("RSPike", partial(observed.ranges, "rspike"), _ROW_RULES, of_rows=True),
    PlotType("pcspike", observed.pairs, DIRECTION_RULES),
    PlotType("scatteri", immediate.points, DIRECTION_RULES),
    PlotType("pci", immediate.point_pairs, DIRECTION_RULES),
    PlotType("FUNction", immediate.function, (*GRID_RULES, *DIRECTION_RULES)),
    PlotType("lfit", partial(fitted.fit, 1), GRID_RULES, is_fit=True),
    PlotType("qfit", partial(fitted.fit, 2), GRID_RULES, is_fit=True),
    PlotType("lfitci", partial(fitted.fit_with_interval, 1), _INTERVAL_RULES, is_fit=True),
    PlotType("qfitci", partial(fitted.fit_with_interval, 2), _INTERVAL_RULES, is_fit=True),
    PlotType("lowess", smoothed.lowess, smoothed.LOWESS_RULES, of_rows=True),
)
_LACKING = """
    bar dot DROPLine rbar RCAPSym RSCatter RCONnected rpspike rpcap pccapsym pcarrow pcbarrow pcscatter pcarrowi
    TSLine TSRLine contour contourline heatmap mband mspline lpoly lpolyci fpfit fpfitci HISTogram
    KDENsity kdens
"""
# Options of a fit that would move its line, so that it cannot be drawn without them.
LACKING_FIT_OPTIONS = ("ESTOPts", "PREDOPts", "stdr")


def plot_type_named(typed: str) -> PlotType:
    """The plot type that a word names. Raises Unsupported for one that only Stata has."""
    for each in PLOT_TYPES:
        if abbreviates(typed, each.spelling):
            return each
    names = [each.spelling.lower() for each in PLOT_TYPES]
    if any(abbreviates(typed, spelling) for spelling in _LACKING.split()):
        raise Unsupported(f"plot type {typed} not allowed", hint=f"rocstata draws {', '.join(names)}")
    raise StataError(f"{typed} is not a twoway plot type", hint=did_you_mean(typed, names))
