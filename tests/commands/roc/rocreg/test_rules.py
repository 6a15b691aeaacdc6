"""rocreg's rules for its strata, its replicates and its notes, and the rates that it leaves in the data."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.commands.samples import two_groups
from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, withheld
from tests.running import STUDY, Lab, dataset


def replicates(lab):
    return lab.context.fit.estimates.replicates


def noted(lab, phrase):
    return any(phrase in note for note in lab.notes)


def two_strata(**settings):
    """In each stratum the cases are below both controls."""
    return Lab(dataset(d=[0, 0, 1, 1] * 2, y=[3, 4, 1, 2] * 2, s=np.arange(8) // 4), **settings)


def test_the_normal_model_places_each_row_on_its_curve():
    lab = Lab()
    lab("rocreg d y1, probit ml")
    data = lab.context.data
    y, d = data["y1"].values, data["d"].values == 1
    assert data["_fpr_y1"].values == approx(stats.norm.sf(y, y[~d].mean(), y[~d].std()), abs=1e-5)
    assert data["_roc_y1"].values == approx(stats.norm.sf(y, y[d].mean(), y[d].std()), abs=1e-5)


def test_with_covariates_of_the_controls_the_rates_use_only_their_constant():
    lab = Lab()
    lab("rocreg d y1, probit ml ctrlcov(male)")
    data = lab.context.data
    y, male, d = (data[name].values for name in ("y1", "male", "d"))
    *_, constant, sigma = lab.context.fit.models[0].coefficients.estimates
    assert constant == approx(y[(d == 0) & (male == 0)].mean(), rel=0.02)
    assert data["_fpr_y1"].values == approx(stats.norm.sf(y, constant, sigma))


def test_the_normal_model_with_covariates_of_the_curve_leaves_no_rates():
    lab = Lab()
    lab("rocreg d y1, probit ml roccov(age)")
    assert "_fpr_y1" not in lab.context.data


@pytest.mark.parametrize("options", ["cluster(male)", "technique(bfgs)", "cformat(%9.2f)"])
def test_options_that_the_normal_model_takes(options):
    assert "auc" in Lab()(f"rocreg d y1, probit ml {options}")


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_unit_of_a_marker_is_no_sign_of_a_perfect_fit(unit):
    lab = Lab()
    lab(f"generate double z = y1 * {unit}", "rocreg d y1 z, probit ml")
    first, second = lab.context.e.matrices["b"].values.reshape(2, 3)
    assert second == approx(first, rel=1e-4)


def test_a_replicate_divides_by_the_original_number_of_controls_unless_textbook():
    """A case below all controls has a rate of 1 only if its stratum drew as many controls as it had."""
    stata, textbook = two_strata(), two_strata(textbook=True)
    for lab in (stata, textbook):
        lab("rocreg d y, ctrlcov(s) breps(20)")
    assert np.nanstd(replicates(stata)) > 0 == np.nanmax(replicates(textbook))
    assert noted(stata, "original number of controls") and not noted(textbook, "original number of controls")


@pytest.mark.parametrize(
    ("options", "is_noted"),
    [
        ("breps(20) bootcc", False),
        ("breps(20) bootcc nobstrata", True),
        ("breps(20) bootcc cluster(id)", True),
        ("breps(20) pvc(normal)", False),
        ("nobootstrap", False),
    ],
)
def test_the_note_on_that_divisor_comes_only_if_the_number_of_controls_can_vary(options, is_noted):
    lab = two_strata()
    lab("generate id = _n", f"rocreg d y, ctrlcov(s) {options}")
    assert noted(lab, "original number of controls") == is_noted


def test_replicates_are_rounded_to_float_unless_they_are_saved():
    lab = Lab()
    lab("rocreg d y1, probit breps(3) bseed(1) bsave(kept)")
    exact = replicates(lab)
    lab("rocreg d y1, probit breps(3) bseed(1)")
    assert replicates(lab).tolist() == exact.astype(np.float32).tolist() != exact.tolist()


def test_replicates_without_a_case_under_the_rate_are_dropped_and_counted_unless_textbook():
    stata, textbook = (two_groups([1, 2, 3, 4], [0, 0, 9], textbook=each) for each in (False, True))
    for lab in (stata, textbook):
        lab("rocreg d y, roc(.25 .5) bootcc breps(40)")
    zeros = (replicates(textbook)[:, 0] == 0).sum()
    assert np.isnan(replicates(stata)[:, 0]).sum() == zeros > 2
    assert noted(stata, f"are dropped ({zeros} here)")


def test_replicates_of_a_rate_that_is_zero_in_the_sample_are_kept():
    lab = two_groups([1, 2, 3, 4], [0, 0, 0])
    lab("rocreg d y, roc(.25) bootcc breps(5)")
    assert replicates(lab).tolist() == [[0]] * 5


def test_textbook_has_no_note_on_dropped_replicates():
    lab = two_groups([1, 2, 3, 4], [0, 9], textbook=True)
    lab("rocreg d y, roc(.25) breps(40)")
    assert np.isnan(replicates(lab)).any() and not noted(lab, "are dropped")


def test_an_empirical_area_is_not_called_a_fitted_one():
    lab = two_groups([1, 2, 2, 3], [2, 3, 4])
    lab("rocreg d y, nobootstrap")
    assert not noted(lab, "fitted area")


@pytest.mark.parametrize(
    ("term", "is_noted"), [("inlist(_n, 3, 4)", True), ("-inlist(_n, 3, 4)", True), ("0", False)]
)
def test_a_term_that_replicates_lose_is_noted_if_the_sample_has_it(term, is_noted):
    lab = Lab()
    lab(f"generate rare = {term}", "rocreg d y2, probit roccov(rare) breps(30)")
    assert noted(lab, "could not be estimated") == is_noted


def test_an_area_of_zero_in_a_replicate_is_not_a_lost_term():
    lab = two_groups([2, 3, 4], [1, 1, 5])
    lab("rocreg d y, bootcc breps(20)")
    assert (replicates(lab) == 0).any() and not noted(lab, "could not be estimated")


def test_a_partial_area_is_predicted_from_50_points_by_default():
    lab = Lab()
    lab("rocreg d y1, probit ml", "generate t = .3", "predict double usual, pauc at(t)")
    for points in (49, 50, 51):
        lab(f"predict double p{points}, pauc at(t) intpts({points})")
        assert (lab.context.data[f"p{points}"].values[0] == lab.context.data["usual"].values[0]) == (
            points == 50
        )


def test_a_flat_curve_has_no_inverse():
    lab = two_groups(range(10), [-1, -1, 99, 99, 99])
    lab("rocreg d y, probit nobootstrap", "generate t = .3", "predict f, invroc at(t)")
    assert lab("count if missing(f)").strip() == "15"


@pytest.mark.parametrize(
    ("option", "d", "y", "x"),
    [
        ("roccov", [0, 0, 0, 1, 1], [1, 2, 4, 3, 9], [0, 0, 0, 1, 2]),
        ("ctrlcov", [0, 0, 1, 1, 1], [1, 2, 4, 6, 8], [0, 1, 0, 0, 0]),
    ],
)
def test_a_line_through_two_cases_or_two_controls_is_refused_as_a_perfect_fit(option, d, y, x):
    error = DoFile(dataset(d=d, y=y, x=x)).error(f"rocreg d y, probit ml {option}(x) iterate(200)")
    assert (error.code, "fit y perfectly" in error.message) == (459, True)


def test_nproc_follows_a_fit_whose_strata_and_clusters_are_text():
    do = DoFile(STUDY)
    do("tostring id, replace\nrocreg d y1, ctrlcov(site) cluster(id) nobstrata breps(2)")
    assert "ROC curve" in do("estat nproc, roc(.5)")


@pytest.mark.parametrize(
    "change", ["tostring age, replace", "tostring d, replace force", "tostring r1, replace", "expand 2 in 1"]
)
def test_nproc_refuses_data_that_have_changed(change):
    do = DoFile(STUDY)
    do(f"label values d\nrocreg d r1, ctrlcov(age) ctrlmodel(linear) cluster(id) breps(2)\n{change}")
    assert do.error("estat nproc, roc(.5)").code == 459


def test_nproc_counts_the_statistics_of_all_classifiers_against_the_limit():
    do = DoFile(dataset(d=[0, 0, 1], a=[1, 2, 3], b=[1, 3, 2]))
    do("rocreg d a b, nobootstrap")
    assert do.error("estat nproc, roc(.0001(.0001).25)").code == 908
    do("estat nproc, roc(.01(.01).2)")
    assert do.context.r.matrices["b"].values.size == 2 * 21


def test_the_first_control_of_a_stratum_without_cases_is_drawn_with_the_next_stratum():
    """It joins its own cluster there. The other is then alone in a stratum that is neither counted nor refused."""
    lab = Lab(
        dataset(d=[0, 0, 1, 1, 0, 0], y=[1, 3, 2, 4, 5, 6], s=[0, 0, 0, 0, 1, 1], id=[1, 2, 3, 4, 1, 9])
    )
    assert "based on 5 clusters in id" in lab("rocreg d y, ctrlcov(s) cluster(id) breps(20)")


def test_which_control_is_the_first_depends_on_the_order_of_the_rows_even_with_clusters():
    line = "rocreg d y1, ctrlcov(s) cluster(id) breps(2)"
    assert line in withheld(f"generate s = !d & male\n{MIXED}sort p\n{line}")
