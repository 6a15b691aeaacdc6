"""Date and time functions. A date counts days from 1 January 1960, and a time counts milliseconds."""

from datetime import datetime, timedelta
from functools import partial
from typing import Any

import numpy as np

from rocstata.core import calendar
from rocstata.data.functions.date_text import read_day, read_period, read_time
from rocstata.data.functions.definition import (
    Formula,
    Function,
    Rule,
    is_whole,
    numeric,
    of_numbers,
    only_if,
    row_wise,
)
from rocstata.data.missing import MISSING
from rocstata.errors import StataError, Unsupported

_PERIODS = {"w": "week", "m": "month", "q": "quarter", "h": "halfyear"}
_MILLISECONDS = {"hours": 3_600_000, "minutes": 60_000, "seconds": 1000}


def _in_calendar(day: Any) -> Any:
    return only_if((day >= calendar.FIRST_DAY) & (day <= calendar.LAST_DAY), day)


def _of_days(formula: Formula) -> Formula:
    """A formula of whole days, made to take any numbers: a fraction is part of its day."""
    return lambda *days: formula(*(_in_calendar(np.floor(day)) for day in days))


def _counts(number: Any, first: float, last: Any) -> Any:
    return is_whole(number) & (number >= first) & (number <= last)


def _is_year(year: Any) -> Any:
    return _counts(year, calendar.FIRST_YEAR, calendar.LAST_YEAR)


def _mdy(month: Any, day: Any, year: Any) -> Any:
    valid = _is_year(year) & _counts(month, 1, 12) & _counts(day, 1, calendar.days_in_month(year, month))
    return only_if(valid, calendar.day_of(year, month, day))


def _dhms(day: Any, hour: Any, minute: Any, second: Any) -> Any:
    valid = _counts(hour, 0, 23) & _counts(minute, 0, 59) & (second >= 0) & (second < 60)
    time = 3_600_000 * hour + 60_000 * minute + np.round(1000 * second)
    return only_if(valid, _in_calendar(np.floor(day)) * calendar.DAY + time)


