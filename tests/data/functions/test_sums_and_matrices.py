"""Running sums within groups, the functions of a matrix, and the notes on draws."""

from itertools import accumulate

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset

MATRICES = (
    "matrix wide = (1, 2, 3 \\ 4, 5, 6)\nmatrix tall = wide'\n"
    "matrix gaps = (-1, . \\ ., 0)\nmatrix other = (-1, . \\ ., 1)"
)


def shown(expression):
    return DoFile()(f"{MATRICES}\ndisplay {expression}").strip()


@pytest.mark.parametrize("sizes", [[4] * 9, [1, 30, 2, 5], [36]])
def test_a_running_sum_starts_anew_in_each_group(sizes):
    groups = [group for group, size in enumerate(sizes) for _ in range(size)]
    do = DoFile(dataset(g=groups))
    do("sort g, stable\nby g: generate s = sum(cond(_n == 2, .a, _n))")
    terms = ([0 if row == 2 else row for row in range(1, size + 1)] for size in sizes)
    assert do.column("s") == [total for each in terms for total in accumulate(each)]


def test_a_sum_that_reads_its_own_variable_goes_row_by_row_and_skips_any_missing_value():
    do = DoFile(dataset(g=[1, 1, 1, 2, 2], s=[0.0] * 5))
    do("sort g, stable\nby g: replace s = sum(cond(_n == 1, .a, s[_n-1] + 1))")
    assert do.column("s") == [0, 1, 3, 0, 1]


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("el(wide, 4, 1)", "."),
        ("el(wide, 1, 5)", "."),
        ("diag0cnt(gaps)", "1"),
        ("issymmetric(gaps)", "1"),
        ("matmissing(gaps)", "1"),
        ("matmissing(wide)", "0"),
        ("mreldif(gaps, gaps)", "0"),
        ("mreldif(gaps, other)", ".5"),
    ],
)
def test_a_function_of_a_matrix(expression, text):
    assert shown(expression) == text


@pytest.mark.parametrize(
    "expression", ["trace(wide)", "trace(tall)", "mreldif(wide, tall)", "mreldif(tall, wide)"]
)
def test_matrices_of_the_wrong_shape_are_refused(expression):
    assert DoFile().error(f"{MATRICES}\ndisplay {expression}").code == 503


def test_a_function_takes_at_most_255_arguments():
    assert DoFile()(f"display max({', '.join(['1'] * 255)})").strip() == "1"
    assert DoFile().error(f"display max({', '.join(['1'] * 256)})").code == 198


def test_a_function_of_statas_that_we_lack_has_the_code_of_an_unknown_one():
    from rocstata.data.functions.table import LACKING, no_such_function

    assert no_such_function(LACKING.split()[0]).code == no_such_function("no_such").code == 133


@pytest.mark.parametrize(
    ("lines", "noted"),
    [
        ("display rpoisson(2)", "rpoisson()"),
        ("display rpoisson(-1)", None),
        ("display runiform()", None),
        ("display rbinomial(5, .5)", None),
        ("set rng kiss32\ndisplay rbinomial(5, .5)", "rbinomial()"),
    ],
)
def test_a_draw_that_may_not_be_statas_is_noted_by_name(lines, noted):
    do = DoFile()
    do(lines)
    assert [f"draws of {noted} are valid" in note for note in do.notes] == [True] * bool(noted)


@pytest.mark.parametrize(
    ("draw", "is_made"),
    [
        ("rpoisson(1e10)", True),
        ("rpoisson(1e10 + 1)", False),
        ("rnbinomial(0, .5)", False),
        ("rnbinomial(-.5, .5)", False),
        ("runiformint(0, 2^53 + 2)", False),
        ("runiformint(2, 1)", False),
        ("rbinomial(1.5, .5)", False),
    ],
)
def test_parameters_outside_their_domain_give_missing_and_take_no_random_number(draw, is_made):
    do = DoFile()
    first = do("set seed 1\ndisplay runiform()")
    assert do(f"set seed 1\ndisplay missing({draw})").strip() == str(int(not is_made))
    assert (do("display runiform()") != first) == is_made
