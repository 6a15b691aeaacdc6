"""Where Stata's number is off, or an estimate needs a caution, a note says so; and only then."""

import numpy as np
import pytest

from rocstata.errors import StataError
from tests.running import HANLEY, Lab, dataset, shell


def ratings(**settings):
    """5 of the 100 controls have the top rating, and 30 one of the top two."""
    lab = Lab(dataset(d=[0, 0, 0, 1, 1, 1], y=[1, 2, 3] * 2, pop=[70, 25, 5, 10, 20, 70]), **settings)
    lab("expand pop")
    return lab


def hanley(**settings):
    lab = Lab(HANLEY, **settings)
    lab("expand pop")
    return lab


def visits(**settings):
    """60 people with three visits each; status and sex belong to the person."""
    random, person = np.random.default_rng(1), np.repeat(np.arange(60), 3)
    d, y = person % 2, random.normal(size=60)[person] + 0.2 * random.normal(size=180)
    ear = (np.arange(180) % 3 == 0) & (d == 1)
    return Lab(
        dataset(d=d, y=y + d, id=person, visit=np.arange(180) % 3, sex=person // 30, ear=ear), **settings
    )


def skewed(sigma=1.0):
    random, d = np.random.default_rng(5), np.arange(400) % 2
    return Lab(dataset(d=d, y=np.exp(sigma * (random.normal(size=400) + 1.2 * d)), n=np.arange(400) % 3))


def estimates(lab):
    return lab.context.e.matrices["b"].values[0].tolist()


def noted(lab, *phrases):
    return any(all(phrase in note for phrase in phrases) for note in lab.notes)


@pytest.mark.parametrize(
    "line",
    [
        "rocreg d y1 y2, roc(.1 .2) invroc(.8) pauc(.2) auc breps(20)",
        "rocreg d y1, roc(.2) bootcc breps(20)",
        "rocreg d y1, pauc(.2) tiecorrected cluster(id) breps(20)",
        "rocreg d y1, probit breps(20)",
        "rocreg d y1, probit ml",
        "rocreg d y1, pvc(normal) nobootstrap",
        "comproc d y1 y2, auc roc(.2) pauc(.2) nsamp(20)",
        "comproc d y1, roc(.2) adjcov(male) nsamp(20)",
        "roccurve d y1, roc(.2) nsamp(20) nograph",
        "rocglm d y1, nobstrap",
        "rocfit d r1",
    ],
)
def test_an_ordinary_run_has_no_note(line):
    lab = Lab()
    lab(line)
    assert lab.notes == []


def test_a_rate_on_a_step_keeps_statas_value_and_the_note_gives_the_right_one():
    lab, exact = ratings(), ratings(textbook=True)
    for each in (lab, exact):
        each("rocreg d y, roc(.05 .3 .5) nobootstrap")
    assert (estimates(lab), estimates(exact)) == ([0, 0.7, 0.9], [0.7, 0.9, 0.9])
    assert noted(lab, "roc(.05) is 0 instead of .7, roc(.3) is .7 instead of .9;", "--textbook")
    assert exact.notes == []


@pytest.mark.parametrize(
    ("lines", "phrase"),
    [
        (["rocreg d y, nobootstrap", "estat nproc, roc(.05)"], "roc(.05) is 0 instead of .7"),
        (["comproc d y, roc(.05) nobstrap"], "roc(.05) is 0 instead of .7"),
        (["roccurve d y, roc(.3) nsamp(2) nograph"], "roc(.3) is .7 instead of .9"),
        (["roccurve d y, rocinv(.7) nsamp(2) nograph"], "rocinv(.7) is .3 instead of .05"),
        (["rocreg d y, probit fprpts(19) nobootstrap"], "70 of its cases on the wrong side"),
        (["rocglm d y, interval(0 1 19) nobstrap"], "70 of its cases on the wrong side"),
        (["roccurve d y, rocmeth(parametric) interval(0 1 19) nograph"], "70 of its cases on the wrong side"),
    ],
)
def test_the_other_commands_note_a_rate_on_a_step(lines, phrase):
    lab, exact = ratings(), ratings(textbook=True)
    for each in (lab, exact):
        each(*lines)
    assert noted(lab, phrase)
    assert not noted(exact, "as in Stata")


def test_both_regressions_give_one_fit_under_textbook():
    lab = ratings(textbook=True)
    lab("rocreg d y, probit fprpts(19) nobootstrap")
    slope, intercept, _ = estimates(lab)
    lab("rocglm d y, interval(0 1 19) nobstrap")
    assert lab.context.e.matrices["GLMparm"].values[0].tolist() == [intercept, slope]


@pytest.mark.parametrize(
    ("line", "affected"),
    [
        ("rocreg d y, roc(.05) bootcc breps(20)", True),
        ("comproc d y, roc(.05) nsamp(20)", True),
        ("roccurve d y, roc(.05) nsamp(20) nograph", True),
        ("rocreg d y, roc(.1) bootcc breps(20)", False),
        ("rocreg d y in 2/l, roc(.05) bootcc breps(20)", False),
        ("rocreg d y, roc(.05) nobootstrap", False),
    ],
)
def test_a_step_that_only_the_replicates_reach(line, affected):
    lab = Lab(dataset(d=[0] * 20 + [1] * 10, y=[*range(20), *range(20, 27), 3.5, 9.5, 16.5]))
    lab(line)
    assert noted(lab, "the replicates of roc(") == affected


def test_comprocs_inverse_is_rocregs_under_textbook():
    lab, exact = hanley(), hanley(textbook=True)
    for each, value in ((lab, 2 / 58), (exact, 13 / 58)):
        each("comproc disease rating, rocinv(.8) nobstrap")
        assert each.context.r.scalars["rocinv"] == pytest.approx(value)
    assert noted(lab, "rocinv(.8) is .0344828 instead of .2241379")
    assert exact.notes == []


def test_a_partial_area_that_ends_among_ties_against_proc():
    lab, exact = hanley(), hanley(textbook=True)
    for each, value in ((lab, 0.001785), (exact, 0.003753)):
        each("rocreg disease rating, pauc(.02) tiecorrected nobootstrap")
        assert estimates(each) == pytest.approx([value], abs=5e-7)
        each("comproc disease rating, pauc(.02) nobstrap")
        assert each.context.r.scalars["pauc"] == pytest.approx(value, abs=5e-7)
    assert noted(lab, "pauc(.02) is .001785 instead of .0037529")
    assert exact.notes == []


@pytest.mark.parametrize(
    ("line", "option"), [("rocreg d y, nobootstrap", "tiecorrected"), ("comproc d y, nobstrap", "tiecorr")]
)
def test_costly_ties_name_the_correction(line, option):
    lab = Lab(dataset(d=[0, 0, 0, 0, 1, 1, 1], y=[1, 2, 2, 3, 2, 3, 4]))
    lab(f"{line} {option}")
    assert lab.notes == []
    lab(line)
    assert noted(lab, f"with {option} they", "its area is .7917, not .6667")


@pytest.mark.parametrize(("controls", "costly"), [(49, True), (51, False)])
def test_ties_are_costly_above_half_a_percent(controls, costly):
    lab = Lab(dataset(d=[0] * controls + [1, 1], y=[*range(controls), 30, 99]))
    lab("rocreg d y, nobootstrap")
    assert bool(lab.notes) == costly


@pytest.mark.parametrize(
    ("line", "remedy", "whole"),
    [
        ("rocreg d y, ctrlcov(visit sex) cluster(id) breps(200)", "add nobstrata", "{} nobstrata"),
        ("comproc d y, adjcov(visit sex) cluster(id) nsamp(200)", "add nostsamp", "{} nostsamp"),
        ("comproc ear y, cluster(id) nsamp(200)", "add noccsamp", "{} noccsamp"),
        ("rocglm d y, adjcov(visit) cluster(id) nsamp(20)", "add nostsamp", "{} nostsamp"),
        ("rocreg ear y, bootcc cluster(id) breps(200)", "drop bootcc", "rocreg ear y, cluster(id) breps(20)"),
    ],
)
def test_clusters_that_span_strata(line, remedy, whole):
    lab, mended, exact = visits(), visits(), visits(textbook=True)
    for each, typed in ((lab, line), (mended, whole.format(line)), (exact, line)):
        each(typed)
    assert noted(
        lab, f"the 60 clusters in id are split into {lab.context.e.scalars['N_clust']:.0f} ", f"({remedy} to"
    )
    assert mended.context.e.scalars["N_clust"] == exact.context.e.scalars["N_clust"] == 60
    assert not noted(mended, "split")
    assert not noted(exact, "split")
    assert noted(exact, "bootcc has no effect") == ("bootcc" in line)


def test_textbook_keeps_the_strata_that_split_no_cluster_and_says_what_it_did():
    lab = visits(textbook=True)
    lab("rocreg d y, ctrlcov(visit sex) bootcc cluster(id) breps(20)")
    assert lab.context.e.scalars["N_strata"] == 4
    printed = lab("comproc d y, adjcov(visit) cluster(id) nsamp(20)")
    assert "separately from cases and controls\n   and w/o respect to covariate strata" in printed
    assert "w/o respect to case/control status" in lab(
        "roccurve ear y, roc(.2) cluster(id) nsamp(20) nograph"
    )


def test_a_stratum_without_cases_splits_no_cluster_under_textbook():
    lab, exact = visits(), visits(textbook=True)
    for each in (lab, exact):
        each("replace sex = 2 if id < 6 & !d", "rocreg d y, ctrlcov(sex) cluster(id) breps(20)")
    assert noted(lab, "split into 61 ", "add nobstrata")
    assert exact.context.e.scalars["N_clust"] == 60


def test_whole_clusters_on_the_hearing_data(shared):
    """A jackknife of the 208 people gives .0127, and 20,000 multinomial draws of them .0129."""
    lab, exact = (Lab(shared / "data" / "dp.dta", textbook=textbook) for textbook in (False, True))
    for each, error in ((lab, 0.0070), (exact, 0.0128)):
        each("rocreg d nsnr, ctrlcov(xf xl) cluster(id) nodots")
        assert each.context.e.matrices["se"].values[0, 0] == pytest.approx(error, rel=0.03)
    assert noted(lab, "208 clusters in id are split into 1,848", "nobstrata")


def test_cases_whose_stratum_drew_no_controls():
    data = {"d": [0, 0, 1, 1] * 4, "y": [2, 3, 0, 1] * 4, "s": np.arange(16) // 4}
    lab, exact = Lab(dataset(**data)), Lab(dataset(**data), textbook=True)
    for each in (lab, exact):
        each("comproc d y, roc(.2) adjcov(s) nostsamp nsamp(50)")
    assert lab.context.r.scalars["se_roc"] > 0
    assert noted(lab, "counts as detected in roc()")
    assert exact.context.r.scalars["se_roc"] == 0


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("rocreg d y, probit ml", "ml takes the marker itself to be normal"),
        ("rocreg d y [fw=n], probit ml", "ml takes the marker itself to be normal"),
        ("rocreg d y, pvc(normal) nobootstrap", "the controls are taken to be normal"),
        ("comproc d y, pvcmeth(normal) nobstrap", "the controls are taken to be normal"),
    ],
)
def test_a_normal_model_of_a_skewed_marker(line, advice):
    lab = skewed(2)
    lab(line)
    assert noted(lab, "the fitted area of y is", advice)
    lab.notes.clear()
    lab("replace y = ln(y)", line)
    assert lab.notes == []


