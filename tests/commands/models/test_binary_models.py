"""logit, logistic and probit, with predict and lroc."""

import numpy as np
import pytest
from scipy import optimize, special

from rocstata.core.models.binary_block import BinaryRecords, fit_binary_block
from rocstata.core.models.binary_fit import fit_binary
from rocstata.core.models.estimate import ModelData
from rocstata.core.models.maximizer import Convergence
from rocstata.errors import StataError
from tests.commands.models.fits import column, design_of, fitted
from tests.running import Lab, dataset

PERFECT = {
    "y": [0, 0, 0, 1, 0, 1, 1, 0, 1, 0, 1],
    "g": [1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 3],
    "x": [1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 9],
}


def jacobian(function, point, step=1e-4):
    return np.array(
        [
            (function(point + shift) - function(point - shift)) / (2 * step)
            for shift in step * np.eye(len(point))
        ]
    )


@pytest.mark.parametrize("vce", ["oim", "robust", "cluster id"])
@pytest.mark.parametrize(("command", "link"), [("logit", special.expit), ("probit", special.ndtr)])
def test_against_a_general_optimizer_and_numerical_derivatives(command, link, vce):
    lab = Lab()
    estimates, covariance = fitted(lab, f"{command} d y1 male, vce({vce})")
    design = np.column_stack([column(lab, "y1"), column(lab, "male"), np.ones(300)])

    def by_row(theta):
        return np.log(link((2 * column(lab, "d") - 1) * (design @ theta)))

    best = optimize.minimize(lambda theta: -by_row(theta).sum(), np.zeros(3), method="Nelder-Mead", tol=1e-9)
    assert estimates == pytest.approx(best.x, rel=1e-5)
    expected = np.linalg.inv(-jacobian(lambda theta: jacobian(by_row, theta).sum(axis=1), estimates))
    if vce != "oim":
        groups = column(lab, "id") if "id" in vce else np.arange(300)
        scores = jacobian(by_row, estimates) @ (groups[:, None] == np.unique(groups))
        expected = expected @ scores @ scores.T @ expected * scores.shape[1] / (scores.shape[1] - 1)
    assert covariance == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("has_constant", [True, False])
@pytest.mark.parametrize("cluster", ["", "cluster(id)"])
@pytest.mark.parametrize(("command", "link"), [("logit", special.expit), ("probit", special.ndtr)])
def test_against_numerical_derivatives_with_sampling_weights_and_an_offset(
    command, link, cluster, has_constant
):
    lab = Lab()
    lab("generate double shift = age / 100", "generate double share = w / 3")
    options = f"offset(shift) {cluster} {'' if has_constant else 'noconstant'}"
    estimates, covariance = fitted(lab, f"{command} d y1 male [pw=share], {options}")
    design = design_of(lab, "y1", "male")[:, : len(estimates)]

    def by_row(theta):
        index = design @ theta + column(lab, "shift")
        return column(lab, "share") * np.log(link((2 * column(lab, "d") - 1) * index))

    assert jacobian(by_row, estimates, 1e-6).sum(axis=1) == pytest.approx(0, abs=1e-3)
    bread = np.linalg.inv(-jacobian(lambda theta: jacobian(by_row, theta).sum(axis=1), estimates))
    groups = column(lab, "id") if cluster else np.arange(300)
    scores = jacobian(by_row, estimates) @ (groups[:, None] == np.unique(groups))
    expected = bread @ scores @ scores.T @ bread * scores.shape[1] / (scores.shape[1] - 1)
    assert covariance == pytest.approx(expected, rel=1e-3)
    scalars = lab.context.e.scalars
    assert (scalars["N"], scalars["df_m"], "ll_0" in scalars) == (300, 2, False)
    assert scalars["chi2"] == pytest.approx(
        estimates[:2] @ np.linalg.solve(covariance[:2, :2], estimates[:2])
    )
    lab("predict double with_offset, xb", "predict double without, xb nooffset")
    assert column(lab, "with_offset") - column(lab, "without") == pytest.approx(column(lab, "shift"))


