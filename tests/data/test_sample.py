"""Which rows a line uses: its range, its weights, and whether it needs the order of the rows."""

from math import nan

import pytest

from rocstata.data.dataset import Aspect
from rocstata.unknown import Cause
from tests.interpreter.running import DoFile
from tests.running import dataset


@pytest.mark.parametrize(("version", "subject"), [(17, "Obs. nos."), (18, "observation numbers")])
@pytest.mark.parametrize("rows", ["-4/2", "2/4"])
def test_a_range_may_not_reach_past_either_end(rows, version, subject):
    error = DoFile(dataset(x=[1, 2, 3]), version=version).error(f"count in {rows}")
    assert (error.code, error.message) == (198, f"{subject} out of range")


def test_a_weight_may_be_as_large_as_the_last_exact_count():
    do = DoFile(dataset(x=[1], most=[2**53], more=[2**53 + 2]))
    do("summarize x [fw=most]")
    assert do.context.r.scalars["N"] == 2**53
    assert do.error("summarize x [fw=more]").message == "weights too large"


@pytest.mark.parametrize(("line", "is_run"), [("count", True), ("count in 1/2", False), ("list", False)])
def test_an_unknown_order_stops_only_a_line_that_depends_on_it(line, is_run):
    do = DoFile(dataset(x=[1, 2, 3]))
    do.context.data.mark(Aspect.ORDER, Cause("shuffle"))
    do(line)
    assert do.session.omission_count == (not is_run)


def test_the_rows_that_lack_a_value_are_counted():
    do = DoFile(dataset(d=[0, 0, 0, 1, 1, 1, 1], a=[1, 2, 4, 3, 5, 6, 7], b=[1, 5, 2, 3, 4, nan, nan]))
    assert "note: 2 observations ignored" in do("rocgold d a b")
