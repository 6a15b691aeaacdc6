import numpy as np
import pytest
from scipy import integrate, stats

from rocstata.data.missing import MISSING
from rocstata.errors import StataError
from tests.running import Lab

NONPARAMETRIC = "rocreg d y1, breps(20)"
PROBIT = "rocreg d y1, probit roccov(age) breps(20) bsave(reps)"
MARGINAL = "rocreg d y1 y2, probit breps(20) bsave(reps)"
ML = "rocreg d y1, probit ml roccov(age)"


def first(lab, *names):
    return [lab.context.data[name].values[0] for name in names]


@pytest.mark.parametrize("seed", ["", "bseed(3)"])
def test_nproc_reuses_the_replicates_and_leaves_the_fit_and_the_generator_alone(seed):
    lab, fresh = Lab(), Lab()
    lab(f"rocreg d y1 y2 if age > 45, roc(.3) bootcc breps(50) {seed}")
    e, state = lab.context.e, lab.context.generators.stream.state_text()
    again = fresh(f"rocreg d y1 y2 if age > 45, roc(.3) invroc(.6) bootcc breps(50) {seed} nodots")
    assert lab("estat nproc, invroc(.6)") == again
    assert (lab.context.e, lab.context.generators.stream.state_text()) == (e, state)
    np.testing.assert_array_equal(lab.context.r.matrices["V"].values, fresh.context.e.matrices["V"].values)


def test_predictions_and_their_errors_against_theory():
    lab = Lab()
    lab(ML, "generate double t = .3", "predict double auc, se(auc_se)")
    lab(*(f"predict double {kind}, {kind} at(t) se({kind}_se)" for kind in ("roc", "invroc")))
    lab("predict double pauc, pauc at(t) se(pauc_se) intpts(5000)")
    (age,), b, v = first(lab, "age"), *(lab.context.e.matrices[name].values for name in "bV")

    def statistics(intercept, per_year, slope):
        def curve(rate):
            return stats.norm.cdf(intercept + per_year * age + slope * stats.norm.ppf(rate))

        inverse = stats.norm.cdf((stats.norm.ppf(0.3) - intercept - per_year * age) / slope)
        return np.array(
            [integrate.quad(curve, 0, 1)[0], curve(0.3), inverse, integrate.quad(curve, 0, 0.3)[0]]
        )

    kinds = ["auc", "roc", "invroc", "pauc"]
    assert first(lab, *kinds) == pytest.approx(statistics(*b[0]), rel=1e-4)
    gradient = (
        np.array([statistics(*b[0] + step) - statistics(*b[0] - step) for step in 1e-5 * np.eye(3)]) / 2e-5
    )
    errors = np.sqrt(np.diag(gradient.T @ v @ gradient))
    assert first(lab, *(f"{kind}_se" for kind in kinds)) == pytest.approx(errors, rel=1e-3)


def test_rows_without_a_usable_rate_or_covariate_are_missing():
    lab = Lab()
    lab(
        ML,
        "generate t = (_n - 1) / 2 in 1/4",
        "predict r, roc at(t)",
        "predict p, pauc at(t) ci(c) level(90)",
    )
    lab("predict none if age > 200, se(s)")
    data = lab.context.data
    assert [(data[name].values[:5] < MISSING).tolist() for name in ("r", "p", "none")] == [
        [False, True, False, False, False],
        [False, True, True, False, False],
        [False] * 5,
    ]
    assert [data[name].label for name in ("p", "c_u", "s")] == ["pAUC", "90% CI, pAUC", "AUC S.E."]


def test_computed_check_figures_on_the_neonatal_data(shared):
    lab = Lab(shared / "data" / "nnhs.dta")
    model = "rocreg d y1, probit ctrlcov(currage male) roccov(currage) cluster(id)"
    lab(f"{model} ctrlmodel(linear) bseed(56930) bsave(reps)")
    plotted = lab("rocregplot, at(currage=50) roc(.5) bfile(reps) nodraw")
    assert ".8336359   -.010171    .0903184      .656615   1.010657  (N)" in plotted
    assert ".5986663   .9531459 (BC)" in plotted
    lab(f"{model} ml", "replace currage = 40", "generate t = .5", "predict p, pauc at(t) se(s)")
    assert first(lab, "p", "s") == pytest.approx([0.2243735, 0.0183299], abs=6e-8)


