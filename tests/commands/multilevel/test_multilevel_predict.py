"""`predict` after the models with random intercepts, and what it says about the scores that it makes."""

import numpy as np
import pytest
from scipy import special

from rocstata.errors import StataError
from tests.commands.multilevel.hospitals import FROM_R, columns, estimates, wards
from tests.core.multilevel.integration_oracle import GRID, posterior_moments

NESTED = "y x || hospital: || ward:"
FLATTERED = "predicted from these rows' own outcomes"


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("nested", [f"meqrlogit {NESTED}, laplace", "predict u*, reffects reses(s*)", "predict p"]),
        (
            "points_7",
            [
                "xtmelogit y x i.kind || hospital:",
                "predict u1, reffects",
                "predict s1, reses",
                "predict p, mu",
            ],
        ),
        (
            "offset",
            [
                "melogit y x, offset(shift) || hospital:, intpoints(25)",
                "predict u1, reffects ebmodes reses(s1)",
                "predict p, conditional(ebmodes)",
            ],
        ),
    ],
)
def test_posterior_modes_against_r(name, lines):
    (hospital, u, s, p), expected = columns(wards(*lines), "hospital u1 s1 p"), FROM_R[name]
    places = (hospital / 3 - 1).astype(int)
    assert u == pytest.approx(np.array(expected["hospitals"])[places], abs=2e-6)
    assert s == pytest.approx(np.array(expected["hospital_errors"])[places], abs=2e-6)
    assert p[:5] == pytest.approx(expected["risks"], abs=1e-6)


def test_posterior_means_use_the_weighted_outcomes_of_the_selected_rows():
    lab = wards(
        "set type double",
        "melogit y x [fw=copies] if hospital > 9 || hospital: || ward:",
        "keep if hospital < 20",
    )
    lab("replace y = . if hospital == 3 | kind == 2", "replace x = . in 1/5", "replace ward = . in 6")
    output = lab("predict u1 u2 if copies < 3, reffects reses(s1 s2) intpoints(15)")
    lab("predict eta if copies < 3, eta intpoints(15)", "predict p if copies < 3, pr intpoints(15)")
    x, y, copies, *groups = columns(lab, "x y copies hospital ward")
    b, rows = lab.context.e.matrices["b"].values[0], (copies < 3) & ~np.isnan(groups[1])
    index, weights = b[0] * x + b[1], copies * ~np.isnan(x + y)
    expected = np.full((4, len(x)), np.nan)
    moments = posterior_moments(
        np.nan_to_num(index[rows]), y[rows] == 1, weights[rows], np.array(groups)[:, rows], np.sqrt(b[2:])
    )
    expected[:, rows] = np.vstack(moments)
    assert columns(lab, "u1 u2 s1 s2") == pytest.approx(expected, abs=1e-5, nan_ok=True)
    eta = index + expected[0] + expected[1]
    assert columns(lab, "eta p") == pytest.approx(np.array([eta, special.expit(eta)]), abs=1e-5, nan_ok=True)
    assert output.split("\n")[:3] == [
        "(calculating posterior means of random effects)",
        "(using 15 quadrature points)",
        f"({(~rows).sum()} missing values generated)",
    ]


@pytest.mark.parametrize(
    ("fit", "at_zero", "averaged", "variance"),
    [
        (
            "melogit y x, offset(shift) || hospital:",
            "mu conditional(fixedonly)",
            "mu marginal",
            lambda parameter: parameter,
        ),
        ("xtlogit y x, offset(shift) i(hospital)", "pu0", "pr", np.exp),
    ],
)
def test_predictions_without_the_groups_own_intercepts(fit, at_zero, averaged, variance):
    lab = wards("set type double", fit, "drop hospital y")
    assert (
        lab(f"predict zero, {at_zero}", "predict xb, xb", "predict bare, xb nooffset", "predict se, stdp")
        == ""
    )
    lab(f"predict mean, {averaged}")
    (x, shift), (b, covariance) = columns(lab, "x shift"), estimates(lab)
    index, error = (
        b[0] * x + b[1] + shift,
        np.sqrt(x * x * covariance[0, 0] + 2 * x * covariance[0, 1] + covariance[1, 1]),
    )
    mean = special.expit(index[:, None] + np.sqrt(variance(b[2])) * GRID) @ special.softmax(-(GRID**2) / 2)
    expected = [special.expit(index), index, index - shift, error, mean]
    assert columns(lab, "zero xb bare se mean") == pytest.approx(np.array(expected), abs=1e-7)
    assert all(variable.prediction is None for variable in lab.context.data)


