"""glm, poisson and firthlogit: against R, against theory, and with everything that models share."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from rocstata.errors import StataError
from rocstata.interpreter.policy import Refusal
from tests.commands.models.fits import column, fitted, names_of
from tests.running import STUDY, Lab, dataset

FROM_R = json.loads((Path(__file__).parent / "files" / "figures_from_r.json").read_text())
LINES = {
    "logit": "glm d age male, family(binomial)",
    "probit": "glm d age male, f(bin) l(p)",
    "cloglog": "glm d age male, family(bernoulli) link(cloglog)",
    "log": "glm d age male, family(binomial) link(log)",
    "identity": "glm d age male, family(binomial 1) link(identity)",
    "grouped": "glm count age male, family(binomial four) link(probit)",
    "rate": "glm count age male, family(poisson) exposure(w)",
    "additive": "glm count age male, family(poisson) link(id)",
    "normal": "glm y1 age male,",
    "multiplicative": "glm y1 age male, link(log)",
}
NEW_MODELS = ["glm d {}, family(binomial) link(cloglog)", "poisson count {},", "firthlogit d {},"]
SEPARATED = {"y": [0, 0, 0, 0, 1, 0, 1, 1], "x": [0, 0, 0, 1, 1, 1, 1, 1]}


def study(**settings):
    lab = Lab(Path(STUDY).with_suffix(".csv"), **settings)
    lab("generate count = r1 - 1", "generate four = 4")
    return lab


def errors_after(lab, line):
    return np.sqrt(fitted(lab, line)[1].diagonal())


def assert_as_in_r(lab, line, expected):
    assert errors_after(lab, f"{line} vce(robust)") == pytest.approx(expected["robust"], rel=2e-5)
    assert errors_after(lab, f"{line} vce(cluster id)") == pytest.approx(expected["cluster"], rel=2e-5)
    assert errors_after(lab, line) == pytest.approx(expected["oim"], rel=2e-5)
    assert fitted(lab)[0] == pytest.approx(expected["b"], rel=2e-5, abs=1e-7)
    assert lab.context.e.scalars["ll"] == pytest.approx(expected["ll"], rel=1e-7)


@pytest.mark.parametrize("name", LINES)
def test_against_r_glm(name):
    lab, expected = study(), FROM_R[name]
    assert_as_in_r(lab, LINES[name], expected)
    e = lab.context.e.scalars
    assert (e["deviance"], e["deviance_p"]) == pytest.approx(
        (expected["deviance"], expected["pearson"]), rel=1e-6
    )
    assert (e["aic"], e["bic"]) == pytest.approx(((6 - 2 * e["ll"]) / 300, e["deviance"] - 297 * np.log(300)))
    assert (e["dispers"], e["dispers_p"]) == pytest.approx((e["deviance"] / 297, e["deviance_p"] / 297))
    lab("predict double mean")
    assert column(lab, "mean")[:3] / (4 if name == "grouped" else 1) == pytest.approx(
        expected["means"], rel=1e-5
    )


def test_against_r_poisson():
    lab, expected = study(), FROM_R["rate"]
    assert_as_in_r(lab, "poisson count age male, exposure(w)", expected)
    assert lab.context.e.scalars["chi2"] == pytest.approx(2 * (expected["ll"] - expected["null"]), rel=1e-6)
    assert lab("predict double n") == "(option n assumed; predicted number of events)\n"
    lab("predict double rate, ir", "predict double bare, n nooffset")
    assert column(lab, "n")[:3] == pytest.approx(expected["means"], rel=1e-6)
    assert column(lab, "rate") == pytest.approx(column(lab, "n") / column(lab, "w"))
    assert column(lab, "bare") == pytest.approx(column(lab, "rate"))


def test_against_r_firthlogit():
    lab, expected = study(), FROM_R["firth"]
    assert errors_after(lab, "firthlogit d y1 male in 1/40") == pytest.approx(expected["oim"], rel=1e-5)
    assert fitted(lab)[0] == pytest.approx(expected["b"], rel=1e-5)
    assert lab.context.e.scalars["ll"] == pytest.approx(expected["ll"], rel=1e-7)


def test_against_theory_firths_odds_ratio_adds_a_half_to_each_cell():
    lab = Lab(dataset(**SEPARATED))
    assert np.exp(fitted(lab, "firthlogit y x")[0]) == pytest.approx(
        [3.5 / 2.5 * 3.5 / 0.5, 0.5 / 3.5], rel=1e-5
    )
    assert (lab.context.e.scalars["N"], lab.notes) == (8, [])


def test_logit_names_firthlogit_where_it_meets_separation():
    lab = Lab(dataset(**SEPARATED, z=[1, 2, 3, 4, 9, 5, 8, 7]))
    assert "firthlogit" not in lab("logit y x")
    assert "firthlogit" in lab.notes[0]
    with pytest.raises(StataError) as refusal:
        lab("logit y z")
    assert "firthlogit" in refusal.value.hint


def test_a_binary_glm_sets_perfect_predictors_aside_as_logit_does():
    lab = Lab(dataset(**SEPARATED))
    assert "x omitted and 3 obs not used" in lab("glm y x, family(binomial)")
    assert fitted(lab)[0] == pytest.approx([0, np.log(3 / 2)])
    assert "(3 missing values generated)" in lab("predict p")
    lab("glm y x, family(binomial) asis")
    assert lab.context.e.scalars["N"] == 8


@pytest.mark.parametrize("model", [*NEW_MODELS, "glm y1 {},", "glm count {}, family(binomial 4)"])
def test_frequency_weights_are_repeated_rows(model):
    weighted, expanded = study(), study()
    weighted(model.format("age i.r2 [fw=w]"))
    expanded("expand w", model.format("age i.r2"))
    for found, expected in zip(fitted(weighted), fitted(expanded), strict=True):
        assert found == pytest.approx(expected, rel=1e-6, abs=1e-9)
    assert weighted.context.e.scalars == pytest.approx(expanded.context.e.scalars, rel=1e-6)


def test_with_analytic_weights_glm_is_regress():
    for found, expected in zip(
        fitted(study(), "glm y1 age [aw=w]"), fitted(study(), "regress y1 age [aw=w]"), strict=True
    ):
        assert found == pytest.approx(expected)


@pytest.mark.parametrize("model", NEW_MODELS)
def test_a_new_model_has_the_shared_tests_and_stored_estimates(model):
    lab = study()
    table = lab(f"{model.format('y1 i.r2')} nolog")
    b, covariance = fitted(lab, "estimates store larger", "testparm i.r2")
    assert lab.context.r.scalars["chi2"] == pytest.approx(
        b[2:6] @ np.linalg.solve(covariance[2:6, 2:6], b[2:6])
    )
    lab("lincom y1 + 3.r2")
    assert lab.context.r.scalars["estimate"] == pytest.approx(b[0] + b[3])
    larger = lab.context.e.scalars["ll"]
    assert lab(model.split()[0]) == table
    lab(model.format("y1"), "lrtest larger")
    assert lab.context.r.scalars["p"] == pytest.approx(
        stats.chi2.sf(2 * (larger - lab.context.e.scalars["ll"]), 4)
    )
    assert lab("estimates replay larger").endswith(table)


@pytest.mark.parametrize("model", NEW_MODELS)
def test_a_new_model_follows_stepwise_and_bootstrap(model):
    lab = study()
    chosen = fitted(
        lab, "set seed 3", "generate noise = runiform()", f"stepwise, pr(.01): {model.format('y1 noise')}"
    )
    assert names_of(lab) == "y1 _cons"
    assert chosen[1] == pytest.approx(fitted(lab, model.format("y1"))[1])
    by_option = fitted(lab, f"{model.format('y1')} vce(bootstrap, reps(5) seed(1))")[1]
    assert "Bootstrap" in lab(model.split()[0])
    replicates = []
    lab("set seed 1")
    for _ in range(5):
        replicates.append(fitted(lab, "preserve", "bsample", model.format("y1"), "restore")[0])
    assert by_option == pytest.approx(np.cov(np.transpose(replicates)), rel=1e-4)


@pytest.mark.parametrize(
    ("line", "title", "baseline"),
    [
        ("glm d age, f(bin) eform", "Odds ratio", "odds"),
        ("glm d age, f(bin) l(log) eform", "Risk ratio", "risk"),
        ("glm count age, f(poisson) eform", "IRR", "incidence rate"),
        ("glm d age, f(bin) l(probit) eform", "exp(b)", None),
        ("poisson count age, irr", "IRR", "incidence rate"),
        ("poisson count age, irr vce(bootstrap, reps(2))", "IRR", "incidence rate"),
        ("bootstrap, reps(2): glm d age, f(bin) l(log) eform", "Risk ratio", "risk"),
        ("firthlogit d age, or", "Odds ratio", "odds"),
    ],
)
def test_each_model_names_its_ratios(line, title, baseline):
    lab = study()
    printed = lab(line)
    assert f" {title}   std. err." in printed.replace("Std.", "std.")
    assert printed.endswith(f"Note: _cons estimates baseline {baseline}.\n" if baseline else "-\n")
    assert lab.context.r.matrices["table"].values[0] == pytest.approx(np.exp(fitted(lab)[0]))


def test_one_missing_outcome_anywhere_turns_bernoulli_into_binomial():
    lab = study()
    assert "u*(1-u)                 [Bernoulli]" in lab("glm d age in 2/l, family(binomial)")
    assert "u*(1-u/1)               [Binomial]" in lab(
        "replace d = . in 1", "glm d age in 2/l, family(binomial)"
    )


@pytest.mark.parametrize("change", ["vce(cluster id)", "noconstant"])
def test_poisson_without_a_null_model_has_a_wald_test(change):
    printed = study()(f"poisson count age, {change}")
    assert "Wald chi2(1)" in printed and "Pseudo R2" not in printed


@pytest.mark.parametrize(
    ("lines", "message", "code"),
    [
        ("replace count = -1 in 1;poisson count age", "count must be greater than or equal to zero", 459),
        ("replace count = -1 in 1;glm count age, f(poisson)", "count has negative values", 499),
        ("poisson count age if !count", "count is zero for all observations", 498),
        ("glm count age, f(bin 3)", "count > 3 in some cases", 499),
        ("glm count age, f(bin)", "count > 1 in some cases", 499),
        ("glm d age, f(bin male)", "male has nonpositive values", 499),
        ("glm d age, f(bin nothing)", "nothing not found", 111),
        ("glm d age if d, f(bin)", "outcome does not vary", 2000),
        ("firthlogit d age if d", "outcome does not vary", 2000),
        ("poisson count age, exposure(male)", "exposure() must be greater than zero", 459),
        ("poisson count age, exposure(w) offset(w)", "only one of", 198),
        ("glm d age, f(cauchy)", "unknown family() cauchy", 198),
        ("glm d age, f(poisson 2)", "family(poisson 2) invalid", 198),
        ("glm d age, l(sine)", "unknown link() sine", 198),
        ("glm d y1, f(bin) iterate(1)", "convergence not achieved", 430),
        ("firthlogit d age, vce(robust)", "vcetype 'robust' not allowed", 198),
        ("firthlogit d age;predict p, pr", "option pr not allowed", 198),
        ("firthlogit d age;lroc", "last estimates not found", 301),
        ("glm d age, f(bin);lroc", "last estimates not found", 301),
        ("poisson count age;glm", "last estimates not found", 301),
    ],
)
def test_bad_input_gets_an_error_that_names_it(lines, message, code):
    with pytest.raises(StataError) as refusal:
        study()(*lines.split(";"))
    assert message in refusal.value.message and refusal.value.code == code
    assert not isinstance(refusal.value, Refusal)


@pytest.mark.parametrize(
    "lines",
    [
        "glm y1 age, family(gamma)",
        "glm y1 age, family(nbinomial 2)",
        "glm y1 age, link(power 2)",
        "glm d age, f(bin) link(loglog)",
        "glm y1 age, scale(x2)",
        "glm y1 age;predict r, pearson",
        "poisson count age;estat gof",
    ],
)
def test_what_stata_has_and_we_lack_is_passed_over(lines):
    with pytest.raises(Refusal):
        study()(*lines.split(";"))


def test_a_fraction_or_an_impossible_mean_is_noted():
    lab = study()
    assert lab("glm y1 age, family(poisson)").startswith("note: y1 has noninteger values\n")
    assert lab("poisson y1 age").startswith("note: you are responsible")
    assert not lab.notes
    lab("capture glm d y1, family(binomial) link(identity) iterate(5)")
    assert "is one that this family cannot have" in lab.notes[0]
