"""What each command draws: coordinates, numbering and legends."""

from statistics import NormalDist

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rocstata.errors import StataError
from tests.graphs.looking import HANLEY_POINTS, RATINGS, Drawn, on_hanley
from tests.running import Lab

NORMAL = NormalDist()


def test_roctab_joins_the_rates_of_each_cutpoint():
    drawn = on_hanley(f"roctab {RATINGS}, graph")
    assert_allclose(drawn.points("Sensitivity"), HANLEY_POINTS, atol=1e-7)
    assert drawn.points("Reference").tolist() == [[0, 0], [1, 1]]
    assert drawn.texts() == ["Area under ROC curve = 0.8932"]
    assert drawn.axis_titles() == ("1 - specificity", "Sensitivity")
    assert drawn.tick_labels() == ["0.00", "0.25", "0.50", "0.75", "1.00"]
    assert drawn.legend() == []


def test_specificity_mirrors_the_curve_and_the_diagonal():
    drawn = on_hanley(f"roctab {RATINGS}, specificity")
    assert_allclose(drawn.points("Sensitivity"), [1, 0] + HANLEY_POINTS * [-1, 1], atol=1e-7)
    assert drawn.points("Reference").tolist() == [[0, 1], [1, 0]]
    assert drawn.axis_titles()[0] == "Specificity"


def test_lorenz_curve_takes_the_categories_by_their_likelihood_ratio():
    drawn = on_hanley(f"roctab {RATINGS}, lorenz graph norefline", version=16)
    (line,) = drawn.lines()
    assert_allclose(line.get_xydata(), 1 - HANLEY_POINTS[::-1], atol=1e-7)
    assert drawn.texts() == ["Lorenz curve"]
    assert drawn.axis_titles() == ("cumulative % of disease=0", "cumulative % of disease=1")
    assert drawn.tick_labels() == ["0", *(f".{tenth}" for tenth in range(1, 10)), "1"]


def test_mlabel_names_the_cutpoint_of_each_point():
    drawn = on_hanley(f"roctab {RATINGS}, graph plotopts(mlabel(rating))")
    assert [text.get_text() for text in drawn.axes.texts] == list("54321")
    assert_allclose([text.xy for text in drawn.axes.texts], HANLEY_POINTS[1:], atol=1e-7)


def test_rocplot_band_and_curve_on_hanleys_ratings():
    drawn = on_hanley(f"rocfit {RATINGS}", "rocplot, confband legend(on)")
    fitted = drawn.points("ML ROC fit")
    outline = drawn.axes.collections[0].get_paths()[0].vertices
    assert_allclose(fitted[fitted[:, 0] == 0.2, 1], 0.8547, atol=5e-5)
    assert_allclose(sorted(outline[outline[:, 0] == 0.2, 1]), [0.6951, 0.9455], atol=5e-5)
    assert len(fitted) == 297 + 4 + 2
    assert fitted[[0, -1]].tolist() == [[0, 0], [1, 1]]
    assert_allclose(drawn.points("Observed"), HANLEY_POINTS, atol=1e-7)
    assert drawn.keys() == ["95% CI", "Observed", "ML ROC fit", "Reference"]
    assert drawn.texts() == ["Area under curve = 0.9113  se(area) = 0.0295"]


def test_rocplot_prints_nothing_stores_the_area_and_ignores_the_fits_level():
    lab = Lab()
    lab("rocfit d r1, level(80)")
    assert lab("rocplot, ciopts(color(gs12))") == ""
    assert lab.context.graphs.last.plots[0].label == "95% CI"
    e = lab.context.e.scalars
    assert lab.context.r.scalars == {"N": 300, "area": e["area"], "se": e["se_area"]}
    lab("rocplot, confband level(90)")
    assert lab.context.graphs.last.plots[0].label == "90% CI"


def test_roccomp_numbers_each_fit_after_its_curve_and_gives_empirical_areas():
    drawn = Drawn("roccomp d r1 r2, graph binormal")
    assert drawn.keys() == [
        "r1 ROC area: 0.7384",
        "r1 binormal fit",
        "r2 ROC area: 0.701",
        "r2 binormal fit",
        "Reference",
    ]
    assert [line.get_label() for line in drawn.lines()] == drawn.keys()
    assert drawn.axis_titles() == ("1-specificity", "Sensitivity")
    x, y = drawn.points("r1 ROC area: 0.7384").T
    assert np.trapezoid(y, x) == pytest.approx(0.7384, abs=5e-5)


def test_a_perfect_marker_has_an_area_of_1():
    assert Drawn("generate copy = d", "rocgold d copy r1, graph noref").keys() == [
        "copy ROC area: 1",
        "r1 ROC area: 0.7384",
    ]


def test_separate_gives_each_group_a_panel_with_its_own_diagonal():
    drawn = Drawn("roccomp d y1, by(site) graph separate")
    assert drawn.texts() == ["east", "north", "west"]
    for panel, site in enumerate(drawn.texts()):
        assert [line.get_label().split()[0] for line in drawn.lines(panel)] == [site, "Reference"]


