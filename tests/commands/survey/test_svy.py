"""The `svy:` prefix before the models, and what can follow it."""

import numpy as np
import pytest
from scipy import stats

from rocstata.errors import StataError
from tests.commands.survey.surveys import FROM_R, TOWNS, TWO_STAGES, survey

LOGIT = "svy: logit y x i.kind"


def estimates(lab):
    b, covariance = (lab.context.e.matrices[name].values for name in "bV")
    kept = np.diag(covariance) != 0
    return b[0, kept], np.sqrt(np.diag(covariance)[kept])


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("logit", [TOWNS, LOGIT]),
        ("logit", [TOWNS, "svy linearized, vce(linear): logistic y x i.kind"]),
        ("logit", [TOWNS, "svy: glm y x i.kind, family(binomial)"]),
        ("probit", [TOWNS, "svy: probit y x z"]),
        ("cloglog", [TOWNS, "svy: glm y x, family(binomial) link(cloglog)"]),
        ("regress", [TOWNS, "svy: regress z x older"]),
        ("regress", [TOWNS, "svy: glm z x older"]),
        ("poisson", [TOWNS, "svy: poisson visits x, exposure(years)"]),
        ("subpop", [TOWNS, "svy, subpop(member): logit y x"]),
        ("subpop", [TOWNS, "replace x = . if !member", "svy, sub(if member == 1): logit y x"]),
        (
            "subpop",
            [TOWNS, "generate near = member | town == 3", "svy, subpop(near if town != 3): logit y x"],
        ),
        ("two_stages", [TWO_STAGES, "svy: logit y x"]),
    ],
)
def test_against_r(name, lines):
    b, errors = estimates(survey(*lines))
    assert b == pytest.approx(FROM_R["fits"][name]["b"], abs=1e-6)
    assert errors == pytest.approx(FROM_R["fits"][name]["se"], abs=1e-6)


def test_tests_are_adjusted_for_the_designs_degrees_of_freedom():
    lab, wald = survey(TOWNS, LOGIT), FROM_R["wald"]
    header = lab.context.e.scalars
    assert "Adjusted Wald test" in lab("testparm i.kind")
    f = wald * 32 / (33 * 2)
    assert lab.context.r.scalars == pytest.approx(
        {"drop": 0, "F": f, "df": 2, "df_r": 32, "p": stats.f.sf(f, 2, 32)}, rel=1e-5
    )
    assert "Unadjusted Wald test" in lab("test 2.kind 3.kind, nosvyadjust")
    assert [lab.context.r.scalars[name] for name in ("F", "df_r")] == pytest.approx([wald / 2, 33], rel=1e-5)
    lab("test x 2.kind 3.kind")
    assert [lab.context.r.scalars[name] for name in ("F", "df", "p")] == pytest.approx(
        [header[name] for name in ("F", "df_m", "p")]
    )
    lab("lincom x")
    b, error = (each[0] for each in estimates(lab))
    assert lab.context.r.scalars["ub"] == pytest.approx(b + stats.t.ppf(0.975, 33) * error)


def test_there_is_no_f_for_more_slopes_than_the_design_has_degrees_of_freedom():
    lab = survey(TOWNS)
    assert "F(3, 1)" in lab("svy: regress z x older years if region == 1") and lab.context.e.scalars["F"] > 0
    lab("svy: regress z x older years visits if region == 1")
    assert np.isnan(lab.context.e.scalars["F"])


def test_stored_results_of_a_subpopulation():
    lab = survey(TOWNS, "replace w = 2")
    assert lab("svy, subpop(member): regress z x").endswith(
        "Note: 1 stratum omitted because it contains no subpopulation members.\n"
    )
    e, data = lab.context.e, lab.context.data
    members = data["member"].values.sum()
    expected = {
        "N": 408,
        "N_pop": 816,
        "N_sub": members,
        "N_subpop": 2 * members,
        "N_strata": 5,
        "N_psu": 34,
        "df_r": 29,
    }
    assert {name: e.scalars[name] for name in expected} == expected
    assert data.estimation_sample.tolist() == (data["region"].values != 2).tolist()
    assert "ll" not in e.scalars and "r2" in e.scalars
    assert [e.macros[name] for name in ("prefix", "cmd", "command", "subpop", "vce", "wexp", "su1")] == [
        *("svy", "regress", "regress z x", "member", "linearized", "= w", "town")
    ]
    assert "2 strata omitted because they contain" in lab("svy, subpop(member if region > 1): regress z x")


def test_rows_that_are_predicted_perfectly_leave_before_the_units_are_counted():
    lab = survey(TOWNS, "generate sure = region == 1 & town == 1", "replace y = 1 if sure")
    assert "sure != 0 predicts success perfectly" in lab("svy: logit y x sure")
    found, scalars = estimates(lab), lab.context.e.scalars
    lab("svy: logit y x if !sure")
    assert np.array(found) == pytest.approx(np.array(estimates(lab)))
    assert (scalars["N"], scalars["N_psu"], scalars["df_m"]) == (456, 38, 1)


@pytest.mark.parametrize(
    ("method", "note"),
    [
        ("missing", "Missing standard errors because of stratum with single sampling unit."),
        ("certainty", "Strata with single sampling unit treated as certainty units."),
        ("scaled", "Variance scaled to handle strata with a single sampling unit."),
        ("centered", "Strata with single sampling unit centered at overall mean."),
    ],
)
def test_a_stratum_with_one_unit_is_noted(method, note):
    lab = survey(f"svyset town [pw=w], strata(lonely) singleunit({method})")
    assert lab("svy: logit y x").endswith(f"Note: {note}\n")
    assert np.isnan(estimates(lab)[1]).all() == (method == "missing")
    lab("test x")
    assert np.isnan(lab.context.r.scalars["p"]) == (method == "missing")