@pytest.mark.parametrize(
    ("fit", "line", "message"),
    [
        (PROBIT, "estat nproc, auc", "estat not allowed after parametric rocreg"),
        (NONPARAMETRIC, "estat ic", "allowed estat subcommand is nproc"),
        (NONPARAMETRIC, "estat bootstrap", "allowed estat subcommand is nproc"),
        (NONPARAMETRIC, "estat nproc", "must specify at least one option"),
        (NONPARAMETRIC, "estat nproc, pauc(0)", "pauc() must be in (0,1]"),
        (f"{NONPARAMETRIC}\ndrop in 1", "estat nproc, auc", "data have changed since estimation"),
        (NONPARAMETRIC, "predict a", "last estimates not found"),
        (ML, "predict a, auc at(w)", "only one of at() or auc may be specified"),
        (ML, "predict a, ci(c) level(x)", "x invalid for level()"),
        (ML, "predict a, ci(c) level(5)", "level() must be between 10 and 99.99 inclusive, with at most two"),
        (ML, "predict a, level(90)", "ci() must be specified if level() is specified"),
        (ML, "predict a, btype(p)", "option btype() not allowed after ml estimation"),
        (ML, "predict a, bfile(reps)", "option bfile() not allowed after ml estimation"),
        (PROBIT, "predict a, btype(x)", "btype() must be n, p, bc"),
        (PROBIT, "predict a, btype(p)", "bfile() must be specified if btype() is specified"),
        (PROBIT, "predict a, se(s)", "bfile() needed for standard error and confidence interval prediction"),
        (ML, "predict a, intpts(9)", "pauc() must be specified if intpts() is specified"),
        (ML, "predict a, pauc intpts(1)", "intpts() must be greater than 1"),
        (
            MARGINAL,
            "predict a",
            "previous estimates include multiple classifiers;\nclassvar() must be specified",
        ),
        (ML, "predict a, roc pauc", "option roc invalid, only one of auc, roc, invroc, pauc is allowed"),
        (ML, "predict a, invroc", "at() must be specified if invroc is specified"),
        (MARGINAL, "predict a, classvar(y1)", "previous estimates do not involve ROC covariates;"),
        (ML, "predict a, classvar(y2)", "y2 is not a classifier"),
        (ML, "predict age", "variable age already defined"),
        (ML, "predict a, se(a)", "se() must be valid new variable"),
        (ML, "predict c_u, ci(c)", "ci(c) invalid, c_u must be valid new variable"),
        (
            f"{PROBIT}\nrocreg d y1 in 1/99, probit roccov(age) noboot",
            "predict a, se(s) bfile(reps)",
            "bfile(reps) holds",
        ),
        (PROBIT, "rocreg, level(90)", "bfile() must be specified if level() is specified"),
        ("rocfit d r1", "rocregplot", "rocregplot only used after rocreg"),
        (ML, "rocregplot, roc(.2) invroc(.2)", "only one of roc() or invroc() may be specified"),
        (NONPARAMETRIC, "rocregplot, bfile(x)", "Last estimates are nonparametric;\nbfile() not allowed"),
        (PROBIT, "rocregplot, bfile(reps)", "roc() or invroc() must be specified if bfile() specified"),
        (ML, "rocregplot, btype(p)", "last estimates are not bootstrap;"),
        (NONPARAMETRIC, "rocregplot, btype(p)", "last estimates do not contain roc() or invroc() estimates;"),
        (MARGINAL, "rocregplot, btype(x)", "btype() must be n, bc, or p"),
        (
            MARGINAL,
            "rocregplot, inv(.2)",
            "last estimates are parametric bootstrap;\nbfile() must be specified if inv",
        ),
        (NONPARAMETRIC, "rocregplot, roc(.2)", "last estimates are nonparametric;\nroc() invalid"),
        (
            MARGINAL,
            "rocregplot, btype(p)",
            "nothing to do;\neither roc() or invroc() must be specified if btype()",
        ),
        (ML, "rocregplot, roc(.2) bfile(x)", "bfile() not allowed after maximum likelihood estimation"),
        (NONPARAMETRIC, "rocregplot, level(90)", "last estimates are nonparametric;\nlevel() not allowed"),
        (MARGINAL, "rocregplot, level(90)", "nothing to do;"),
        (
            ML,
            "rocregplot, at(age=1) at1(age=1)",
            "at() only specified when curve wanted for single covariate group",
        ),
        (MARGINAL, "rocregplot, at(age=1)", "at*() specified only when roccov() was specified in rocreg"),
        (ML, "rocregplot", "covariate values must be specified when roccov() was specified in rocreg"),
        (ML, "rocregplot, at2(age=1)", "at*() must follow sequence, at1(), at2(), etc"),
        (ML, "rocregplot, at(male=1)", "male not ROC regression covariate"),
        (ML, "rocregplot, at1(age=1) at2(age=1 age=2)", "age specified twice in at2()"),
        (ML, "rocregplot, at(age=old)", "at() syntax error for variable age"),
        (ML, "rocregplot, at(age=1) roc(1)", "roc() inputs must be in (0,1)\ninvalid syntax"),
        (NONPARAMETRIC, "rocregplot, line1opts(lcolor(red))", "option line1opts() not allowed"),
        (ML, "rocregplot, at(age=1) plot1opts(msymbol(i))", "option plot1opts() not allowed"),
    ],
)
def test_error(fit, line, message):
    lab = Lab()
    lab(*fit.splitlines())
    names = lab.context.data.names
    with pytest.raises(StataError) as caught:
        lab(line)
    assert caught.value.message.startswith(message)
    assert lab.context.data.names == names


def test_nproc_leaves_the_generator_where_the_first_bootstrap_ended():
    lab = Lab()
    first_draw = lab("quietly rocreg d y1, breps(20)", "display runiform()")
    assert lab("quietly estat nproc, roc(.5)", "display runiform()") == first_draw


def test_replicates_that_lack_a_curve_covariate_get_a_note():
    lab = Lab()
    lab("generate rare = inlist(_n, 3, 4)", "rocreg d y2, probit roccov(rare) breps(50)")
    assert any("y2:rare could not be estimated in" in note for note in lab.notes)
