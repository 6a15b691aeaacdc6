"""roctab, roccomp, rocgold and rocfit at the edges of their rules."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.commands.samples import counted, returned, two_groups
from tests.interpreter.running import DoFile
from tests.running import STUDY, Lab, dataset


def test_the_band_is_at_thousandths_up_to_2_percent_and_at_hundredths_after():
    lab = two_groups([1, 2, 4], [3, 5])
    lab("roctab d y, band reps(2) nograph")
    thousandths = [*range(20), *range(20, 1001, 10)]
    assert lab.context.r.matrices["band"].values[:, 0] == approx(np.array(thousandths) / 1000)


def test_two_cases_are_enough_for_a_bootstrap():
    assert returned(two_groups([1, 2, 4], [3, 5]), "roctab d y, pauc(0 1) reps(5)")["reps"] == 5


def test_a_double_is_compared_with_a_cutpoint_in_full():
    lab = two_groups([0.1, 0.34999999999], [0.35, 0.4])
    r = returned(lab, "roctab d y, cutpoint(.35)")
    assert (r["sensitivity"], r["specificity"]) == (1, 1)
    lab("recast float y, force")
    assert returned(lab, "roctab d y, cutpoint(.35)")["sensitivity"] == 1


def test_a_whole_number_beyond_a_float_is_compared_with_a_cutpoint_in_full():
    lab = two_groups([1, 2**24], [2**24 + 1, 2**25])
    lab("recast long y")
    assert returned(lab, f"roctab d y, cutpoint({2**24 + 1})")["specificity"] == 1


@pytest.mark.parametrize("by", ["y z,", "y, by(g)"])
def test_a_binormal_interval_is_not_cut_at_one(by):
    lab = counted([30, 2, 1, 0], [1, 1, 1, 9])
    lab("generate z = y", "generate g = 1", f"roccomp d {by} binormal".replace(",", " [fw=w],"))
    _, area, error, _, upper = lab.context.recording.analyses[-1].table.values[0, :5]
    assert upper == approx(area + 1.959964 * error) and upper > 1


def test_an_empirical_interval_of_a_group_is_cut_at_one():
    lab = counted([30, 2, 1, 0], [1, 1, 1, 9])
    lab("generate g = 1", "roccomp d y [fw=w], by(g)")
    assert lab.context.recording.analyses[-1].table.values[0, 4] == 1


@pytest.mark.parametrize(
    ("options", "textbook", "is_noted"), [("", False, True), ("", True, False), ("graph", False, False)]
)
def test_the_shortcut_in_the_test_of_binormal_areas_is_noted_with_the_test(options, textbook, is_noted):
    lab = Lab(textbook=textbook)
    lab(f"roccomp d r1 r2, binormal {options}")
    assert any("nonparametric placements" in note for note in lab.notes) == is_noted


@pytest.mark.parametrize("option", ["summary", "differences"])
def test_either_option_prints_the_table_beside_a_graph(option):
    assert "Prob>chi2" in Lab()(f"roccomp d r1 r2, graph {option}")


def test_a_reversed_marker_gets_its_hint_under_clusters_too():
    lab = Lab()
    lab("generate low = -y1", "roccomp d y2 low, cluster(id)")
    assert "the area of low is under 0.5" in lab.notes[0]


@pytest.mark.parametrize(("line", "name"), [("y z,", "y"), ("y, by(g)", "g==1")])
def test_an_area_without_a_standard_error_is_named(line, name):
    y = [3, 5, 7, 1, 2, 4, 6]
    lab = Lab(dataset(d=[1, 1, 1, 0, 0, 0, 0], y=y, z=y, id=[1, 1, 1, 2, 2, 3, 4], g=[1] * 7))
    lab(f"roccomp d {line} cluster(id)")
    assert f"the area of {name} has no standard error" in lab.notes[0]


def test_curves_under_clusters_have_unrounded_points():
    lab = Lab(dataset(d=[0, 0, 0, 1, 1, 1], y=[1, 2, 4, 3, 5, 6], z=[1, 4, 2, 3, 5, 6], id=range(6)))
    lab("roccomp d y z, cluster(id)")
    points = lab.context.recording.graph_offer.subject().curves[0].points
    assert np.unique(points.true_positive) == approx([0, 1 / 3, 2 / 3, 1], abs=1e-14)


@pytest.mark.parametrize(
    "contrast", [r"1,-1,0 \ 0,0,0", r"1e-200,-1e-200,0 \ 0,0,0", "3,-3,0", r"2,-2,0 \ 1,-1,0"]
)
def test_a_contrast_does_not_depend_on_the_scale_of_its_rows(contrast):
    lab = Lab()
    expected = returned(lab, "roccomp d y1 y2")["chi2"]
    assert returned(lab, f"roccomp d y1 y2 r1, test({contrast})")["chi2"] == approx(expected)


def test_a_contrast_of_one_area_with_the_mean_of_two():
    lab = Lab()
    chi2 = returned(lab, "roccomp d y1 y2 r1, test(2,-1,-1)")["chi2"]
    areas, weights = lab.context.recording.analyses[-1].table.values[:, 1], np.array([2, -1, -1])
    covariance = lab.context.r.matrices["V"].values
    assert chi2 == approx((weights @ areas) ** 2 / (weights @ covariance @ weights))


def test_the_pairs_of_a_hundred_curves_are_not_too_many_but_those_of_one_more_are():
    do = DoFile(dataset(d=[0, 1] * 101, y=range(202), g=np.arange(202) // 2))
    for option in ("differences", "venkatraman reps(2)"):
        assert do.error(f"quietly roccomp d y, by(g) {option}").code == 908
    do("quietly roccomp d y if g, by(g) differences")


@pytest.mark.parametrize("ratings", [20, 21])
def test_twenty_ratings_need_no_grouping(ratings):
    do = DoFile(dataset(d=np.repeat([0, 1], ratings), y=[*range(ratings)] * 2))
    do("capture rocfit d y")
    assert do.context.return_code == (198 if ratings > 20 else 0)
    assert ("over 20 unique values" in do("roccomp d y y, binormal")) == (ratings > 20)


def test_there_may_be_as_many_groups_as_rows_and_none_need_be_lost():
    lab = two_groups([1, 3, 5], [2, 4, 6])
    assert "were requested" not in lab("rocfit d y, continuous(6)")


def test_ratings_with_no_empty_cell_get_no_note_on_the_goodness_of_fit():
    for counts, textbook, is_noted in ((1, False, False), (0, False, True), (0, True, False)):
        lab = counted([9, 6, 4, counts], [3, 5, 7, 9], textbook=textbook)
        lab("rocfit d y [fw=w]")
        assert any("empty cells" in note for note in lab.notes) == is_noted


def test_a_predicted_marker_is_noted_wherever_it_stands_in_the_list():
    lab = Lab()
    lab("svyset id [pw=w]", "svy: logit d y1", "predict p", "roccomp d y2 p")
    assert "p comes from a svy: model" in lab.notes[0]


@pytest.mark.parametrize(("controls", "code"), [(1, 2001), (2, 2001), (3, 0)])
def test_a_linear_model_needs_more_controls_than_terms(controls, code):
    do = DoFile(dataset(d=[1, 1, 0, 0, 0], y=[3, 9, 1, 5, 4], x=[1, 2, 1, 2, 3]))
    do(f"capture rocreg d y in 1/{2 + controls}, ctrlcov(x) ctrlmodel(linear) nobootstrap")
    assert do.context.return_code == code


def test_subgroups_too_few_to_test_have_no_degrees_of_freedom():
    lab = Lab()
    lab("rocreport d y1, by(d) nobootstrap nograph")
    assert lab.context.r.matrices["subgroup_tests"].values[0, :3] == approx(
        [math.nan, 0, math.nan], nan_ok=True
    )


@pytest.mark.parametrize(("values", "code"), [(800, 498), (801, 134)])
def test_800_categories_are_not_too_many(values, code):
    do = DoFile(dataset(d=np.arange(values) > 400, y=range(values)))
    assert do.error("rocfit d y, continuous(.)").code == code


def test_two_categories_are_refused_for_being_too_few():
    assert "needs at least 3 categories, and male has 2" in DoFile(STUDY).error("rocfit d male").hint


@pytest.mark.parametrize(
    ("options", "draws"), [("precision", True), ("precision nograph", False), ("graph nograph", True)]
)
def test_nograph_stops_only_the_graphs_that_stata_lacks(options, draws):
    lab = two_groups([1, 2, 4], [3, 5])
    lab(f"roctab d y, {options}")
    assert (lab.context.graphs.last is not None) == draws


@pytest.mark.parametrize(
    ("line", "is_pointed"),
    [(", cluster(id) band", True), (", cluster(id) hanley", False), ("[pw=w], band", False)],
)
def test_only_a_bootstrap_of_clusters_is_pointed_to_rocreg(line, is_pointed):
    assert ("rocreg" in DoFile(STUDY).error(f"roctab d y1 {line}").hint) == is_pointed


@pytest.mark.parametrize(
    ("rows", "option", "code"),
    [(10_001, "cluster(y)", 909), (10_000, "cluster(y)", 2000), (10_001, "", 2000)],
)
def test_rows_times_groups_are_limited_only_under_a_design(rows, option, code):
    """Within the limit, the line fails because no group has both a case and a control."""
    y = np.arange(rows)
    assert DoFile(dataset(d=y % 2, y=y, g=y % 5000)).error(f"roccomp d y, by(g) {option}").code == code


def test_venkatramans_test_takes_the_pairs_of_a_hundred_curves():
    """Within the limit, the line fails because the weights are too large to permute."""
    do = DoFile(dataset(d=[0, 1] * 100, y=range(200), g=np.arange(200) // 2))
    assert "weighted observations" in do.error("roccomp d y [fw=1e6], by(g) venkatraman").message


@pytest.mark.parametrize("rule", ["centered", "scaled"])
def test_cases_in_one_psu_are_noted_whatever_the_rule_for_a_lone_psu(rule):
    lab = Lab(dataset(d=[1, 1, 1, 0, 0, 0, 0], y=[3, 5, 7, 1, 2, 4, 6], id=[1, 1, 1, 2, 2, 3, 4]))
    lab(f"svyset id, singleunit({rule})", "svy: roctab d y")
    assert lab.notes[0].endswith("in one PSU")
