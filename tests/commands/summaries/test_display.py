"""return list, ereturn list, matrix list, display and test."""

import numpy as np
import pytest
from scipy import stats

from rocstata.errors import StataError
from rocstata.results.stored import Matrix, Stored
from tests.running import Lab, dataset

NAMES = ("a:x", "a:2.g", "a:_cons", "b:x", "b:2.g", "b:_cons")
ESTIMATES = np.array([0.5, -1.0, 2.0, 0.25, 1.5, -0.75])
COVARIANCE = 0.1 * np.eye(6) + 0.02


@pytest.fixture
def lab():
    lab = Lab(dataset(v=[3.0, 4.0], s=["p", "q"]))
    matrices = {"b": Matrix.of(ESTIMATES, ["y1"], NAMES), "V": Matrix.of(COVARIANCE, NAMES, NAMES)}
    lab.context.e = Stored({"N": 7}, {"cmd": "made"}, matrices, has_sample=True)
    lab.context.named.scalars["two"] = 2.0
    return lab


def test_an_empty_list_prints_nothing_and_listing_keeps_the_results(lab):
    assert lab("return list") == ""
    assert lab("eret li") == lab("ereturn list") != ""


def test_a_wide_symmetric_matrix_goes_on_in_panels(lab):
    lab.context.settings.linesize = 40
    assert lab("matrix list e(V), format(%6.3f)").splitlines() == [
        "",
        "symmetric e(V)[6,6]",
        "             a:     a:     a:     b:",
        "             x    2.g  _cons      x",
        "    a:x  0.120",
        "  a:2.g  0.020  0.120",
        "a:_cons  0.020  0.020  0.120",
        "    b:x  0.020  0.020  0.020  0.120",
        "  b:2.g  0.020  0.020  0.020  0.020",
        "b:_cons  0.020  0.020  0.020  0.020",
        "",
        "             b:     b:",
        "           2.g  _cons",
        "  b:2.g  0.120",
        "b:_cons  0.020  0.120",
    ]


def test_matrix_list_options(lab):
    lab.context.named.matrices["A"] = Matrix.of([[1, np.nan], [np.nan, 30]])
    assert (
        lab('mat l A, nohalf noblank title("T")')
        == "symmetric A[2,2]:  T\n    c1  c2\nr1   1   .\nr2   .  30\n"
    )
    assert lab("mat l A, noheader nonames") == "\n   1\n   .  30\n"


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        ("", "\n"),
        ("1/3", ".33333333\n"),
        ("1/0", ".\n"),
        ('"a" 1 "b" -1', "a1b-1\n"),
        ('as text "n = " as result %5.1f v as err "!"', "n =   3.0!\n"),
        ('in red "50%" %4.1f 2 %9.0gc 1234', "50% 2.0    1,234\n"),
        ('%4s "a" %-4s s[2] %~5s "c" "|"', "   aq     c  |\n"),
        ('"a" _col(5) "b" _col(2) "c" _skip(2) "d"', "a   bc  d\n"),
        ('_n "a" _newline(2) _col(two) "b" _continue', "\na\n\n b"),
        ('_dup(3) "ab" _char(33)', "ababab!\n"),
        ("1, 2,, 3", "1 23\n"),
        ('("a" + "b")', "ab\n"),
        ("_N _b[b:x] e(cmd)", "2.25made\n"),
        ('`"say "hi""\'', 'say "hi"\n'),
        ('"{bf:a} [red]b[/red] %s {0}"', "a [red]b[/red] %s {0}\n"),
    ],
)
def test_display(lab, arguments, shown):
    assert lab(f"display {arguments}") == shown


@pytest.mark.parametrize(
    ("hypothesis", "constraints", "contrasts", "null"),
    [
        ("x", ["[a]x = 0", "[b]x = 0"], [[1, 0, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0]], 0),
        ("[b]x a:2.g", ["[b]x = 0", "[a]2.g = 0"], [[0, 0, 0, 1, 0, 0], [0, 1, 0, 0, 0, 0]], 0),
        ("[a]x == [b]_b[x]", ["[a]x - [b]x = 0"], [[1, 0, 0, -1, 0, 0]], 0),
        ("x = 2.g = 1", ["[a]x - [a]2.g = 0", "[a]x = 1"], [[1, -1, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0]], [0, 1]),
        ("-(x + 1)/two = 3*[#2]2.g", ["- .5*[a]x - 3*[b]2.g = .5"], [[-0.5, 0, 0, 0, -3, 0]], 0.5),
        ("(x=sqrt(4)) (/b)", ["[a]x = 2", "[b]_cons = 0"], [[1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 1]], [2, 0]),
        ("[b]", ["[b]x = 0", "[b]2.g = 0"], [[0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 1, 0]], 0),
        ("[a=b]: _cons", ["[a]_cons - [b]_cons = 0"], [[0, 0, 1, 0, 0, -1]], 0),
    ],
)
def test_against_theory_wald_tests(lab, hypothesis, constraints, contrasts, null):
    lines = lab(f"test {hypothesis}").splitlines()
    assert lines[1:-3] == [f" ({number:2})  {text}" for number, text in enumerate(constraints, 1)]
    contrasts = np.array(contrasts, dtype=float)
    distance = contrasts @ ESTIMATES - null
    chi2 = distance @ np.linalg.solve(contrasts @ COVARIANCE @ contrasts.T, distance)
    expected = {"drop": 0, "chi2": chi2, "df": len(contrasts), "p": stats.chi2.sf(chi2, len(contrasts))}
    assert lab.context.r.scalars == pytest.approx(expected, rel=1e-10)


def test_a_redundant_constraint_is_dropped(lab):
    assert "       Constraint 3 dropped\n" in lab("test ([a]x) ([b]x) ([a]x = [b]x)")
    assert [lab.context.r.scalars[name] for name in ("drop", "dropped_1", "df")] == [1, 3, 2]


def test_test_agrees_with_rocregs_own_comparison_of_areas():
    lab = Lab()
    printed = lab("rocreg d y1 y2, probit ml").split("P-value:")[1].split()[0]
    lab("test [y1]auc = [y2]auc")
    assert lab.context.r.scalars["p"] == pytest.approx(float(printed), abs=1e-7)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("return list r(N)", 198),
        ("matrix list", 198),
        ("matrix list e(absent)", 111),
        ("matrix list e(b), format(%s)", 120),
        ("display absent", 111),
        ("display %9s 1", 109),
        ("display %9 1", 120),
        ("display as loud 1", 198),
        ("display _col 1", 198),
        ('display _dup(1e9) "a"', 920),
        ("display _skip(.)", 920),
        ('display `"a', 132),
        ("display =", 198),
        ("test", 198),
        ("test absent", 111),
        ("test [c]", 303),
        ("test x*x = 1", 131),
        ("test exp(x) = 1", 131),
        ("test x/0 = 1", 504),
        ("test x = .", 504),
        ('test x = "a"', 109),
        ("test x, mtest", 198),
    ],
)
def test_refusals(lab, line, code):
    with pytest.raises(StataError) as refusal:
        lab(line)
    assert refusal.value.code == code


@pytest.mark.parametrize(("before", "code"), [("", 301), ("rocreg d y1, nobootstrap", 111)])
def test_test_needs_estimates_with_a_covariance(before, code):
    with pytest.raises(StataError) as refusal:
        Lab()(before, "test auc")
    assert refusal.value.code == code
