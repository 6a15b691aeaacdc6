"""regress and its predict, with test, testparm and lincom."""

import numpy as np
import pytest
from scipy import stats

from rocstata.errors import StataError, Unsupported
from tests.commands.models.fits import column, design_of, fitted
from tests.running import Lab, dataset


@pytest.mark.parametrize("has_constant", [True, False])
@pytest.mark.parametrize(
    ("weight", "vce"),
    [("", "ols"), ("", "robust"), ("[aw=w]", "ols"), ("[pw=w]", "robust"), ("[pw=w]", "cluster id")],
)
def test_against_the_textbook_formulas(weight, vce, has_constant):
    lab = Lab()
    estimates, covariance = fitted(
        lab, f"regress y1 age male {weight}, vce({vce}) {'nocons' * (not has_constant)}"
    )
    y, count = column(lab, "y1"), 2 + has_constant
    x = design_of(lab, "age", "male")[:, :count]
    w = column(lab, "w") / column(lab, "w").mean() if weight else np.ones(300)
    assert estimates == pytest.approx(np.linalg.lstsq(x * np.sqrt(w)[:, None], y * np.sqrt(w), rcond=None)[0])
    errors, bread = y - x @ estimates, np.linalg.inv(x.T * w @ x)
    expected = bread * (w @ errors**2) / (300 - count)
    if vce != "ols":
        groups = column(lab, "id") if "id" in vce else np.arange(300)
        scores = (np.unique(groups)[:, None] == groups) @ (x * (w * errors)[:, None])
        expected = bread @ scores.T @ scores @ bread * 299 / (300 - count) * len(scores) / (len(scores) - 1)
    assert covariance == pytest.approx(expected)
    scalars = lab.context.e.scalars
    total = w @ (y - has_constant * np.average(y, weights=w)) ** 2
    assert scalars["r2"] == pytest.approx(1 - w @ errors**2 / total)
    assert scalars["F"] == pytest.approx(estimates[:2] @ np.linalg.solve(expected[:2, :2], estimates[:2]) / 2)


@pytest.mark.parametrize("options", ["beta", "robust", "cluster(id)"])
def test_frequency_weights_are_repeated_rows(options):
    weighted, expanded = Lab(), Lab()
    expanded("expand w")
    line = "regress y1 age i.r1 {}, " + options
    assert weighted(line.format("[fw=w]"), "estat ic") == expanded(line.format(""), "estat ic")


def test_a_weight_of_no_kind_is_the_commands_usual_one():
    lab = Lab()
    assert lab("regress y1 age [w=w]") == "(analytic weights assumed)\n" + lab("regress y1 age [aw=w]")
    assert lab("logit d age [weight=w]") == "(frequency weights assumed)\n" + lab("logit d age [fw=w]")


def test_predict_follows_set_type():
    lab = Lab()
    lab("regress y1 age", "set type double", "predict fitted")
    assert lab.context.data["fitted"].storage == "double"


def test_against_theory_a_standardized_slope_is_the_correlation():
    lab = Lab()
    row = next(line for line in lab("regress y1 age, beta").splitlines() if "age |" in line)
    correlation = np.corrcoef(column(lab, "y1"), column(lab, "age"))[0, 1]
    assert float(row.split()[-1]) == pytest.approx(correlation, abs=1e-7)


def test_against_refitting_without_the_row_the_diagnostics():
    lab = Lab()
    whole, covariance = fitted(lab, "regress y1 age male")
    for statistic in ("residuals", "hat", "rstudent", "cooksd", "rstandard", "stdr"):
        lab(f"predict double {statistic}, {statistic}")
    reduced, _ = fitted(
        lab, "regress y1 age male in 2/l", "predict double left, resid", "predict double stdf, stdf"
    )
    first = {name: column(lab, name)[0] for name in lab.context.data.names if name != "site"}
    assert first["left"] == pytest.approx(first["residuals"] / (1 - first["hat"]))
    assert first["rstudent"] == pytest.approx(first["left"] / first["stdf"])
    assert first["rstandard"] == pytest.approx(first["residuals"] / first["stdr"])
    assert first["cooksd"] == pytest.approx(
        (whole - reduced) @ np.linalg.solve(covariance, whole - reduced) / 3
    )


