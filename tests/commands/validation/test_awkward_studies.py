"""rocvalidate where a study's design, or a change to its data, could give a wrong figure unseen."""

from pathlib import Path

import pytest
from pytest import approx

from rocstata.errors import StataError
from rocstata.results.document import Paragraph
from tests.commands.samples import returned
from tests.commands.validation.cohort import cohort
from tests.running import shell


def followed_cohort():
    lab = cohort()
    lab("generate years = 1 + mod(_n, 9)", "stset years, failure(y)")
    return lab


@pytest.mark.parametrize("options", ["", ", cluster(family)"])
@pytest.mark.parametrize("control_weight", [100, 1000])
def test_oversampled_cases_have_the_design_based_error_of_roctab(control_weight, options):
    lab = cohort()
    lab(f"generate w = cond(y, 1, {control_weight})")
    expected = returned(lab, f"roctab y new [pw=w]{options}")["se"]
    assert returned(lab, f"rocvalidate y new [pw=w]{options}")["area_se"] == approx(expected, rel=1e-10)


def test_a_model_with_a_new_intercept_has_the_same_slope_and_no_test_of_that():
    lab = cohort()
    lab("generate float moved = invlogit(logit(new) + 1)")
    slope_row = [line for line in lab("rocvalidate y new moved").splitlines() if "slope" in line][-1]
    r = lab.context.r.scalars
    assert (r["slope_diff"], r["slope_diff_se"]) == (0, 0) and slope_row.endswith("—")
    assert r["citl_diff"] == approx(1)


@pytest.mark.parametrize(
    "fit",
    ["bootstrap, reps(3) cluster(family): logit y x1", "logit y x1, vce(bootstrap, reps(3) cluster(family))"],
)
def test_the_clusters_of_a_bootstrapped_fit_stay_together(fit):
    lab = cohort()
    lab("logit y x1, vce(cluster family)")
    expected = returned(lab, "rocvalidate, reps(5) seed(1)")
    lab(fit)
    assert returned(lab, "rocvalidate, reps(5) seed(1)") == approx(expected) and expected["N_clust"] == 80
    with pytest.raises(StataError, match="ignores clusters"):
        lab("bsvalidation")


@pytest.mark.parametrize(
    ("fit", "options"),
    [
        ("logit y x1 i.site", ""),
        ("logit y c.x1#i.site", ""),
        ("stepwise, pr(.99): logit y x1 (i.site)", ""),
        ("stcox x1 i.site", ", at(5)"),
    ],
)
def test_a_level_that_the_model_never_saw_is_not_taken_for_the_base(fit, options):
    lab = followed_cohort()
    lab(f"{fit} if site < 4 & family < 60")
    with pytest.raises(StataError, match="no coefficient for site == 4"):
        lab(f"rocvalidate if family >= 60{options}")
    lab("count if family >= 60 & site < 4")
    size = lab.context.r.scalars["N"]
    assert returned(lab, f"rocvalidate if family >= 60 & site < 4{options}")["N"] == size


@pytest.mark.parametrize(("term", "rows"), [("2.site", "site < 4"), ("i(2 3).site", "family < 60")])
def test_indicators_of_chosen_levels_apply_to_other_rows(term, rows):
    lab = cohort()
    lab(f"logit y x1 {term} if {rows}")
    assert returned(lab, "rocvalidate in 1/l")["N"] == 240


@pytest.mark.parametrize("rows", ["", "if family < 40"])
def test_a_stratum_has_no_risk_beyond_its_own_follow_up(rows):
    lab = followed_cohort()
    lab("generate ending = cond(site == 1, 3, .)", "stset years, failure(y) exit(time ending)")
    lab("stcox x1, strata(site)")
    with pytest.raises(StataError, match="past the last follow-up of the stratum of"):
        lab(f"rocvalidate {rows}, at(5)")
    assert 0.5 < returned(lab, "rocvalidate if site > 1, at(5)")["area"] < 1
    assert returned(lab, "rocvalidate in 1/l, at(3)")["N"] == 240


def test_a_cox_baseline_is_not_made_from_covariates_that_have_changed():
    lab = followed_cohort()
    lab("stcox x1 if site < 4", "replace x1 = 2 * x1 if site == 4", "rocvalidate if site == 4, at(5)")
    lab("replace x1 = 2 * x1 if site < 4")
    with pytest.raises(StataError, match="data have changed"):
        lab("rocvalidate if site == 4, at(5)")


