"""Functions where rounding or overflow decides the value, and what their errors and notes say."""

from math import inf, nextafter

import pytest

from rocstata.core.sampling.draws import LARGE_BINOMIAL_MEAN
from rocstata.data.functions import patterns
from rocstata.errors import StataError
from tests.data.functions.evaluating import results
from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.mark.parametrize(
    ("count", "low", "high"), [(3, 0.1, 0.9), (7, -0.3, 0.6), (10, 0, 0.7), (49, 0.2, 1.3)]
)
def test_autocode_gives_the_first_bound_that_is_not_below_x(count, low, high):
    bounds = [low + place * (high - low) / count for place in range(1, count)] + [high]
    points = [x for bound in bounds for x in (nextafter(bound, -inf), bound, nextafter(bound, inf))]
    expected = [next((bound for bound in bounds if x <= bound), high) for x in points]
    assert results("autocode", [(x, count, low, high) for x in points]) == expected


@pytest.mark.parametrize("term", ["6e307", "-6e307"])
def test_a_running_sum_that_overflows_row_by_row_is_missing(term):
    do = DoFile(dataset(x=[5, 5]))
    do(f"replace x = sum({term} * (x[_n-1] != 7)) == .")
    assert do.column("x") == [0, 1]


def test_a_function_of_a_matrix_is_missing_if_an_element_is_or_if_it_overflows():
    do = DoFile()
    do("matrix A = (1, . \\ 3, 4)\nmatrix B = (6e307, 0 \\ 0, 6e307)")
    assert do("display (det(A) == .) (det(B) == .) (trace(B) == .) (trace(-B) == .)") == "1111\n"


def test_a_name_that_a_matrix_lacks_is_answered_with_its_first_twenty():
    error = DoFile().error('matrix A = J(21, 1, 0)\ndisplay A["x", 1]')
    assert error.hint == "line 2: the names are " + " ".join(f"r{row}" for row in range(1, 21))


def test_the_hint_shows_the_start_of_a_wrong_pattern():
    assert DoFile().error(f'display regexm("a", "({"a" * 99}")').hint == f"line 1: the pattern is ({'a' * 79}"


def test_the_hint_shows_the_start_of_a_text_whose_search_would_never_end(monkeypatch):
    monkeypatch.setattr(patterns, "_SECONDS_FOR_ONE_STRING", 0.01)
    with pytest.raises(StataError) as raised:
        DoFile().session.execute(f'display regexm("{"a" * 80}b", "(a|aa)+$")')
    assert raised.value.code == 133
    assert f'to match "{"a" * 40}";' in raised.value.hint


@pytest.mark.parametrize(
    ("version", "shown", "how"), [(17, "0\n", "literally"), (18, "1\n", "as codes"), (19, "1\n", "as codes")]
)
def test_a_note_says_how_regexm_took_a_count(version, shown, how):
    do = DoFile(version=version)
    assert do('display regexm("aa", "a{2}")') == shown
    (note,) = do.notes
    assert f"and their like {how} here" in note


@pytest.mark.parametrize(
    ("function", "arguments", "is_noted"),
    [
        ("rbinomial", f"{2 * LARGE_BINOMIAL_MEAN - 1}, .5", False),
        ("rbinomial", f"{2 * LARGE_BINOMIAL_MEAN}, .5", True),
        ("rchi2", "2", True),
        ("rchi2", "-2", False),
    ],
)
def test_draws_that_may_not_be_statas_are_noted(function, arguments, is_noted):
    do = DoFile(dataset(id=[1]))
    do(f"generate double x = {function}({arguments})")
    assert [note.partition(" are valid")[0] for note in do.notes] == [
        f"note: these draws of {function}()"
    ] * is_noted