@pytest.mark.parametrize("link", ["logit", "probit"])
@pytest.mark.parametrize("seed", range(10))
def test_one_model_takes_the_path_that_it_takes_in_a_block_of_replicates(link, seed):
    random = np.random.default_rng(seed)
    regressors, weights = random.standard_t(3, (3, 60)), random.integers(1, 5, 60).astype(float)
    success = regressors[0] + random.logistic(size=60) > seed / 4
    block = fit_binary_block(
        BinaryRecords(regressors[None], success[None], weights[None]), link, Convergence()
    )
    alone = fit_binary(ModelData(regressors, np.zeros(3, bool), success * 1.0, weights), link, Convergence())
    assert alone.coefficients == pytest.approx(block.coefficients[0], rel=1e-7, abs=1e-8)


@pytest.mark.parametrize("unit", [1e-6, -1e-6, 1e14, 1e18])
def test_the_tests_of_odds_ratios_do_not_depend_on_a_regressors_unit(unit):
    lab = Lab()
    lab(f"generate double x = y1 * {unit}")
    tests = []
    for command in ("logit", "logistic"):
        lab(f"{command} d x")
        tests.append(lab.context.r.matrices["table"].values[2:4].tolist())
    assert tests[0] == tests[1]


@pytest.mark.parametrize(
    "line", ["display _b[age]", "display _se[age]", "test age", "lincom 2 * age", "test 2.r1"]
)
def test_a_variable_outside_the_model_is_not_taken_for_a_term_with_a_longer_name(line):
    lab = Lab()
    lab("generate age2 = age^2", "generate r10 = r1", "logit d age2 i.r10")
    with pytest.raises(StataError, match="not found"):
        lab(line)
    lab("drop age r1")
    assert lab(line) == lab(line.replace("age", "age2").replace("r1", "r10"))


def test_too_few_clusters_leave_no_model_test():
    lab = Lab()
    assert "Wald chi2(1)  =      .\n" in lab("logit d y1 y2, cluster(site)")
    assert "F(1, 2)           =          .\n" in lab("regress y3 y1 y2, cluster(site)")
    lab("logit d y1, cluster(site)")
    assert lab.context.e.scalars["chi2"] > 0


def test_asis_keeps_a_perfect_predictor_and_its_rows():
    lab = Lab(dataset(**PERFECT))
    printed = lab("logit y x 1.g, asis")
    assert "predicts" not in printed
    assert lab.context.e.scalars["N"] == 11
    assert lab.context.e.matrices["b"].values[0, 1] < -10


def test_rules_and_asif_predict_the_rows_that_were_set_aside():
    lab = Lab(dataset(**PERFECT))
    (slope, _, constant), _ = fitted(lab, "logit y x 1.g")
    lab("predict ruled, rules", "predict double regardless, asif")
    assert column(lab, "ruled")[:3].tolist() == [0, 0, 0]
    assert column(lab, "regardless") == pytest.approx(special.expit(constant + slope * column(lab, "x")))


