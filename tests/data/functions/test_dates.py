"""The functions of dates and times against Python's own calendar."""

import calendar
from datetime import date, datetime, timedelta
from itertools import product
from math import nan

import pytest
from numpy.testing import assert_array_equal

from tests.data.functions.evaluating import results

ORIGIN = datetime(1960, 1, 1)
DAYS = [
    date(*parts)
    for parts in [
        *((100, 1, 1), (1900, 2, 28), (1959, 12, 31), (1987, 7, 1), (2000, 2, 15), (2003, 1, 7)),
        *((2003, 1, 8), (2019, 6, 30), (2020, 3, 15), (2020, 10, 14), (2024, 12, 30), (9999, 12, 31)),
    ]
]
MOMENTS = [datetime(1959, 12, 31, 23, 59, 59, 999_000), ORIGIN, datetime(2021, 11, 23, 13, 7, 42, 250_000)]


def number(day):
    return (day - ORIGIN.date()).days


def milliseconds(moment):
    return (moment - ORIGIN) // timedelta(milliseconds=1)


def week(day):
    return min((day.timetuple().tm_yday + 6) // 7, 52)


def month_length(day):
    return calendar.monthrange(day.year, day.month)[1]


def months_between(first, second):
    months = 12 * (second.year - first.year) + second.month - first.month
    return months if second.day >= first.day else months - 1


OF_A_DAY = {
    "year": lambda day: day.year,
    "halfyear": lambda day: (day.month + 5) // 6,
    "quarter": lambda day: (day.month + 2) // 3,
    "month": lambda day: day.month,
    "week": week,
    "day": lambda day: day.day,
    "dow": lambda day: day.isoweekday() % 7,
    "doy": lambda day: day.timetuple().tm_yday,
    "cofd": lambda day: number(day) * 86_400_000,
    "daysinmonth": month_length,
    "firstdayofmonth": lambda day: number(day.replace(day=1)),
    "lastdayofmonth": lambda day: number(day.replace(day=month_length(day))),
}


@pytest.mark.parametrize("function", OF_A_DAY)
def test_a_part_of_a_date_is_missing_beyond_the_calendar(function):
    numbers = [number(day) + 0.75 for day in DAYS] + [number(DAYS[0]) - 1, number(DAYS[-1]) + 1]
    assert_array_equal(results(function, list(zip(numbers))), [*map(OF_A_DAY[function], DAYS), nan, nan])


@pytest.mark.parametrize(("word", "count"), [("week", 52), ("month", 12), ("quarter", 4), ("halfyear", 2)])
def test_periods_are_counted_from_1960(word, count):
    unit, pairs = word[0], [(day.year, OF_A_DAY[word](day)) for day in DAYS]
    periods = [(year - 1960) * count + period - 1 for year, period in pairs]
    starts = [
        number(date(year, 1, 1)) + 7 * (period - 1)
        if unit == "w"
        else number(date(year, (period - 1) * 12 // count + 1, 1))
        for year, period in pairs
    ]
    assert results(f"{unit}ofd", [(number(day),) for day in DAYS]) == periods
    assert results(f"dof{unit}", list(zip(periods))) == starts
    pairs += [(99, 1), (2000, 0), (2000, count + 1)]
    texts = [(f"{period}/{year}", f"{unit.upper()}Y") for year, period in pairs]
    assert_array_equal(results(f"y{unit}", pairs), [*periods, nan, nan, nan])
    assert_array_equal(results(f"{word}ly", texts), [*periods, nan, nan, nan])


def test_years():
    years = [100, 1900, 2000, 2023, 2024, 9999]
    rows = list(zip([*years, 99, 10000]))
    assert_array_equal(results("isleapyear", rows), [*map(calendar.isleap, years), nan, nan])
    assert_array_equal(results("dofy", rows), [*(number(date(year, 1, 1)) for year in years), nan, nan])
    assert_array_equal(results("yearly", [(str(year), "Y") for (year,) in rows]), [*years, nan, nan])


def time_or_nan(year, month, day, hour, minute, second):
    try:
        return milliseconds(datetime(year, month, day, hour, minute, second))
    except ValueError:
        return nan


def test_a_moment_is_made_only_of_parts_that_are_in_range():
    usual = (2023, 11, 23, 13, 7, 42)
    edges = [(100, 9999, 10000), (0, 1, 12, 13), (0, 1, 30, 31), (0, 23, 24), (0, 59, 60), (0, 59, 60)]
    rows = [(*usual[:place], edge, *usual[place + 1 :]) for place in range(6) for edge in edges[place]]
    expected = [time_or_nan(*row) for row in rows]
    assert_array_equal(
        results("clock", [("{}-{}-{} {}:{}:{}".format(*row), "YMDhms") for row in rows]), expected
    )
    assert_array_equal(results("mdyhms", [(row[1], row[2], row[0], *row[3:]) for row in rows]), expected)
    days = [time_or_nan(*row[:3], 0, 0, 0) / 86_400_000 for row in rows]
    assert_array_equal(results("dmy", [row[2::-1] for row in rows]), days)
    assert_array_equal(
        results("hms", [(-1, 0, 0), (0, -1, 0), (0, 0, -1), (1, 2, 3.25)]), [nan] * 3 + [3723250]
    )


def test_the_parts_of_a_moment():
    rows = [(milliseconds(moment),) for moment in MOMENTS]
    assert results("dofc", rows) == [number(moment.date()) for moment in MOMENTS]
    assert results("hh", rows) == [moment.hour for moment in MOMENTS]
    assert results("mm", rows) == [moment.minute for moment in MOMENTS]
    assert results("ss", rows) == [59.999, 0, 42.25]


@pytest.mark.parametrize("unit", ["hours", "minutes", "seconds"])
def test_durations(unit):
    size = timedelta(**{unit: 1}) / timedelta(milliseconds=1)
    assert results(unit, [(2.5 * size,)]) == [2.5]
    assert results(f"msof{unit}", [(3,), (7.4 / size,), (7.6 / size,)]) == [3 * size, 7, 8]


def test_differences_count_completed_units():
    pairs = list(product(DAYS[::2], [*DAYS[1::3], DAYS[-1], DAYS[4]]))
    months = [months_between(*sorted(pair)) for pair in pairs]
    signs = [1 if first <= second else -1 for first, second in pairs]
    rows = [tuple(map(number, pair)) for pair in pairs]
    for units, size in (("m mon Month", 1), ("y year", 12)):
        for unit in units.split():
            expected = [sign * (count // size) for sign, count in zip(signs, months, strict=True)]
            assert results("datediff", [(*row, unit) for row in rows]) == expected
    assert_array_equal(results("datediff", [(3.9, 10.1, "d"), (10, 3, "day"), (3, 10, "x")]), [7, -7, nan])
    ages = [count // 12 if sign > 0 else nan for sign, count in zip(signs, months, strict=True)]
    assert_array_equal(results("age", rows), ages)


def test_birthdays():
    born, leap_born = number(date(1987, 7, 10)), number(date(2000, 2, 29))
    birthdays = [number(date(2020, 7, 10)), number(date(2001, 3, 1)), nan]
    assert_array_equal(results("birthday", [(born, 2020), (leap_born, 2001), (born, 99)]), birthdays)
    assert results("age_frac", [(born, birthdays[0] + step) for step in (-61, 0, 73)]) == pytest.approx(
        [33 - 61 / 366, 33, 33 + 73 / 365], rel=1e-14
    )


@pytest.mark.parametrize(
    ("layout", "mask"),
    [
        ("%Y%m%d%H%M%S", "YMDhms"),
        ("%y%m%d%H%M%S", "YMDhms"),
        ("%d%m%Y %H%M%S", "DMYhms"),
        ("%d%b%y %I:%M:%S %p", "DMYhms"),
        ("%A, %B %d, %Y %H.%M.%S", "#MDYhms"),
    ],
)
def test_what_python_writes_is_read_back(layout, mask):
    moments = [datetime(1951, 1, 31, 0, 5, 9), datetime(2050, 12, 1, 12), datetime(2004, 5, 6, 23, 59, 58)]
    rows = [(moment.strftime(layout), mask, 2050) for moment in moments]
    assert results("clock", rows) == list(map(milliseconds, moments))
    assert results("date", rows) == [number(moment.date()) for moment in moments]


def test_fractions_of_a_second_and_parts_left_out():
    rows = [("0:0:1.2", "hms"), ("0:0:1.0239", "hms"), ("1960", "Y"), ("13:00 am", "hm"), ("13:00 pm", "hm")]
    assert_array_equal(results("clock", rows), [1200, 1023, 0, nan, 13 * 3_600_000])
    rows = [("2 ja 1960", "DMY"), ("2 janu 1960", "DMY"), ("2 1 1960", "DMD"), ("x 1 1960", "DMY")]
    assert_array_equal(results("date", rows), [nan, 1, nan, nan])
