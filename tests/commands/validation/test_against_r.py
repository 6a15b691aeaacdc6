"""rocvalidate, brier and dca beside R's rms, riskRegression and survey, and beside dcurves (see authorities/)."""

import math

import numpy as np
import pytest
from pytest import approx

from rocstata.core.categories import tabulate
from rocstata.core.validation.calibration_curve import observed_risks
from tests.commands.samples import returned
from tests.commands.validation.cohort import MODEL, authority, cohort, cohort_columns

R, DCURVES = authority("r"), authority("dcurves")
MEASURES = ("area", "slope", "citl", "oe", "brier", "brier_scaled")
Z = 1.959963984540054


@pytest.mark.parametrize("name", ["old", "new", "coarse"])
def test_given_risks_against_val_prob_glm_and_score(name):
    r, expected = returned(cohort(), f"rocvalidate y {name}"), R["external"][name]
    val_prob = expected["val.prob"]
    assert (r["area"], r["brier"]) == approx((expected["area"], val_prob["Brier"]), abs=1e-11)
    assert r["area"] == approx(val_prob["C (ROC)"], abs=1e-4)  # val.prob rounds the risks for its area
    assert r["slope"] == approx(val_prob["Slope"], abs=1e-7)
    assert (r["area_se"], r["brier_se"]) == approx((expected["area_se"], expected["brier_se"]), abs=1e-11)
    for measure in ("slope", "citl"):
        estimate, error = expected[measure]
        assert r[measure] == approx(estimate, abs=1e-10)
        assert (r[f"{measure}_lb"], r[f"{measure}_ub"]) == approx(
            estimate + Z * error * np.array([-1, 1]), abs=1e-6
        )


def test_the_difference_of_two_models_against_score():
    lab = cohort()
    printed, r = lab("rocvalidate y new old"), lab.context.r.scalars
    for measure, (difference, error, p) in R["new_less_old"].items():
        assert (r[f"{measure}_diff"], r[f"{measure}_diff_se"]) == approx((difference, error), abs=1e-11)
        assert f"({difference - Z * error:.4f} to {difference + Z * error:.4f}) {p:.3f}" in " ".join(
            printed.split()
        )
    assert r["area1"] == approx(R["external"]["new"]["area"])
    assert r["area2"] == approx(R["external"]["old"]["area"])


def test_sampling_weights_and_clusters_against_survey():
    r = returned(cohort(), "rocvalidate y new [pw=weight], cluster(family)")
    assert (r["N"], r["N_events"], r["N_clust"]) == (240, 70, 80)
    for measure, (estimate, error) in R["weighted"].items():
        # The error of a mean of ours has n − 1 in it, as it has without clusters.
        factor = 1 if measure in ("slope", "citl") else math.sqrt(240 / 239)
        assert (r[measure], r[f"{measure}_se"]) == approx((estimate, factor * error), abs=1e-6)
    assert r["oe_ub"] == approx(r["oe"] * math.exp(Z * r["oe_se"] / r["oe"]))


def test_the_calibration_curve_against_loess():
    columns = cohort_columns()
    curve = observed_risks(tabulate(columns["y"], columns["new"]), np.array(R["smooth"]["at"]))
    assert curve == approx(R["smooth"]["observed"], abs=1e-10)


def test_the_bootstrap_against_rms_validate_on_the_same_samples():
    lab = cohort()
    lab(f"logit {MODEL}")
    r = returned(lab, "rocvalidate, reps(25) seed(1)")
    somers = [2 * r["area"] - 1, 2 * r["area_optimism"], 2 * r["area_corrected"] - 1]
    assert somers == approx(list(R["rms_validate"]["Dxy"].values()), abs=1e-9)
    for measure, index in (("slope", "Slope"), ("brier", "B")):
        found = [r[measure], r[f"{measure}_optimism"], r[f"{measure}_corrected"]]
        assert found == approx(list(R["rms_validate"][index].values()), abs=1e-6)
    assert (r["N_fits"], r["N_failed"]) == (25, 0)


def test_selection_in_every_replicate_against_a_loop_in_r():
    lab, expected = cohort(), R["stepwise"]
    lab(f"stepwise, pr(.2): logit {MODEL}")
    r = returned(lab, "rocvalidate, reps(25) seed(1)")
    assert {name: r[name] for name in MEASURES} == approx(expected["apparent"], abs=1e-6)
    assert {name: r[f"{name}_optimism"] for name in MEASURES} == approx(expected["optimism"], abs=1e-6)
    selected = lab.context.r.matrices["selected"]
    assert selected.columns == ("x1", "x2", "x3", "x4", "smoker")
    assert selected.values[0] == approx(expected["selected"])


def test_leaving_out_sites_after_probit_against_a_loop_in_r():
    lab, expected = cohort(), R["sites"]
    lab(f"probit {MODEL}")
    r, sites = returned(lab, "rocvalidate, site(site)"), lab.context.r.matrices["sites"]
    assert sites.rows == ("1", "2", "3", "4")
    assert sites.values[:, 0].tolist() == expected["sizes"]
    assert sites.values[:, 1].sum() == 70
    assert sites.values[:, 2:] == approx(np.array(expected["each"]), abs=1e-5)
    within_sites = np.average(np.array(expected["each"])[:, 0], weights=expected["sizes"])
    corrected = {name: r[f"{name}_corrected"] for name in MEASURES}
    assert corrected == approx(expected["together"] | {"area": within_sites}, abs=1e-5)


@pytest.mark.parametrize("name", ["old", "coarse"])
def test_brier_against_val_prob(name):
    r, expected = returned(cohort(), f"brier y {name}"), R["external"][name]["val.prob"]
    assert r["roc_area"] == approx(R["external"][name]["area"], abs=1e-11)
    found = r["brier"], r["z"], 2 * r["p"]
    assert found == approx([expected[each] for each in ("Brier", "S:z", "S:p")], abs=1e-11)


@pytest.mark.parametrize(
    ("case", "line"),
    [
        ("plain", "new coarse smoker,"),
        ("harm_and_prevalence", "new old, harm(.02 0) prevalence(.15) interventionper(100)"),
        ("converted", "x1, probability(no)"),
    ],
)
def test_dca_against_dcurves(case, line):
    lab = cohort()
    lab(f"dca y {line} xstart(.1) xstop(.6) xby(.1) nograph saving(curve)", "use curve, clear")
    for model, expected in DCURVES[case].items():
        assert lab.context.data[model].values == approx(expected["benefit"], abs=1e-7)
        assert lab.context.data[f"{model}_i"].values == approx(expected["avoided"], rel=1e-6, abs=1e-7)


def test_the_decision_panel_against_dcurves():
    lab = cohort()
    lab("rocvalidate y new, decision maxthreshold(.5)")
    model, treating_all, treating_none = lab.context.graphs.last.plots
    for plot, name in ((model, "new"), (treating_all, "all"), (treating_none, "none")):
        drawn = np.interp([0.1, 0.2, 0.3], plot.x, plot.y)
        assert drawn == approx(DCURVES["plain"][name]["benefit"][:3], abs=1e-12)