def test_against_theory_the_residuals_of_covariate_patterns():
    lab = Lab()
    lab("logit d r1 male if age > 45", "predict double p")
    scalars = lab.context.e.scalars
    for statistic in (
        "residuals",
        "rstandard",
        "deviance",
        "hat",
        "number",
        "dx2",
        "ddeviance",
        "dbeta",
        "score",
    ):
        lab(f"predict double {statistic}, {statistic}")
    inside = column(lab, "age") > 45
    assert np.isnan(column(lab, "hat")[~inside]).all()
    assert column(lab, "score") == pytest.approx(column(lab, "d") - column(lab, "p"))
    numbers = column(lab, "number")
    members = numbers == np.unique(numbers[inside])[:, None]
    size, cases, first = members.sum(axis=1), members @ column(lab, "d"), members.argmax(axis=1)
    p, pearson, hat, deviance = (column(lab, name)[first] for name in ("p", "residuals", "hat", "deviance"))
    assert pearson == pytest.approx((cases - size * p) / np.sqrt(size * p * (1 - p)))
    root = design_of(lab, "r1", "male")[first] * np.sqrt(size * p * (1 - p))[:, None]
    assert hat == pytest.approx(np.diag(root @ np.linalg.pinv(root)))
    saturated = (special.xlogy(cases, cases / size) + special.xlogy(size - cases, 1 - cases / size)).sum()
    assert deviance @ deviance == pytest.approx(2 * (saturated - scalars["ll"]))
    assert np.sign(deviance).tolist() == np.sign(pearson).tolist()
    assert column(lab, "rstandard")[first] ** 2 == pytest.approx(column(lab, "dx2")[first])
    assert column(lab, "dbeta")[first] == pytest.approx(pearson**2 * hat / (1 - hat) ** 2)
    lab("predict double of_men if male, residuals")
    assert np.nansum(column(lab, "of_men")) == pytest.approx(
        np.nansum(column(lab, "residuals") * column(lab, "male"))
    )


def test_against_theory_the_odds_ratio_of_a_two_by_two_table():
    lab = Lab(dataset(y=[0, 1, 0, 1], x=[0, 0, 1, 1], n=[30, 10, 15, 45]))
    row = next(line for line in lab("logistic y x [fw=n]").splitlines() if "x |" in line)
    error = np.sqrt(1 / 30 + 1 / 10 + 1 / 15 + 1 / 45)
    lower, upper = 9 * np.exp(special.ndtri([0.025, 0.975]) * error)
    expected = [9, 9 * error, round(np.log(9) / error, 2), 0, lower, upper]
    assert [float(cell) for cell in row.split()[2:]] == pytest.approx(expected, rel=1e-6)
    assert lab.context.e.matrices["b"].values[0, 0] == pytest.approx(np.log(9))
    assert lab.context.r.matrices["table"].values[[0, -1], 0] == pytest.approx([9, 1])


@pytest.mark.parametrize("options", ["", "robust", "cluster(id)"])
def test_frequency_weights_are_repeated_rows(options):
    weighted, expanded = Lab(), Lab()
    first = weighted(f"logit d y1 i.r1 [fw=w], {options}", "lroc, nograph")
    expanded("expand w")
    assert first == expanded(f"logit d y1 i.r1, {options}", "lroc, nograph")


@pytest.mark.parametrize(
    ("factor", "base"), [("i.r1", 1), ("ib3.r1", 3), ("b2.r1", 2), ("ib(last).r1", 5), ("i.(r1)", 1)]
)
def test_a_factor_is_its_indicators(factor, base):
    lab = Lab()
    others = [level for level in range(1, 6) if level != base]
    expected, _ = fitted(lab, *(f"generate z{each} = r1 == {each}" for each in others), "logit d z* age")
    estimates, _ = fitted(lab, f"logit d {factor} c.age")
    assert np.delete(estimates, base - 1) == pytest.approx(expected)
    assert lab.context.e.matrices["b"].columns[base - 1] == f"d:{base}b.r1"
    assert lab(f"display _b[{base}.r1]") == "0\n"


def test_the_unit_and_origin_of_a_regressor_do_not_matter():
    lab = Lab()
    estimates, covariance = fitted(lab, "logit d y1")
    moved, moved_covariance = fitted(lab, "generate double far = 1e9 + 10 * y1", "logit d far")
    assert [10 * moved[0], 100 * moved_covariance[0, 0]] == pytest.approx(
        [estimates[0], covariance[0, 0]], rel=1e-6
    )


