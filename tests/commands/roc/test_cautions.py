"""The conditions of the notes on ties, misfit and hidden steps, each from both sides."""

import numpy as np
import pytest
from scipy import stats

from rocstata.errors import StataError
from tests.commands.samples import two_groups
from tests.running import Lab, dataset

# The curve through their points at rates of 1/3 and 2/3 is far above their own.
BUNCHED_CASES = [68] * 8 + [35, 0]


def notes_of(lab, *lines):
    lab(*lines)
    return " ".join(lab.notes)


def area_through_thirds(first, second):
    low, high = stats.norm.ppf([first, second])
    slope = (high - low) / (2 * stats.norm.ppf(2 / 3))
    return stats.norm.cdf((low + high) / 2 / np.hypot(1, slope))


@pytest.mark.parametrize(
    "line", ["rocglm d y, interval(0 1 2) nobstrap", "rocreg d y, probit fprpts(2) noboot"]
)
def test_a_regression_far_from_the_empirical_curve_is_noted_with_its_area(line):
    area = f"{area_through_thirds(0.8, 0.9):.4f}".lstrip("0")
    assert f"the fitted area of y is {area}," in notes_of(two_groups(range(100), BUNCHED_CASES), line)


@pytest.mark.parametrize(
    "options",
    [
        "interval(0 1 2) link(logit)",
        "interval(.001 1 2)",
        "interval(0 .999 2)",
        "interval(0 1 2) adjcov(one)",
        "interval(0 1 2) adjcov(half) adjmodel(linear)",
        "interval(0 1 2) regcov(half)",
    ],
)
def test_only_a_plain_binormal_curve_over_all_rates_is_compared_with_the_empirical_area(options):
    lab = two_groups(range(100), BUNCHED_CASES * 2)
    lab("generate one = 1", "generate half = cond(d, _n > 110, inlist(mod(_n, 4), 0, 1))")
    assert "fitted area" not in notes_of(lab, f"rocglm d y, nobstrap {options}")


@pytest.mark.parametrize(
    ("second_control", "option", "is_blamed"), [(1, "", False), (0, "", True), (0, "tiecorr", False)]
)
def test_a_misfit_is_blamed_on_ties_when_over_a_hundredth_of_the_pairs_tie(second_control, option, is_blamed):
    lab = two_groups([0, second_control, *range(2, 100)], BUNCHED_CASES)
    notes = notes_of(lab, f"rocglm d y, interval(0 1 2) nobstrap {option}")
    assert "fitted area" in notes
    assert ("ties with controls count against it" in notes) == is_blamed


def test_ties_do_not_count_against_a_marker_whose_controls_are_taken_to_be_normal():
    lab = two_groups([1, 2, 2, 2, 2, 9], [2, 2, 3, 4])
    assert "ties" not in notes_of(lab, "rocreg d y, pvc(normal) nobootstrap")


def test_an_area_under_a_half_by_the_normal_model_gets_the_hint_whatever_the_ranks_say():
    lab = two_groups([1, 2, 3, 4, 99], [5, 6, 7])
    assert "never flipped" in notes_of(lab, "rocreg d y, pvc(normal) nobootstrap")


def test_comproc_has_no_note_of_a_model_on_an_empirical_area():
    assert "fitted area" not in notes_of(two_groups([1, 2, 2, 3], [2, 3, 4]), "comproc d y, nobstrap")


@pytest.mark.parametrize(
    ("line", "is_noted"),
    [
        ("comproc d y, roc(.05) nsamp(2)", True),
        ("comproc d y, roc(.05) nobstrap", False),
        ("comproc d y, roc(.05) nsamp(2) noccsamp", False),
        ("comproc d y, roc(.05) nsamp(2) cluster(id)", False),
        ("comproc d y, roc(.05) nsamp(2) pvcmeth(normal)", False),
        ("comproc d y, rocinv(.05) nsamp(2)", False),
        ("comproc d y, pauc(.05) nsamp(2)", False),
        ("comproc d y, roc(.25) nsamp(2)", False),
        ("roccurve d y, roc(.05) nsamp(2) noccsamp nograph", False),
        ("rocreg d y, roc(.05) breps(2)", False),
        ("rocreg d y, roc(.05) breps(2) bootcc cluster(id)", False),
        ("rocreg d y, roc(.25) breps(2) bootcc", False),
        ("rocreg d y if !d | y > 19, roc(.05) breps(2) bootcc", False),
        ("rocreg d y if !d | y > 9, roc(.05) breps(2) bootcc ctrlcov(one)", True),
    ],
)
def test_a_hidden_step_is_noted_only_if_the_replicates_keep_the_number_of_controls(line, is_noted):
    lab = two_groups(range(20), [*range(20, 27), 3.5, 9.5, 16.5])
    lab("generate id = _n", "generate one = 7")
    assert ("the replicates of roc(" in notes_of(lab, line)) == is_noted