def _day_of_time(time: Any) -> Any:
    return _in_calendar(time // calendar.DAY)


def _time_of_day(time: Any) -> Any:
    return time - _day_of_time(time) * calendar.DAY


def _whole_months(first: Any, second: Any) -> Any:
    """The months completed from one day to a later one. The 31st, in a month without one, falls on the next 1st."""
    (year, month, day), (later_year, later_month, later_day) = (
        calendar.date_of(first),
        calendar.date_of(second),
    )
    return 12 * (later_year - year) + later_month - month - (later_day < day)


def _age(birth: Any, day: Any) -> Any:
    return only_if(day >= birth, _whole_months(birth, day) // 12)


def _birthday(birth: Any, year: Any) -> Any:
    return calendar.day_of(year, *calendar.date_of(birth)[1:])


def _fractional_age(birth: Any, day: Any) -> Any:
    age = _age(birth, day)
    last, coming = (_birthday(birth, calendar.date_of(birth)[0] + age + step) for step in (0, 1))
    return age + (day - last) / (coming - last)


def _difference(first: float, second: float, unit: str) -> float:
    months = {"d": 0, "day": 0, "m": 1, "mon": 1, "month": 1, "y": 12, "year": 12}.get(unit.lower())
    earlier, later = sorted((first // 1, second // 1))
    if months is None or earlier < calendar.FIRST_DAY or later > calendar.LAST_DAY:
        return MISSING
    size: float = _whole_months(earlier, later) // months if months else later - earlier
    return size if first <= second else 0 - size


def _with_usual_leap_rule(rule: Rule, count: int) -> Rule:
    """The rule with Stata's further argument, which says when 29 February falls in other years.

    Only 1 March is allowed.
    """

    def checked(compute: Formula) -> Formula:
        def without_rule(*arguments: Any) -> Any:
            if not all(np.isin(each, ("01mar", "1mar", "mar01", "mar1")).all() for each in arguments[count:]):
                raise Unsupported('only "01mar" is supported as the anniversary of 29 February', 133)
            return compute(*arguments[:count])

        return without_rule

    return Rule(checked(rule.one), checked(rule.many))


def _now() -> float:
    return (datetime.now() - datetime(1960, 1, 1)) // timedelta(seconds=1) * 1000.0


def _literal(unit: str, example: str, read: Formula) -> Function:
    def value(text: str) -> float:
        if (number := float(read(text))) == MISSING:
            raise StataError(
                "invalid syntax", hint=f"t{unit}({text}) is no date; write it like t{unit}({example})"
            )
        return number

    summary = f"a %t{unit} value, typed without quotes, as in t{unit}({example})"
    return Function(
        f"t{unit}(text)", summary, row_wise(value, float), "s>n", also="" if unit == "c" else unit
    )


def _of_period(unit: str, word: str) -> tuple[Function, ...]:
    """The functions that each of weeks, months, quarters and half-years has."""
    count, letter = calendar.PERIODS_IN_A_YEAR[unit], unit.upper()

    def numbered(year: Any, period: Any) -> Any:
        return only_if(_is_year(year) & _counts(period, 1, count), calendar.period_of(year, period, unit))

    def around(day: Any) -> Any:
        return calendar.period_of(calendar.date_of(day)[0], calendar.period_in_year(day, unit), unit)

    return (
        of_numbers(
            f"{word}(date)", f"1 to {count}", _of_days(lambda day: calendar.period_in_year(day, unit))
        ),
        of_numbers(f"y{unit}(year, {word})", f"the %t{unit} value", numbered),
        of_numbers(f"{unit}ofd(date)", f"the %t{unit} value of a date", _of_days(around)),
        of_numbers(
            f"dof{unit}({word})",
            f"the first date of a %t{unit} value",
            lambda period: _in_calendar(calendar.first_day_of(np.floor(period), unit)),
        ),
        Function(
            f"{word}ly(s, mask[, topyear])",
            f'the %t{unit} value that s spells, by a mask such as "Y{letter}"',
            row_wise(partial(read_period, unit), float),
            "ssn>n",
        ),
        _literal(unit, f"2026{unit}2", lambda text: read_period(unit, text, f"Y{letter}")),
    )


def _of_duration(unit: str, size: int) -> tuple[Function, ...]:
    return (
        of_numbers(f"{unit}(ms)", f"milliseconds as {unit}", lambda time: time / size),
        of_numbers(
            f"msof{unit}({unit})", f"{unit} as whole milliseconds", lambda count: np.floor(count * size + 0.5)
        ),
    )


def _last_of_month(day: Any) -> Any:
    year, month, _ = calendar.date_of(day)
    return calendar.day_of(year, month + 1, 0)


FUNCTIONS = (
    Function(
        "date(s, mask[, topyear])",
        'the date that s spells, by a mask such as "DMY" or "MD20Y"',
        row_wise(read_day, float),
        "ssn>n",
        also="daily",
    ),
    Function(
        "clock(s, mask[, topyear])",
        'the time that s spells, by a mask such as "YMDhms"; store it as a double',
        row_wise(read_time, float),
        "ssn>n",
    ),
    _literal("d", "22aug2026", lambda text: read_day(text, "DMY")),
    _literal(
        "c",
        "22aug2026 13:45:00",
        lambda text: min(read_time(text, mask) for mask in ("DMYhms", "DMYhm", "hms", "hm")),
    ),
    of_numbers("mdy(month, day, year)", "the date", _mdy),
    of_numbers("dmy(day, month, year)", "the date", lambda day, month, year: _mdy(month, day, year)),
    of_numbers("dhms(date, h, m, s)", "the time", _dhms),
    of_numbers("hms(h, m, s)", "the time on 1 January 1960", lambda *time: _dhms(0.0, *time)),
    of_numbers(
        "mdyhms(month, day, year, h, m, s)", "the time", lambda *parts: _dhms(_mdy(*parts[:3]), *parts[3:])
    ),
    of_numbers("cofd(date)", "the time at which a date starts", _of_days(lambda day: day * calendar.DAY)),
    of_numbers("dofc(time)", "the date of a time", _day_of_time),
    of_numbers("hh(time)", "0 to 23", lambda time: _time_of_day(time) // 3_600_000),
    of_numbers("mm(time)", "0 to 59", lambda time: _time_of_day(time) // 60_000 % 60),
    of_numbers("ss(time)", "0 to 59.999", lambda time: np.floor(_time_of_day(time)) % 60_000 / 1000),
    of_numbers("day(date)", "the day of the month", _of_days(lambda day: calendar.date_of(day)[2])),
    of_numbers("dow(date)", "the day of the week, from 0 for Sunday", _of_days(calendar.day_of_week)),
    of_numbers("doy(date)", "the day of the year", _of_days(calendar.day_of_year)),
    Function("year(date)", "the year", numeric(_of_days(lambda day: calendar.date_of(day)[0])), also="yofd"),
    of_numbers("dofy(year)", "1 January of the year", lambda year: _mdy(1.0, 1.0, np.floor(year))),
    Function(
        "yearly(s, mask[, topyear])",
        "the year that s spells",
        row_wise(partial(read_period, "y"), float),
        "ssn>n",
    ),
    *(function for unit, word in _PERIODS.items() for function in _of_period(unit, word)),
    *(function for unit, size in _MILLISECONDS.items() for function in _of_duration(unit, size)),
    Function(
        "age(birth, date[, leap])",
        "completed years",
        _with_usual_leap_rule(numeric(_of_days(_age)), 2),
        "nns>n",
    ),
    Function(
        "age_frac(birth, date[, leap])",
        "years, with the fraction since the last birthday",
        _with_usual_leap_rule(numeric(_of_days(_fractional_age)), 2),
        "nns>n",
    ),
    Function(
        "birthday(birth, year[, leap])",
        "the birthday in that year",
        _with_usual_leap_rule(
            numeric(lambda birth, year: _birthday(_in_calendar(birth // 1), only_if(_is_year(year), year))), 2
        ),
        "nns>n",
    ),
    Function(
        "datediff(from, to, unit[, leap])",
        'completed units: "day", "month" or "year"',
        _with_usual_leap_rule(row_wise(_difference, float), 3),
        "nns>n",
    ),
    of_numbers(
        "daysinmonth(date)",
        "28 to 31",
        _of_days(lambda day: calendar.days_in_month(*calendar.date_of(day)[:2])),
    ),
    of_numbers(
        "firstdayofmonth(date)",
        "the date on which its month starts",
        _of_days(lambda day: day + 1 - calendar.date_of(day)[2]),
    ),
    of_numbers("lastdayofmonth(date)", "the date on which its month ends", _of_days(_last_of_month)),
    of_numbers(
        "isleapyear(year)",
        "1 or 0",
        lambda year: only_if(_is_year(year), calendar.days_in_month(year, 2) - 28),
    ),
    Function("today()", "today's date", row_wise(lambda: _now() // calendar.DAY, float)),
    Function("now()", "the present time", row_wise(_now, float)),
)
