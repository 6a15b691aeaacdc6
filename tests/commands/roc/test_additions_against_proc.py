"""Values computed by pROC 1.18.0 and scikit-learn 1.9.1. Each table is preceded by the lines that made it, after:

library(pROC); options(digits = 16)
s <- haven::zap_labels(haven::read_dta("examples/study.dta"))
curve <- function(y, rows = s) roc(rows$d, rows[[y]], levels = c(0, 1), direction = "<")

y1 has a few ties, and r1 and r2 are ratings from 1 to 5. Where pROC draws, its generator is not ours, and so the
figures agree only to within the error of simulation.
"""

import numpy as np
import pytest
from pytest import approx

from tests.commands.samples import returned
from tests.running import Lab

# auc(curve(y), partial.auc = range, partial.auc.focus = focus, partial.auc.correct = correct), for the focuses "sp"
# and then "se", the ranges c(1, .8) and c(.93, .615), and correct FALSE and TRUE
PARTIAL_AREAS = {
    ("y1", "0 .2,"): (0.104875, 0.7357638888888889),
    ("y1", ".07 .385,"): (0.20455, 0.7730518313042585),
    ("y1", ".8 1, sensitivity"): (0.06427499999999997, 0.6229861111111111),
    ("y1", ".615 .93, sensitivity"): (0.18255, 0.7278471259053783),
    ("r1", "0 .2,"): (0.07764594594594591, 0.6601276276276276),
    ("r1", ".07 .385,"): (0.1742105464159812, 0.710711555793869),
    ("r1", ".8 1, sensitivity"): (0.06, 0.6111111111111112),
    ("r1", ".615 .93, sensitivity"): (0.1647963541666667, 0.691367656375747),
}
# coords(curve(y), c(1, .95, .9, .67, .2), "specificity", ret = "sensitivity")
HEIGHTS = {
    "y1": (0.24, 0.47, 0.56, 0.71, 0.95),
    "r1": (0, 0.3416666666666667, 0.4424324324324324, 0.6486956521739131, 0.9438596491228071),
}
# a <- coords(curve(y), "all", ret = c("threshold", "se", "sp", "tp", "fn", "fp", "tn", "ppv", "npv"))
# b <- subset(a, sensitivity >= .9); b[order(-b$specificity, -b$sensitivity)[1], ], and with the rates exchanged
TARGETS = {
    ("y1", "sensitivity"): (
        11.57999992370605,
        0.9,
        0.4,
        90,
        10,
        120,
        80,
        0.4285714285714285,
        0.8888888888888888,
    ),
    ("y1", "specificity"): (
        13.28000020980835,
        0.56,
        0.9,
        56,
        44,
        20,
        180,
        0.736842105263158,
        0.8035714285714286,
    ),
    ("r1", "sensitivity"): (1.5, 0.92, 0.285, 92, 8, 143, 57, 0.3914893617021277, 0.8769230769230768),
    ("r1", "specificity"): (4.5, 0.41, 0.94, 41, 59, 12, 188, 0.7735849056603774, 0.7611336032388664),
}
# set.seed(1); ci.auc(auc(curve(y), partial.auc = c(1, .8)), boot.n = 5000)
AREA_LIMITS = {"y1": (0.08552453124999998, 0.124575625), "r1": (0.05918499305555554, 0.09692141341256362)}
# set.seed(1); ci.se(curve(y), c(.9, .5), boot.n = 5000)
BAND_LIMITS = {
    "y1": [(0.45, 0.67), (0.73, 0.9)],
    "r1": [(0.3412866359447004, 0.5392343749999999), (0.72, 0.8861893097643097)],
}
# v <- function(a, b, paired, n = 2000) {
#   set.seed(1); with(roc.test(a, b, method = "venkatraman", paired = paired, boot.n = n), c(statistic, p.value)) }
# v(curve(first), curve(second), TRUE)
PAIRED_TESTS = {("y1", "y2"): (2698, 0.1115), ("r1", "r2"): (1712, 0.1595)}
# o <- s[order(s$d), ]; v(curve("r1", o), curve("r2", o), TRUE, 500), and the same with order(-s$d)
PAIRED_E_WHEN_SORTED = {"d": 1976, "-d": 2764}
# o <- s[order(s$d), ]; half <- rep(0:1, 150); v(curve(y, o[half == 0, ]), curve(y, o[half == 1, ]), FALSE)
INDEPENDENT_TESTS = {"y1": (0.03048888888888888, 0.333), "r1": (0.01457777777777778, 0.9025)}
# s = pandas.read_stata("examples/study.dta", convert_categoricals=False).dropna(subset=y)
# sklearn.metrics.average_precision_score(s.d, s[y])
AVERAGE_PRECISIONS = {"y1": 0.7384361663442662, "y3": 0.4705007852206918, "r1": 0.5805294871059624}
# sklearn.metrics.precision_recall_curve(s.d, s.r1), less the closing point (recall 0, precision 1) that it adds
PRECISIONS = (
    0.3333333333333333,
    0.39148936170212767,
    0.45714285714285713,
    0.5333333333333333,
    0.7735849056603774,
)
RECALLS = (1.0, 0.92, 0.8, 0.56, 0.41)


