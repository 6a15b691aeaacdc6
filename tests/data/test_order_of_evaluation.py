"""What a name means in an expression, and the order in which its draws and matches are made."""

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset


def test_a_number_too_large_for_a_double_is_the_plain_missing_value():
    assert DoFile()("display 1e308 == .") == "1\n"


@pytest.mark.parametrize("name", ["Weight", "weight"])
def test_an_abbreviation_of_a_variable_hides_a_scalar(name):
    do = DoFile(dataset(**{name: [70]}))
    assert do(f"scalar {name[0]} = 1\ndisplay {name[0]}") == "70\n"


def test_a_variable_hides_a_scalar_where_a_command_wants_one_number():
    do = DoFile(dataset(x=[1, 0, 0]))
    do("scalar x = 3\nrange steps x 5")
    assert do.column("steps") == [1, 3, 5]


def test_the_argument_of_scalar_may_call_any_function():
    do = DoFile(dataset(k=[1, 2]))
    do('scalar k = 10\ngenerate y = k + scalar(k + regexm("ab", "b"))')
    assert do.column("y") == [12, 13]


@pytest.mark.parametrize(
    ("condition", "is_noted"),
    [("wide == .1", False), ("inlist(narrow, .1, other)", True), ("inlist(wide, .1, narrow)", False)],
)
def test_rounding_is_blamed_only_if_the_compared_variable_is_a_float(condition, is_noted):
    do = DoFile(dataset(other=[5]))
    do(f"generate narrow = .1\ngenerate double wide = narrow\ncount if {condition}")
    assert [note.split(",")[0] for note in do.notes] == ["note: narrow is stored as float"] * is_noted


def uniforms(count):
    do = DoFile()
    do(f"set obs {count}\nset seed 1\ngenerate double u = runiform()")
    return do.column("u")


def drawn(lines, **columns):
    do = DoFile(dataset(**columns))
    do(f"set seed 1\n{lines}")
    return do.column("y")


def test_a_draw_that_feeds_another_is_made_just_before_it():
    u = uniforms(6)
    expected = [u[0] * u[1], u[2] * u[3], u[4] * u[5]]
    assert drawn("generate double y = runiform(0, runiform())", x=[1, 2, 3]) == expected


def test_a_draw_may_depend_on_the_row_that_was_just_replaced():
    u = uniforms(2)
    assert drawn("replace y = runiform(0, y[_n-1]) in 2/3", y=[1, 7, 7]) == [1, u[0], u[0] * u[1]]


def test_a_draw_that_waits_for_the_previous_row_keeps_its_turn_among_the_others():
    u = uniforms(4)
    second = u[0] + u[1]
    line = "replace y = runiform(0, y[_n-1]) + runiform() in 2/3"
    assert drawn(line, y=[1, 7, 7]) == [1, second, second * u[2] + u[3]]


@pytest.mark.parametrize("missing", [".", ".a"])
@pytest.mark.parametrize("line", ["scalar lost", "generate lost"])
def test_a_missing_argument_spends_no_draw(line, missing):
    lines = f"{line} = runiform(0, {missing})\ngenerate double y = runiform()"
    assert drawn(lines, x=[1, 2]) == uniforms(2)


def test_each_row_captures_from_its_own_match():
    line = 'generate y = cond(regexm(s, "[0-9]+"), regexs(0), "none")'
    assert drawn(line, s=["a1", "b", "c23"]) == ["1", "none", "23"]
