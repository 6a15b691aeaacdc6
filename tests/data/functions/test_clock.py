"""The functions that read the clock, and the short names of date literals."""

from datetime import datetime, timedelta

import pytest

from rocstata.data.dataset import Dataset
from rocstata.data.evaluate import evaluate_once
from rocstata.data.functions import dates, function_named
from rocstata.errors import StataError
from rocstata.syntax.expressions import parse_expression
from tests.running import Lab


def value(text):
    return evaluate_once(parse_expression(text), Lab(Dataset()).context)


def test_the_present_is_given_in_whole_seconds_and_whole_days(monkeypatch):
    class Stopped(datetime):
        @classmethod
        def now(cls):
            return datetime(1960, 1, 1) + timedelta(days=3, seconds=7.9)

    monkeypatch.setattr(dates, "datetime", Stopped)
    assert (value("now()"), value("today()")) == (3 * 86_400_000 + 7000, 3)


def test_each_date_literal_but_that_of_a_time_has_a_short_name():
    assert [value(text) for text in ("d(2jan1960)", "w(1960w3)", "m(1960m4)", "q(1961q1)")] == [1, 2, 3, 4]
    with pytest.raises(StataError, match="unknown function"):
        function_named("c")
