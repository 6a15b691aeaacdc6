"""Stata's calendar against that of the standard library."""

from datetime import date

import pytest

from rocstata.core import calendar
from tests.running import Lab


def day_number(year, month, day):
    return (date(year, month, day) - date(1960, 1, 1)).days


@pytest.mark.parametrize("year", [100, 1900, 1959, 1960, 2000, 2023, 9999])
def test_each_period_starts_on_its_first_day(year):
    assert calendar.first_day_of(year, "y") == day_number(year, 1, 1)
    for unit, months in (("m", 1), ("q", 3), ("h", 6)):
        for period, month in enumerate(range(1, 13, months), 1):
            first = calendar.first_day_of(calendar.period_of(year, period, unit), unit)
            assert first == day_number(year, month, 1)
            for later in range(months):
                assert calendar.period_in_year(day_number(year, month + later, 28), unit) == period


def test_dates_run_from_the_year_100_to_the_year_9999():
    lab = Lab()
    for expression, expected in {
        "mdy(1, 1, 100)": day_number(100, 1, 1),
        "mdy(12, 31, 9999)": day_number(9999, 12, 31),
        "missing(mdy(12, 31, 99))": 1,
        "missing(mdy(1, 1, 10000))": 1,
        f"year({day_number(100, 1, 1)})": 100,
        f"year({day_number(9999, 12, 31)})": 9999,
        f"missing(year({day_number(100, 1, 1) - 1}))": 1,
        f"missing(year({day_number(9999, 12, 31) + 1}))": 1,
        'missing(date("31 12 0099", "DMY"))': 1,
        "missing(yq(99, 1)) + missing(yq(10000, 1))": 2,
        "cofd(1)": 24 * 60 * 60 * 1000,
    }.items():
        assert int(lab(f"display {expression}")) == expected, expression
