"""Lines that real do-files often hold."""

import math
import re
from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY


@pytest.mark.parametrize("text", ['"$S_DATE ${S_TIME}"', 'c(current_date) " " c(current_time)'])
def test_date_and_time(text):
    assert re.fullmatch(r"[ 1-3]\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d\n", DoFile()(f"display {text}"))


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("chi2(2, 3)", 1 - math.exp(-1.5)),
        ("chi2(2, -1)", 0),
        ("chi2(3, 2) + chi2tail(3, 2)", 1),
        ("ttail(1, 2)", 0.5 - math.atan(2) / math.pi),
        ("invttail(1, .025)", math.tan(0.475 * math.pi)),
        ("invttail(7, .5)", 0),
        ("missing(chi2(0, 1)) + missing(ttail(0, 1)) + missing(invttail(3, 1)) + missing(ttail(3, .))", 4),
    ],
)
def test_distributions_against_their_closed_forms(expression, value):
    do = DoFile()
    do(f"scalar a = {expression}")
    assert do.context.named.scalars["a"] == pytest.approx(value, rel=1e-9)


def test_elements_of_a_matrix_by_number_and_by_name():
    do = DoFile(STUDY)
    do("rocreg d y1 y2, nobootstrap\nmatrix b = e(b)\nmatrix A = (1, 2 \\ 3, 4)")
    assert do('display el(A, 2, 1), el(A, 3, 1), A["r2", "c2"], rownumb(A, "r2")') == "3 . 4 2\n"
    assert do('display colnumb(b, "y2:auc"), colnumb(e(b), "y2:"), colnumb(b, "auc")') == "2 2 1\n"
    assert do('display b[1,"y2:auc"] == _b[y2:auc], colnumb(b, "y3:auc")') == "1 .\n"
    assert do.error('display b[1,"y3:auc"]').code == 111
    assert do.error("display colnumb(b, 1)").code == 109


def test_the_shortest_label_define():
    assert DoFile()('la de yes 1 "a"\nla l yes') == "yes:\n           1 a\n"


def test_quotes_bind_across_lines_as_the_hint_on_bindquote_says():
    Path("a.csv").write_text('a,b\n"x\ny,z",1\n')
    do = DoFile()
    do("import delimited a.csv")
    assert do.column("b") == [1]


def test_backslashes_separate_folders():
    Path("out").mkdir()
    do = DoFile(STUDY)
    do('save "out\\copy"\nclear\nuse ".\\out\\copy.dta"')
    assert Path("out/copy.dta").is_file()
    assert do("count") == "  300\n"


def test_each_analysis_under_by_names_its_group():
    do = DoFile(STUDY)
    do("roctab d y2\nbysort male: rocreg d y1, nobootstrap")
    assert [each.command for each in do.context.recording.analyses] == [
        "roctab d y2",
        "by male = 0: rocreg d y1, nobootstrap",
        "by male = 1: rocreg d y1, nobootstrap",
    ]
    assert do.context.e.macros["cmdline"] == "rocreg d y1, nobootstrap"
