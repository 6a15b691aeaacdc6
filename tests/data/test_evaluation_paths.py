"""An expression has one value, whether it is computed once, for all rows at once, or row by row."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocstata.data.evaluate import evaluate, evaluate_once
from rocstata.data.functions.definition import Role
from rocstata.data.functions.table import SUBJECTS
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.syntax import expressions as tree
from tests.interpreter.running import DoFile
from tests.running import dataset

NUMBERS = [0, 1, -1, 2, 3, 12, 0.5, 0.3, -2.5, 28, 2020, 1e-300, 1e300, -1e300, MISSING, MISSING_VALUES[".b"]]
TEXTS = ["", "a", "b a", "é", "1", "DMY", "1jan2020", "%9.2f", "year", "01mar"]
ROWS = 40
FUNCTIONS = [
    function
    for functions in SUBJECTS.values()
    for function in functions
    if function.role in (Role.PURE, Role.MATCH)
    and "m" not in function.takes
    and function.name not in ("scalar", "now")
]


def scope_with(columns):
    data = dataset(id=range(len(columns[0]) if columns else 1))
    for place, values in enumerate(columns):
        text = isinstance(values[0], str)
        data.add(
            Variable(
                f"v{place}", np.array(values, dtype=object if text else float), "str" if text else "double"
            )
        )
    return DoFile(data).context


def assert_alike(build, columns):
    """`build` makes the expression from its operands: whole variables, or their values in one row."""
    scope = scope_with(columns)
    names = [tree.Name(f"v{place}") for place in range(len(columns))]
    alone = {}
    for row in range(scope.data.row_count):
        try:
            operands = [tree.Subscript(name, (tree.Number(row + 1.0),)) for name in names]
            alone[row] = evaluate_once(build(*operands), scope)
        except StataError:
            continue
    assert all(type(each) in (float, str) for each in alone.values())
    assert evaluate(build(*names), scope, np.array(list(alone), dtype=int)).tolist() == list(alone.values())


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_a_function_gives_the_same_bits_alone_and_among_many(function):
    random = np.random.default_rng(1)
    for count in sorted(function.argument_counts)[:3]:
        kinds = function.takes.ljust(count, function.takes[-1])[:count]
        numbers = [number for number in NUMBERS if "hyper" not in function.name or abs(number) < 100]
        columns = [random.choice(TEXTS if kind == "s" else numbers, ROWS).tolist() for kind in kinds]
        assert_alike(lambda *operands: tree.FunctionCall(function.name, operands), columns)


VALUES = st.sampled_from(NUMBERS) | st.floats(-1e6, 1e6)
SHAPES = st.recursive(
    st.integers(0, 2),
    lambda inner: (
        st.tuples(st.sampled_from(list(tree.BINARY_PRECEDENCE)), inner, inner)
        | st.tuples(st.sampled_from(["-", "!", "exp", "ln", "normal"]), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=60)
@given(SHAPES, st.lists(st.tuples(VALUES, VALUES, VALUES), min_size=1, max_size=10))
def test_operators_give_the_same_bits_alone_and_among_many(shape, rows):
    def built(shape, operands):
        if isinstance(shape, int):
            return operands[shape]
        symbol, *parts = shape[0], *(built(part, operands) for part in shape[1:])
        if symbol.isalpha():
            return tree.FunctionCall(symbol, tuple(parts))
        return tree.Binary(symbol, *parts) if len(parts) == 2 else tree.Unary(symbol, *parts)

    assert_alike(lambda *operands: built(shape, operands), list(zip(*rows, strict=True)))


def test_a_value_does_not_depend_on_how_many_rows_are_computed():
    do = DoFile()
    do("set obs 1000\ngen double z = rnormal()")
    for formula in ("normal(z)", "invnormal(abs(z) / 9)", "exp(z) + ln(abs(z)) + abs(z)^z + z^2 + atan(z)"):
        do(f"capture drop p\ngen double p = {formula}")
        assert do(f"assert p == {formula} in 1/200\nassert p == {formula} in 7") == ""


def literal_replace(values, groups, formula, condition):
    """Stata's definition: each row in turn, seeing the rows before it as they now are."""
    values = list(values)
    for row, group in enumerate(groups):
        members = [place for place, each in enumerate(groups) if each == group]

        def at(number, members=members):
            return values[members[number - 1]] if 1 <= number <= len(members) else None

        if condition(at, n := row - members[0] + 1):
            values[row] = formula(at, n)
    return values


def halved(value):
    return None if value is None else float(np.float32(value / 3 + 1))


@pytest.mark.parametrize(
    ("text", "formula", "condition"),
    [
        ("y[_n-1] if missing(y)", lambda at, n: at(n - 1), lambda at, n: at(n) is None),
        ("y[_n+1] if missing(y)", lambda at, n: at(n + 1), lambda at, n: at(n) is None),
        ("y[_N+1-_n]", None, lambda at, n: True),
        ("y[floor(_n/2)] if y != 2", lambda at, n: at(n // 2), lambda at, n: at(n) != 2),
        ("y[_n-2] / 3 + 1 if _n > 2", lambda at, n: halved(at(n - 2)), lambda at, n: n > 2),
        ("_n if y[_n-1] == 1", lambda at, n: n, lambda at, n: at(n - 1) == 1),
        ("y[y[1]]", lambda at, n: at(int(at(1) or 0)), lambda at, n: True),
    ],
)
@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.integers(1, 3), st.sampled_from([None, None, 1, 2, 3])), min_size=1, max_size=14)
)
def test_replace_against_a_literal_loop(text, formula, condition, rows):
    groups, values = zip(*sorted(rows, key=lambda row: row[0]), strict=True)
    data = dataset(g=groups, y=[np.nan if each is None else each for each in values])
    data.annotate("y", storage="float")
    do = DoFile(data)
    do(f"by g: replace y = {text}")
    sizes = iter([groups.count(group) for group in groups])
    formula = formula or (lambda at, n: at(next(sizes) + 1 - n))
    assert do.column("y") == literal_replace(values, groups, formula, condition)


@given(
    st.lists(st.tuples(st.integers(1, 4), st.floats(-1e9, 1e9) | st.just(np.nan)), min_size=1, max_size=30)
)
@settings(max_examples=30)
def test_a_running_sum_starts_from_zero_in_each_group(rows):
    groups, terms = zip(*sorted(rows, key=lambda row: row[0]), strict=True)
    do = DoFile(dataset(g=groups, x=terms))
    do("by g: gen double all = sum(x)\ngen double each = 0\nby g: replace each = sum(x) if each[_n+1] != 1")
    expected = np.concatenate(
        [np.nancumsum(np.array(terms)[np.equal(groups, g)]) for g in sorted(set(groups))]
    )
    assert do.column("all") == do.column("each") == expected.tolist()
