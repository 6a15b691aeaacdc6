"""melogit, meqrlogit, xtmelogit and xtlogit: against R's lme4, against brute force, and on bad input."""

import numpy as np
import pytest
from scipy import stats

from rocstata.errors import StataError
from tests.commands.multilevel.hospitals import FROM_R, columns, estimates, wards
from tests.core.multilevel.integration_oracle import group_log_likelihoods, slopes

MODEL = "y x i.kind || hospital:"


@pytest.mark.parametrize(
    ("name", "line", "variance"),
    [
        ("points_25", f"melogit {MODEL}, intpoints(25) ltolerance(0)", lambda parameter: parameter),
        (
            "offset",
            "melogit y x, offset(shift) || hospital:, intp(25) cov(uns) intm(mv)",
            lambda parameter: parameter,
        ),
        ("points_25", "xtlogit y x i.kind, i(hospital) intpoints(25)", np.exp),
        ("points_7", f"meqrlogit {MODEL}", lambda parameter: np.exp(2 * parameter)),
        ("points_3", f"xtmelogit {MODEL}, intpoints(3)", lambda parameter: np.exp(2 * parameter)),
        ("points_1", f"meqrlogit {MODEL}, laplace", lambda parameter: np.exp(2 * parameter)),
        ("nested", "meqrlogit y x || hospital: || ward:, laplace", lambda parameter: np.exp(2 * parameter)),
    ],
)
def test_against_r(name, line, variance):
    lab, expected = wards(line), FROM_R[name]
    (b, covariance), k = estimates(lab), len(expected["b"])
    assert [*b[:k], *variance(b[k:])] == pytest.approx([*expected["b"], *expected["variances"]], abs=1e-6)
    assert np.sqrt(np.diag(covariance))[:k] == pytest.approx(expected["se"], abs=1e-6)
    assert lab.context.e.scalars["ll"] == pytest.approx(expected["ll"], abs=1e-6)
    assert lab.notes == []


def test_weights_at_every_level_and_their_sandwich_against_brute_force():
    lab = wards(
        "keep if hospital <= 36 & kind < 3", "generate part = .5 + ward / 4", "generate double w = copies / 2"
    )
    lab("generate region = ceil(hospital / 9)")
    line = "melogit y x [pw=w] || hospital:, pweight(chosen) || ward:, pweight(part) intpoints(15)"
    assert "(Std. err. adjusted for 12 clusters in hospital)" in lab(line)
    x, y, w, *levels = columns(lab, "x y w hospital ward chosen part")

    def by_group(theta):
        groups, weights = np.array(levels[:2]), np.array(levels[2:])
        return group_log_likelihoods(theta[0] * x + theta[1], y, w, groups, np.sqrt(theta[2:]), weights)

    b, covariance = estimates(lab)
    scores = slopes(by_group, b)
    assert scores.sum(axis=1) == pytest.approx(0, abs=1e-4)
    influence = np.linalg.solve(slopes(lambda theta: slopes(by_group, theta).sum(axis=1), b), scores)
    assert covariance == pytest.approx(influence @ influence.T * 12 / 11, rel=1e-4)
    assert (
        "LR test" not in (output := lab(f"{line} vce(cluster region)")) and "4 clusters in region" in output
    )
    influence = influence.reshape(4, 4, 3).sum(axis=2)
    assert estimates(lab)[1] == pytest.approx(influence @ influence.T * 4 / 3, rel=1e-4)


def test_the_robust_variance_is_the_same_in_either_parameter():
    (b, covariance), (_, of_panel) = (
        estimates(wards(line))
        for line in (
            "melogit y x || hospital:, vce(robust) intp(20)",
            "xtlogit y x, i(hospital) vce(robust) intp(20)",
        )
    )
    factors = np.array([1, 1, b[2]])
    assert of_panel * np.outer(factors, factors) == pytest.approx(covariance, rel=1e-5)


def test_frequency_weights_are_copies_of_rows():
    weighted = wards()("melogit y x [fw=copies] || hospital: || ward:, nolog")
    assert weighted == wards("expand copies")("melogit y x || hospital: || ward:, nolog")


def test_qualifiers_may_follow_any_part_and_groups_may_be_strings():
    lab = wards("replace ward = . in 1/9")
    expected = lab("melogit y x if kind < 3 in 1/400, or || hospital: || ward:, nolog")
    lab("tostring hospital, replace", "replace x = . if kind == 3")
    assert lab("melogit y x || hospital: in 1/400, nolog || ward: if x < 9 | x > 9, or") == expected
    assert lab.context.e.scalars["N"] == lab.context.data.estimation_sample.sum() < 300


