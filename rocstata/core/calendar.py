"""Stata's calendar: days, weeks, months, quarters and half-years counted from the start of 1960.

It is Gregorian for all years from 100 to 9999, and has no leap seconds. The arithmetic serves whole numbers
and arrays of them alike. It counts years from March, so that a leap day comes last.
"""

from typing import Any, TypeAlias

Whole: TypeAlias = Any  # an int, a float without a fraction, or an array of either

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
DAY_NAMES = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")
FIRST_YEAR, LAST_YEAR = 100, 9999
FIRST_DAY, LAST_DAY = -679_350, 2_936_549
DAY = 86_400_000  # in milliseconds, which are the unit of a time
PERIODS_IN_A_YEAR = {"w": 52, "m": 12, "q": 4, "h": 2}

_EPOCH = 715_815  # the days from 1 March of the year 0 to 1 January 1960
_FOUR_CENTURIES = 146_097


def day_of(year: Whole, month: Whole, day: Whole) -> Whole:
    """The number of days from 1 January 1960 to a date. A month or day that is too large carries over."""
    months = 12 * year + month - 3
    years = months // 12
    leap_days = years // 4 - years // 100 + years // 400
    return 365 * years + leap_days + (153 * (months % 12) + 2) // 5 + day - 1 - _EPOCH


def date_of(day: Whole) -> tuple[Whole, Whole, Whole]:
    """The year, the month and the day of the month."""
    centuries, rest = divmod(4 * (day + _EPOCH) + 3, _FOUR_CENTURIES)
    years, rest = divmod(4 * (rest // 4) + 3, 1461)
    months, rest = divmod(5 * (rest // 4) + 2, 153)
    year, month = divmod(1200 * centuries + 12 * years + months + 2, 12)
    return year, month + 1, rest // 5 + 1


def days_in_month(year: Whole, month: Whole) -> Whole:
    return day_of(year, month + 1, 1) - day_of(year, month, 1)


def day_of_year(day: Whole) -> Whole:
    return day - day_of(date_of(day)[0], 1, 0)


def day_of_week(day: Whole) -> Whole:
    """The day of the week, from 0 for Sunday to 6 for Saturday."""
    return (day + 5) % 7


def period_in_year(day: Whole, unit: str) -> Whole:
    """The week, month, quarter or half, from 1. Week 1 starts on 1 January, and week 52 takes the days left over."""
    if unit == "w":
        week = (day_of_year(day) + 6) // 7
        return week - week // 53
    return (date_of(day)[1] - 1) // (12 // PERIODS_IN_A_YEAR[unit]) + 1


def period_of(year: Whole, period: Whole, unit: str) -> Whole:
    """The number of weeks, months, quarters or half-years from the start of 1960 to this one of a year."""
    return (year - 1960) * PERIODS_IN_A_YEAR[unit] + period - 1


def first_day_of(period: Whole, unit: str) -> Whole:
    """The day on which a week, month, quarter, half-year or (with the unit y) year starts."""
    if unit == "y":
        return day_of(period, 1, 1)
    years, within = divmod(period, PERIODS_IN_A_YEAR[unit])
    if unit == "w":
        return day_of(1960 + years, 1, 1 + 7 * within)
    return day_of(1960 + years, 1 + within * (12 // PERIODS_IN_A_YEAR[unit]), 1)
