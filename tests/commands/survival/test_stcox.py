"""stcox, predict and estat concordance against R's survival package, on a cohort with ties."""

import numpy as np
import pytest
from pytest import approx

from rocstata.data.missing import missing_as_nan
from rocstata.errors import StataError
from tests.commands.survival.cohort import STSET, R, at_months, cohort
from tests.running import Lab, dataset

LATE = f"{STSET} enter(entry)"
# Stata multiplies a robust variance by G/(G − 1), for G rows or clusters. R does not.
FITS = {
    "breslow": (STSET, "", 1),
    "efron": (STSET, "efron", 1),
    "strata": (STSET, "strata(site)", 1),
    "late_efron": (LATE, "efron strata(site) offset(shift)", 1),
    "late_efron_cluster": (LATE, "efron strata(site) offset(shift) vce(cluster family)", 60 / 59),
    "robust": (STSET, "vce(robust)", 240 / 239),
    "fweight": ("stset time [fw=w], failure(status==1)", "", 1),
    "pweight": ("stset time [pw=w], failure(status==1)", "", 240 / 239),
}


def column(lab, name):
    return missing_as_nan(lab.context.data[name].values)


def estimates(lab):
    matrices = lab.context.e.matrices
    return np.vstack([matrices["b"].values, matrices["V"].values])


@pytest.mark.parametrize("name", FITS)
def test_fit_against_r(name):
    setting, options, factor = FITS[name]
    lab, expected = cohort(setting, f"stcox x grade, {options}"), R["fits"][name]
    assert estimates(lab)[0] == approx(expected["b"], rel=1e-10)
    assert estimates(lab)[1:] == approx(factor * np.array(expected["V"]), rel=1e-7)
    assert [lab.context.e.scalars[each] for each in ("ll_0", "ll")] == approx(expected["ll"], rel=1e-12)


def test_stored_results():
    lab = cohort("stset time [pw=w], failure(status==1) enter(entry)", "stcox x grade, strata(site)")
    w, e = column(lab, "w"), lab.context.e
    totals = {"N": 240, "N_sub": w.sum(), "N_fail": w @ column(lab, "_d"), "df_m": 2, "rank": 2}
    totals["risk"] = w @ (column(lab, "time") - column(lab, "entry"))
    assert {name: e.scalars[name] for name in totals} == totals
    names = ("cmd", "cmd2", "depvar", "ties", "strata", "vce", "chi2type", "wtype")
    assert [e.macros[each] for each in names] == [
        "cox",
        "stcox",
        "_t",
        "breslow",
        "site",
        "robust",
        "Wald",
        "pweight",
    ]


def test_iweights_give_the_fit_of_fweights():
    lab = cohort("stset time [iw=w], failure(status==1)", "stcox x grade")
    assert estimates(lab) == approx(
        np.vstack([R["fits"]["fweight"]["b"], R["fits"]["fweight"]["V"]]), rel=1e-7
    )


def test_robust_errors_with_fweights_are_those_of_the_repeated_rows():
    weighted = cohort("stset time [fw=w], failure(status==1)", "stcox x grade, robust")
    assert estimates(weighted) == approx(
        estimates(cohort("expand w", STSET, "stcox x grade, robust")), rel=1e-8
    )


SPLIT = (
    "generate id = _n",
    "expand 2 if time > 10, generate(early)",
    "replace status = 0 if early",
    "replace time = 10 if early",
    f"{STSET} id(id)",
)


def test_splitting_a_subject_s_follow_up_changes_nothing_since_it_is_the_cluster():
    lab = cohort(*SPLIT, "stcox x grade, robust")
    assert estimates(lab) == approx(estimates(cohort(STSET, "stcox x grade, robust")), rel=1e-8)
    assert [lab.context.e.scalars[each] for each in ("N_sub", "N_clust")] == [240, 240]


def test_the_bootstrap_draws_whole_subjects():
    line = "stcox x grade, vce(bootstrap, reps(4) seed(1))"
    assert estimates(cohort(*SPLIT, line)) == approx(
        estimates(cohort(SPLIT[0], STSET, f"{line} cluster(id)")), rel=1e-6
    )


def test_the_sample_needs_st_and_every_variable():
    lab = cohort(
        STSET, "replace _st = 0 in 1/10", "replace site = . in 11/15", "stcox x if _n < 101, strata(site)"
    )
    assert np.flatnonzero(lab.context.data.estimation_sample).tolist() == list(range(15, 100))


def test_strata_may_be_several_variables_or_words():
    lab = cohort(STSET, 'generate word = cond(grade > 2, "high", "low")', "egen both = group(site word)")
    assert "Strata variables: site word" in lab("stcox x, strata(site word)")
    found = estimates(lab)
    lab("stcox x, strata(both)")
    assert found == approx(estimates(lab))


def test_terms_that_cannot_be_estimated_are_omitted():
    lab = cohort(STSET, "generate twice = 2 * grade")
    printed = lab("stcox x grade twice site, strata(site)")
    assert "note: twice omitted because of collinearity" in printed and "note: site omitted" in printed
    assert estimates(lab)[0] == approx([*R["fits"]["strata"]["b"], 0, 0], rel=1e-10)
    assert "LR chi2(2) " in printed and not lab.notes


def test_a_model_without_covariates_gives_kaplan_meier_as_its_baseline():
    lab = cohort(STSET, "stcox, estimate", "predict double s0, basesurv")
    assert lab.context.e.scalars["ll"] == approx(R["fits"]["breslow"]["ll"][0])
    assert at_months(lab, "s0") == approx(R["curves"]["kaplan_meier"], rel=1e-12)


