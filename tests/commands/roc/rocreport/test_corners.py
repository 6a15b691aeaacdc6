"""rocreport at the edges of its rules."""

import math

import numpy as np
import pytest
from pytest import approx

from rocstata.commands.common.reversal import reversal_label
from tests.commands.samples import returned, two_groups
from tests.interpreter.running import DoFile
from tests.running import Lab, dataset

QUICK = "nobootstrap nograph"


@pytest.mark.parametrize(
    ("lines", "waiting"),
    [
        (["roctab d y1, graph", f"rocreport d y1, {QUICK}"], 1),
        (["rocreport d y1, nobootstrap graph"], 1),
        (["rocreport d y1, nobootstrap"], 0),
    ],
)
def test_only_its_own_unasked_for_figure_is_kept_from_a_file(lines, waiting):
    lab = Lab()
    lab(*lines)
    assert len(lab.context.graphs.unexported) == waiting


@pytest.mark.parametrize(("markers", "message"), [(100, "one number for each"), (101, "too many statistics")])
def test_the_pairs_of_a_hundred_markers_are_within_the_limit(markers, message):
    do = DoFile(dataset(d=[0, 1], **{f"y{number}": [1, 2] for number in range(markers)}))
    assert message in do.error("rocreport d y*, cutpoint(1)").message


def test_a_reversed_marker_goes_by_its_source_unless_that_is_listed_too():
    lab = Lab()
    lab("generate low = -y1", f'label variable low "{reversal_label("y1")}"')
    assert "Marker A" in lab(f"rocreport d low, {QUICK}")
    assert lab.context.r.macros["markers"] == "y1"
    lab(f"rocreport d y1 low, {QUICK}")
    assert lab.context.r.macros["markers"] == "y1 low"
    assert "Marker A" not in lab("drop y1", f"rocreport d low, {QUICK}")


def test_without_a_bootstrap_no_replications_are_reported():
    assert returned(Lab(), f"rocreport d y1, {QUICK}").get("reps", 0) == 0


@pytest.mark.parametrize(("weight", "is_said"), [("[fw=w]", True), ("[pw=w]", False), ("", False)])
def test_counts_are_said_to_add_up_frequency_weights_only_under_those(weight, is_said):
    assert ("add up the frequency weights" in Lab()(f"rocreport d y1 {weight}, {QUICK}")) == is_said


def test_a_row_without_a_status_is_not_eligible():
    lab = Lab()
    lab("replace d = . in 1/3")
    r = returned(lab, f"rocreport d y1, {QUICK}")
    assert (r["N_no_status"], r["N_eligible"]) == (3, 297)


def test_each_pair_is_compared_on_its_own_rows():
    lab = Lab()
    lab("generate a = y1 if _n > 10", "generate b = y2 if _n <= 280", "generate c = r1 if _n > 50")
    lab(f"rocreport d a b c, {QUICK}")
    assert lab.context.r.matrices["differences"].values[:, 0].tolist() == [270, 250, 230]


def test_a_subgroup_with_one_case_is_left_out_of_the_test():
    lab = Lab()
    expected = returned(lab, "roccomp d y1 in 4/l, by(male)")["chi2"]
    lab("replace male = 2 in 1/3", f"rocreport d y1, by(male) {QUICK}")
    assert lab.context.r.matrices["subgroup_tests"].values[0, :2] == approx([expected, 1], rel=1e-4)


def test_one_subgroup_is_not_tested():
    lab = Lab()
    lab(f"rocreport d y1 if male, by(male) {QUICK}")
    assert math.isnan(lab.context.r.matrices["subgroup_tests"].values[0, 0])


@pytest.mark.parametrize(("form", "names"), [("%td", ("01jan1960", "02jan1960")), ("%3.1f", ("0", "1"))])
def test_subgroups_keep_the_format_of_a_date_and_no_other(form, names):
    lab = Lab()
    lab(f"format male {form}", f"rocreport d y1, by(male) {QUICK}")
    assert lab.context.r.matrices["subgroups"].rows == tuple(f"y1:{name}" for name in names)


def test_the_points_of_the_curve_are_not_rounded():
    lab = two_groups([1, 2, 4], [3, 5, 6])
    lab("rocreport d y, nobootstrap")
    assert np.unique(lab.context.graphs.last.plots[0].y) == approx([0, 1 / 3, 2 / 3, 1], abs=1e-14)


def test_a_corrected_rate_stays_between_0_and_1():
    lab, rates = two_groups([2, 4, 6, 7], [1, 3, 5]), []
    for seed in range(12):
        for criterion in ("youden", "specificity .2"):
            r = returned(lab, f"quietly rocreport d y, cutpoint({criterion}) reps(2) seed({seed}) nograph")
            rates += [r["sens_corrected"], r["spec_corrected"]]
    assert (np.nanmin(rates), np.nanmax(rates)) == (0, 1)


def test_a_rate_that_its_replicates_understate_is_not_corrected_beyond_1():
    lab = two_groups([1, 4, 5, 6], [2, 3, 7, 8])
    r = returned(lab, "rocreport d y, cutpoint(sensitivity .5) reps(2) seed(1) nograph")
    assert r["specificity"] == r["spec_corrected"] == 1
