"""Values computed by R and pROC 1.18.0. Each is preceded by the R lines that made it, which follow these:

library(pROC); options(digits = 16)
s <- haven::zap_labels(haven::read_dta("examples/study.dta")); s$high <- as.numeric(s$r1 > 3)
curve <- function(y) roc(s$d, s[[y]], levels = c(0, 1), direction = "<")
"""

import math

import numpy as np
import pytest
from pytest import approx

from rocstata.core.roc.sample_sizes import AreaTest
from tests.commands.samples import estimated, returned
from tests.running import Lab

# power.roc.test(auc = area, power = power, kappa = ratio, sig.level = alpha, alternative = sides)$ncases
CASES_NEEDED = {
    (0.7, 0.8, 1, 0.05): {"two.sided": 30.28774984540102, "one.sided": 23.77897501356338},
    (0.6, 0.9, 2, 0.05): {"two.sided": 124.4829810478007, "one.sided": 101.4268824870416},
    (0.85, 0.95, 0.25, 0.01): {"two.sided": 45.38158685543027, "one.sided": 39.53930315625455},
}
POWERS = {
    # power.roc.test(auc = .73, ncases = 41, ncontrols = 72)$power
    ".73, n1(41) n0(72)": 0.9897453435514011,
    # power.roc.test(auc = .65, ncases = 50, ncontrols = 20, alternative = "one.sided")$power
    ".65, n(70) n0(20) onesided": 0.6492288750951032,
}
# power.roc.test(power = .95, ncases = 41, ncontrols = 72)$auc
DETECTABLE_AREA = 0.6961054392217253
# coords(curve(y), "best", best.method = "youden"), and the same with "closest.topleft"
BEST = {
    ("y2", "youden"): (9.849999904632568, 0.76, 0.61),
    ("y2", "nearest"): (9.25, 0.705, 0.65),
    ("y3", "youden"): (49.5, 0.5412371134020618, 0.7959183673469388),
    ("y3", "nearest"): (50.5, 0.5773195876288659, 0.7346938775510204),
    ("r1", "youden"): (4.5, 0.94, 0.41),
    ("r1", "nearest"): (3.5, 0.755, 0.56),
}
# coords(curve("r1"), 3.5, ret = c("sensitivity", "specificity", "ppv", "npv"))
AT_CUTPOINT = {"sens": 0.56, "spec": 0.755, "ppv": 0.5333333333333334, "npv": 0.7743589743589744}
# binom.test(56, 100)$conf.int; binom.test(56, 105)$conf.int
LIMITS = {"sens": (0.4571874970633175, 0.6591639762765417), "ppv": (0.4334020377306548, 0.6313361635679533)}
# ci.auc(curve("high"))
AREA = (0.6002032134039258, 0.6575, 0.7147967865960742)
# coords(curve("r1"), "all", ret = c("sensitivity", "specificity")), less the last row
RATES = [(1, 0), (0.92, 0.285), (0.8, 0.525), (0.56, 0.755), (0.41, 0.94)]


@pytest.mark.parametrize("sides", ["two.sided", "one.sided"])
@pytest.mark.parametrize("design", CASES_NEEDED)
def test_cases_needed(design, sides):
    area, power, ratio, alpha = design
    option, tail = ("onesided", alpha) if sides == "one.sided" else ("", alpha / 2)
    r = returned(Lab(), f"power oneroc .5 {area}, power({power}) ratio({ratio}) alpha({alpha}) {option}")
    assert r["N1"] == math.ceil(CASES_NEEDED[design][sides])
    unrounded = AreaTest(r["delta"], r["V0"], r["V1"]).cases_needed(tail, power)
    assert unrounded == approx(CASES_NEEDED[design][sides], rel=1e-12)


@pytest.mark.parametrize("line", POWERS)
def test_power(line):
    assert returned(Lab(), f"power oneroc .5 {line}")["power"] == approx(POWERS[line], rel=1e-12)


def test_detectable_area():
    """pROC stops its search at about 1e-4, so the root is also put back in."""
    area = returned(Lab(), "power oneroc .5, n1(41) n0(72) power(.95)")["auc1"]
    assert area == approx(DETECTABLE_AREA, abs=1e-5)
    assert returned(Lab(), f"power oneroc .5 {area!r}, n1(41) n0(72)")["power"] == approx(0.95, abs=1e-12)


@pytest.mark.parametrize(("marker", "method"), BEST)
def test_best_cutpoint(marker, method):
    e = estimated(Lab(), f"cutpt d {marker}, {method}")
    assert (e["cutpoint"], e["spec"], e["sens"]) == approx(BEST[marker, method], rel=1e-12)


def test_measures_at_a_cutpoint():
    lab = Lab()
    lab("generate high = r1 > 3")
    r = returned(lab, "diagt d high")
    assert {name: r[name] / 100 for name in AT_CUTPOINT} == approx(AT_CUTPOINT, rel=1e-12)
    for name, limits in LIMITS.items():
        assert (r[f"{name}_lb"] / 100, r[f"{name}_ub"] / 100) == approx(limits, rel=1e-12)
    # As in Stata, the interval is centred on an area whose points were rounded to floats.
    assert (r["roc_lb"], r["roc"], r["roc_ub"]) == approx(AREA, abs=6e-8)


def test_rates_at_every_threshold():
    lab = Lab()
    lab("senspec d r1, sensitivity(se) specificity(sp)")
    rating, sensitivity, specificity = (lab.context.data[name].values for name in ("r1", "se", "sp"))
    assert np.column_stack([sensitivity, specificity]) == approx(np.array(RATES)[rating.astype(int) - 1])
