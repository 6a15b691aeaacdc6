"""cutpt and senspec."""

import operator
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rocstata.errors import StataError
from tests.commands.samples import HANLEY_CASES, HANLEY_CONTROLS, SCORES, counted, estimated, two_groups
from tests.interpreter.running import DoFile
from tests.interpreter.test_withholding import MIXED, withheld
from tests.running import STUDY, Lab, dataset, shell

MERITS = {
    "liu": lambda sens, spec: sens * spec,
    "youden": lambda sens, spec: sens + spec,
    "nearest": lambda sens, spec: -((1 - sens) ** 2) - (1 - spec) ** 2,
}
RELATIONS = {">=": operator.ge, "gt": operator.gt, "le": operator.le, '"<"': operator.lt}


@given(SCORES, SCORES, st.sampled_from(list(MERITS)))
def test_the_cutpoint_against_brute_force(controls, cases, method):
    def rates(cut):
        found, cleared = sum(each > cut for each in cases), sum(each <= cut for each in controls)
        return Fraction(found, len(cases)), Fraction(cleared, len(controls))

    merits = {cut: MERITS[method](*rates(cut)) for cut in {*controls, *cases}}
    best, *tied = (cut for cut, merit in merits.items() if merit == max(merits.values()))
    lab, line = two_groups(controls, cases), f"cutpt d y, {method} noadjust"
    if tied:
        with pytest.raises(StataError, match="Ties found"):
            lab(line)
    else:
        e = estimated(lab, line)
        assert (e["cutpoint"], e["sens"], e["spec"]) == (best, *map(float, rates(best)))


@pytest.mark.parametrize("method", MERITS)
def test_every_method_cuts_the_hanley_ratings_halfway_from_3_to_4(method):
    lab = counted(HANLEY_CONTROLS, HANLEY_CASES)
    lab("expand w")
    e = estimated(lab, f"cutpt d y, {method}")
    assert (e["cutpoint"], e["auc"]) == approx((3.5, (44 / 51 + 45 / 58) / 2))
    assert ("j" in e) == (method == "youden")


def test_it_replaces_the_estimates_and_marks_its_sample():
    lab = Lab()
    lab("logit d y1", "cutpt d y3 if age > 40")
    assert (lab.context.e.macros, lab.context.e.matrices) == ({"method": "Liu"}, {})
    assert lab("count if e(sample)") == lab("count if age > 40 & !missing(y3)")


def test_of_several_methods_the_first_wins_with_a_note():
    lab = Lab()
    assert lab("cutpt d y2, nearest youden") == lab("cutpt d y2, youden")
    assert lab.notes == ["note: cutpt uses one method; youden overrides nearest"]


def test_when_the_highest_value_wins_it_is_the_cutpoint():
    e = estimated(two_groups([3, 4], [1, 2]), "cutpt d y, youden")
    assert (e["cutpoint"], e["sens"], e["spec"]) == (4, 0, 1)


def test_textbook_breaks_a_tie_that_only_rounding_made():
    """The second value adds a control of 10,000 and loses a case of 10,001, which is better by 1e-8."""
    controls, cases = np.repeat([1, 2, 3], [9000, 1, 999]), np.repeat([1, 2, 3], [1000, 1, 9000])
    with pytest.raises(StataError, match="Ties found") as raised:
        two_groups(controls, cases)("cutpt d y, youden")
    assert "--textbook" in raised.value.hint
    assert estimated(two_groups(controls, cases, textbook=True), "cutpt d y, youden")["cutpoint"] == 2.5


def test_low_reports_the_cutpoint_in_the_markers_own_units():
    done = shell("cutpt", STUDY, "d z, nearest", "--first", "generate z = 100 - y3", "--low", "z")
    assert "z (positive below the cutpoint)\nEmpirical optimal cutpoint:            49.5\n" in done.output


