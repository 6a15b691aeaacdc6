"""rocvalidate after a model."""

import math
from contextlib import contextmanager

import numpy as np
import pytest
from pytest import approx

from rocstata.errors import StataError
from tests.commands.samples import returned
from tests.commands.validation.cohort import MODEL, cohort, cohort_columns
from tests.running import Lab, dataset

MEASURES = ("area", "slope", "citl", "oe", "brier", "brier_scaled")


def validated(fit, options, lab=None):
    lab = lab or cohort()
    lab(fit)
    return returned(lab, f"rocvalidate, {options}")


def measures(r, ending=""):
    return np.array([r[name + ending] for name in MEASURES])


def optimism_by_hand(fit, weight="", draw="bsample", risk="predict double p", replicates=3):
    """The loop that a user would write, with the model fitted to each sample that bsample draws."""
    lab, gaps = cohort(), []
    lab("save whole", "set seed 5")
    for _ in range(replicates):
        lab("use whole, clear", draw, fit, risk)
        own = measures(returned(lab, f"rocvalidate y p {weight}"))
        lab("use whole, clear", risk)
        gaps.append(own - measures(returned(lab, f"rocvalidate y p {weight}")))
    return np.mean(gaps, axis=0)


@pytest.mark.parametrize(
    "fit",
    [
        "logistic y c.x1##c.x2 i.site",
        "probit y x1 x2, offset(x3)",
        "logit y x1 x2, noconstant",
        "glm y x1 x2, family(binomial) link(cloglog)",
        "stepwise, pe(.3) lr: logit y x1 (x3 x4) x2 smoker",
        "stepwise, pr(.3) lockterm1: probit y x4 x3 x2 x1",
    ],
)
def test_the_bootstrap_is_the_loop_over_bsample(fit):
    r = validated(fit, "reps(3) seed(5)")
    assert measures(r, "_optimism") == approx(optimism_by_hand(fit), abs=1e-7)
    assert measures(r, "_corrected") == approx(measures(r) - measures(r, "_optimism"))


def test_firthlogit_gives_risks_although_its_predict_does_not():
    fit = "firthlogit y x1 x2"
    expected = optimism_by_hand(
        fit, risk="generate double p = invlogit(_b[_cons] + _b[x1] * x1 + _b[x2] * x2)"
    )
    assert measures(validated(fit, "reps(3) seed(5)"), "_optimism") == approx(expected, abs=1e-7)


def test_sampling_weights_enter_the_fits_and_the_measures():
    fit = "logit y x1 x2 [pw=weight]"
    r = validated(fit, "reps(3) seed(5)")
    assert measures(r, "_optimism") == approx(optimism_by_hand(fit, "[pw=weight]"), abs=1e-7)
    assert r["N"] == 240


def test_clusters_are_those_of_the_fit_and_a_copy_is_a_cluster_of_its_own():
    fit = f"stepwise, pr(.15): logit {MODEL}, vce(cluster {{}})"
    r = validated(fit.format("family"), "reps(8) seed(5)")
    expected = optimism_by_hand(
        fit.format("copy"), draw="bsample, cluster(family) idcluster(copy)", replicates=8
    )
    assert measures(r, "_optimism") == approx(expected, abs=1e-7)
    assert r["N_clust"] == 80


@pytest.mark.parametrize(
    "options", ["reps(5) seed(2)", "folds(3) seed(2)", "site(site)", "reps(5) seed(2) cluster(family)"]
)
def test_frequency_weights_count_as_repeated_rows(options):
    expanded = cohort()
    expanded("generate row = _n", "expand count", "sort row")
    assert validated("logit y x1 x2 [fw=count]", options) == approx(
        validated("logit y x1 x2", options, expanded)
    )


def test_the_interval_is_the_apparent_one_around_the_corrected_value():
    lab = cohort()
    r = validated(f"logit {MODEL}", "reps(5) level(90)", lab)
    lab("predict double p")
    given = returned(lab, "rocvalidate y p, level(90)")
    assert measures(r, "_ub") == approx(measures(given, "_ub"), abs=1e-7)
    assert r["area_corrected_ub"] - r["area_corrected"] == approx(given["area_ub"] - given["area"])


def test_the_digits_do_not_depend_on_the_threads():
    found = []
    for threads in (1, 3):
        lab = cohort(threads=threads)
        found.append(
            (validated("logit y x1 smoker", "reps(70) seed(3)", lab), lab("display %21x runiform()"))
        )
    assert found[0] == found[1]


def test_the_data_and_the_fit_are_left_as_they_were():
    lab = cohort()
    lab("stepwise, pr(.2): logit " + MODEL)
    e, names = lab.context.e, lab.context.data.names
    assert returned(lab, "quietly rocvalidate, folds(2)")["N_fits"] == 2
    assert (lab.context.e is e, lab.context.data.names) == (True, names)


