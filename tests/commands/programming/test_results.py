"""`return`, `ereturn`, `sreturn` and `postfile`."""

from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.fixture
def run():
    return DoFile(dataset(d=[0, 1, 0, 1], x=[1, 2, 3, 6]))


def test_a_program_returns_its_results_newest_first(run):
    run("""
        program p, rclass
            quietly count
            return add
            return scalar a = 1
            ret sca b = .
            return local c some text
            return local gone = ""
            matrix M = (1, 2)
            matrix K = M
            return matrix m = M
            return matrix k K, copy
            quietly summarize x
        end
        p
    """)
    r = run.context.r
    assert (list(r.scalars), r.macros, list(r.matrices)) == (["b", "a", "N"], {"c": "some text"}, ["k", "m"])
    assert list(run.context.named.matrices) == ["K"]
    assert run("di r(a), r(b), r(N)") == "1 . 4\n"


def test_a_program_can_read_and_clear_what_it_has_returned(run):
    body = 'return scalar a = 2\nreturn local a = return(a) + 1\ndi "`return(a)\'"\nreturn clear'
    assert run(f"program p, rclass\n{body}\nend\np\nreturn list") == "3\n"


@pytest.mark.parametrize(
    ("line", "code"), [("return scalar a = 1", 151), ("ereturn local a b", 152), ("sreturn local a b", 153)]
)
def test_only_a_program_of_the_class_may_set_results(run, line, code):
    assert run.error(line).code == code


def test_a_withheld_return_leaves_r_unknown(run):
    assert run("program p, rclass\nsdtest x, by(d)\nreturn scalar p = r(p)\nend\np\ndi r(p)") == ""


def test_sreturn(run):
    run("program p, sclass\nsreturn local a one\nend\np\nquietly count")
    assert run('di "`s(a)\'"\nsreturn clear\ndi "[`s(a)\']"') == "one\n[]\n"


ESTIMATOR = """
    program fit, eclass
        tempvar used
        tempname b V
        generate `used' = x < 6
        matrix `b' = (2, 1)
        matrix colnames `b' = x _cons
        matrix `V' = diag(`b') * 2
        ereturn post `b' `V', esample(`used') obs(3) depname(d)
        ereturn scalar extra = 7
        ereturn local cmd fit
    end
    fit
"""


def test_posted_estimates_serve_like_any_others(run):
    run(ESTIMATOR)
    assert run("di _b[x], _se[x], e(N), e(extra), e(cmd)\ncount if e(sample)") == "2 2 3 7 fit\n  3\n"
    assert "           x |          2          2     1.00   0.317    -1.919928    5.919928" in run(
        "ereturn display"
    )
    assert run("ereturn clear\ndi e(N)") == ".\n"


def test_repost_replaces_the_coefficients_and_keeps_their_names(run):
    run(ESTIMATOR + "program again, eclass\nmatrix c = (5, 6)\nereturn repost b = c\nend\nagain")
    assert run("di _b[_cons], e(extra)") == "6 7\n"


@pytest.mark.parametrize(
    ("b", "v", "code"), [("(1, 2)", "I(2)", 507), ("(1, 2)", "I(3)", 503), ("(1, .)", "I(2)", 504)]
)
def test_post_checks_its_matrices(run, b, v, code):
    assert run.error(f"matrix b = {b}\nmatrix V = {v}\nereturn post b V").code == code


def test_posted_rows_become_a_dataset(run):
    run("""
        postfile h str3 name byte n double(a b) c using rows
        forvalues i = 1/2 {
            post h ("abcd") (`i') (1/3) (.a) (x[`i'] / 3)
        }
        postclose h
        use rows, clear
    """)
    assert [each.storage for each in run.context.data] == ["str", "byte", "double", "double", "float"]
    assert (run.column("name"), run.column("n"), run.column("a")) == (["abc"] * 2, [1, 2], [1 / 3] * 2)
    assert run("di b[2], c[2] == float(2/3)") == ".a 1\n"


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("post h (1) (2)", 198),
        ("post h 1", 198),
        ('post h ("a")', 109),
        ("post g (1)", 111),
        ("postfile h a using b", 110),
    ],
)
def test_a_bad_post_is_refused(run, line, code):
    assert run.error(f"postfile h a using rows\n{line}").code == code


def test_a_withheld_post_leaves_the_file_unknown_and_the_old_one_alone(run):
    run("save rows")
    before = Path("rows.dta").read_bytes()
    text = "postfile h p using rows, replace\npost h (1)\nsdtest x, by(d)\npost h (r(p))\npost h (2)\npostclose h\n"
    assert run(text + "use rows, clear\ncount") == ""
    run.session.close()
    assert Path("rows.dta").read_bytes() == before
    assert any(omission.files for omission in run.session.omissions.values())


def test_clear_all_closes_what_is_open(run):
    assert run("postfile h a using rows\npost h (1)\nclear all\nuse rows\ndisplay _N").endswith("1\n")


def test_a_file_that_is_left_open_is_written_at_the_end_where_it_was_opened(run):
    run("postfile h a using rows\npost h (1)\nmkdir inner\ncd inner")
    run.session.close()
    assert DoFile()("use rows\ncount").endswith("  1\n")