@given(SCORES, SCORES, st.sampled_from(list(RELATIONS)), st.data())
def test_senspec_against_brute_force(controls, cases, relation, data):
    y, d = np.array([*controls, *cases]), np.repeat([False, True], [len(controls), len(cases)])
    w = np.array(data.draw(st.lists(st.integers(1, 5), min_size=len(y), max_size=len(y))))
    lab = DoFile(dataset(d=d + 1, y=y, w=w))
    names = "se(se) sp(sp) fp(fpr) fn(fnr) ntp(tp) nfp(fp) ntn(tn) nfn(fn)"
    assert lab(f"senspec d y [fw=w], posif({relation}) {names}") == ""
    positive = RELATIONS[relation](y[None, :], y[:, None])
    tp, fn, fp, tn = (result @ (w * group) for group in (d, ~d) for result in (positive, ~positive))
    expected = {"tp": tp, "fn": fn, "fp": fp, "tn": tn}
    expected |= {"se": tp / (tp + fn), "fnr": fn / (tp + fn), "sp": tn / (tn + fp), "fpr": fp / (tn + fp)}
    assert {name: lab.column(name) for name in expected} == {
        name: list(each) for name, each in expected.items()
    }
    assert lab.context.r.scalars == {"N": w.sum(), "N_pos": w[d].sum(), "N_neg": w[~d].sum()}


def test_senspec_types_labels_and_rows_outside_the_sample():
    lab = DoFile(dataset(d=[0, 1, 1, 0], y=[1, 2, np.nan, 3], w=[0.5] * 4))
    lab("senspec d y in 1/3, se(a) ntp(b)\nsenspec d y [pw=w], float sp(c) ntn(e)")
    assert [(lab.context.data[name].storage, lab.context.data[name].label) for name in "abce"] == [
        ("double", "Sensitivity"),
        ("long", "Number of true positives"),
        ("float", "Specificity"),
        ("double", "Number of true negatives"),
    ]
    assert (lab.column("a"), lab.column("e")) == ([1, 1, None, None], [0, 0.5, None, 0.5])


def test_senspec_after_by_works_within_each_group():
    lab = DoFile(dataset(g=[1, 1, 2, 3, 3, 4], d=[0, 1, 1, 1, 1, 0], y=[1, 2, np.nan, 3, 4, 5]))
    lab("bysort g (y): senspec d y, se(se)")
    assert lab.column("se") == [1, 1, None, 1, 0.5, None]


def test_only_what_a_withheld_line_writes_is_lost():
    lost = ["summarize se", "display e(cutpoint)"]
    found = withheld(MIXED + "\n".join(["senspec d p, sens(se)", "cutpt d p", *lost, "cutpt d y2"]))
    assert set(lost) <= set(found)
    assert "cutpt d y2" not in found


@pytest.mark.parametrize(
    ("line", "message", "code"),
    [
        ("cutpt d y if y > 9", "no observations", 2000),
        ("cutpt y d", "Reference variable must be 0 (negative) or 1 (positive)", 198),
        ("cutpt d y if d", "Reference variable must contain both positive and negative outcomes", 198),
        ("cutpt d y", "Ties found - optimal cutpoint can't be determined", 498),
        ("cutpt d one", "Not enough levels of one to determine cutpoint", 498),
        ("cutpt d y [fw=one]", "weights not allowed", 101),
        ("senspec one y, se(a)", "Two non-missing values required for reference variable", 498),
        ("senspec y d, se(a)", "More than two non-missing values in reference variable y", 498),
        ("senspec d y, se(a) posif(=)", "Invalid posif(=)", 498),
        ("senspec d y [iw=-one], se(a)", "Negative weights not allowed", 498),
        ("senspec d y, se(a) sp(a)", "variable a already defined", 110),
        ("senspec d y, se(a) sp(y)", "variable y already defined", 110),
    ],
)
def test_errors_leave_the_data_alone(line, message, code):
    lab = DoFile(dataset(d=[0, 1, 0, 1], y=[1, 2, 3, 4], one=[1] * 4))
    error = lab.error(line)
    assert (error.message, error.code, lab.context.data.names) == (message, code, ["d", "y", "one"])
