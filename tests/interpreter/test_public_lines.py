"""Lines as public do-files have them, with the names changed."""

import pytest

from tests.interpreter.running import DoFile
from tests.running import EXAMPLES, STUDY

VARIABLES = """
generate y = y1
generate p = invlogit(y1 - 12)
generate p1 = p
generate p2 = invlogit(y2/10)
generate g = male
generate s = male
generate year = cond(age < 60, 2000, 1980)
generate x = age
generate x1 = runiform()
replace site = "ab1" if site != "east"
forvalues i = 1/6 {
    generate X`i' = mod(_n, 6) + 1 == `i'
}
forvalues i = 1/10 {
    generate z`i' = runiform()
}
"""
FITTED = "rocreg d y, probit ml\n"
LINES = [
    "roctab d y if y2 !=., detail",
    "qui roctab d p if p~=.",
    "capture noisily roctab d p, summary",
    'qui: roctab d y , graph name("G_y", replace) title(Marker y, size(3) alignment(top))',
    "roctab d y, lev(90) hanley  // comment",
    "roctab d y, nograph",
    "roctab d p, graph name(g,replace) recast(line) lcolor(navy) "
    'title("ROC : é ≥2 (N=151)", size(3)) scheme(s1mono)',
    'roctab d y, graph msymbol(none) addplot(scatteri .8 .25) legend(label(3 "Cutpoint"))',
    "roccomp d y1 y2 if g==1 & !missing(y1, y2), summary",
    'roccomp d p if site=="ab1", by(g) graph summary aspect(1)',
    "roccomp d p1 p2 if year>=1988 & year <2004 , graph summary legend(size(small)) graphregion(color(white))",
    'roccomp d y1 y2, summary graph legend(order(1 "A, [x]" 2 "B" 3 "Reference") rows(1) pos(12) ring(1) '
    "region(lstyle(none)))",
    "rocgold  d p1 p2 if year==2000, graph noref summary",
    "rocfit d y if s==1, cont(10)",
    "rocreg d y, auc ctrlcov(x) ctrlmodel(linear) bootcc nodots",
    "rocreg d y1 y2, ctrlcov(X1-X6 age z1-z10) ctrlmodel(linear) pvc(normal) nodots breps(1000) bseed(31415923)",
    "rocreg d y, probit ml cluster(id) ctrlcov(x?) roccov(z1 z2)",
    "rocreg d p [pweight=w], probit ml",
    f'{FITTED}rocregplot, plot1opts(msymbol(i)) line1opts(lcolor("0 90 150")) rlopts(lcolor(black)) '
    'legend(label(5 "A")) xsize(5)',
    "roctab d y, graph summary\ngraph export f.png, as (png) width(1500) replace",
]


@pytest.mark.parametrize("line", LINES)
def test_the_line_runs_from_a_do_file(line):
    do = DoFile(STUDY)
    do(VARIABLES + line)
    assert do.context.recording.analyses
    assert do.context.return_code == 0


def test_example_14_prints_the_figures_of_the_manual():
    do = DoFile()
    printed = do((EXAMPLES / "simulation.do").read_text(encoding="utf-8"))
    assert printed.startswith("Number of observations (_N) was 0, now 500.\n")
    figures = """4.823931 .2305469 1.926652 .1204158 1.14378 .155409 2.99742 .1098907 2.503789 .1969952
        1.555766 .1127296 .912102 .0123921 1.33 0.9877 -914.15521 2.647297 0.277012 1.670103 0.195433
        0.913079 0.012942 0.887713 0.938445 2.053145 0.439239 1.512188 2.095878 1.795868"""
    assert set(figures.split()) <= set(printed.split())
    do("""rocplot, plotopts(msymbol(i)) lineopts(lpattern(dash)) ///
        norefline addplot(line _roc_x _fpr_x, sort(_fpr_x _roc_x) ///
        lpattern(solid)) aspectratio(1) legend(off)""")
    assert do.context.graphs.last is not None