def test_a_collinear_regressor_is_omitted():
    lab = Lab()
    expected, _ = fitted(lab, "logit d male")
    printed = lab("generate female = 1 - male", "logit d male female")
    assert "note: female omitted because of collinearity.\nIteration 0" in printed
    assert "      female |          0  (omitted)" in printed
    assert lab.context.e.matrices["b"].values[0] == pytest.approx([expected[0], 0, expected[1]])
    assert "(omitted)" not in lab("logit, noomitted")


def test_a_level_that_predicts_perfectly_takes_its_rows_away():
    lab = Lab(dataset(**PERFECT), version=14)
    printed = lab("logit y x i.g")
    assert "note: 1.g != 0 predicts failure perfectly\n      1.g dropped and 3 obs not used\n" in printed
    assert "          1  |          0  (empty)" in printed
    assert lab.context.data.estimation_sample.tolist() == [False] * 3 + [True] * 8
    likelihood = lab.context.e.scalars["ll"]
    assert lab("logit_p p") == "(option pr assumed; Pr(y))\n(3 missing values generated)\n"
    lab("logit y x i.g if g > 1")
    assert likelihood == pytest.approx(lab.context.e.scalars["ll"])


def test_a_regressor_that_predicts_but_at_one_value():
    printed = Lab(dataset(y=[0, 0, 0, 1, 1, 1], x=[1, 2, 3, 3, 4, 5]))("probit y x")
    assert "outcome = x > 3 predicts data perfectly except for\n      x == 3 subsample:" in printed
    assert "x omitted and 4 obs not used." in printed


def test_separation_by_two_regressors_together_is_noted():
    data = dataset(y=[0, 0, 0, 1, 1, 1], a=[0, 2, 1, 1, 3, 2], b=[2, 0, 1, 3, 1, 2])
    assert "3 failures and 3 successes completely determined." in Lab(data)("capture noisily logit y a b")


def test_replay_shows_the_same_fit_in_any_form():
    lab = Lab()
    lab("logit d y1")
    assert lab("logistic, level(90)") == lab("logit, or level(90)") == lab("logistic d y1, level(90)")
    assert lab("logistic, coef") == lab("logit d y1, nolog")


def test_results_are_shown_before_a_failure_to_converge():
    lab = Lab()
    with pytest.raises(StataError, match="convergence not achieved"):
        lab("logit d y1, iterate(1)")
    assert "_cons" in "".join(lab.printed)
    assert lab.context.e.scalars["converged"] == 0


def test_predictions_reach_beyond_the_estimation_sample():
    lab = Lab()
    (slope, constant), covariance = fitted(lab, "probit d y1 in 1/200")
    lab("logit_p double index, xb", "logit_p p if male, pr", "logit_p double error, stdp")
    marker, male = column(lab, "y1"), column(lab, "male") == 1
    assert column(lab, "index") == pytest.approx(constant + slope * marker)
    assert column(lab, "p")[male] == pytest.approx(special.ndtr(constant + slope * marker)[male], rel=1e-6)
    assert np.isnan(column(lab, "p")[~male]).all()
    assert column(lab, "error") ** 2 == pytest.approx(
        np.polyval([covariance[0, 0], 2 * covariance[0, 1], covariance[1, 1]], marker)
    )
    assert (lab.context.data["p"].storage, lab.context.data["p"].label) == ("float", "Pr(d)")


@pytest.mark.parametrize(
    ("options", "rows"), [(",", slice(200)), (", all", slice(300)), ("in 101/l,", slice(100, 300))]
)
def test_against_counting_pairs_the_area_of_lroc(options, rows):
    lab = Lab()
    lab("logit d r1 in 1/200", f"lroc {options} nograph")
    marker, case = column(lab, "r1")[rows], column(lab, "d")[rows] == 1
    area = (np.sign(marker[case, None] - marker[~case]).mean() + 1) / 2
    assert lab.context.r.scalars == pytest.approx({"area": area, "N": len(marker)}, abs=1e-7)


def test_if_replaces_the_estimation_sample_of_lroc():
    lab = Lab()
    assert "observations =      200\n" in lab("logit d y1 if male==0", "lroc if age>50, nograph")