@pytest.mark.parametrize("controls", [10, 25])
def test_the_note_on_a_hidden_step_comes_exactly_when_a_case_on_that_step_would_be_missed(controls):
    for step in range(1, controls):
        rate, on_step = step / controls, controls - step - 0.5
        for line in (f"comproc d y, roc({rate}) nsamp(2)", f"roccurve d y, roc({rate}) nsamp(2) nograph"):
            is_missed = "instead of" in notes_of(two_groups(range(controls), [on_step, 999]), line)
            notes = notes_of(two_groups(range(controls), [-1, 999]), line)
            assert ("the replicates of roc(" in notes) == is_missed, line


def advice(lab, line):
    with pytest.raises(StataError, match="unable to fit") as refusal:
        lab(line)
    assert refusal.value.code == 498
    return refusal.value.hint


def outlying(name="y"):
    """Controls and cases take turns, and one far value of each squeezes the rest into one group."""
    return Lab(dataset(d=[0, 1] * 7, **{name: [*range(12), 998, 999]}))


def test_the_advice_names_the_controls_when_they_fill_no_more_groups_than_the_cases():
    assert "put the controls in 2 of the 5 groups" in advice(outlying(), "rocfit d y, continuous(5)")
    lab = Lab(dataset(d=[0, 1] * 6 + [0], y=[*range(12), 999]))
    assert "put the cases in 1 of the 5 groups" in advice(lab, "rocfit d y, continuous(5)")


def test_the_advice_takes_the_first_free_name_that_fits():
    lab = outlying()
    for name in ("y_group", "y_group2", "y_group3"):
        assert f"xtile {name} = y, nquantiles(5)" in advice(lab, "rocfit d y, continuous(5)")
        lab(f"generate {name} = 0")
    long = "y" * 30
    assert f"xtile {'y' * 26}_group =" in advice(outlying(long), f"rocfit d {long}, continuous(5)")


@pytest.mark.parametrize("values", [800, 801])
def test_the_values_are_offered_as_they_are_only_if_rocfit_can_take_so_many(values):
    lab = Lab(dataset(d=[0, 1, 0, 1, 0] + [1] * (values - 5), y=range(values)))
    assert ("continuous(.)" in advice(lab, "rocfit d y, continuous(3)")) == (values == 800)


@pytest.mark.parametrize(
    ("controls", "lowest_case", "is_noted"), [(20, 19, True), (21, 5, False), (19, 5, False)]
)
def test_a_hidden_step_needs_a_rate_that_the_controls_can_have_and_a_case_that_can_reach_it(
    controls, lowest_case, is_noted
):
    lab = two_groups(range(controls), [lowest_case, 99])
    lab("rocreg d y, roc(.05) breps(20) bootcc tiecorrected")
    assert any("the replicates of roc(" in note for note in lab.notes) == is_noted


@pytest.mark.parametrize("line", ["rocreg d y, bootcc breps(200)", "comproc d y, nsamp(200)"])
def test_under_textbook_a_replicate_that_equals_the_estimate_but_for_rounding_ties_with_it(line):
    lab = two_groups([1, 2, 4, 6, 7, 9, 11], [3, 5, 8, 10, 12], textbook=True)
    lab(line)
    estimates = lab.context.fit.estimates
    gaps = np.abs(estimates.replicates - estimates.summary.observed)
    assert (gaps == 0).any() and not ((gaps > 0) & (gaps < 1e-9)).any()


def test_a_normal_model_of_the_controls_has_no_note_on_fitting_points():
    lab = Lab(dataset(d=[0, 0, 1, 1, 1], y=[-1, 1, 0, 0.5, -0.5]))
    assert "fitting point" not in notes_of(lab, "rocglm d y, pvcmeth(normal) interval(0 1 9) nobstrap")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("roccurve d y, rocinv(.7) nsamp(2) nograph", "rates are rounded"),
        ("comproc d y, rocinv(.8) nobstrap", "the last rate"),
    ],
)
def test_an_inexact_inverse_is_put_down_to_the_rule_of_its_own_command(line, cause):
    lab = two_groups(np.repeat([1, 2, 3], [70, 25, 5]), np.repeat([1, 2, 3], [10, 20, 70]))
    assert cause in notes_of(lab, line)
