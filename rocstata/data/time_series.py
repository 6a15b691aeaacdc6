"""What `tsset` and `xtset` declare, and the lags, leads and differences that it allows.

As in Stata, the declaration is kept in the data's characteristics, so that it is saved with them.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from rocstata.core.arrays import Floats, Integers
from rocstata.data.missing import MISSING, is_missing, undefined_as_missing
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.syntax.time_operators import TimeOperator

Series = TypeVar("Series")

NAMING_CHARACTERISTICS = ("_TStvar", "_TSpanel", "tis", "iis")
CHARACTERISTICS = (*NAMING_CHARACTERISTICS, "_TSdelta", "_TSitrvl")


class Declaration(NamedTuple):
    """The names of the panel and time variables, either of which may be empty, and the length of a period."""

    panel: str = ""
    time: str = ""
    delta: float = 1.0

    @property
    def names(self) -> list[str]:
        return [name for name in (self.panel, self.time) if name]


class Data(Protocol):
    """The part of a Dataset that is needed here."""

    characteristics: dict[str, str]

    def __contains__(self, name: str) -> bool: ...

    def __getitem__(self, name: str) -> Variable: ...

    def is_in_order(self, names: Sequence[str]) -> bool: ...

    def require_timing(self) -> None: ...


def declaration_in(characteristics: Mapping[str, str]) -> Declaration:
    panel = characteristics.get("_TSpanel") or characteristics.get("iis", "")
    # The period is in the format %21x, as in +1.0000000000000X+000.
    digits, _, exponent = characteristics.get("_TSdelta", "1X0").upper().partition("X")
    try:
        delta = float.fromhex(f"{digits}p{int(exponent, 16)}") if exponent else float(digits)
    except (ValueError, OverflowError):
        raise StataError("the data's time settings cannot be read", 459, "run tsset or xtset again") from None
    return Declaration(panel, characteristics.get("_TStvar", ""), delta)


class Timeline:
    """Which row is so many periods before another in its panel. The data must be sorted by panel and time."""

    def __init__(self, data: Data) -> None:
        data.require_timing()
        declared = declaration_in(data.characteristics)
        if not declared.time or not all(name in data for name in declared.names):
            raise StataError("time variable not set", 111, "first: tsset timevar, or xtset panelvar timevar")
        self._times, self._delta = data[declared.time].values, declared.delta
        panels = data[declared.panel].values if declared.panel else np.zeros(len(self._times))
        if self._times.dtype == object or panels.dtype == object:
            raise StataError("type mismatch", 109, "the panel and time variables must be numeric")
        if not data.is_in_order(declared.names):
            raise StataError("not sorted", 5, f"first: sort {' '.join(declared.names)}")
        self._dated = ~is_missing(self._times) & ~is_missing(panels)
        # Complex numbers sort by their real parts first, which makes one key of the two.
        self._keys = panels + 1j * self._times
        if (self._dated[1:] & (self._keys[1:] == self._keys[:-1])).any():
            raise repeated_times(declared)

    def rows_before(self, periods: int) -> Integers:
        """For each row, the row that is so many periods earlier, or -1 if there is none."""
        wanted = self._keys - 1j * (periods * self._delta)
        rows = np.minimum(np.searchsorted(self._keys, wanted), len(wanted) - 1)
        return np.where(self._dated & (self._keys[rows] == wanted), rows, -1)


def repeated_times(declared: Declaration) -> StataError:
    where = "within panel" if declared.panel else "in sample"
    return StataError(
        f"repeated time values {where}", 451, f"see: duplicates list {' '.join(declared.names)}"
    )


def differenced(
    operator: TimeOperator, lagged: Callable[[int], Series], minus: Callable[[Series, Series], Series]
) -> Series:
    """Apply an operator, given a way to lag the series and a way to subtract."""
    if not operator.spans:
        return lagged(operator.lag)
    later = TimeOperator(operator.lag, operator.spans[1:])
    earlier = later._replace(lag=operator.lag + operator.spans[0])
    return minus(differenced(later, lagged, minus), differenced(earlier, lagged, minus))


def operated_variable(variable: Variable, operator: TimeOperator, data: Data) -> Variable:
    """A variable such as L.x, which is not stored in the data. A difference is a double."""
    timeline = Timeline(data)
    if variable.is_string:
        raise StataError(
            "type mismatch", 109, f"{variable.name} is a string, which has no lags or differences"
        )
    padded = np.append(variable.values, MISSING)

    def minus(later: Floats, earlier: Floats) -> Floats:
        return np.where(
            is_missing(later) | is_missing(earlier), MISSING, undefined_as_missing(later - earlier)
        )

    values = differenced(operator, lambda lag: padded[timeline.rows_before(lag)], minus)
    name = operator.name_for(variable.name)
    if operator.spans:
        return Variable(name, values, "double")
    return Variable(name, values, variable.storage, "", variable.value_label, variable.display_format)