def test_lroc_draws_unless_told_not_to():
    lab = Lab()
    lab("logit d y1", "lroc, nograph")
    assert lab.context.graphs.last is None
    lab("lroc, title(A) norefline")
    assert lab.context.graphs.last is not None


def test_against_stata_all_sixteen_digits_of_the_area(logged_data):
    lab = Lab(logged_data / "logistic.dta")
    assert "r(area) =  .8726399980541064\n" in lab("logit y x z", "lroc, nograph", "return list")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("logit", "last estimates not found"),
        ("logit d y1;probit", "last estimates not found"),
        ("logit d y1;logit, robust", "option robust not allowed"),
        ("lroc", "last estimates not found"),
        ("logit d y1 if d", "outcome does not vary"),
        ("logit d y1 if 0", "no observations"),
        ("generate copy = d;logit d copy", "outcome = copy > 0 predicts data perfectly"),
        ("logit i.d y1", "depvar may not be a factor"),
        ("logit d i.y1", "noninteger"),
        ("logit d i.site", "string variables may not be used as factor"),
        ("logit d ib9.r1", "no observation has this base"),
        ("logit d o.age", "operator is not supported"),
        ("logit d, noconstant", "too few variables"),
        ("logit d y1 [pw=w], vce(oim)", "not allowed with pweights"),
        ("logit d y1 [pw=w];predict r, residuals", "not possible with pweights"),
        ("probit d y1;predict r, residuals", "option residuals not allowed"),
        ("logit d y1;predict r, xb rules", "option rules not allowed"),
        ("logit d y1, vce(jackknife)", "not allowed"),
        ("logit d y1 [aw=w]", "aweights not allowed"),
        ("expand 3;generate n = _n;logit d i.n", "too many terms"),
        ("logit d y1;logit_p y2", "already defined"),
        ("logit d y1;logit_p p, pr xb", "only one of"),
        ("logit d y1;rename y1 y1b;logit_p p", "variable y1 not found"),
        ("logit d y1;lroc if d", "outcome does not vary"),
    ],
)
def test_refusals(lines, message):
    with pytest.raises(StataError, match=message):
        Lab()(*lines.split(";"))


@pytest.mark.parametrize("statistic", ["pr", "xb", "stdp"])
def test_rows_like_those_set_aside_get_no_prediction_unless_asif_says_so(statistic):
    lab = Lab()
    lab(
        "generate sure = d & r1 == 5",
        "logit d sure y1",
        f"predict some, {statistic}",
        f"predict all, {statistic} asif",
    )
    assert np.isnan(column(lab, "some")).tolist() == (column(lab, "sure") == 1).tolist()
    assert np.isfinite(column(lab, "all")).all()


def test_an_outcome_is_completely_determined_beyond_a_logit_of_18():
    lab = Lab(dataset(y=[0, 1, 0, 0, 1, 1, 1], shift=[0, 0, -17.95, -18.05, 17.95, 18.05, 19]))
    assert lab("logit y, offset(shift)").endswith("Note: 1 failure and 2 successes completely determined.\n")
    assert "firthlogit" in lab.notes[0]


@pytest.mark.parametrize("typed", ["l.y1", "L.y1", "L1.y1"])
@pytest.mark.parametrize("tested", ["l.y1", "L.y1", "l1.y1"])
def test_a_lag_is_tested_in_either_letter_case(typed, tested):
    lab = Lab()
    b, covariance = fitted(lab, "generate t = _n", "tsset t", f"logit d {typed} y1", f"test {tested}")
    assert lab.context.r.scalars["chi2"] == pytest.approx(b[0] ** 2 / covariance[0, 0])
    assert (
        fitted(lab, f"lincom {tested}", f"scalar slope = _b[{tested}]")
        and lab.context.scalar("slope") == b[0]
    )
    assert lab.context.r.scalars["estimate"] == b[0]