def test_500_replicates_by_default():
    assert validated("logit y in 1/20", "")["N_fits"] == 500


def test_folds_are_dealt_evenly_and_scored_as_sites_would_be():
    lab = cohort()
    by_folds = validated(f"logit {MODEL}", "folds(4) seed(9)", lab)
    lab("set seed 9", "generate double u = runiform()", "sort y u", "generate fold = mod(_n - 1, 4)")
    assert measures(by_folds, "_corrected") == approx(
        measures(returned(lab, "rocvalidate, site(fold)"), "_corrected")
    )


def test_repeats_average_rounds_of_cross_validation():
    lab = cohort()
    both = validated(f"logit {MODEL}", "folds(3) repeats(2) seed(9)", lab)
    rounds = [
        measures(returned(lab, f"rocvalidate, folds(3) {seed}"), "_corrected") for seed in ("seed(9)", "")
    ]
    assert measures(both, "_corrected") == approx(np.mean(rounds, axis=0))
    assert both["N_fits"] == 6


def test_folds_keep_clusters_whole():
    """With as many folds as clusters, each fold is one cluster."""
    lab = cohort()
    by_folds = validated("logit y x1", "folds(4) cluster(site)", lab)
    assert measures(by_folds, "_corrected") == approx(
        measures(returned(lab, "rocvalidate, site(site)"), "_corrected")
    )


def test_a_site_with_one_class_has_no_area_and_is_said():
    lab = cohort()
    lab(
        "replace y = 0 if site == 2",
        'label define places 2 "Leeds"',
        "label values site places",
        "logit y x1",
    )
    printed = " ".join(lab("rocvalidate, site(site)").split())
    sites = lab.context.r.matrices["sites"]
    assert sites.rows[1] == "Leeds"
    assert math.isnan(sites.values[1, 2])
    others = np.delete(sites.values, 1, axis=0)
    assert lab.context.r.scalars["area_corrected"] == approx(np.average(others[:, 2], weights=others[:, 0]))
    assert "ROC area (AUC): 1 site left out, since it is undefined when the outcome does not vary." in printed


def test_leaving_out_single_rows_gives_all_but_the_area():
    r = validated("logit y x1 in 1/40", "folds(40)")
    assert math.isnan(r["area_corrected"])
    assert r["brier_corrected"] > r["brier"]


def test_failed_replicates_are_counted_with_their_reasons():
    lab = cohort()
    lab("sort y x1", "generate rare = inlist(_n, 1, 2, 240)", "logit y x2 rare")
    printed = " ".join(lab("rocvalidate, reps(40) seed(1)").split())
    lab("generate taken = 0", "set seed 1")
    failed = 0
    for _ in range(40):
        lab("bsample, weight(taken)")
        taken = lab.context.data["taken"].values
        failed += bool(taken[:2].any()) != bool(taken[-1])
    assert f"The fit failed for {failed} of the 40 replicates" in printed
    assert f"in {failed}, rare predicted the outcome perfectly." in printed
    assert lab.notes[0].startswith(f"warning: {failed / 40:.0%} of the fits failed")


def test_replicates_with_one_class_or_with_separation_fail():
    lab = Lab(dataset(y=[0, 0, 0, 1, 0, 1], x=[1, 2, 3, 4, 5, 6]))
    printed = " ".join(lab("logit y x", "rocvalidate, reps(60) seed(1)").split())
    assert "the outcome did not vary" in printed
    assert "a predictor separated the outcomes completely" in printed


def test_a_site_whose_fit_fails_is_left_out():
    lab = cohort()
    lab("generate rare = site == 1 | _n == 1", "logit y x1 rare")
    r = returned(lab, "rocvalidate, site(site)")
    assert (r["N_fits"], r["N_failed"]) == (4, 1)
    assert np.isnan(lab.context.r.matrices["sites"].values[:, 2]).tolist() == [True, False, False, False]


def test_replicates_that_select_nothing_have_no_slope():
    lab = cohort()
    printed = " ".join(lab("stepwise, pr(.05): logit y x3 x4 x2", "rocvalidate, reps(30) seed(1)").split())
    assert "Calibration slope:" in printed
    assert "left out, since it is undefined when every risk is the same" in printed
    assert math.isfinite(lab.context.r.scalars["slope_corrected"])


@pytest.mark.parametrize(
    ("options", "total"), [("reps(70)", 70), ("folds(3) repeats(2)", 6), ("site(site)", 4)]
)
def test_progress_is_reported(options, total):
    lab, seen = cohort(), []

    @contextmanager
    def progress(whole):
        yield lambda done: seen.append((done, whole))

    lab.context.console.progress = progress
    validated("logit y x1", options, lab)
    assert len(seen) > 1
    assert seen[-1] == (total, total)