def test_an_infinite_coefficient_is_pointed_out():
    lab = cohort(STSET, "generate spared = !_d", "stcox x spared")
    assert len(lab.notes) == 1 and "goes to 0 or infinity for spared;" in lab.notes[0]


def test_too_few_iterations_are_an_error():
    lab = cohort(STSET)
    with pytest.raises(StataError, match="convergence not achieved"):
        lab("stcox x, iterate(1)")
    printed = "".join(lab.printed)
    assert "Iteration 1" in printed and "Iteration 2" not in printed and "Refining" not in printed


def test_predictions():
    lab = cohort(STSET, "stcox x grade", "predict double s0, basesurv", "predict double h0, basech")
    assert at_months(lab, "s0") == approx(R["curves"]["basesurv"], rel=1e-8)
    assert at_months(lab, "h0") == approx(R["curves"]["basechazard"], rel=1e-10)
    lab("stcox x grade in 1/200, offset(shift)")
    assert lab("predict double hr") == "(option hr assumed; predicted hazard ratio)\n"
    lab("predict double xb, xb", "predict double bare, xb nooffset", "predict double se, stdp")
    x, (b, *v) = np.array([column(lab, "x"), column(lab, "grade")]), estimates(lab)
    assert column(lab, "bare") == approx(b @ x)
    assert column(lab, "xb") == approx(b @ x + column(lab, "shift"))
    assert column(lab, "hr") == approx(np.exp(column(lab, "xb")))
    assert column(lab, "se") ** 2 == approx((x * (v @ x)).sum(axis=0))
    lab("predict double whole, basechazard", "predict double part in 151/240, basechazard")
    assert np.flatnonzero(~np.isnan(column(lab, "part"))).tolist() == list(range(150, 200))
    assert column(lab, "part")[150:200] == approx(column(lab, "whole")[150:200])
    # At the maximum, the expected numbers of failures add up to the observed.
    assert (column(lab, "whole") * column(lab, "hr"))[:200].sum() == approx(column(lab, "_d")[:200].sum())


def test_concordance_against_r():
    lab = cohort(STSET, "stcox x grade", "estat concordance")
    expected, r = R["concordances"]["fit"], lab.context.r.scalars
    agreeing, disagreeing, tied = expected["count"][:3]
    assert [r[each] for each in ("N", "n_P", "n_E", "n_T")] == [
        240,
        agreeing + disagreeing + tied,
        agreeing,
        tied,
    ]
    assert (r["C"], r["D"]) == approx((expected["C"], 2 * expected["C"] - 1), rel=1e-13)
    lab("stcox x grade, strata(site)", "estat con")
    c = R["concordances"]["strata"]["C"]
    assert lab.context.r.scalars == approx({"N": 240, "C": c, "D": 2 * c - 1}, rel=1e-13)


def test_concordance_on_other_rows():
    lab = cohort(STSET, "stcox x in 1/100", "estat concordance if _n > 60")
    assert lab.context.r.scalars["N"] == 40
    lab("estat concordance, all")
    assert lab.context.r.scalars["C"] == approx(R["concordances"]["x"]["C"], rel=1e-13)


def test_a_tied_censoring_counts_as_later_and_tied_failures_do_not_count():
    lab = Lab(dataset(t=[1, 1, 1, 2], d=[1, 1, 0, 1], x=[3, 1, 2, 1]))
    lab("stset t, failure(d)", "stcox x", "estat concordance")
    assert [lab.context.r.scalars[each] for each in ("n_P", "n_E", "n_T")] == [4, 2, 1]


def test_other_commands_for_models_follow_it():
    lab = cohort(STSET, "stepwise, pr(.01): stcox x grade shift", "estimates store chosen", "stcox x")
    lab("lrtest chosen")
    assert lab.context.r.scalars["df"] == 1
    lab("estimates restore chosen", "lincom x + grade, hr")
    assert lab.context.r.scalars["estimate"] == approx(np.exp(sum(R["fits"]["breslow"]["b"])))
    shown = lab("stcox")
    assert lab("estimates save cox", "stcox w", "estimates use cox", "stcox").endswith(shown)


@pytest.mark.parametrize(
    ("lines", "message", "code"),
    [
        (["stcox x"], "data not st", 119),
        ([STSET, "stcox"], "last estimates not found", 301),
        ([STSET, "stcox x if status != 1"], "no failures", 2000),
        ([STSET, "generate far = 1e4 * x", "stcox w, offset(far)"], "initial values not feasible", 1400),
        ([STSET, "stcox x [fw=w]"], "weights not allowed", 101),
        ([STSET, "replace _t = 0 in 1", "stcox x"], "_t is not after _t0", 459),
        ([FITS["fweight"][0], "stcox x, efron"], "efron not allowed", 101),
        ([FITS["fweight"][0], "stcox x, vce(bootstrap)"], "not allowed with weighted", 101),
        ([FITS["fweight"][0], "stcox x", "estat concordance"], "may not be used with weighted data", 498),
        ([LATE, "stcox x", "estat concordance"], "with late entry or time-varying data", 498),
        ([STSET, "stcox x in 1/9", "estat concordance in 10/20"], "no observations", 2000),
        (["regress x w", "estat concordance"], "invalid subcommand", 321),
        ([STSET, "stcox x", "drop in 1", "predict s, basesurv"], "data have changed", 459),
        ([STSET, "stcox x", "stset time, f(status==2)", "predict s, basech"], "data have changed", 459),
        ([STSET, "stcox x", "lroc"], "last estimates not found", 301),
    ],
)
def test_refusals(lines, message, code):
    lab = cohort(*lines[:-1])
    with pytest.raises(StataError, match=message) as refusal:
        lab(lines[-1])
    assert refusal.value.code == code
