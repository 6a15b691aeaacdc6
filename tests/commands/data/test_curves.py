"""`cumul`, `integ`, `range` and `insobs`."""

import numpy as np
import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset


def test_cumul_with_ties_weights_and_a_missing_value():
    do = DoFile(dataset(x=[5, 1, np.nan, 5, 9], w=[1, 2, 1, 3, 2]))
    do("cumul x, gen(a)\ncumul x, gen(b) equal")
    do("cumul x [fw=w], gen(c) equal freq")
    assert do.column("a") == [0.5, 0.25, None, 0.75, 1]
    assert do.column("b") == [0.75, 0.25, None, 0.75, 1]
    assert do.column("c") == [6, 2, None, 6, 8]


def test_the_area_under_a_binormal_curve_on_a_grid():
    do = DoFile()
    do("range f 0 1 1001\ngenerate t = cond(inlist(f, 0, 1), f, normal(sqrt(2) + invnormal(f)))\ngsort -f")
    assert "number of points = 1001" in do("integ t f, trapezoid")
    assert do.context.r.scalars["integral"] == pytest.approx(0.8413447, abs=1e-4)  # normal(1)


@pytest.mark.parametrize("line", ["integ y x, trapezoid", "integ y x if y != 1"])
def test_splines_and_staircases_are_passed_over(line):
    do = DoFile(dataset(x=[0, 0, 1], y=[0, 1, 2]))
    assert do(f"{line}\ndisplay r(integral)") == ""


def test_range_fills_the_first_rows_and_insobs_opens_a_gap():
    do = DoFile(dataset(x=[1, 2, 3, 4]))
    do("range a 1 2*2 3\ninsobs 1, before(1)\ninsobs 2, after(2)\ninsobs 1")
    assert do.column("a") == [None, 1, None, None, 2.5, 4, None, None]
    assert do.error("insobs 1, after(9)").code == do.error("range b 0 1 1").code == 198
