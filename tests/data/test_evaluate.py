import math

import numpy as np
import pytest

from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.data.evaluate import evaluate, evaluate_once
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.variable import Variable, as_stored
from rocstata.errors import StataError
from rocstata.syntax.expressions import parse_expression
from tests.running import Lab, dataset


@pytest.fixture
def scope():
    data = dataset(s=["a", "", "b"])
    data.add(Variable("x", as_stored(np.array([7.3, MISSING, MISSING_VALUES[".a"]]), "float")))
    return Lab(data).context


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("x > 5", [1, 1, 1]),
        ("x != .", [1, 0, 1]),
        ("x < .", [1, 0, 0]),
        ("x == .a", [0, 0, 1]),
        ("x == 7.3", [0, 0, 0]),
        ("x == float(7.3)", [1, 0, 0]),
        ("x * 0", [0, MISSING, MISSING]),
        ("x ^ 0", [1, MISSING, MISSING]),
        ("!x | 0", [0, 0, 0]),
        ("x & 1", [1, 1, 1]),
        ("mi(s) + missing(x, s)", [0, 2, 1]),
        ('s >= "b"', [0, 0, 1]),
        ('inlist(s, "b", "a")', [1, 0, 1]),
        ("inrange(x, 0, .)", [1, 0, 0]),
        ("max(x, 9) + min(., 1)", [10, 10, 10]),
        ("cond(x, 1, 2, 3)", [1, 3, 3]),
        ("floor(x)", [7, MISSING, MISSING_VALUES[".a"]]),
        ('s[_n-1] == "a"', [0, 1, 0]),
        ("_N - _n", [2, 1, 0]),
    ],
)
def test_rows(text, values, scope):
    assert evaluate(parse_expression(text), scope, np.arange(3)).tolist() == values


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/0", MISSING),
        ("ln(0) + log(1)", MISSING),
        ("sqrt(-1)", MISSING),
        ("exp(1000)", MISSING),
        ("invnormal(1)", MISSING),
        ("abs(-2) + ceil(.1) + int(-1.9)", 2),
        ("round(2.5) + round(-2.5) + round(17, 5)", 16),
        ("mod(-1, 3)", 2),
        ("normal(invnormal(.3))", 0.3),
        ("invlogit(logit(.3))", 0.3),
        ("_pi", math.pi),
        ("r(nothing)", MISSING),
        ("1+" * 3000 + "1", 3001),
    ],
    ids=lambda value: str(value)[:30],
)
def test_value(text, value, scope):
    assert evaluate_once(parse_expression(text), scope) == pytest.approx(value, rel=1e-14)


def test_two_draws_in_one_expression_take_turns_row_by_row(scope):
    u = MersenneTwister64().exact_uniforms(4)
    values = evaluate(parse_expression("runiform() - runiform()"), scope, np.array([0, 2]))
    assert values.tolist() == [u[0] - u[1], u[2] - u[3]]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("s + 1", 109),
        ('x == "a"', 109),
        ("abs(s)", 109),
        ("sqr(2)", 133),
        ("abs(1, 2)", 198),
        ("z", 111),
        ("_b[x]", 301),
    ],
)
def test_error(text, code, scope):
    with pytest.raises(StataError) as caught:
        evaluate_once(parse_expression(text), scope)
    assert caught.value.code == code