def test_with_if_the_model_is_judged_as_it_stands():
    lab = cohort()
    lab("probit y x1 i.smoker if site < 3", "predict double p")
    assert returned(lab, "rocvalidate if site > 2") == approx(returned(lab, "rocvalidate y p if site > 2"))
    lab("rocvalidate if site > 1")
    external = "note: this is an external validation of the last model as it stands"
    overlap = np.count_nonzero(cohort_columns()["site"] == 2)
    assert lab.notes == [
        external,
        f"{external}; it was fitted to {overlap} of these rows, for which nothing is corrected",
    ]


def test_a_saved_model_is_validated_on_the_data_in_memory():
    lab, elsewhere = cohort(), Lab(dataset(**cohort_columns(seed=3)))
    lab(f"stepwise, pr(.2): logit {MODEL}", "estimates save model")
    elsewhere("estimates use model", "predict double p")
    assert returned(elsewhere, "rocvalidate") == approx(returned(elsewhere, "rocvalidate y p"))
    with pytest.raises(StataError, match=r"reps\(\) not allowed"):
        elsewhere("rocvalidate, reps(10)")


def test_a_survey_model_can_be_judged_as_it_stands():
    lab = cohort()
    lab("svyset family [pw=weight]", "svy: logit y x1", "predict double p")
    assert returned(lab, "rocvalidate in 1/l")["slope"] == approx(returned(lab, "rocvalidate y p")["slope"])
    assert "this line has none" in lab.notes[1]
    assert returned(lab, "rocvalidate in 1/l [pw=weight]")["slope"] == approx(1, abs=1e-5)


def test_a_model_without_predictors_has_no_corrected_slope():
    assert math.isnan(validated("logit y", "folds(3)")["slope_corrected"])


def test_rows_that_the_fit_set_aside_stay_out():
    lab = cohort()
    lab("generate sure = y & _n < 30")
    r = validated("logit y x1 sure", "reps(3) seed(1)", lab)
    assert "set aside" in lab.notes[-1]
    assert r == approx(validated("logit y x1 if !sure", "reps(3) seed(1)", lab))
    lab("logit y x1 sure")
    assert returned(lab, "rocvalidate in 1/l")["N"] == r["N"]


def test_the_sites_have_the_intervals_of_an_external_validation():
    lab = cohort()
    lab("logit y x1 [pw=weight], vce(cluster family)", "rocvalidate, site(site)")
    sites = lab.context.recording.analyses[-1].document().tables[1]
    lab("logit y x1 if site != 2 [pw=weight]")
    r = returned(lab, "rocvalidate if site == 2 [pw=weight], cluster(family)")
    for cell, name in zip(sites.rows[1][3:], ("area", "slope", "oe"), strict=True):
        assert [each.value for each in cell.numbers] == approx(
            [r[name + end] for end in ("", "_lb", "_ub")], abs=1e-5
        )


def test_a_restored_model_and_sorted_data_are_fine():
    lab = cohort()
    first = validated("logit y x1 if x3 > 0", "site(site)", lab)
    lab("estimates store first", "logit y x2", "sort x4", "estimates restore first")
    assert returned(lab, "rocvalidate, site(site)") == approx(first)


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        ([], "", "last estimates not found"),
        (["regress y x1"], "", "does not give each row's risk"),
        (["glm count x1, family(binomial 3)"], "", "does not give each row's risk"),
        (["svyset family [pw=weight]", "svy: logit y x1"], "", "would ignore the design"),
        (["melogit y x1 || site:"], "", "random effect"),
        (["logit y x1", "replace x1 = 3 in 1"], "", "the data have changed"),
        (["logit y x1", "drop in 1"], "", "the data have changed"),
        (["logit y x1", "replace y = 1"], "", "the data have changed"),
        (["logit y x1", "drop x1"], "", "variable x1 not found"),
        (["capture logit y x1, iterate(1)"], "", "did not converge"),
        (["logit y i.site"], "site(site)", "site is a factor in the model"),
        (["logit y x1", "replace site = . in 1/2"], "site(site)", "site is missing in 2"),
        (["logit y x1 if site == 1"], "cluster(site)", "only one value"),
        (["logit y x1"], "folds(5) cluster(site)", "more than the 4 clusters"),
        (["logit y x1"], "folds(241)", "more than the 240 observations"),
        (["logit y x1"], "site(y)", "could not be fitted again in 2 of 2"),
        (["logit y x1"], "repeats(2)", "folds() must be specified"),
        (["logit y x1"], "folds(2) reps(5)", "only one of"),
    ],
)
def test_refusals(lines, options, message):
    lab = cohort()
    lab(*lines)
    with pytest.raises(StataError) as caught:
        lab(f"rocvalidate, {options}")
    assert message in caught.value.message
