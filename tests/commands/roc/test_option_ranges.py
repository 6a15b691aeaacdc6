"""The options that take several numbers, or one within a suboption, from both sides of each limit."""

import pytest

from rocstata.errors import StataError
from tests.running import Lab


@pytest.mark.parametrize(
    ("line", "taken", "refused"),
    [
        ("roctab d y1, pauc({} .5)", "0 .499", "-.001 .5 .6"),
        ("roctab d y1, pauc(.5 {})", ".501 1", ".4 .5 1.001"),
        ("roctab d y1, cutpoint(sensitivity {})", ".001 .999 1", "-.5 0 1.001"),
        ("roctab d y1, cutpoint(sensitivity {})", ".9", ".8,.9"),
        ("comproc d y1, nsamp({})", "0 2 3", "-1 1"),
        ("roccurve d y1, nsamp({})", "2 3", "-1 0 1"),
        ("rocglm d y1, interval({} .5 10)", "0 .499", "-.001 .5 .6"),
        ("rocglm d y1, interval(.5 {} 10)", ".501 1", ".4 .5 1.001"),
        ("rocglm d y1, interval(0 1 {})", "1 2 10000", "-1 0 2.5 10001"),
        ("rocglm d y1, interval({})", "0,1,5", "0,1 0,1,5,6"),
        ("rocglm d y1, adjcov(male) adjmodel({})", "stra LINE linen", "str lin"),
        ("diagti 1 2 3 4, prev({})", "0 .001 .999", "-.001 1 1.5"),
        ("bootstrap r(N), saving(f, every({})): count", "1 2", "-1 0"),
    ],
)
def test_the_values_that_an_option_takes(line, taken, refused):
    parse = Lab().context.interpreter.parse
    for value in taken.split():
        parse(line.format(value))
    for value in refused.split():
        with pytest.raises(StataError):
            parse(line.format(value))


@pytest.mark.parametrize(
    ("numbers", "message"),
    [
        ("1 1 5", "a < b"),
        ("0 0 5", "a < b"),
        ("1.5 1 5", "between 0 & 1"),
        ("0 -.5 5", "between 0 & 1"),
        ("0 1", "incorrectly specified"),
    ],
)
def test_a_wrong_interval_is_told_what_is_wrong_with_it(numbers, message):
    with pytest.raises(StataError, match=message):
        Lab()(f"rocglm d y1, interval({numbers})")