def test_a_replay_has_the_surveys_header_and_either_scale():
    lab = survey(TOWNS)
    running, _, ratios = lab("svy, level(90): logit y x, or").partition("\n")
    assert running == "(running logit on estimation sample)"
    assert "Odds ratio" in ratios and "[90% conf. interval]" in ratios
    for line in (
        "svy, or level(90)",
        "logit, or level(90)",
        "logistic, level(90)",
        "svy: logit, or level(90)",
    ):
        assert lab(line) == ratios
    assert "Coefficient" in lab("svy") and "exp(b)" in lab("svy, eform")
    lab("svy: logistic y x", "estimates store kept", "regress z x")
    assert ratios in lab("estimates replay kept, level(90)")
    assert "Coefficient" in lab("estimates restore kept", "logit")


@pytest.mark.parametrize(("version", "title"), [(14, "exp(b)"), (18, "Risk ratio")])
def test_glm_has_no_f_and_names_its_ratio_by_release(version, title):
    output = survey(TOWNS, version=version)("svy: glm y older, family(binomial) link(log) eform")
    assert title in output and "Prob > F" not in output and "Survey: Generalized linear models" in output


@pytest.mark.parametrize(("options", "groups"), [("", 10), (", group(4)", 4)])
def test_goodness_of_fit_is_a_test_of_the_groups_mean_residuals(options, groups):
    lab = survey(TOWNS, "svy: probit y x z if town > 1", "predict double p if e(sample)")
    assert f"F({groups - 1},{29 - groups})" in lab(f"estat gof{options}")
    found = lab.context.r.scalars
    lab(f"xtile group = p [aw=w], nq({groups})", "generate double residual = y - p")
    lab("svy: regress residual ibn.group, noconstant", "testparm i.group, nosvyadjust")
    f = lab.context.r.scalars["F"] * (29 - groups) / 27
    assert found == pytest.approx(
        {"F": f, "df1": groups - 1, "df2": 29 - groups, "p": stats.f.sf(f, groups - 1, 29 - groups)}
    )


def test_goodness_of_fit_has_no_more_groups_than_degrees_of_freedom():
    assert "F(6,2)" in survey(TOWNS, "svy: logit y x if region < 3")("estat gof")


def test_predict_covers_every_row_and_marks_the_score():
    lab = survey(TOWNS, "svy, subpop(member): logit y x")
    assert lab("predict p") == "(option pr assumed; Pr(y))\n"
    lab("svy: roctab y p")
    assert lab.notes == []
    lab("roctab y p")
    assert "svy: roctab y p" in lab.notes[0]
    assert lab("logit y x", "predict q") and lab.context.data["q"].prediction is None


@pytest.mark.parametrize(
    ("lines", "code", "message"),
    [
        ("svyset, clear;svy: logit y x", 119, "data not set up for svy"),
        ("svy: logit y x [pw=w]", 101, "weights not allowed"),
        ("svy: logit y x, vce(cluster town)", 198, r"option vce\(\) of logit"),
        ("svy: regress z x, beta", 198, "option beta of regress"),
        ("svy, or: roctab y x", 198, "option or not allowed"),
        ("svy sometimes: logit y x", 198, "invalid syntax"),
        ("svy, subpop(member older): logit y x", 198, "subpop"),
        ("svy, subpop(if 0): logit y x", 461, "no observations in subpop"),
        ("svy: logit y x if 0", 2000, "no observations"),
        ("logit y x;svy", 301, "last estimates not found"),
        (f"{LOGIT};svy, subpop(member)", 198, "subpop"),
        (f"{LOGIT};lroc", 101, "pweights not allowed"),
        (f"{LOGIT};estat ic", 321, "invalid subcommand ic"),
        (f"{LOGIT};estat classification", 321, "invalid subcommand classification"),
        (f"{LOGIT};estat gof, group(35)", 322, "not enough degrees of freedom"),
        (f"{LOGIT};estimates store full;svy: logit y x;lrtest full", 498, r"e\(ll\)"),
        ("svy: regress z x;estat gof", 321, "invalid subcommand gof"),
        ("svy, subpop(member): logit y x;estat gof", 198, "not allowed after subpopulation"),
    ],
)
def test_bad_input_is_refused(lines, code, message):
    with pytest.raises(StataError, match=message) as raised:
        survey(TOWNS, *lines.split(";"))
    assert raised.value.code == code


@pytest.mark.parametrize(
    "lines",
    [
        "svy: mean x",
        "svy: tabulate y kind, row se ci",
        "svy: melogit y x || town:",
        "bootstrap, reps(2) nodots: svy: logit y x",
        "svy jackknife: logit y x",
        "svy, vce(brr): logit y x",
        f"{TOWNS} poststrata(older) postweight(people)\nsvy: logit y x",
    ],
)
def test_what_we_lack_is_passed_over_and_gives_no_area(lines):
    lab = survey(TOWNS, "logit y x")
    lab.printed.clear()
    lab.session.run_text(f"{lines}\npredict p\nroctab y p", name="job", echo=False)
    assert lab.printed == []
