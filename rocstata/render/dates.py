"""Numbers as dates and times, by formats such as %td and %tcHH:MM."""

import math
from collections.abc import Callable
from typing import NamedTuple

from rocstata.core import calendar
from rocstata.errors import Unsupported
from rocstata.syntax.formats import NumberFormat


class _Moment(NamedTuple):
    """A date and time taken apart, for the codes of a format to print."""

    number: int
    year: int
    month: int
    day: int
    hour: int
    minute: int
    second: int
    millisecond: int

    @property
    def month_name(self) -> str:
        return calendar.MONTH_NAMES[self.month - 1]

    @property
    def day_name(self) -> str:
        return calendar.DAY_NAMES[calendar.day_of_week(self.number)]


def _numbered(
    padded: str, bare: str, number: Callable[[_Moment], int]
) -> dict[str, Callable[[_Moment], str]]:
    """The code that prints a number with leading zeros, and the one that prints it without."""
    return {padded: lambda at: f"{number(at):0{len(padded)}}", bare: lambda at: str(number(at))}


_CODES: dict[str, Callable[[_Moment], str]] = {
    **_numbered("CC", "cc", lambda at: at.year // 100),
    **_numbered("YY", "yy", lambda at: at.year % 100),
    **_numbered("NN", "nn", lambda at: at.month),
    **_numbered("DD", "dd", lambda at: at.day),
    **_numbered("JJJ", "jjj", lambda at: calendar.day_of_year(at.number)),
    **_numbered("WW", "ww", lambda at: calendar.period_in_year(at.number, "w")),
    **_numbered("HH", "hH", lambda at: at.hour),
    **_numbered("Hh", "hh", lambda at: at.hour % 12 or 12),
    **_numbered("MM", "mm", lambda at: at.minute),
    **_numbered("SS", "ss", lambda at: at.second),
    "q": lambda at: str((at.month + 2) // 3),
    "h": lambda at: str((at.month + 5) // 6),
    "Month": lambda at: at.month_name,
    "month": lambda at: at.month_name.lower(),
    "Mon": lambda at: at.month_name[:3],
    "mon": lambda at: at.month_name[:3].lower(),
    "DAYNAME": lambda at: at.day_name.ljust(9),
    "Dayname": lambda at: at.day_name,
    "Day": lambda at: at.day_name[:3],
    "day": lambda at: at.day_name[:3].lower(),
    "Da": lambda at: at.day_name[:2],
    "da": lambda at: at.day_name[:2].lower(),
    ".s": lambda at: f".{at.millisecond // 100}",
    ".ss": lambda at: f".{at.millisecond // 10:02}",
    ".sss": lambda at: f".{at.millisecond:03}",
    "am": lambda at: "am" if at.hour < 12 else "pm",
    "AM": lambda at: "AM" if at.hour < 12 else "PM",
    "a.m.": lambda at: "a.m." if at.hour < 12 else "p.m.",
    "A.M.": lambda at: "A.M." if at.hour < 12 else "P.M.",
    "_": lambda at: " ",
    "+": lambda at: "",
}


def as_date(value: float, layout: NumberFormat) -> str | None:
    """A number as a date or time; None if it is beyond the calendar.

    What the format does not show is cut, not rounded.
    """
    unit, day, time = layout.kind[1], math.floor(value), 0
    if unit == "C":
        raise Unsupported("format %tC is not supported", 120, "it counts leap seconds; %tc does not")
    if unit == "c":
        day, time = divmod(day, calendar.DAY)
    elif unit != "d":
        day = calendar.first_day_of(day, unit)
    if not calendar.FIRST_DAY <= day <= calendar.LAST_DAY:
        return None
    moment = _Moment(
        day, *calendar.date_of(day), time // 3_600_000, time // 60_000 % 60, time // 1000 % 60, time % 1000
    )
    return "".join(_CODES[code](moment) if code in _CODES else code[-1] for code in layout.codes)
