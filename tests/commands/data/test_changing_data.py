import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.data.missing import MISSING_VALUES
from tests.interpreter.running import DoFile
from tests.running import STUDY, dataset

NAN = float("nan")


def small():
    return DoFile(dataset(x=[3, 1, NAN, 1], s=["b", "a", "", "10"]))


@pytest.mark.parametrize(
    ("text", "printed", "name", "values"),
    [
        ("generate z = x if _n < 4", "(2 missing values generated)", "z", [3, 1, None, None]),
        ("generate byte z = x * 40.9", "(1 missing value generated)", "z", [None, 40, None, 40]),
        ("generate z = .1", "", "z", [float(np.float32(0.1))] * 4),
        ("generate double z = sum(x)", "", "z", [3, 4, 4, 5]),
        ('generate str1 z = s + "!"', "", "z", ["b", "a", "!", "1"]),
        (
            'generate z = string(x, "%3.1f") in 1/3',
            "(1 missing value generated)",
            "z",
            ["3.0", "1.0", ".", ""],
        ),
        ("replace x = 1", "(2 real changes made)", "x", [1] * 4),
        ("replace x = . in 1", "(1 real change made, 1 to missing)", "x", [None, 1, None, 1]),
        ("replace x = x[_n-1] + 1 in 2/l", "(3 real changes made)", "x", [3, 4, 5, 6]),
        ("replace x = x - x[1]", "(1 real change made)", "x", [0, 1, None, 1]),
        (
            'replace s = "long" in 1',
            "variable s was str2 now str4\n(1 real change made)",
            "s",
            ["long", "a", "", "10"],
        ),
        ("keep if x > 1", "(2 observations deleted)", "x", [3, None]),
        ("drop in -1", "(1 observation deleted)", "x", [3, 1, None]),
        ("sort x", "", "s", ["a", "10", "b", ""]),
        ("rename (x s) (s x)", "", "s", [3, 1, None, 1]),
        ("rename _all, upper", "", "X", [3, 1, None, 1]),
        ("set obs 5", "Number of observations (_N) was 4, now 5.", "s", ["b", "a", "", "10", ""]),
        (
            "expand x, generate(copy)",
            "(1 missing count ignored; observation not deleted)\n(2 observations created)",
            "copy",
            [0, 0, 0, 0, 1, 1],
        ),
        ("recode x (1 = 3) (3 = 1)", "(3 changes made to x)", "x", [1, 3, None, 3]),
        ("recode x 2/max=9 missing=0", "(2 changes made to x)", "x", [9, 1, 0, 1]),
        ("recode x (min = max) (else = 0)", "(4 changes made to x)", "x", [0, 3, 0, 3]),
        (
            "recode x (nonmissing = 0) in 1, gen(z)",
            "(1 difference between x and z)",
            "z",
            [0, None, None, None],
        ),
        (
            "recode x (3 = 0) in 1, prefix(r) copyrest",
            "(1 difference between x and rx)",
            "rx",
            [0, 1, None, 1],
        ),
        ("encode s, generate(z)", "", "z", [3, 2, None, 1]),
        ('label define l 5 "b"\nencode s, generate(z) label(l)', "", "z", [5, 7, None, 6]),
        ("destring s, replace", "s: contains nonnumeric characters; no replace", "s", ["b", "a", "", "10"]),
        (
            'destring s, generate(z) ignore("ab")',
            "s: characters a b removed; z generated as byte\n(3 missing values generated)",
            "z",
            [None, None, None, 10],
        ),
        ('input\n7 "c d"\nend', "x          s", "s", ["b", "a", "", "10", "c d"]),
        ("input int z\n1\n.a\nend", "z", "z", [1, MISSING_VALUES[".a"], None, None]),
    ],
)
def test_a_command_changes_the_data_and_says_so(text, printed, name, values):
    do = small()
    before = do.context.data["x"].values
    assert do(text).strip().split() == printed.split()
    assert do.column(name) == values
    assert before[[0, 1, 3]].tolist() == [3, 1, 1], "an array that a result may hold was written to"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("generate x = 1", 110),
        ("generate 1a = 1", 198),
        ("generate z", 100),
        ('generate double z = "a"', 109),
        ("replace x = s", 109),
        ("keep", 100),
        ("drop x if 1", 198),
        ("rename x s", 110),
        ("set obs 2", 198),
        ("set obs 1e12", 901),
        ("expand 1e12", 901),
        ("recode s (1 = 2)", 108),
        ("recode x (1 = a)", 198),
        ('recode x (1 = 2 "two")', 198),
        ("encode x, generate(z)", 107),
        ("encode s, generate(z) noextend", 459),
        ("destring s", 198),
        ("label values s l", 181),
        ('label define l 1.5 "a"', 198),
        ('label define l 1 "a"\nlabel define l 2 "b"', 110),
        ('label define l 1 "a"\nlabel define l 1 "b", add', 180),
        ("input a b\n1\nend", 198),
    ],
)
def test_a_refusal_leaves_the_data_as_they_were(text, code):
    do = small()
    assert do.error(text).code == code
    assert do.context.data.names == ["x", "s"]
    assert do.column("x") == [3, 1, None, 1]


