"""Graph lines from Stata's manuals and from public do-files, on our own data."""

import pytest

from tests.graphs.looking import Drawn

COMPARED = """roccomp d r1 r2 r3, summary binormal graph aspectratio(1)
    plot1opts(connect(i) msymbol(o)) plot2opts(connect(i) msymbol(s)) plot3opts(connect(i) msymbol(t))
    legend(label(1 "Modality 1") label(3 "Modality 2") label(5 "Modality 3") label(2 "Modality 1 fit")
    label(4 "Modality 2 fit") label(6 "Modality 3 fit") order(1 3 5 2 4 6) pos(6))
    title(roccomp) name(a) nodraw"""


def test_roccomp_beside_rocreg():
    drawn = Drawn(
        "generate r3 = round((r1 + r2) / 2)",
        " ".join(COMPARED.split()),
        "rocreg d r1 r2 r3, probit ml nolog",
        "rocregplot, title(rocreg) nodraw name(b) plot1opts(msymbol(o)) plot2opts(msymbol(s)) plot3opts(msymbol(t))",
        "graph combine a b, xsize(5)",
    )
    keys = [text for _, text in drawn.graph.parts[0].legend_entries()]
    assert keys == [f"Modality {number}{fit}" for fit in ("", " fit") for number in (1, 2, 3)]
    assert (drawn.texts(), drawn.figure.get_figwidth()) == (["roccomp", "rocreg"], 5)
    assert not [note for note in drawn.notes if note.startswith("warning")]


@pytest.mark.parametrize(
    ("lines", "plots", "keys"),
    [
        (
            [
                'roctab d r1, graph aspectratio(1) name(a) nodraw title("roctab")',
                "quietly rocreg d r1, breps(10)",
                'rocregplot, name(b) nodraw legend(off) title("rocreg")',
                "graph combine a b",
            ],
            2,
            0,
        ),
        (["rocreg d y1 y2, nobootstrap", "rocregplot, plot1opts(msymbol(i)) plot2opts(msymbol(i))"], 3, 2),
        (["rocreg d y1, pvc(normal) nobootstrap", "rocregplot, title(Normal FPR) name(b) nodraw"], 2, 1),
        (
            [
                "rocreg d y1, probit ml nolog",
                "rocfit d y1, continuous(10) nolog",
                "rocplot, plotopts(msymbol(i)) lineopts(lpattern(dash)) norefline "
                "addplot(line _roc_y1 _fpr_y1, sort(_fpr_y1 _roc_y1) lpattern(solid)) aspectratio(1) legend(off)",
            ],
            3,
            0,
        ),
        (["roctab d r1 [fweight=w], lorenz summary graph"], 2, 0),
        (["roccurve d y2, pvcmeth(normal) rocmeth(parametric) link(probit)"], 2, 1),
        (
            [
                "roctab d y1, graph name(g,replace) recast(line) lcolor(navy) "
                'title("ROC : é ≥2 (N=151)", size(3)) scheme(s1mono)'
            ],
            2,
            0,
        ),
        (['roctab d y1, graph msymbol(none) addplot(scatteri .8 .25) legend(label(3 "Cutpoint"))'], 3, 3),
        (['roccomp d y1 if site=="east", by(male) graph summary aspect(1)'], 3, 3),
        (["roccomp d y1 y2 if age>=45 , graph summary legend(size(small)) graphregion(color(white))"], 3, 3),
        (
            [
                'roccomp d y1 y2, summary graph legend(order(1 "A, [x]" 2 "B" 3 "Reference") rows(1) pos(12) '
                "ring(1) region(lstyle(none)))"
            ],
            3,
            3,
        ),
        (["rocgold  d y1 y2 if male==1, graph noref summary"], 2, 2),
        (
            [
                "rocreg d y1 y2, probit ml",
                'rocregplot, plot1opts(msymbol(i)) line1opts(lcolor("0 90 150")) rlopts(lcolor(black)) '
                'legend(label(5 "A")) xsize(5)',
            ],
            5,
            4,
        ),
    ],
)
def test_lines_are_drawn_with_no_warning(lines, plots, keys):
    drawn = Drawn(*lines)
    assert (len(drawn.lines()), len(drawn.legend())) == (plots, keys)
    assert not [note for note in drawn.notes if note.startswith("warning")]
