"""What the data commands can still do when a line that was not run leaves the order, or a variable, unknown."""

import pytest

from rocstata.data.dataset import Aspect
from rocstata.unknown import Cause
from tests.interpreter.running import DoFile
from tests.running import dataset


def session(preparation=""):
    do = DoFile(dataset(x=[4, 1, 3, 2], g=[2, 1, 1, 2], s=["b", "a b", "c", "b"]))
    do(f'label define k 1 "one"\nlabel values g k\n{preparation}')
    do.context.data.mark(Aspect.ORDER, Cause("mystery"))
    return do


@pytest.mark.parametrize(
    "line",
    [
        "generate a = x",
        "replace x = 0 if g == 1",
        "keep if g == 1",
        "drop if g == 1",
        "expand g",
        "clonevar a = x",
        "recode x (1 = 0)",
        "encode s, generate(a)",
        "decode g, generate(a)",
        "split s",
        "mvdecode x, mv(1)",
        "mvencode x, mv(9)",
        "egen a = rank(x), unique",
        "egen a = rank(cond(x == 1, ., x)), unique by(g)",
        "xtile a = x",
        "_pctile x",
        "mkspline a 2 = x",
        "integ g x, trapezoid",
        "collapse x, by(g)",
        "contract g",
        "duplicates report g",
        "duplicates tag g, generate(a)",
        "duplicates drop",
    ],
)
def test_an_unknown_order_does_not_stop(line):
    do = session()
    do(line)
    assert not do.session.omissions


@pytest.mark.parametrize(
    ("line", "is_known"), [("gsort -x", True), ("gsort -g", False), ("isid x, sort", True)]
)
def test_a_sort_without_ties_makes_the_order_known(line, is_known):
    do = session()
    do(line)
    assert (Aspect.ORDER not in do.context.data.unknown) == is_known


@pytest.mark.parametrize(
    ("other", "line", "runs"),
    [
        ("keep g", "merge m:m g using other", False),
        ("keep in 1/2", "merge m:1 g using other", True),
        ("expand 2", "merge 1:m x using other", True),
        ("keep g", "merge 1:1 _n using other", False),
    ],
)
def test_a_merge_is_withheld_only_if_the_order_decides_which_rows_meet(other, line, runs):
    do = session(f"preserve\n{other}\nsave other\nrestore")
    do(line)
    assert (Aspect.ROWS not in do.context.data.unknown) == runs


def test_dropping_copies_spoils_the_variables_in_which_they_differ():
    do = session("generate same = -g\ngenerate rising = _n\ngenerate falling = -_n")
    do("duplicates drop g, force")
    assert set(do.context.data.unknown_variables) == {"x", "s", "rising", "falling"}


def test_the_rows_outlast_the_known_variables_if_there_may_be_others():
    do = session()
    do.context.data.mark_made("p*", Cause("mystery"))
    do("drop x g s")
    assert do.context.data.row_count == 4


@pytest.mark.parametrize("name", ["made", "p*"])
def test_reshape_leaves_out_its_table_if_it_cannot_count_the_variables(name):
    do = session("keep x g\ngenerate j = x")
    do.context.data.mark_made(name, Cause("mystery"))
    assert "Number of" not in do("reshape wide x, i(g) j(j)")
    assert do.column("x4") == [None, 4]


def test_the_notes_of_an_unknown_variable_are_withheld():
    do = session("notes x: a remark")
    do.context.data.mark_changed("x", Cause("mystery"))
    assert "a remark" not in do("notes list x")