@pytest.mark.parametrize(
    ("old", "value", "new"),
    [
        ("byte", "100", "byte"),
        ("byte", "101", "int"),
        ("int", "40000", "long"),
        ("byte", ".5", "float"),
        ("long", ".5", "double"),
        ("long", "1e10", "double"),
        ("float", ".1", "float"),
        ("byte", "101, nopromote", "byte"),
    ],
)
def test_replace_promotes(old, value, new):
    do = small()
    printed = do(f"generate {old} z = 1\nreplace z = {value}")
    assert do.context.data["z"].storage == new
    assert (f"variable z was {old} now {new}" in printed) == (old != new)


@given(
    st.lists(st.integers(0, 3), min_size=1, max_size=12),
    st.integers(-2, 2),
    st.integers(-2, 2),
    st.integers(1, 40),
)
def test_replace_agrees_with_a_loop_over_the_rows(values, source, tested, repeats):
    values = values * repeats
    do = DoFile(dataset(x=values))
    do(f"replace x = mod(x[_n + {source}] + x, 4) if x[_n + {tested}] == 1")

    def at(row):
        return values[row] if 0 <= row < len(values) else None

    for row in range(len(values)):
        if at(row + tested) == 1:
            values[row] = None if at(row + source) is None else (at(row + source) + values[row]) % 4
    assert do.column("x") == values


def test_draws_are_spent_row_by_row_and_only_on_rows_that_pass():
    do = small()
    do(
        "set seed 1\ngenerate double a = runiform() if x == 1\ngenerate double b = runiform() if runiform() < .5"
    )
    draws = iter(MersenneTwister64(1).exact_uniforms(10).tolist())
    assert do.column("a") == [None, next(draws), None, next(draws)]
    assert do.column("b") == [next(draws) if next(draws) < 0.5 else None for _ in range(4)]


def test_the_estimation_sample_follows_the_rows():
    do = DoFile(STUDY)
    do(
        "rocreg d y1 if male, nobootstrap\nsort y2\ndrop in 1/9\nexpand 2\nset obs 600\nassert e(sample) == (male == 1)"
    )
    assert do.context.data.estimation_sample.any()


def test_the_sort_order_is_forgotten_from_a_changed_key_on():
    do = DoFile(STUDY)
    do("sort site age y1\ndrop if d\nrename site place\nreplace age = 1")
    assert do.context.data.sorted_by == ("place",)


def test_labels_and_places_of_new_variables():
    do = small()
    do(
        'label variable x "Size"\nrecode x (1 = 0 "low") (3 = 1 "high"), generate(z)\ngenerate a:z = 1, before(s)'
    )
    data = do.context.data
    assert data.names == ["x", "a", "s", "z"]
    assert data["z"].label == "RECODE of x (Size)"
    assert data.labels_of(data["a"]) == {0: "low", 1: "high"}
    assert (
        do('label define z 0 "" 2 "top", modify\nlabel list z') == "z:\n           1 high\n           2 top\n"
    )


@pytest.mark.parametrize(
    ("version", "message"),
    [(13, "obs was 0, now 1000"), (14, "number of observations (_N) was 0, now 1,000")],
)
def test_older_wording(version, message):
    assert DoFile(version=version)("set obs 1000") == f"{message}\n"
