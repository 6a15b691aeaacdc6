"""The mathematical and classifying functions against Python's math module, and against their definitions."""

import math
import sys
from math import nan

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.data.functions.evaluating import results
from tests.interpreter.running import DoFile

POINTS = [-1.5, -0.25, 0.3, 0.8, 2.5]
SAME_IN_PYTHON = "ceil floor trunc exp expm1 log log1p log10 sqrt sin cos tan asin acos atan sinh cosh tanh"
ORACLES = {name: getattr(math, name) for name in f"{SAME_IN_PYTHON} asinh acosh atanh".split()} | {
    "cloglog": lambda p: math.log(-math.log(1 - p)),
    "invcloglog": lambda x: 1 - math.exp(-math.exp(x)),
    "logit": lambda p: math.log(p) - math.log(1 - p),
    "invlogit": lambda x: (1 + math.tanh(x / 2)) / 2,
    "ln1m": lambda x: math.log(1 - x),
    "lngamma": math.lgamma,
}


@pytest.mark.parametrize("function", ORACLES)
def test_a_function_is_missing_outside_its_domain(function):
    def expected(x):
        try:
            return ORACLES[function](x)
        except ValueError:
            return nan

    assert_allclose(results(function, list(zip(POINTS))), list(map(expected, POINTS)), rtol=1e-13)


def test_the_derivatives_of_lngamma():
    assert_allclose(results("digamma", [(1,)]), -np.euler_gamma)
    assert_allclose(results("trigamma", [(1,)]), math.pi**2 / 6)


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ("comb", {(5, -1): nan, (5, 0): 1, (5, 2): 10, (5, 5): 1, (5, 6): nan, (5.5, 2): nan, (5, 1.5): nan}),
        ("mod", {(7, 3): 1, (-7, 3): 2, (1.25, 0.5): 0.25, (7, -3): nan}),
        ("round", {(7.3, 0): 7.3, (7.5, 5): 10, (7.4, 5): 5, (-7.5, 5): -5}),
        ("reldif", {(9, -3): 3, (-1, 3): 1, (2, 2): 0, (nan, nan): 0, (1, nan): nan}),
        ("chop", {(2.875, 0.25): 3, (2.75, 0.25): 2.75, (-2.125, 0.25): -2}),
        ("clip", {(3, 2, 2): 2, (-5, nan, 2): -5, (1, 2, 4): 2, (3, 2, 4): 3}),
        ("inrange", {(1, 2, 4): 0, (2, 2, 4): 1, (4, 2, 4): 1, (5, 2, 4): 0, (nan, 2, nan): 0}),
        ("cond", {(0, 5, 6, 7): 6, (-1, 5, 6, 7): 5, (nan, 5, 6, 7): 7}),
        (
            "autocode",
            {(x, 3, 2, 14): top for x, top in [(0, 6), (6, 6), (7, 10), (10, 10), (11, 14), (99, 14)]},
        ),
        ("autocode", {(3, 1, 2, 14): 14, (3, 0, 2, 14): nan, (3, 1.5, 2, 14): nan, (3, 2, 2, 2): nan}),
    ],
)
def test_edges(function, expected):
    assert_array_equal(results(function, list(expected)), list(expected.values()))


def test_the_limits_of_the_storage_types():
    """Stata keeps the upper half of the last binary exponent for its missing values."""
    single, do = np.finfo(np.float32), DoFile()
    limits = {
        "epsdouble": sys.float_info.epsilon,
        "epsfloat": single.eps,
        "smallestdouble": sys.float_info.min,
    }
    for storage, largest in (("float", float(single.max)), ("double", sys.float_info.max)):
        limits |= {f"max{storage}": largest / 2, f"min{storage}": -largest / 2}
    for name, limit in limits.items():
        do(f"assert {name}() == {float(limit)!r}")


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("rowsof(A) colsof(A)", "23"),
        ("el(A, 0, 1) el(A, 1, 0) el(A, 3, 1) el(A, 1, 4) el(A, 1, 1) el(A, 2, 3)", "....16"),
        ('colnumb(A, "b") colnumb(A, "v:") colnumb(A, "v:a") colnumb(A, "") rownumb(A, "r2")', "233.2"),
        ("matmissing(A) matmissing((1, .)) diag0cnt((0, 1 \\ 0, 2)) issymmetric((1, 2 \\ 3, 1))", "0110"),
        ("mreldif((9, 1, .), (-3, 1, .))", "3"),
    ],
)
def test_functions_of_a_matrix_that_is_not_square(expression, shown):
    do = DoFile()
    do("matrix A = (1, 2, 3 \\ 4, 5, 6)\nmatrix colnames A = u:a u:b v:a")
    assert do(f"display {expression}") == f"{shown}\n"
    assert {do.error(f"display {each}").code for each in ("trace(A)", "mreldif(A, A')")} == {503}
