"""splitsample, brier, lowess, pmcalplot, dca, cvauroc and bsvalidation, each against the lines that define it."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rocstata.cli.help import stata_help
from rocstata.data.missing import is_missing
from rocstata.errors import StataError
from tests.commands.samples import returned
from tests.commands.validation.cohort import cohort, cohort_columns
from tests.interpreter.running import DoFile
from tests.running import Lab, dataset

DRAWS = ("generate double u = runiform()", "generate double v = runiform()")


def column(lab, name):
    return lab.context.data[name].values


def test_splitsample_ranks_by_two_uniforms_and_rounds_each_boundary():
    lab = cohort()
    lab("replace x1 = . in 1/9")
    assert lab("splitsample x1, generate(part) split(1 1 2) values(0 5 7) rseed(4)") == ""
    assert lab.context.r.scalars == {"N": 231, "n_samples": 3}
    following = lab("display runiform()")
    lab("set seed 4", *(f"{line} if x1 < ." for line in DRAWS))
    assert lab("display runiform()") == following
    lab("sort u v")
    assert column(lab, "part")[:231].tolist() == [0] * 58 + [5] * 58 + [7] * 115
    assert is_missing(column(lab, "part")[231:]).all()
    assert lab.context.data["part"].storage == "byte"


def test_splitsample_balances_within_groups_and_keeps_clusters_whole():
    lab = cohort()
    lab("splitsample, generate(part) nsplit(3) balance(y) rseed(1)")
    part, y = column(lab, "part").astype(int), cohort_columns()["y"]
    assert np.bincount(part[y]).tolist() == [0, 23, 24, 23]
    assert np.bincount(part[~y]).tolist() == [0, 57, 56, 57]
    printed = lab("splitsample, generate(part, replace) split(3 1) cluster(family) show")
    assert lab.context.r.scalars["N_clust"] == 80
    assert not np.ptp(column(lab, "part").reshape(80, 3), axis=1).any()
    assert "1 |        180       75.00" in printed


def test_splitsample_ignores_empty_strings_unless_told():
    lab = Lab(dataset(name=["a", "", "b", "c"]))
    assert returned(lab, "splitsample name, generate(a)")["N"] == 4
    assert returned(lab, "splitsample name, generate(b) strok")["N"] == 3


def test_brier_by_the_definitions_of_its_parts():
    lab = cohort()
    printed, r = lab("brier y coarse, group(4)"), lab.context.r.scalars
    lab("xtile group = coarse, nquantiles(4)", "egen double P = mean(coarse), by(group)")
    lab("egen double Y = mean(y), by(group)", "egen double by_outcome = mean(coarse), by(y)")
    y, p, of_risk, of_outcome = (column(lab, name) for name in ("y", "coarse", "P", "Y"))
    least = column(lab, "by_outcome").var()
    expected = {
        "brier_s": np.mean((of_risk - y) ** 2),
        "sanders": np.mean(of_outcome * (1 - of_outcome)),
        "oiv": y.var(),
        "murphy": of_outcome.var(),
        "relinsm": np.mean((of_risk - of_outcome) ** 2),
        "Var_f": p.var(),
        "Var_fex": p.var() - least,
        "Var_fmin": least,
        "relinla": (p.mean() - y.mean()) ** 2,
        "cov_2f": 2 * np.cov(p, y, bias=True)[0, 1],
        "p_roc": stats.mannwhitneyu(p[y == 1], p[y == 0], False, "greater", method="asymptotic").pvalue,
    }
    assert {name: r[name] for name in expected} == approx(expected, rel=1e-9, abs=0)
    assert f"Correlation                  {np.corrcoef(p, y)[0, 1]:7.4f}\n" in printed


def test_brier_of_a_constant_forecast_or_outcome():
    r = returned(Lab(dataset(y=[0, 1, 1], p=[0.5] * 3)), "brier y p")
    assert (r["brier"], r["roc_area"], math.isnan(r["z"]), math.isnan(r["p_roc"])) == (0.25, 0.5, True, True)
    assert math.isnan(returned(Lab(dataset(y=[1, 1], p=[0.2, 0.6])), "brier y p")["roc_area"])


def test_lowess_options():
    lab = cohort()
    lab(
        "replace x1 = . in 1",
        "lowess y x1, generate(plain) nograph",
        "lowess y x1, gen(wide) bwidth(3) nograph",
    )
    lab("lowess y x1, gen(scaled) adjust nograph", "lowess y x1, gen(odds) logit bwidth(.05) mean nograph")
    lab(
        "lowess y x1, gen(narrow) bwidth(.05) mean nograph",
        "lowess y x1, gen(flat) bwidth(.02) mean noweight nograph",
    )
    assert is_missing(column(lab, "plain")[0])
    assert lab.notes == ["note: as in Stata, bwidth(3) is taken as .8, since it is not between 0 and 1"]
    lab("drop in 1", "sort x1")
    y, plain, narrow = (column(lab, name) for name in ("y", "plain", "narrow"))
    assert column(lab, "wide") == approx(plain)
    assert column(lab, "scaled") == approx(plain * y.mean() / plain.mean())
    bounded = np.where(narrow < 1e-4, 1 / 239, np.where(narrow > 0.9999, 238 / 239, narrow))
    assert column(lab, "odds") == approx(np.log(bounded / (1 - bounded)))
    assert column(lab, "flat")[2:-2] == approx(np.convolve(y, np.ones(5) / 5, "valid"))
    assert lab.context.graphs.last is None


def test_pmcalplot_rounds_its_statistics_and_leaves_what_the_addon_leaves():
    lab = cohort()
    exact = returned(lab, "rocvalidate y new in 41/l")
    lab("set seed 3", "pmcalplot new y in 41/l, keep bin(4)")
    names = {"oe_ratio": "oe", "citl": "citl", "cslope": "slope", "cstat": "area"}
    expected = {name: round(exact[own], 3) for name, own in names.items()}
    assert lab.context.r.scalars == expected | {"eo_ratio": round(1 / exact["oe"], 3)}
    assert float(lab("display _b[_cons]")) == approx(exact["citl"], abs=1e-6)
    assert returned(lab, "count if e(sample)")["N"] == 200
    following = lab("display runiform()")
    assert lab("set seed 3", DRAWS[0], "display runiform()") == following
    lab(
        "drop in 1/40",
        "xtile group = new, nq(4)",
        "egen Y = mean(y), by(group)",
        "egen P = mean(new), by(group)",
    )
    for kept, name in (("groups", "group"), ("obs", "Y"), ("exp", "P")):
        assert column(lab, f"{kept}_pmcalplot") == approx(column(lab, name))


def test_pmcalplot_needs_no_known_generator():
    printed = DoFile(dataset(**cohort_columns()))(
        "permute y r(t), reps(5): ttest x1, by(y)\npmcalplot new y\ndisplay r(cslope)"
    )
    assert printed.endswith(".769\n")


def test_pmcalplot_gives_risks_of_0_or_1_only_to_the_ratio():
    lab = cohort()
    inner = returned(lab, "pmcalplot new y in 11/l")
    lab("replace new = 1 in 1/10")
    r = returned(lab, "pmcalplot new y")
    assert [r[name] for name in ("citl", "cslope", "cstat")] == [
        inner[name] for name in ("citl", "cslope", "cstat")
    ]
    assert r["oe_ratio"] == round(70 / column(lab, "new").sum(), 3)
    assert "exactly 0 or 1 in 10" in lab.notes[0]


def test_dca_saves_floats_in_the_addons_order_and_leaves_the_data():
    lab = cohort()
    lab("logit y x2")
    printed = lab("dca y old new, xstart(.1) xstop(.34) xby(.1) nograph saving(curve, replace)")
    assert printed.endswith("file curve.dta saved\n")
    assert (lab.context.r.macros, lab.context.e.macros["cmd"]) == ({"N": "240"}, "logit")
    assert lab.context.data.names == list(cohort_columns())
    lab("use curve, clear")
    assert " ".join(lab.context.data.names) == "threshold all none new old old_i new_i all_i none_i"
    assert column(lab, "threshold").tolist() == np.float32([0.1, 0.2, 0.3, 0.4]).tolist()


def test_dca_has_99_thresholds_and_no_benefit_at_a_threshold_of_1():
    lab = cohort()
    lab(
        "dca y new, nograph saving(usual)",
        "dca y new, xstart(0) xstop(1) xby(.5) saving(ends)",
        "use usual, clear",
    )
    assert lab.context.data.row_count == 99
    lab("use ends")
    assert is_missing(column(lab, "new")).tolist() == [False, False, True]
    assert is_missing(column(lab, "new_i")).tolist() == [True, False, True]


def test_dca_says_that_converting_a_marker_flatters_it():
    lab = cohort()
    assert lab("dca y x1 new, probability(no yes) nograph").startswith("x1 converted to a probability with")
    assert "flatters" in lab.notes[0]
    assert [each.command.split()[0] for each in lab.context.recording.analyses] == ["dca"]


def cvauroc_by_hand(lab, model, rows_of_interval):
    lab("sort y x1 site", "set seed 8", DRAWS[0], "xtile fold = u, nquantiles(3)", "generate p = .")
    areas = []
    for fold in (1, 2, 3):
        lab(f"{model} if fold != {fold}", f"predict p{fold}", f"replace p = p{fold} if fold == {fold}")
        areas.append(returned(lab, f"roctab y p if fold == {fold}")["area"])
    lab("sort y p", f"rocreg y p {rows_of_interval}, bseed(7777)")
    lower, upper = lab.context.e.matrices["ci_bc"].values[:, 0]
    return {
        "mean_auc": np.mean(areas),
        "sd_auc": np.std(areas, ddof=1),
        "lb": lower,
        "ub": upper,
        "Nfolds": 3,
    }


def test_cvauroc_is_its_four_steps():
    lab, by_hand = cohort(), cohort()
    r = returned(lab, "cvauroc y x1 i.site [pw=weight], kfold(3) seed(8) probit fit")
    assert r == approx(cvauroc_by_hand(by_hand, "probit y x1 i.site [pw=weight]", "if fold < 3"), abs=1e-12)
    assert column(lab, "_fit").tolist() == column(by_hand, "p").tolist()
    assert lab.context.data.names == [*cohort_columns(), "_fit"]
    state = "display runiform(), e(N), e(cmd)", "summarize x2 if e(sample)"
    assert lab(*state) == by_hand(*state)
    assert ["last fold" in lab.notes[0], "weights enter the fits" in lab.notes[1]] == [True, True]


def test_textbook_cvauroc_uses_every_row_and_gives_the_pooled_area():
    lab, by_hand = cohort(textbook=True), cohort(textbook=True)
    printed = lab("cvauroc y x1 site, kfold(3) seed(8)")
    expected = cvauroc_by_hand(by_hand, "logistic y x1 site", "")
    pooled = returned(by_hand, "roctab y p")["area"]
    assert lab.context.r.scalars == approx(expected | {"pooled_auc": pooled}, abs=1e-7)
    assert f"Pooled AUC:                      | {pooled:.4f}\n" in printed
    assert not lab.notes


def test_only_textbook_cvauroc_keeps_clusters_whole():
    line, stata, textbook = "cvauroc y x1, kfold(4) cluster(site)", cohort(), cohort(textbook=True)
    assert stata(line).count("(N=60)") == 4
    assert "spreads a cluster's rows" in stata.notes[1]
    printed = textbook(line)
    assert all(f"(N={size})" in printed for size in np.bincount(cohort_columns()["site"])[1:])


def test_cvauroc_detail_counts_each_distinct_risk_once():
    lab = cohort()
    printed = lab("replace x1 = . in 1/3", "cvauroc y smoker if x1 < ., kfold(2) detail fit")
    y, risks = column(lab, "y"), column(lab, "_fit")
    scored = ~is_missing(risks)
    assert (scored.sum(), risks[:4].tolist()) == (237, np.unique(risks[scored])[::-1].tolist())
    above = [100 * np.mean(risks[scored & (y == 1)] > each) for each in risks[:4]]
    below = [100 * np.mean(risks[scored & (y == 0)] <= each) for each in risks[:4]]
    assert (column(lab, "_sen")[:4], column(lab, "_spe")[:4]) == (approx(above), approx(below))
    assert is_missing(column(lab, "_sen")[4:]).all()
    assert f"{risks[3]:.2f} |{above[3]:10.2f}{below[3]:10.2f}{100 - below[3]:10.2f}\n" in printed
    assert f"Prevalence of  y: {100 * y[scored].mean():.2f}%" in printed


def test_bsvalidation_against_statas_output_for_a_table_of_counts():
    lab = Lab(dataset(y=[1, 1, 0, 0], x=[1, 0, 1, 0], n=[56, 2, 16, 72]))
    printed = lab("expand n", "quietly logit y x", "bsvalidation, rseed(1)")
    assert (
        "Apparent performance\n"
        "------------------------------------------------------------\n"
        "                                    [95% Conf. Interval]\n"
        "Overall:\n"
        "        Brier scaled (%) =  58.8\n\n"
        "Discrimination:\n"
        "             C-Statistic =  0.892       0.845   0.939\n\n"
        "Calibration:\n"
        "               E:O ratio =  1.000\n"
        "                    CITL =  0.000      -0.517   0.517\n"
        "                   Slope =  1.000       0.688   1.312\n"
        "------------------------------------------------------------\n"
    ) in printed
    assert "     Heuristic Shrinkage =  0.990\n" in printed
    assert "need not be Stata's" in lab.notes[-1]


def test_bsvalidation_agrees_with_rocvalidate_and_refits_the_intercept_in_the_models_rows():
    lab = cohort()
    lab("logit y x1 x2 x3 if site > 1")
    slopes, ours = lab.context.e.matrices["b"].values[0, :3], returned(lab, "rocvalidate, reps(20) seed(6)")
    r = returned(lab, "bsvalidation, reps(20) rseed(6) adjust(bootstrap)")
    adjusted = lab.context.r.matrices["b_adjusted"].values[0]
    names = {
        "brier": "brier_scaled",
        "cstat": "area",
        "citl": "citl",
        "slope": "slope",
        "bootstrap_shrinkage": "slope",
    }
    assert [r[name] for name in names] == approx(
        [ours[f"{name}_corrected"] for name in names.values()], abs=1e-6
    )
    assert r["eo_ratio"] == approx(1 / ours["oe_corrected"], abs=0.03)
    assert adjusted[:3] == approx(slopes * round(r["slope"], 3))
    lab(
        "generate double shrunk = {} * x1 + {} * x2 + {} * x3".format(*adjusted),
        "logit y if site > 1, offset(shrunk)",
    )
    assert adjusted[3] == approx(lab.context.e.matrices["b"].values[0, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("splitsample", "generate() required"),
        ("splitsample, generate(y)", "already defined"),
        ("splitsample, generate(a) split(1)", "at least two parts"),
        ("splitsample, generate(a) split(1 2) values(1 2 3)", "2 ascending values"),
        ("splitsample, generate(a) values(2 1)", "2 ascending values"),
        ("splitsample, generate(a) cluster(family) balance(y)", "constant within each cluster"),
        ("splitsample, generate(a) rround", "rround"),
        ("splitsample if 0, generate(a)", "no observations"),
        ("brier site new", "first variable must be 0/1"),
        ("brier y x1", "second variable must be probability"),
        ("brier y new if 0", "no observations"),
        ("lowess y", "too few variables"),
        ("lowess y x1 x2", "too many variables"),
        ("lowess y x1 if 0", "no observations"),
        ("twoway lowess y x1 [fw=count]", "weights not allowed"),
        ("pmcalplot y new", "second variable must be the outcome"),
        ("pmcalplot new y, range(.5 .2)", "two ascending numbers"),
        ("pmcalplot new y if y", "outcome does not vary"),
        ("pmcalplot new y, keep; pmcalplot new y, keep", "already defined"),
        ("dca y x1", "x1 must be between 0 and 1"),
        ("dca y new old, harm(.1)", "one value for each of the 2"),
        ("dca y new, probability(maybe)", "yes or no"),
        ("dca y new, xstart(.5) xstop(.2)", "may not exceed"),
        ("dca y new, xby(1e-9)", "too many"),
        ("rename new all; dca y all", "would name two columns"),
        ("dca y new, saving(a); dca y new, saving(a)", "already exists"),
        ("cvauroc y x1, kfold(1)", "k-fold must be an integer greater than 1"),
        ("cvauroc y", "too few variables"),
        ("cvauroc y x1, kfold(300)", "more than the 240"),
        ("cvauroc y x1, kfold(100)", "outcome does not vary in fold"),
        ("probit y x1; bsvalidation", "last estimates not found"),
        ("logit y x1, cluster(family); bsvalidation", "ignores clusters"),
        ("logit y x1, noconstant; bsvalidation, reps(2) adjust(bootstrap)", "needs a model with a constant"),
    ],
)
def test_refusals(lines, message):
    with pytest.raises(StataError) as caught:
        cohort()(*lines.split("; "))
    assert message in caught.value.message


@pytest.mark.parametrize("name", ["nri", "idi", "calibrationbelt"])
def test_help_names_what_we_have_instead(name):
    assert "rocvalidate" in stata_help(name)
