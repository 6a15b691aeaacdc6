"""Values computed by pROC 1.18.0. Each table is preceded by the R lines that made it, which follow these:

library(pROC); options(digits = 16)
s <- haven::zap_labels(haven::read_dta("examples/study.dta"))
curve <- function(y) roc(s$d, s[[y]], levels = c(0, 1), direction = "<")
"""

import numpy as np
import pytest
from pytest import approx

from tests.commands.samples import returned
from tests.running import Lab

# c(auc(curve(y)), sqrt(var(curve(y), method = "delong")))
AREAS = {
    "y1": (0.787475, 0.02977081125948819),
    "y2": (0.721725, 0.03150113264814996),
    "y3": (0.6778613507258574, 0.03265373174064688),
    "r1": (0.738425, 0.03037941695844055),
}
# with(roc.test(curve(first), curve(second)), c(statistic, p.value, conf.int))
PAIRED_TESTS = {
    "y1 y2": (1.690160792390168, 0.09099719705266007, -0.01049578239166718, 0.1419957823916673),
    "r1 r2": (1.603449775995156, 0.1088353890665550, -0.008326707396694125, 0.08322670739669409),
}
# coords(curve(y), "best", best.method = "youden"), and the same with "closest.topleft"
BEST = {
    ("y1", "youden"): [(13.125, 0.86, 0.61), (13.16499996185303, 0.88, 0.59)],
    ("y2", "youden"): [(9.849999904632568, 0.76, 0.61)],
    ("y3", "youden"): [(49.5, 0.5412371134020618, 0.7959183673469388)],
    ("r1", "youden"): [(4.5, 0.94, 0.41)],
    ("y1", "nearest"): [(12.80500030517578, 0.785, 0.66)],
    ("y2", "nearest"): [(9.25, 0.705, 0.65)],
    ("y3", "nearest"): [(50.5, 0.5773195876288659, 0.7346938775510204)],
    ("r1", "nearest"): [(3.5, 0.755, 0.56)],
}
# binom.test(66, 100)$conf.int
SENSITIVITY_LIMITS = (0.5584667322490412, 0.7517764984551558)


@pytest.mark.parametrize("marker", AREAS)
def test_area_and_delong_error(marker):
    """Stata rounds the points of the curve to floats, which moves the area's eighth decimal."""
    r = returned(Lab(), f"roctab d {marker}")
    assert r["area"] == approx(AREAS[marker][0], abs=6e-8)
    assert r["se"] == approx(AREAS[marker][1], rel=1e-12)


@pytest.mark.parametrize("markers", PAIRED_TESTS)
def test_paired_test_and_difference(markers):
    z, p, lower, upper = PAIRED_TESTS[markers]
    lab = Lab()
    r = returned(lab, f"roccomp d {markers}, differences")
    assert (r["chi2"] ** 0.5, r["p"]) == approx((z, p), abs=2e-6)
    difference = lab.context.r.matrices["differences"].values[0]
    assert difference[2:4] == approx((z, p), abs=2e-6)
    assert difference[4:] == approx((lower, upper), abs=6e-8)


@pytest.mark.parametrize(("marker", "criterion"), BEST)
def test_best_cutpoints(marker, criterion):
    """pROC reports the point halfway between our cutpoint and the value below it."""
    lab = Lab()
    lab(f"roctab d {marker}, cutpoint({criterion})")
    values = lab.context.data[marker].values
    ours = [
        ((row[0] + values[values < row[0]].max()) / 2, row[4], row[1])
        for row in lab.context.r.matrices["optimal"].values
    ]
    assert np.array(ours) == approx(np.array(BEST[marker, criterion]), rel=1e-12)


def test_exact_limits_of_the_sensitivity():
    lab = Lab()
    lab("roctab d y1, cutpoint(nearest)")
    assert lab.context.r.matrices["optimal"].values[0, 2:4] == approx(SENSITIVITY_LIMITS, rel=1e-12)