def test_a_perfect_predictor_and_a_copy_are_set_aside():
    lab = wards("generate rare = y & hospital == 3", "generate double copy = x")
    output = lab("melogit y x copy rare || hospital:")
    assert (
        "rare != 0 predicts success perfectly" in output and "copy omitted because of collinearity" in output
    )
    found = estimates(lab)
    lab("melogit y x if !rare || hospital:")
    assert found[0] == pytest.approx(estimates(lab)[0], abs=1e-12)


def test_stored_results():
    lab = wards("logit y x")
    plain, sizes = lab.context.e.scalars["ll"], np.unique(columns(lab, "hospital"), return_counts=True)[1]
    lab("melogit y x || hospital: || ward:")
    e = lab.context.e
    assert e.matrices["b"].columns == (
        "y:x",
        "y:_cons",
        "/:var(_cons[hospital])",
        "/:var(_cons[hospital>ward])",
    )
    assert e.matrices["N_g"].values.tolist() == [[24, 72]]
    assert [e.matrices[name].values[0, 0] for name in ("g_min", "g_avg", "g_max")] == [
        sizes.min(),
        sizes.mean(),
        sizes.max(),
    ]
    table = lab.context.r.matrices["table"]
    assert np.isnan(table.values[table.rows.index("pvalue")]).tolist() == [False, False, True, True]
    chi2 = 2 * (e.scalars["ll"] - plain)
    assert [e.scalars[name] for name in ("chi2_c", "p_c", "df_m", "rank")] == pytest.approx(
        [chi2, stats.chi2.sf(chi2, 2), 1, 4]
    )
    lab("xtlogit y x, i(hospital)")
    e, variance = lab.context.e, np.exp(estimates(lab)[0][-1])
    assert e.scalars["p_c"] == pytest.approx(stats.chi2.sf(e.scalars["chi2_c"], 1) / 2)
    assert [e.scalars[name] for name in ("sigma_u", "rho", "N_g", "g_max")] == pytest.approx(
        [variance**0.5, variance / (variance + np.pi**2 / 3), 24, sizes.max()]
    )


@pytest.mark.parametrize("version", [14, 18])
@pytest.mark.parametrize(
    ("line", "names"),
    [
        (
            "melogit y x || hospital: || ward:",
            ["_b[/var(_cons[hospital>ward])]", "_b[var(_cons[hospital>ward]):_cons]"],
        ),
        ("meqrlogit y x || hospital:", ["[lns1_1_1]_cons", "_b[lns1_1_1:_cons]"]),
        ("xtlogit y x, i(hospital)", ["_b[/lnsig2u]", "[lnsig2u]_cons"]),
    ],
)
def test_the_last_parameter_answers_to_its_names(line, names, version):
    lab = wards(line, version=version)
    for name in names:
        assert float(lab(f"display %20.0g {name}")) == pytest.approx(estimates(lab)[0][-1])


def test_a_fit_is_replayed_stored_and_compared():
    lab = wards("melogit y x || hospital:", "estimates store one")
    shown, smaller = lab("melogit y x || hospital: || ward:, nolog or level(90)"), lab.context.e.scalars["ll"]
    assert lab("melogit, or level(90)") == shown
    assert "LR chi2(1)" in lab("lrtest one")
    assert lab.context.r.scalars["chi2"] > 0
    lab("estat ic")
    assert lab.context.r.matrices["S"].values[0, 2:5] == pytest.approx([smaller, 4, 8 - 2 * smaller])


def test_estat_icc_agrees_between_the_parameters():
    found = []
    for command in ("melogit", "meqrlogit"):
        lab = wards(f"{command} y || hospital: || ward:, intpoints(9)")
        assert lab("estat icc, level(90)").split("\n")[1] == "Intraclass correlation"
        r = lab.context.r
        found.append(
            [*(r.scalars[name] for name in ("icc3", "icc2", "se3", "se2")), *r.matrices["ci2"].values[0]]
        )
    assert found[0] == pytest.approx(found[1], abs=1e-5)
    assert 0 < found[0][0] < found[0][1]


def test_xtlogit_takes_its_panel_from_xtset_or_from_an_earlier_i():
    expected = wards("xtset hospital")("xtlogit y x")
    lab = wards("xtset kind")
    assert lab("xtlogit y x, i(hospital) re") == lab("xtlogit y x") == expected