@pytest.mark.parametrize(("command", "version"), [("meqrlogit", 18), ("melogit", 13)])
def test_the_older_commands_learn_the_intercepts_from_the_estimation_sample(command, version):
    lab = wards(
        "generate fitted = hospital > 3 & kind < 3", f"{command} y x if fitted || hospital:", version=version
    )
    lab("predict u, reffects", "replace y = !y if !fitted", "predict again if !fitted, reffects", "predict p")
    hospital, fitted, u, again, p = columns(lab, "hospital fitted u again p")
    assert np.isnan(u).tolist() == np.isnan(p).tolist() == (hospital == 3).tolist()
    assert again == pytest.approx(np.where(fitted, np.nan, u), nan_ok=True)
    assert len(np.unique(u[hospital > 3])) == 23


def test_what_predict_says():
    lab = wards(f"melogit {NESTED}")
    assert lab("predict a, fixedonly") == "(option mu assumed)\n"
    assert lab("predict b, mu marginal") == "(using 7 quadrature points)\n"
    assert (
        lab("predict c, eta cond(ebmodes)")
        == "(predictions based on fixed effects and posterior modes of random effects)\n"
    )
    assert lab(f"quietly meqrlogit {NESTED}", "predict d") == "(option mu assumed; predicted means)\n"
    assert lab("predict double e*, reffects", "predict f, mu fixedonly") == ""
    assert lab.context.data["e2"].storage == "double"
    assert lab("quietly xtlogit y x, i(hospital)", "predict g") == "(option xb assumed; linear prediction)\n"


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("predict u, reffects", 102),
        ("predict u v w, reffects", 103),
        ("predict u u, reffects", 110),
        ("predict u*, reffects reses(u*)", 110),
        ("predict u x, reffects", 110),
        ("predict x", 110),
        ("predict , reffects", 100),
        ("predict u, reses(s)", 198),
        ("predict u, mu eta", 198),
        ("predict u, marginal conditional(ebmodes)", 198),
        ("predict u*, reffects marginal", 198),
        ("meqrlogit_p u", 301),
    ],
)
def test_a_bad_line_makes_no_variable(line, code):
    lab = wards(f"melogit {NESTED}")
    names = lab.context.data.names
    with pytest.raises(StataError) as raised:
        lab(line)
    assert (raised.value.code, lab.context.data.names) == (code, names)


@pytest.mark.parametrize(
    ("lines", "is_noted"),
    [
        ("melogit y x || hospital:;predict p;roctab y p", True),
        ("melogit y x || hospital:;predict p, reffects;rename p q;sort x;roctab y q", True),
        ("melogit y x if kind < 3 || hospital:;predict p;roctab y p if kind == 3", True),
        ("meqrlogit y x if kind < 3 || hospital:;predict p;sort x;roctab y p if kind == 2", True),
        ("meqrlogit y x if kind < 3 || hospital:;predict p;sort x;roctab y p if kind == 3", False),
        ("meqrlogit y x if kind < 3 || hospital:;predict p if kind == 3;roctab y p", False),
        (
            "generate known = y if kind < 3;melogit known x || hospital:;predict p;roctab y p if kind == 3",
            False,
        ),
        ("melogit y x || hospital:;predict p, fixedonly;roctab y p", False),
        ("melogit y x || hospital:;predict p;replace p = x;roctab y p", False),
        ("melogit y x || hospital:;predict p;save scores;use scores;roctab y p", False),
    ],
)
def test_a_score_that_saw_its_own_outcomes_is_marked(lines, is_noted):
    assert any(FLATTERED in note for note in wards(*lines.split(";")).notes) == is_noted