def test_against_scipy_testparm_is_the_analysis_of_variance():
    lab = Lab()
    printed = lab("quietly regress y1 i.r1", "testparm i.r1")
    expected = stats.f_oneway(*(column(lab, "y1")[column(lab, "r1") == level] for level in range(1, 6)))
    assert [lab.context.r.scalars[name] for name in ("F", "p")] == pytest.approx(list(expected))
    assert printed == lab("test 2.r1 3.r1 4.r1 5.r1")
    assert lab("testparm i(2/3).r1, equal").replace("- 2.r1 + 3", "2.r1 - 3") == lab("test 2.r1 = 3.r1")


@pytest.mark.parametrize("command", ["regress", "logit", "logistic"])
def test_against_refitting_lincom_is_a_coefficient_after_a_shift_of_origin(command):
    lab = Lab()
    lab("generate double past = age - 50", f"{command} d male##c.past")
    expected = lab.context.r.matrices["table"].values[:6, 1]
    printed = lab(f"quietly {command} d male##c.age", "lincom 50*c.age#1.male + _b[1.male]")
    found = lab.context.r.scalars
    names = ("estimate", "se", "t" if command == "regress" else "z", "p", "lb", "ub")
    assert [found[name] for name in names] == pytest.approx(expected, rel=1e-5)
    prefix = "" if command == "regress" else "[d]"
    assert f" ( 1)  {prefix}1.male + 50*{prefix}1.male#c.age = 0\n" in printed


def test_a_term_may_follow_its_equation():
    lab = Lab()
    lab("logit d male##c.age")
    assert lab("test [d]1.male#c.age = 2.e-1*[d]1.male") == lab("test 1.male#c.age = .2*1.male")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("regress", "last estimates not found"),
        ("regress y1 age in 1", "insufficient observations"),
        ("regress y1 age, robust;predict h, hat", "not allowed after robust"),
        ("regress y1 age;lroc", "last estimates not found"),
        ("regress y1 age;estat gof", "invalid subcommand gof"),
        ("regress y1 i.r1;testparm age", "does not identify any testable"),
        ("regress y1 i.r1;test i.r1", "operator invalid"),
        ("regress y1 age;lincom age = 1", "=exp not allowed"),
        ("regress y1 age;lincom age*age", "not possible"),
        ("logistic d age;lincom age + 1", "additive constant term not allowed with or option"),
    ],
)
def test_refusals(lines, message):
    with pytest.raises(StataError, match=message):
        Lab()(*lines.split(";"))


@pytest.mark.parametrize("line", ["regress y1 age, vce(hc3)", "logit d y1 [iw=w]", "test age, mtest"])
def test_what_stata_has_and_we_lack_can_be_passed_over(line):
    lab = Lab()
    lab("regress y1 age")
    with pytest.raises(Unsupported):
        lab.session.run_call(lab.session.parse(line))


@pytest.mark.parametrize("variance", ["ols", "robust"])
def test_a_perfect_fit_has_no_residual_and_no_tests(variance):
    lab = Lab()
    printed = lab("generate double exact = age / 10 + 3", f"regress exact age, vce({variance})")
    assert "         age |         .1          .        .       .            .           .\n" in printed
    assert lab.context.e.scalars["rss"] == 0 and np.isnan(lab.context.e.scalars["F"])
    lab("generate float near = exact", "regress near age")
    assert lab.context.e.scalars["rss"] > 0


def test_a_root_mse_with_an_exponent_stands_out_by_a_column():
    assert "Root MSE        =    1.7e+06\n" in Lab(dataset(y=[0, 1.7e6, 3.4e6]))("regress y")


def test_a_factor_with_one_level_is_omitted_and_is_no_base():
    lab = Lab()
    assert lab("regress y1 i.r1 if r1 == 3").startswith("note: 3.r1 omitted because of collinearity")
    assert lab.context.e.matrices["b"].columns == ("3o.r1", "_cons")