@pytest.mark.parametrize(
    "line", ["melogit y x || even:", "meqrlogit y x || even:", "xtlogit y x, i(even)", "melogit y x || one:"]
)
def test_a_variance_that_goes_to_zero_leaves_the_plain_logit(line):
    lab = wards("sort y x", "generate even = mod(_n, 10)", "generate one = 1", "logit y x")
    plain = estimates(lab)
    output = lab(line)
    b, covariance = estimates(lab)
    assert (b[:2], covariance[:2, :2]) == (
        pytest.approx(plain[0], abs=1e-5),
        pytest.approx(plain[1], abs=1e-5),
    )
    assert "chibar2(01) = 0.00 " in output and lab.context.e.scalars["p_c"] == 1 and "Wald chi2(1)" in output
    assert len(lab.notes) == 1 and "has gone to zero" in lab.notes[0]


def test_one_of_two_variances_may_go_to_zero():
    lab = wards("sort hospital y x", "generate even = mod(_n, 2)", "melogit y x || hospital:")
    expected = estimates(lab)
    assert "var(_cons)|          0          .  " in lab("melogit y x || hospital: || even:")
    assert estimates(lab)[0] == pytest.approx(expected[0], abs=1e-5)
    assert estimates(lab)[1] == pytest.approx(expected[1], abs=1e-5)


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("melogit y x || hospital", 198, "invalid syntax"),
        ("melogit || hospital:", 100, "varlist required"),
        ("melogit y x || nowhere:", 111, "nowhere not found"),
        ("melogit y x if y || hospital:", 2000, "outcome does not vary"),
        ("melogit y x if 0 || hospital:", 2000, "no observations"),
        ("melogit y x if x > 0 || hospital: if x < 1", 198, "invalid syntax"),
        ("melogit y x [pw=x] || hospital:", 402, "negative weights"),
        ("melogit y x || hospital:, pweight(x)", 402, "negative weights"),
        ("melogit y x || hospital:, pweight(copies)", 459, "not constant within groups"),
        ("melogit y x, pweight(chosen) || hospital:", 198, "pweight"),
        ("melogit y x || hospital:, vce(cluster ward)", 459, "not nested within ward"),
        ("melogit y x || hospital:, intpoints(2)", 198, "between 3 and 300"),
        ("melogit y x || hospital: || ward: || kind:, intpoints(300)", 909, "quadrature nodes"),
        ("melogit y x || hospital:, iterate(1)", 430, "convergence not achieved"),
        ("meqrlogit y x [fw=copies] || hospital:", 101, "weights not allowed"),
        ("xtlogit y x", 459, "must specify panelvar"),
        ("xtlogit y x [fw=copies], i(hospital)", 101, "fweights not allowed"),
        ("xtlogit y x, i(hospital);estat icc", 321, "invalid subcommand icc"),
        ("melogit y x || hospital:;lroc", 301, "last estimates not found"),
        ("stepwise, pr(.1): melogit y x || hospital:", 199, "stepwise"),
    ],
)
def test_bad_input_is_refused(line, code, message):
    with pytest.raises(StataError, match=message) as raised:
        wards(*line.split(";"))
    assert raised.value.code == code


@pytest.mark.parametrize(
    "line",
    [
        "melogit y x || hospital: x",
        "melogit y x || _all: R.kind || hospital:",
        "melogit y x || hospital: || hospital:",
        "melogit y x || hospital:, intmethod(laplace)",
        "melogit y x",
        "meqrlogit y x || hospital: x, cov(unstructured)",
        "xtlogit y x, i(hospital) fe",
        "bootstrap, reps(2) nodots: xtlogit y x, i(hospital)",
        "bootstrap _b[x], reps(2): melogit y x in 1/99 || hospital:",
        "xtlogit y x, i(hospital) vce(bootstrap)",
    ],
)
def test_what_we_lack_is_passed_over_and_gives_no_area(line):
    lab = wards("logit y x")
    lab.printed.clear()
    lab.session.run_text(f"{line}\npredict p\nroctab y p", name="job", echo=False)
    assert lab.printed == []
    assert len(lab.session.omissions) == 3


def test_the_errors_of_meqrlogit_keep_their_digits_in_a_few_huge_groups():
    lab = wards(
        "keep if hospital <= 12", "expand 60", "generate year = 2000 + kind", "generate size = hospital"
    )
    found = []
    for command in ("melogit", "meqrlogit"):
        lab(f"{command} y year size || hospital:, ltolerance(1e-12)")
        found.append(np.sqrt(np.diag(estimates(lab)[1]))[:3])
    assert found[1] == pytest.approx(found[0], rel=1e-4)
