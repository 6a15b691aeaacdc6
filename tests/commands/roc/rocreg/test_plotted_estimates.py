"""The estimates and covariates behind the curves of rocregplot, and what predict takes from a fit."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.interpreter.running import DoFile
from tests.running import STUDY, Lab

ML = "rocreg d y1, probit ml roccov(age)"


def curves(lab, options):
    lab(f"rocregplot, {options}")
    return lab.context.recording.graph_offer.subject().curves


@pytest.mark.parametrize("kind", ["roc", "invroc"])
def test_each_curve_has_its_own_estimate(kind):
    lab = Lab()
    lab(ML)
    intercept, per_year, slope = lab.context.e.matrices["b"].values[0]
    for age, curve in zip(
        (40, 55, 70), curves(lab, f"at1(age=40) at2(age=55) at3(age=70) {kind}(.3)"), strict=True
    ):
        ((x, y, *_, is_inverse),) = curve.estimates
        assert (is_inverse, y if is_inverse else x) == (kind == "invroc", 0.3)
        assert y == approx(stats.norm.cdf(intercept + per_year * age + slope * stats.norm.ppf(x)), rel=1e-5)


@pytest.mark.parametrize("kind", ["roc", "invroc"])
def test_either_estimate_of_a_nonparametric_fit_is_plotted_with_the_interval_asked_for(kind):
    lab = Lab()
    lab(f"rocreg d y1, {kind}(.5) breps(10)")
    ((estimate,),) = (curve.estimates for curve in curves(lab, "btype(p)"))
    assert estimate[2:] == (*lab.context.e.matrices["ci_percentile"].values[:, 0], kind == "invroc")


def test_a_bootstrapped_probit_takes_btype_beside_a_rate():
    assert "(BC)" in Lab()("rocreg d y1, probit breps(5) bsave(b)", "rocregplot, roc(.3) bfile(b) btype(p)")


def test_a_lone_at1_is_at():
    lab = Lab()
    lab(ML)
    assert lab("rocregplot, at1(age=50) roc(.3)") == lab("rocregplot, at(age=50) roc(.3)")


def test_there_may_be_ten_sets_of_covariates():
    do, sets = DoFile(STUDY), [f"at{number}(age={number})" for number in range(1, 12)]
    do(ML)
    assert [each.setting for each in curves(do, " ".join(sets[:10]))] == [f"At {n}" for n in range(1, 11)]
    assert do.error(f"rocregplot, {' '.join(sets)}").message == "option at11() not allowed"


@pytest.mark.parametrize(
    ("change", "is_rounded"),
    [("recast byte age", True), ("recast float age", True), ("recast double age", False), ("drop age", True)],
)
def test_a_covariate_is_rounded_to_float_unless_its_variable_is_a_double(change, is_rounded):
    lab = Lab()
    lab(ML, change)
    typed, rounded = (curves(lab, f"at(age={age})")[0].fitted for age in (50.1, float(np.float32(50.1))))
    assert np.array_equal(typed, rounded) == is_rounded


def test_predict_has_no_answer_at_a_rate_outside_the_curve():
    do = DoFile(STUDY)
    do(f"{ML}\ngenerate t = _n / 2 - 1 in 1/5")
    for kind, answered in (("roc", [0.5]), ("invroc", [0.5]), ("pauc", [0.5, 1])):
        do(f"predict {kind}, {kind} at(t)")
        assert [
            t for t, value in zip(do.column("t"), do.column(kind), strict=True) if value is not None
        ] == answered


def test_classvar_takes_a_short_name_or_that_of_a_marker_that_has_been_dropped():
    do = DoFile(STUDY)
    do("rename y2 second\nrocreg d y1 second, probit ml roccov(age)\npredict a, classvar(sec)")
    do("drop second\npredict b, classvar(second)")
    assert do.column("a") == do.column("b")


@pytest.mark.parametrize(("share", "code"), [(0.9, 0), (1.1, 459), (-1.1, 459)])
def test_saved_replicates_must_be_those_of_the_same_estimate_to_six_digits(share, code):
    do = DoFile(STUDY)
    do("rocreg d y1, probit breps(3) bsave(b)")
    file, slope = Lab("b.dta"), do.context.e.matrices["b"].values[0, 0]
    file.context.data["y1_b_s_cons"].characteristics["observed"] = str(slope + share * 1e-6 * (slope + 1))
    file("save b, replace")
    do("capture rocreg, bfile(b)")
    assert do.context.return_code == code