@pytest.mark.parametrize(("sites", "warns"), [("site", True), ("region", False)])
def test_clusters_that_span_sites_are_warned_of(sites, warns):
    lab = cohort()
    lab("generate region = mod(family, 3)", "logit y x1", f"rocvalidate, site({sites}) cluster(family)")
    assert any("some clusters have rows at several values" in note for note in lab.notes) == warns


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("rocvalidate y new", {"DeLong", "smoother", "net benefit"}),
        ("rocvalidate y new [pw=weight], roc", {"sandwich"}),
        ("rocvalidate y new, cluster(family) decision", {"sandwich", "net benefit"}),
        ("rocvalidate new, at(5) calibration", {"smoother"}),
    ],
)
def test_the_methods_name_only_the_errors_and_curves_of_this_run(line, named):
    lab = followed_cohort()
    lab(line)
    methods = lab.context.recording.analyses[-1].document().parts[0].text
    assert {each for each in ("DeLong", "sandwich", "smoother", "net benefit") if each in methods} == named


def test_an_outcome_in_words_is_named_in_them():
    Path("risks.csv").write_text(
        "Final diagnosis,risk\nsepsis,.8\nsepsis,.3\nother,.4\nother,.1\n", encoding="utf-8"
    )
    done = shell("rocvalidate", "risks.csv", "Final diagnosis", "risk", "--case", "sepsis")
    assert "as predicted risk of Final diagnosis = sepsis" in done.output


@pytest.mark.parametrize(("outcome", "is_noted"), [("y", True), ("_d", True), ("smoker", False)])
def test_a_time_to_an_event_that_is_judged_as_yes_or_no_is_noted(outcome, is_noted):
    lab = followed_cohort()
    lab(f"rocvalidate {outcome} new")
    assert any("ignores the follow-up" in note for note in lab.notes) == is_noted


def model_paragraphs(lab):
    """The sentences on the model and its equation, in the report of the last analysis."""
    parts = [
        part for part in lab.context.recording.analyses[-1].document().parts if isinstance(part, Paragraph)
    ]
    place = [part.is_formula for part in parts].index(True)
    return parts[place - 1].text, " ".join(parts[place].text.split())


@pytest.mark.parametrize("stratum", ["float s = site / 10", "double s = site / 10", "double s = 1e10 + site"])
def test_the_equation_picks_each_stratum_by_its_exact_value(stratum):
    lab = followed_cohort()
    lab(f"generate {stratum}", "stcox x1, strata(s)")
    expected = returned(lab, "rocvalidate in 1/l, at(5)")["brier"]
    index, risk = model_paragraphs(lab)[1].split(" risk ")
    lab(f"generate double {index}", f"generate double risk {risk}")
    assert returned(lab, "rocvalidate risk, at(5)")["brier"] == approx(expected, rel=1e-6)


def test_the_report_says_whom_the_equation_leaves_out():
    lab = cohort()
    lab("generate shock = y & _n < 30", "logit y x1 shock", "rocvalidate, reps(2)")
    assert "predicted perfectly by shock were left out" in model_paragraphs(lab)[0]
    lab("logit y x1", "rocvalidate, reps(2)")
    assert "left out" not in model_paragraphs(lab)[0]


@pytest.mark.parametrize(("fit", "at"), [("logit y x1", ""), ("stcox x1", "at(5)")])
@pytest.mark.parametrize("cluster", ["", "cluster(family)"])
def test_clusters_of_the_fit_that_other_rows_go_without_are_noted(fit, at, cluster):
    lab = followed_cohort()
    lab(f"{fit} if family < 40, vce(cluster family)", f"rocvalidate if family >= 40, {at} {cluster}")
    assert any("fitted with clusters in family" in note for note in lab.notes) == (not cluster)


@pytest.mark.parametrize("line", ["rocvalidate y new survival", "rocvalidate new survival, at(5)"])
def test_a_chance_of_survival_that_is_given_as_a_risk_gets_a_hint(line):
    lab = followed_cohort()
    lab("generate survival = 1 - new", line)
    (hint,) = (note for note in lab.notes if note.startswith("hint"))
    assert "give 1 - survival" in hint