def band_at(lab, rates):
    band = lab.context.r.matrices["band"].values
    return band[np.isin(band[:, 0], rates)]


def sort_by(lab, key):
    lab("generate row = _n", f"generate key = {key}", "sort key row")


def break_ties_as_proc_does(lab, *markers):
    lab(*(f"generate double {marker}_untied = {marker} + _n/1e6" for marker in markers))


@pytest.mark.parametrize(("marker", "span"), PARTIAL_AREAS)
def test_partial_areas(marker, span):
    r = returned(Lab(), f"roctab d {marker}, pauc({span} standardized) nobootstrap")
    assert (r["pauc"], r["spauc"]) == approx(PARTIAL_AREAS[marker, span], rel=1e-12)


@pytest.mark.parametrize("marker", HEIGHTS)
def test_heights_and_bootstrap_limits(marker):
    lab = Lab()
    r = returned(lab, f"roctab d {marker}, pauc(0 .2) band reps(5000) seed(1) nograph")
    assert band_at(lab, [0, 0.05, 0.1, 0.33, 0.8])[:, 1] == approx(HEIGHTS[marker], rel=1e-12)
    assert (r["pauc_lb"], r["pauc_ub"]) == approx(AREA_LIMITS[marker], abs=0.0016)  # 3 standard errors
    assert band_at(lab, [0.1, 0.5])[:, 2:] == approx(np.array(BAND_LIMITS[marker]), abs=0.0101)  # one case


@pytest.mark.parametrize(("marker", "rate"), TARGETS)
def test_cutpoints_that_reach_a_target(marker, rate):
    """pROC reports the point halfway between our cutpoint and the value below it."""
    lab = Lab()
    r = returned(lab, f"roctab d {marker}, cutpoint({rate} .9)")
    values = lab.context.data[marker].values
    halfway = (r["cutpoint"] + values[values < r["cutpoint"]].max()) / 2
    counts = lab.context.r.matrices["accuracy"].values[0, :4]
    ours = (halfway, r["sensitivity"], r["specificity"], *counts, r["ppv"], r["npv"])
    assert ours == approx(TARGETS[marker, rate], rel=1e-12)


@pytest.mark.parametrize(("first", "second"), PAIRED_TESTS)
def test_venkatraman_paired(first, second):
    lab, (e, p) = Lab(), PAIRED_TESTS[first, second]
    break_ties_as_proc_does(lab, first, second)
    r = returned(lab, f"roccomp d {first}_untied {second}_untied, venkatraman reps(2000) seed(1)")
    assert r["venk_E"] == approx(e, rel=1e-12)
    assert r["venk_p"] == approx(p, abs=0.03)  # 3 standard errors


@pytest.mark.parametrize("key", PAIRED_E_WHEN_SORTED)
def test_with_ties_the_order_of_the_rows_moves_procs_statistic_but_not_ours(key):
    lab, line = Lab(), "roccomp d {}, venkatraman reps(2)"
    before = returned(lab, line.format("r1 r2"))["venk_E"]
    sort_by(lab, key)
    break_ties_as_proc_does(lab, "r1", "r2")
    assert returned(lab, line.format("r1_untied r2_untied"))["venk_E"] == approx(PAIRED_E_WHEN_SORTED[key])
    assert returned(lab, line.format("r1 r2"))["venk_E"] == before


@pytest.mark.parametrize("marker", INDEPENDENT_TESTS)
def test_venkatraman_in_groups_of_one_size(marker):
    lab, (e, p) = Lab(), INDEPENDENT_TESTS[marker]
    sort_by(lab, "d")
    lab("generate half = mod(_n - 1, 2)")
    break_ties_as_proc_does(lab, marker)
    r = returned(lab, f"roccomp d {marker}_untied, by(half) venkatraman reps(2000) seed(1)")
    assert r["venk_E"] == approx(e, rel=1e-12)
    assert r["venk_p"] == approx(p, abs=0.045)  # 3 standard errors


@pytest.mark.parametrize("marker", AVERAGE_PRECISIONS)
def test_average_precision(marker):
    r = returned(Lab(), f"roctab d {marker}, precision nograph")
    assert r["ap"] == approx(AVERAGE_PRECISIONS[marker], rel=1e-12)


def test_precision_recall_curve():
    lab = Lab()
    lab("roctab d r1, precision nograph")
    assert (
        approx(np.array([range(1, 6), RECALLS, PRECISIONS])) == lab.context.r.matrices["precision"].values.T
    )
