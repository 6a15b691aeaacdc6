"""How time and memory grow with variables, lines of a log, categories, rows and turns of a loop."""

import math
import re
from functools import partial
from pathlib import Path

from benchmarks.datasets import markers, ratings, saved, wide
from benchmarks.timing import once, ours, side_by_side

HEADING = "sizes", "smaller", "larger", "factor", "allowed", "each one more"
MOST_FOR_TENFOLD = 15


def _do(text, frame, size):
    Path(f"{size}.do").write_text(text + "\n")
    Path("empty.do").touch()
    # pandas takes minutes to write a .dta of 30,000 variables.
    once(ours("rocstata", "do", "empty.do", "--data", saved(frame, "data.csv"), "--save", f"{size}.dta"))
    return ours("rocstata", "do", f"{size}.do", "--data", f"{size}.dta")


def foreach(variables):
    return _do("foreach name of varlist * {\n summarize `name'\n}", wide(variables), variables)


def rename(variables):
    return _do("rename * new_*", wide(variables), variables)


def verify(rows):
    """A log of `roctab, detail` in which every other row has a wrong last digit."""
    lines = once(_do("roctab d y, detail", markers(rows), rows)).output.splitlines()
    table = [number for number, line in enumerate(lines) if line.startswith("( >")]
    assert len(table) > 0.99 * rows
    for number in table[::2]:
        lines[number] = re.sub(r"\d(?=\s*$)", lambda digit: str(9 - int(digit[0])), lines[number])
    Path(f"{rows}.log").write_text("\n".join(lines) + "\n")
    return ours("rocstata", "verify", f"{rows}.log", "--data", f"{rows}.dta")


def rocfit(categories):
    return ours("rocfit", saved(ratings(categories), f"{categories}.dta"), "d y, continuous(.)")


def recursion(rows):
    """Each row needs the one before, in a way that no cumulative sum or fill can stand in for."""
    return _do("replace y = cond(d, .9 * y[_n-1] + y, max(y[_n-1], y) / 2) if _n > 1", markers(rows), rows)


def long_loop(turns):
    body = "logit d y1 y2\n predict p\n roctab d p\n roccomp d y1 y2\n drop p"
    return _do(f"forvalues turn = 1/{turns} {{\n quietly {{\n {body}\n }}\n}}", markers(300, 2), turns)


def _grown(call_for, smaller, larger, status=0):
    first, second = side_by_side([call_for(smaller), call_for(larger)], rounds=3, status=status)
    return (
        f"{smaller:,} and {larger:,}",
        first,
        second,
        f"×{second.seconds / first.seconds:.1f}",
        f"×{MOST_FOR_TENFOLD ** math.log10(larger / smaller):.1f}",
        f"{1e6 * (second.seconds - first.seconds) / (larger - smaller):,.1f} µs",
    )


JOBS = {
    "foreach": partial(_grown, foreach, 3_000, 30_000),
    "rename": partial(_grown, rename, 3_000, 30_000),
    "verify": partial(_grown, verify, 2_000, 20_000, status=1),
    "rocfit": partial(_grown, rocfit, 400, 800),
    "recursion": partial(_grown, recursion, 100_000, 1_000_000),
    "long_loop": partial(_grown, long_loop, 300, 3_000),
}
