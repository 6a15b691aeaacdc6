"""The release of Stata at which each command changes, and the titles that commands give their tables."""

import pytest

from rocstata import run
from rocstata.errors import StataError
from tests.running import STUDY, Lab


@pytest.mark.parametrize(
    ("first", "lines"),
    [
        (15, ["levelsof w", "assert r(r) == 3"]),
        (16, ["ranksum y1 if mod(_n, 20) == 0, by(d)", "assert r(p_exact) < ."]),
        (16, ["summarize i.w"]),
        (16, ["stepwise, pr(.9): logit d y1 i.w"]),
        (18, ['assert regexm("aa", "a{2}")']),
    ],
)
def test_lines_run_from_one_release_on(first, lines):
    Lab(version=first)(*lines)
    with pytest.raises(StataError):
        Lab(version=first - 1)(*lines)


@pytest.mark.parametrize(
    ("lines", "title"),
    [
        ("correlate y1 y2", "Correlations"),
        ("correlate y1 y2, covariance", "Covariances"),
        ("somersd d y1", "Somers' D with respect to d"),
        ("somersd d y1, transf(c)", "Harrell's c with respect to d"),
    ],
)
def test_the_title_of_a_table(lines, title):
    assert run(lines, STUDY).tables[-1].attrs["title"] == title
