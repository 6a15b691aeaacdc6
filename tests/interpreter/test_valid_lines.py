"""A line that Stata takes is run or passed over; it never stops a do-file."""

from pathlib import Path

import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY, shell


@pytest.fixture
def do():
    do = DoFile()
    do(f'use "{STUDY}"\nquietly logit d y1')
    return do


@pytest.mark.parametrize(
    "line",
    [
        'import excel a.xlsx, allstring("%9.2f")',
        "display _r_b[y1]",
        "generate p = _r_p[y1] if d",
        "if _r_se[y1] > 1 display 1",
        "generate z = 1b.male",
        "logit d 1b.male",
        "logit d y1, qtolerance(1e-5) nobaselevels",
        "log",
        "set",
        "set varlabelpos 10",
        "set httpproxyuser me",
        "ivreg y1 (y2 = y3)",
        "graph y1 y2, xlabel s(o) c(l)",
        "egen z = rany(y1 y2), c(@ > 1)",
        "egen z = filter(y1), lags(0/2) coef(1 1 1)",
        "matrix list e(b), nodotz",
        "twoway scatter y1 y2, by(id)",
        "twoway scatter y1 y2, saving(a.emf)",
    ],
)
def test_what_we_lack_is_passed_over(do, line):
    assert do(f'{line}\ndisplay "went on"').endswith("went on\n")
    assert do.session.omission_count == 1


@pytest.mark.parametrize("line", ["graph exprot a.png", "log usng a", "generate z = 1.male#d", "list, nobos"])
def test_a_slip_still_stops(do, line):
    assert do.error(line).code in (198, 199)


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("logi d y1 y2", "logit d y1 y2"),
        ("estimates", "estimates replay"),
        ("est, level(90)", "estimates replay, level(90)"),
        ("logit d y1 1b.r1 2.r1 3.r1 if r1 < 4", "logit d y1 i.r1 if r1 < 4"),
        ("logit d 1.r1 2b.r1 3.r1 if r1 < 4, baselevels", "logit d ib2.r1 if r1 < 4, baselevels"),
    ],
)
def test_other_spellings(do, short, full):
    assert do(short) == do(full) != ""
    assert do.session.omission_count == 0


def test_interactions_in_expressions(do):
    do("replace male = . in 1\ngenerate double z = 2 * i1.male#0.d#c.age + 1.d[3]")
    do("assert z == cond(_n == 1, ., 2 * (male == 1 & d == 0) * age + d[3])")
    assert do.column("z")[0] is None and len(set(do.column("z"))) > 3


def test_import_delimited_with_fewer_names_than_columns(do):
    Path("a.csv").write_text("1,2,3\n4,5,6\n", encoding="utf-8")
    do("import delimited a b using a.csv")
    assert [do.column(name) for name in ("a", "b", "v3")] == [[1, 4], [2, 5], [3, 6]]


def test_a_graph_that_cannot_be_drawn_leaves_the_analysis(do):
    table = do("roctab d y1")
    do("roctab d y2, graph name(a)")
    assert do("roctab d y1, graph summary name(a, replace) addplot(scatteri 1e20 1)").endswith(table)
    assert do("display r(N)") == "300\n" and do.session.omission_count == 0
    do("graph export last.png\ngraph export named.png, name(a)")
    assert do.session.omission_count == 2 and not list(Path().glob("*.png"))


def test_a_function_with_too_many_points_is_drawn_with_the_usual_number(do):
    do("twoway function x, n(1000000000)")
    assert len(do.context.graphs.last.plots[0].x) == 300


def test_the_graph_flag_fails_for_a_graph_that_was_not_drawn():
    done = shell("roctab", STUDY, "d y1, graph addplot(scatteri 1e20 1)", "--graph", "a.png")
    assert done.status == 1 and "the graph is not drawn" in done.errors and not Path("a.png").exists()


def test_a_width_in_inches_suits_only_a_drawing_without_pixels(do):
    do("lroc\ngraph export a.svg, width(5in) pagesize(letter)")
    assert Path("a.svg").exists()
    assert do.error("graph export a.png, width(5.5)").message.startswith("width() must be an integer")
