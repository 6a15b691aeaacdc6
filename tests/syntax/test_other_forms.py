"""Forms that Stata takes beside the usual ones."""

import pytest

from tests.interpreter.running import DoFile
from tests.running import dataset


def run(text):
    do = DoFile(dataset(t=range(6), d=[0, 1, 0, 1, 1, 0], x=[1, 4, 2, 3, 6, 5], w=[1, 2, 1, 3, 1, 1]))
    printed = do(f"quietly tsset t\n{text}")
    return printed, do


@pytest.mark.parametrize(
    ("other", "usual"),
    [
        ("summarize x []", "summarize x"),
        ("logit d x[], nolog", "logit d x, nolog"),
        ("roctab d x [ ] if t > 0", "roctab d x if t > 0"),
        ("count []", "count"),
        ("summarize x [=w]", "summarize x [weight=w]"),
        ("summarize x [cellsize=w]", "summarize x [aweight=w]"),
        ("display [1 + 2] * -[3]", "display -9"),
        ("count if [x > 1 & d] | [t == 0]", "count if (x > 1 & d) | (t == 0)"),
        ("if [2 > 1] display 1", "display 1"),
        ("generate s = [-5] + [2]*1.d\nlist s", "generate s = -5 + 2 * d\nlist s"),
        ("tabulate(d)", "tabulate d"),
        ("tabulate (d)(w), row", "tabulate d w, row"),
        ("summarize (t-x) ((w))", "summarize t d x w"),
        ("roctab (d) (x)", "roctab d x"),
        ("summarize c.x, detail", "summarize x, detail"),
        ("correlate c.(x w) cl.x l.c.w", "correlate x w L.x L.w"),
        ("list c.x d.x", "list x D.x"),
        ("display 1.8x+1, 1.0X-00a, -1x+10", "display 3, 1/1024, -65536"),
        ("count if 1L.d == 1 & cl.x > 3", "count if L.d == 1 & L.x > 3"),
        ("foreach v of numlist 1/2 . 5 .a {\ndisplay `v'\n}", "foreach v in 1 2 . 5 .a {\ndisplay `v'\n}"),
        ("summarize I.d", "summarize i.d"),
        ("recode (d w) (1 = 7)\nlist", "recode d w (1 = 7)\nlist"),
        ("collapse m = l.x\nlist", "quietly keep in 1/5\ncollapse m = x\nlist"),
        ("egen m = rowmax(l.x x)\nlist m", "generate m = max(x[_n-1], x)\nlist m"),
        ('display _column (3) _dup (2) "a" % 4.1f 1', 'display "  aa 1.0"'),
        (
            "quietly mvdecode x, mv(1 = .a)\nquietly mvdecode x, mv(.a 2 = .b)\ncount if x == .b",
            "count if t < 2",
        ),
    ],
)
def test_it_gives_what_the_usual_form_does(other, usual):
    printed, do = run(other)
    assert printed == run(usual)[0] != "" and not do.session.omissions


@pytest.mark.parametrize(
    "line",
    [
        "list I.d",
        "list il.d",
        "collapse l.x",
        "egen y = fill(1 2 4 8)",
        "input y:answer, automatic\nyes\nend",
        "xi",
        "rocreg d x, bseed(X075bcd151f123bb5159a55e50022865700043e55)",
        'import delimited a.csv, delimiters("-")',
        "matrix A = 1\nmatrix colnames A = a, explicit",
    ],
)
def test_a_form_that_we_lack_is_passed_over(line):
    printed, do = run(f"{line}\ndisplay 7")
    assert (printed, len(do.session.omissions)) == ("7\n", 1)


def test_a_slash_may_stand_apart_in_a_syntax_statement():
    assert run('program p\nsyntax [pw fw /]\ndisplay "`exp\'"\nend\np [fw=w]')[0] == "w\n"


def test_a_program_passes_on_the_weight_that_it_was_not_given():
    program = "program fit\nsyntax varlist [fweight]\nsummarize `varlist' [`weight'`exp']\nend\n"
    assert run(f"{program}fit x")[0] == run("summarize x")[0]
    assert run(f"{program}fit x [fw=w]")[0] == run("summarize x [fw=w]")[0]


@pytest.mark.parametrize("line", ["summarize x(w)", "generate y = x[]", "display [1 + 2)"])
def test_a_slip_that_looks_like_one_still_stops(line):
    assert run("")[1].error(line).code in (132, 198)


def test_an_equation_in_brackets_is_still_one():
    assert run("quietly logit d x\ndisplay [d]x == _b[x], [d]_se[x] == _se[x]")[0] == "1 1\n"
