"""What is unknown stays so through the data commands, and does not stop those that need not read it."""

import pytest

from rocstata.data.dataset import Aspect
from rocstata.unknown import Cause
from tests.interpreter.running import DoFile
from tests.running import dataset

CAUSE = Cause("mystery")


def session():
    do = DoFile(dataset(id=[2, 1, 1], t=[1, 2, 1], x=[5, 6, 7], stale=[1, 1, 1]))
    do("preserve\nkeep if t == 1\nrename x v\nsave other\nrestore")
    return do


def with_unknown_variables():
    do = session()
    do.context.data.mark_changed("stale", CAUSE)
    do.context.data.mark_made("made", CAUSE)
    return do


@pytest.mark.parametrize(
    "text",
    [
        "merge m:1 id using other",
        "append using other",
        "order made stale",
        "format x stale made %6.2f",
        "compress",
        "destring, replace",
        "mvdecode _all, mv(5)",
        "duplicates drop id, force",
        "gsort -x",
        "isid id t",
        "egen z = mean(x), by(id)",
        "xtile z = x",
        "reshape wide x, i(id) j(t)\nreshape long",
        "rename *, upper\nrename *, lower",
        "note made: a note",
        "collapse x stale made, by(id)",
    ],
)
def test_unknown_variables_are_carried_along(text):
    do = with_unknown_variables()
    do(text)
    data = do.context.data
    assert not do.session.omissions
    assert data.unknown_variables == {"stale": CAUSE, "made": CAUSE}
    assert not data.unknown


@pytest.mark.parametrize("text", ["collapse x, by(id)", "contract id"])
def test_the_marks_go_with_the_variables_that_are_dropped(text):
    do = with_unknown_variables()
    do.context.data.mark(Aspect.ORDER, CAUSE)
    do.context.data.mark_made("p*", CAUSE)
    do(text)
    do.context.data.require_all()
    assert do.column("id") == [1, 2]


@pytest.mark.parametrize(
    "text",
    [
        "merge m:1 stale using other",
        "merge m:1 id using other, update",
        "duplicates drop",
        "collapse x, by(made)",
        "collapse x stale, cw",
        "reshape wide x, i(id) j(stale)",
    ],
)
def test_a_line_whose_rows_depend_on_an_unknown_variable_is_withheld(text):
    do = with_unknown_variables()
    do(text)
    assert Aspect.ROWS in do.context.data.unknown


def test_a_variable_that_the_master_may_have_had_is_unknown_after_a_merge():
    do = session()
    do.context.data.mark_made("v*", CAUSE)
    do("merge m:1 id using other")
    assert set(do.context.data.unknown_variables) == {"v"}


def test_reshape_marks_what_it_makes_of_an_unknown_variable():
    do = with_unknown_variables()
    do("drop made\nreshape wide x stale, i(id) j(t)")
    assert set(do.context.data.unknown_variables) == {"stale1", "stale2"}
    do("reshape long")
    assert set(do.context.data.unknown_variables) == {"stale"}


@pytest.mark.parametrize(
    ("text", "order_is_known", "unknown_variables"),
    [
        ("merge m:1 id using other", False, set()),
        ("merge 1:1 id t using other", True, set()),
        ("append using other", False, set()),
        ("gsort -id", False, set()),
        ("gsort -x", True, set()),
        ("reshape wide x, i(id) j(t)", True, set()),
        ("egen z = mean(x), by(id)", False, set()),
        ("egen z = rank(x), unique", False, set()),
        ("egen z = rank(t), unique", False, {"z"}),
        ("egen z = tag(id)", False, {"z"}),
        ("egen z = seq()", False, {"z"}),
        ("pctile z = x", False, {"z"}),
        ("duplicates drop id, force", False, {"t", "x"}),
        ("collapse (first) t (mean) x, by(id)", True, {"t"}),
    ],
)
def test_an_unknown_row_order_costs_only_what_depends_on_it(text, order_is_known, unknown_variables):
    do = session()
    do.context.data.mark(Aspect.ORDER, CAUSE)
    do(text)
    data = do.context.data
    assert Aspect.ROWS not in data.unknown
    assert (Aspect.ORDER not in data.unknown) == order_is_known
    assert set(data.unknown_variables) == unknown_variables
