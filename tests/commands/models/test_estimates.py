"""Stored fits: estimates, eststo, estat ic and lrtest."""

import numpy as np
import pytest
from scipy import stats

from rocstata.errors import StataError
from tests.commands.models.fits import column
from tests.interpreter.running import DoFile
from tests.running import STUDY, Lab


@pytest.mark.parametrize(
    ("fit", "follows"),
    [
        ("logit d y1 if male", "lroc, nograph"),
        ("regress y1 age if male", "regress"),
        ("rocreg d y1 if male, breps(5) bseed(1)", "estat nproc, roc(.2)"),
        ("rocreg d y1 if male, probit ml", "rocreg"),
        ("rocfit d r1 if male", "estat ic"),
        ("comproc d y1 y2 if male, nsamp(5)", "estat bootstrap"),
        ("rocglm d y1 if male, nsamp(5)", "rocglm"),
    ],
)
def test_any_fit_comes_back_with_its_sample(fit, follows):
    lab = Lab()
    lab(fit, "estimates store kept")
    printed = lab(follows, "ereturn list")
    lab("probit d y2")
    assert lab("est res kept") == "(results kept are active now)\n"
    assert lab(follows, "ereturn list") == printed
    lab("sort y3", "probit d y2", "estimates restore kept", "generate used = e(sample)")
    assert column(lab, "used").tolist() == column(lab, "male").tolist() == column(lab, "_est_kept").tolist()


def test_dropping_takes_the_marker_too():
    lab = Lab()
    lab(
        "logit d y1",
        *(f"estimates store {name}" for name in ("a1", "a2", "b")),
        "estimates drop a*",
        "estimates dir",
    )
    assert lab.context.r.macros == {"names": "b"}
    lab("estimates clear")
    assert not lab.context.named.fits
    assert not [name for name in lab.context.data.names if name.startswith("_est_")]


def test_replay_leaves_the_active_fit():
    lab = Lab()
    first = lab("logit d y1, nolog or", "estimates store first")
    lab("regress y1 age")
    assert lab("estimates replay first, or").endswith(first)
    assert lab.context.e.macros["cmd"] == "regress"


def test_eststo_numbers_what_it_stores_and_clears_only_that():
    lab = Lab()
    lab("logit d y1", "estimates store mine")
    assert lab("eststo", "eststo named: quietly logit d y2", "eststo: qui logit d y3") == (
        "(est1 stored)\n(est3 stored)\n"
    )
    assert lab("eststo drop 3", "eststo clear", "eststo") == "(est3 dropped)\n(est1 stored)\n"
    assert list(lab.context.named.fits) == ["mine", "est1"]


def test_an_unknown_fit_costs_only_the_lines_that_read_it(tmp_path):
    do = DoFile()
    printed = do(f"""
        quietly use "{STUDY}"
        quietly logit d y1 if male
        estimates store known
        estimates store mixed
        meprobit d y1 || site:
        estimates store mixed
        eststo: meprobit d y2 || site:
        eststo: quietly logit d y2
        quietly save "{tmp_path / "all"}"
        lrtest known mixed
        estimates restore est1
        lroc, nograph
        estimates restore known
        count if e(sample)
    """)
    withheld = [each.command for each in do.session.omissions.values() if each.command != "meprobit"]
    assert withheld == ["estimates store", "lrtest", "estimates restore", "lroc"]
    assert printed.split("\n")[:3] == ["(est1 stored)", "(est2 stored)", "(results known are active now)"]
    assert int(printed.split()[-1]) == column(do, "male").sum()
    assert "_est_mixed" not in do.context.data


def test_against_scipy_lrtest_is_the_g_test_of_independence():
    lab = Lab()
    lab("logit d i.r1", "estimates store full", "logit d")
    table = stats.contingency.crosstab(column(lab, "d"), column(lab, "r1"))[1]
    chi2, p, df, _ = stats.chi2_contingency(table, lambda_="log-likelihood")
    assert lab("lrtest full") == lab("lrtest . full")
    assert lab.context.r.scalars == pytest.approx({"chi2": chi2, "p": p, "df": df})


def test_against_the_normal_density_the_criteria_of_regress():
    lab = Lab()
    lab("regress y1 age i.male", "predict double left, residuals", "estat ic, n(50)")
    null, fitted = (
        stats.norm.logpdf(each, each.mean(), each.std()).sum()
        for each in (column(lab, "y1"), column(lab, "left"))
    )
    expected = [50, null, fitted, 3, 6 - 2 * fitted, 3 * np.log(50) - 2 * fitted]
    assert lab.context.r.matrices["S"].values[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ("logit d y1, robust", "LR test likely invalid for models with robust VCE"),
        ("logit d y1 y3", r"df\(unrestricted\) = df\(restricted\) = 3"),
        ("logit d y1 in 1/250", "observations differ: 300 vs. 250"),
        ("probit d y1", "different estimators: logit vs. probit"),
        ("logit male y1", "dependent variables differ: d vs. male"),
    ],
)
def test_lrtest_refuses_unless_forced(other, message):
    lab = Lab()
    lab("logit d y1 y2", "estimates store full", other)
    with pytest.raises(StataError, match=message):
        lab("lrtest full")
    assert "Prob > chi2" in lab("lrtest full, force")


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ("estimates store a", 301),
        ("estat ic", 301),
        ("logit d y1;estimates store 1a", 7),
        ("logit d y1;estimates store", 198),
        ("logit d y1;estimates drop a", 111),
        ("logit d y1;lrtest a", 111),
    ],
)
def test_refusals(lines, code):
    with pytest.raises(StataError) as raised:
        Lab()(*lines.split(";"))
    assert raised.value.code == code
