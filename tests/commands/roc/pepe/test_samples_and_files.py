"""Which rows comproc, roccurve and rocglm use, and the files, variables and estimates that they leave."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rocstata.errors import StataError
from tests.commands.samples import returned, two_groups
from tests.interpreter.running import DoFile
from tests.running import STUDY, Lab, dataset

NAN = math.nan


def parameters(lab, line):
    lab(line)
    return lab.context.e.matrices["GLMparm"].values[0]


def drawn(lab):
    return lab.context.recording.graph_offer.subject()


def test_comproc_needs_both_markers_in_a_row_and_roccurve_does_not():
    lab = Lab(dataset(d=[0, 0, 0, 1, 1], a=[1, 2, 9, 3, 4], b=[1, 2, NAN, 3, 4]))
    assert returned(lab, "comproc d a b, nobstrap")["auc1"] == 1
    lab("roccurve d a b, genpcv nograph")
    assert lab.context.data["pcv1"].values[3] == approx(2 / 3)


def test_a_missing_covariate_of_the_curve_drops_a_case_but_not_a_control():
    lab = Lab()
    lab("replace age = . in 1/4", "rocglm d y1, regcov(age) nsamp(2)")
    assert lab.context.data.estimation_sample[:5].tolist() == [True, True, False, False, True]


def test_strata_may_be_text_but_the_terms_of_a_linear_model_may_not():
    do = DoFile(STUDY)
    do("comproc d y1, adjcov(site) nobstrap")
    assert do.error("comproc d y1, adjcov(site) adjmodel(linear) nobstrap").code == 109


def test_only_the_strata_that_have_a_case_are_counted_and_given_percentile_values():
    do = DoFile(dataset(s=[1, 1, 1, 2, 2, 2, 3], d=[0, 0, 1, 0, 0, 1, 0], y=[1, 3, 2, 1, 2, 3, 5]))
    assert "# of case-containing strata: 2" in " ".join(do("comproc d y, adjcov(s) nobstrap").split())
    do("roccurve d y, adjcov(s) genpcv nograph")
    assert do.column("pcv1") == [0, 0.5, 0.5, 0, 0.5, 1, None]


@pytest.mark.parametrize(("controls", "cases"), [(9, 12), (10, 3)])
def test_the_warning_on_small_strata_counts_their_controls(controls, cases):
    lab = two_groups(range(controls), range(cases))
    printed = lab("generate s = 1", "comproc d y, adjcov(s) nobstrap")
    assert ("fewer than 10 controls" in printed) == (controls < 10)


@pytest.mark.parametrize(("markers", "files"), [("y1", ["f"]), ("y1 y2", ["f1", "f2"])])
def test_resfile_overwrites_only_with_replace_and_refuses_before_it_draws(markers, files):
    lab, line = Lab(), f"rocglm d {markers}, nsamp(2) resfile(f)"
    Path(f"{files[-1]}.dta").write_bytes(b"")
    with pytest.raises(StataError, match="already exists"):
        lab(line)
    assert not lab.context.generators.were_used
    lab(f"{line} replace")
    assert sorted(path.stem for path in Path().iterdir() if path.stat().st_size) == files
    assert lab.notes == []


def test_the_numbered_files_of_several_markers_are_not_stopped_by_one_without_a_number():
    Path("f.dta").write_bytes(b"")
    Lab()("rocglm d y1 y2, nobstrap resfile(f)")
    assert sorted(path.stem for path in Path().iterdir()) == ["f", "f1", "f2"]


@pytest.mark.parametrize(
    ("line", "idle"),
    [
        ("comproc d y1, nsamp(2) replace", ["replace"]),
        ("comproc d y1, nsamp(2) resfile(f) replace", []),
        ("comproc d y1, nobstrap resfile(f)", ["resfile"]),
        ("comproc d y1, nsamp(0)", []),
        ("comproc d y1, nsamp(2) nobstrap", ["nsamp"]),
        ("rocglm d y1, nobstrap replace", ["replace"]),
        ("roccurve d y1, nograph nsamp(2)", ["nsamp"]),
        ("roccurve d y1, nograph genpcv replace", []),
        ("roccurve d y1, nograph genrocvars replace", []),
    ],
)
def test_the_options_that_are_noted_to_have_no_effect(line, idle):
    lab = Lab()
    lab(line)
    assert [note.split()[2] for note in lab.notes] == idle


def test_the_2009_commands_draw_a_thousand_samples_and_so_does_rocreg():
    lab = two_groups([1, 2, 4], [3, 5])
    for line in ("comproc d y", "rocreg d y, bootcc"):
        lab(line)
        assert lab.context.e.matrices["reps"].values[0, 0] == 1000


@pytest.mark.parametrize(
    ("line", "is_stored"), [("y1 y2, nsamp(2)", True), ("y1, nsamp(2)", False), ("y1 y2, nobstrap", False)]
)
def test_rocglm_stores_a_fit_for_each_of_several_bootstrapped_markers(line, is_stored):
    do = DoFile(STUDY)
    do(f"rocglm d {line}\ncapture estimates restore rocreg_m1")
    assert (do.context.return_code == 0) == is_stored


@pytest.mark.parametrize(
    ("taken", "is_refused"), [("pcv0", False), ("pcv1", True), ("pcv2", True), ("pcv3", False)]
)
def test_roccurve_checks_only_the_names_that_it_will_use(taken, is_refused):
    do = DoFile(STUDY)
    do(f"generate {taken} = 0\ncapture roccurve d y1 y2, genpcv nograph")
    assert do.context.return_code == (110 if is_refused else 0)


@pytest.mark.parametrize("method", ["parametric", "nonparametric"])
def test_roccurve_draws_the_fitted_or_the_observed_curve_with_its_point(method):
    lab = Lab()
    lab(f"roccurve d y1, rocmeth({method}) rocinv(.6) nsamp(5) nograph")
    (curve,), offset = drawn(lab)
    assert (curve.fitted is None, curve.observed is None) == (method != "parametric", method == "parametric")
    estimate, lower, upper = lab.context.r.matrices["ROC_ci"].values[0]
    assert (curve.estimates, offset) == (((estimate, 0.6, lower, upper, True),), 0.006)


def test_rocglm_draws_its_curve_at_the_mean_covariates_of_the_cases():
    lab = Lab()
    intercept, slope, by_age, by_sex = parameters(lab, "rocglm d y1, regcov(age) sregcov(male) nobstrap")
    data = lab.context.data
    age, male = (data[name].values[data["d"].values == 1].mean() for name in ("age", "male"))
    rates, heights = drawn(lab).curves[0].fitted
    index = intercept + by_age * age + (slope + by_sex * male) * stats.norm.ppf(rates)
    assert heights == approx(stats.norm.cdf(index))


@pytest.mark.parametrize(("origin", "unit"), [(20240131, 1), (-20240131, 1), (1, 1e-8), (2, 1), (1e9, 100)])
def test_the_origin_of_a_slope_covariate_moves_only_the_slope(origin, unit):
    lab = Lab()
    intercept, slope, by_sex = parameters(lab, "rocglm d y1, sregcov(male) nobstrap")
    lab(f"generate double moved = {origin} + {unit} * male")
    expected = [intercept, slope - by_sex / unit * origin, by_sex / unit]
    assert parameters(lab, "rocglm d y1, sregcov(moved) nobstrap") == approx(expected, rel=1e-4)


@pytest.mark.parametrize("option", ["pvcmeth(normal)", "adjcov(x) adjmodel(linear)"])
def test_a_marker_that_a_model_places_is_not_rounded_to_float(option):
    y, found = np.array([1, 2, 4, 7, 3.5, 5.5, 9]), []
    for values in (y, 1 + y * 1e-9):
        lab = Lab(dataset(d=[0, 0, 0, 0, 1, 1, 1], y=values, x=[0, 1, 1, 0, 0, 1, 0]))
        found.append(returned(lab, f"comproc d y, nobstrap {option}")["auc"])
    assert found[1] == approx(found[0], rel=1e-5)


def test_rounding_that_makes_no_tie_gets_no_note():
    lab = two_groups([0.1, 0.3], [0.2, 0.4])
    lab("comproc d y, nobstrap")
    assert lab.notes == []


@pytest.mark.parametrize(
    ("options", "is_hinted"), [("auc roc(.3)", True), ("roc(.3)", False), ("pauc(.3)", False)]
)
def test_comproc_takes_only_the_whole_area_as_a_sign_of_a_reversed_marker(options, is_hinted):
    lab = Lab()
    lab("generate low = -y1", f"comproc d low, nobstrap {options}")
    assert any("never flipped" in note for note in lab.notes) == is_hinted


def test_the_note_counts_the_replicates_in_which_a_stratum_lost_its_controls():
    do = DoFile(dataset(d=[0, 0, 1, 1] * 4, y=[2, 3, 0, 1] * 4, s=np.arange(16) // 4))
    do("comproc d y, auc adjcov(s) nostsamp nsamp(30)")
    assert not any("replicates here" in note for note in do.notes)
    do("comproc d y, roc(.2) adjcov(s) nostsamp nsamp(30) resfile(f)\nuse f, clear")
    # No case is above a control, so only those that could not be placed are ever detected.
    affected = int(do("count if roc > 0"))
    assert affected > 1 and any(f"({affected} replicates here)" in note for note in do.notes)
