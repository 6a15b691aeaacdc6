"""The note on an `if` whose result hangs on how a float variable was rounded."""

import pytest

from rocstata.data.dataset import Dataset
from tests.interpreter.running import DoFile


def counted(condition):
    """As floats, 0.1 is a little more than 0.1, and 0.7 a little less than 0.7."""
    do = DoFile(Dataset())
    do(
        "set obs 4\ngenerate x = cond(_n == 1, .1, cond(_n == 4, 5, .7))\ngenerate y = x\ngenerate double z = x"
    )
    return int(do(f"count if {condition}")), do.notes


def note(name, number, rows):
    return (
        f"note: {name} is stored as float, so its {number} is not exactly {number}, which decides the if in {rows}, "
        f"as in Stata; compare with float({number}), or store doubles (--asdouble, for a text file)"
    )


@pytest.mark.parametrize(
    ("condition", "count", "noted"),
    [
        ("x == .1", 0, ("x", 0.1, "1 row")),
        ("x > .1", 4, ("x", 0.1, "1 row")),
        (".7 <= x", 1, ("x", 0.7, "2 rows")),
        ("-(x >= .7)", 1, ("x", 0.7, "2 rows")),
        ("x == .1 | y == .7", 0, ("x", 0.1, "3 rows")),
        ("x == .3 | y == .7", 0, ("y", 0.7, "2 rows")),
        ("inlist(x, 5, .7)", 1, ("x", 0.7, "2 rows")),
        ("inrange(x, 0, .1)", 0, ("x", 0.1, "1 row")),
        ("x[_n-1] == .1", 0, ("x", 0.1, "1 row")),
        ("x == .1 & z > 0", 0, ("x", 0.1, "1 row")),
        ("x >= .1", 4, None),
        ("x == float(.1)", 1, None),
        ("z == .1", 0, None),
        ("x - 5", 3, None),
        ("x < 1e300 & x > -1e300", 4, None),
        ("x == .1 & runiform() < 2", 0, None),
    ],
)
def test_the_note_counts_the_rows_that_rounding_decides(condition, count, noted):
    assert counted(condition) == (count, [note(*noted)] if noted else [])