def test_a_fit_with_covariates_is_not_compared_with_the_pooled_area():
    lab = skewed(2)
    lab("rocreg d y, probit ml ctrlcov(n)", "rocreg d y, probit ml roccov(n)")
    assert lab.notes == []


@pytest.mark.parametrize(
    "line", ["rocfit d y [fw=n]", "roccomp d y z [fw=n], binormal", "rocgold d z y [fw=n], binormal"]
)
def test_a_binormal_area_far_from_the_empirical_one(line):
    lab = Lab(dataset(d=[0, 0, 0, 1, 1, 1], y=[1, 2, 3] * 2, z=[1, 2, 3, 2, 1, 3], n=[90, 8, 2, 60, 25, 15]))
    lab(line)
    assert noted(lab, "the fitted area of y is", "its empirical area is .6535")


def test_the_wieand_markers(shared):
    lab = Lab(shared / "data" / "wiedat2b.dta")
    lab("rocreg d y1, probit ml")
    assert noted(lab, "is .6785, but its empirical area is .8614")
    with pytest.raises(StataError, match="unable to fit") as refusal:
        lab("rocfit d y2, continuous(10)")
    assert "equal widths put the controls in 2 of the 10 groups" in refusal.value.hint


@pytest.mark.parametrize("rows", ["", "if inlist(n, 1, 2) in 5/l [fw=n]"])
def test_the_lines_that_group_by_quantiles_run(rows):
    lab = skewed(3)
    lab("generate y_group = 0", f"roctab d y {rows}")
    size, area = lab.context.r.scalars["N"], lab.context.r.scalars["area"]
    with pytest.raises(StataError, match="unable to fit") as refusal:
        lab(f"rocfit d y {rows}, continuous(10)")
    cause, *lines = refusal.value.hint.splitlines()
    assert cause.startswith("equal widths put the controls in 1 of the 10 groups")
    lab(*lines)
    assert lab.context.e.scalars["N"] == size
    assert lab.context.e.scalars["area"] == pytest.approx(area, abs=0.02)


def test_the_line_that_groups_by_quantiles_runs_from_a_shell():
    skewed(3)("save skewed")
    refused = shell("rocfit", "skewed.dta", "d y, continuous(10)")
    grouping, fit = (line.strip() for line in refused.errors.partition("--first):\n")[2].splitlines())
    command, _, arguments = fit.partition(" ")
    assert shell(command, "skewed.dta", arguments, "--first", grouping).status == 0


def test_where_no_quantiles_overlap_the_hint_takes_the_values_as_they_are():
    lab = Lab(dataset(d=[0, 1, 0, 1, 0, 1], y=[1, 2, 3, 4, 5, 99], n=[1, 1, 1, 1, 1, 200]))
    with pytest.raises(StataError, match="unable to fit") as refusal:
        lab("rocfit d y [fw=n], continuous(3)")
    lab(*refusal.value.hint.splitlines()[1:])
    assert lab.context.e.scalars["N"] == 205


def test_a_simulation_is_not_flooded_with_notes():
    lab = Lab()
    for rows in range(100, 130):
        lab(f"quietly rocreg d r1 in 1/{rows}, nobootstrap")
    assert len(lab.notes) == 11
    assert lab.notes[-1] == "note: further notes on ties are not shown"