def test_rocregplot_draws_staircases_through_the_saved_rates_with_interval_bars():
    drawn = Drawn("rocreg d y1 y2, roc(.2) invroc(.6) breps(50) bseed(1)", "rocregplot, btype(p)")
    context = drawn.lab.context
    saved = {
        *zip(context.data["_fpr_y1"].values, context.data["_roc_y1"].values, strict=True),
        (0, 0),
        (1, 1),
    }
    assert_allclose(np.unique(drawn.points("Marker A").round(6), axis=0), sorted(saved), atol=1e-6)
    assert drawn.lines()[0].get_drawstyle() == "steps-post"
    assert drawn.legend() == ["Marker A", "Marker B"]
    assert drawn.axis_titles() == ("False-positive rate", "True-positive rate (ROC)")

    b, (lower, upper) = context.e.matrices["b"].values[0], context.e.matrices["ci_percentile"].values
    roc, inverse = (context.e.matrices["b"].columns.index(f"y1:{name}_1") for name in ("roc", "invroc"))
    upright, dot, level, other_dot = (line.get_xydata() for line in drawn.lines()[3:7])
    assert_allclose(upright[:2], [[0.2, lower[roc]], [0.2, upper[roc]]])
    assert_allclose(level[:2], [[lower[inverse], 0.6], [upper[inverse], 0.6]])
    assert_allclose([*dot, *other_dot], [[0.2, b[roc]], [b[inverse], 0.6]])


def test_rocregplot_lists_all_markers_then_all_fits():
    drawn = Drawn("rocreg d y1 y2, probit nobootstrap", "rocregplot")
    assert drawn.legend() == ["Marker A", "Marker B", "Marker A Fit", "Marker B Fit"]
    assert drawn.lines()[0].get_linestyle() == "None"
    intercept, slope = (drawn.lab.context.coefficient("_b", f"y2:{name}_cons") for name in "is")
    x, y = drawn.points("Marker B Fit")[1:-1].T
    assert_allclose(y, [NORMAL.cdf(intercept + slope * NORMAL.inv_cdf(rate)) for rate in x])


def test_rocregplot_counts_at_sets_within_classifier():
    drawn = Drawn(
        "rocreg d y1 y2, probit roccov(age) nobootstrap",
        "rocregplot, at1(age=45) at2(age=70) line3opts(lc(red))",
    )
    assert drawn.legend() == ["Marker A"] * 2 + ["Marker B"] * 2 + ["At 1", "At 2"] * 2
    assert [colour == "#ff0000" for colour in drawn.colours()] == [False, False, True, False, False]


def test_rocregplot_estimate_on_the_hearing_study(shared):
    drawn = Drawn(
        "rocreg d y1, probit ml ctrlcov(currage male) roccov(currage) cluster(id)",
        "rocregplot, at(currage=40) roc(.5)",
        data=shared / "data" / "nnhs.dta",
    )
    bar, dot = (line.get_xydata() for line in drawn.lines()[2:])
    assert_allclose([*bar[:2], *dot], [[0.5, 0.6437708], [0.5, 0.7811963], [0.5, 0.7124836]], atol=3e-7)
    assert drawn.keys()[1:] == [""]


def test_roccurve_shifts_the_bars_apart_and_keeps_its_shape():
    drawn = Drawn("roccurve d y1 y2 y3, roc(.2) offset(.01) nsamp(20) xsize(3.5) lcolor(red)")
    dots = [line for line in drawn.lines() if line.get_label().endswith("estimate")]
    assert_allclose([dot.get_xdata()[0] for dot in dots], [0.2, 0.21, 0.19])
    assert dots[0].get_markerfacecolor() == (1, 0, 0, 1)
    assert [colour == "#ff0000" for colour in drawn.colours()[:3]] == [True, False, False]
    assert drawn.texts() == ["markers: Marker A, Marker B, Marker C"]
    assert drawn.figure.legends[0].get_title().get_text() == "marker"
    assert (drawn.axis_titles(), drawn.tick_labels()) == (("FPR", "TPR"), ["0", "1"])
    assert drawn.figure.get_size_inches().tolist() == [3.5, 2.5]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["rocplot"], "last estimates not found"),
        (
            ["rocfit d r1", "rocplot, noref rlopts(lc(red))"],
            "option rlopts() is not allowed with norefline option",
        ),
        (["rocreg d y1, nobootstrap", "rocregplot, line1opts(lc(red))"], "option line1opts() not allowed"),
        (["rocreg d y1, nobootstrap", "rocregplot, plot2opts(m(i))"], "option plot2opts() not allowed"),
        (
            ["rocreg d y1, probit roccov(age) nobootstrap", "rocregplot, at(age=50) plot1opts(m(i))"],
            "option plot1opts() not allowed",
        ),
        (["roccomp d y1 y2, graph addplot(scatteri 0 0)"], "option addplot() not allowed"),
        (["roccurve d y1, nograph tiecorrr"], "option tiecorrr not allowed"),
    ],
)
def test_refusals(lines, message):
    with pytest.raises(StataError) as refusal:
        Drawn(*lines)
    assert refusal.value.message == message
