from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.errors import StataError
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.varlists import expand_varlist

NAMES = ["d", "y1", "y2", "y11", "age", "agegroup", "größe", "ca199"]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (".1 .2", [0.1, 0.2]),
        (".1,.2, .3", [0.1, 0.2, 0.3]),
        (".1(.1).5", [0.1, 0.2, 0.3, 0.4, 0.5]),
        ("1/3 7", [1, 2, 3, 7]),
        ("3/1", [3, 2, 1]),
        (".1 .2 to .5", [0.1, 0.2, 0.3, 0.4, 0.5]),
        ("9 1 3:8", [9, 1, 3, 5, 7]),
        ("-1[.5]0", [-1, -0.5, 0]),
    ],
)
def test_numlist(text, numbers):
    assert list(parse_numlist(text)) == numbers


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a", 121),
        ("1(0)2", 121),
        ("1(-1)2", 121),
        ("1e999", 121),
        ("1.2.3", 121),
        ("", 122),
        ("0(1e-300)1", 123),
    ],
)
def test_bad_numlist(text, code):
    with pytest.raises(StataError) as caught:
        parse_numlist(text)
    assert caught.value.code == code


@given(st.integers(-500, 500), st.integers(1, 99), st.integers(0, 40))
def test_each_step_is_the_double_nearest_its_decimal(first, step, steps):
    exact = [Decimal(first + step * index) / 100 for index in range(steps + 1)]
    assert list(parse_numlist(f"{exact[0]}({Decimal(step) / 100}){exact[-1]}")) == list(map(float, exact))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("y*", "y1 y2 y11"),
        ("y?", "y1 y2"),
        ("a~p", "agegroup"),
        ("d y1-y11", "d y1 y2 y11"),
        ("y1 - y2", "y1 y2"),
        ("age ageg grö", "age agegroup größe"),
        ('"ca199"', "ca199"),
        ("_all", " ".join(NAMES)),
    ],
)
def test_varlist(text, names):
    assert expand_varlist(text, NAMES) == names.split()


@pytest.mark.parametrize(
    ("text", "message", "hint"),
    [
        ("y", "y ambiguous abbreviation", "it could be y1 y2 y11"),
        ("y~1", "y~1 ambiguous abbreviation", "it could be y1 y11"),
        ("agee", "variable agee not found", "did you mean age?"),
        ("D", "variable D not found", "did you mean d?"),
        ("y2-y1", "y2-y1: variables out of order", None),
        ("i.age", "factor-variable and time-series operators not allowed", None),
        ("1x", "1x invalid name", None),
    ],
)
def test_bad_varlist(text, message, hint):
    with pytest.raises(StataError) as caught:
        expand_varlist(text, NAMES)
    assert (caught.value.message, caught.value.hint) == (message, hint)
