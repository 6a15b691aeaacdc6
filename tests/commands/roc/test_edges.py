"""Edges of the statistics that the published examples never reach."""

import numpy as np
import pytest
from scipy import stats

from rocstata.core.linear_algebra import equality_test
from rocstata.core.roc.area_comparison import pairwise_differences, sidak
from rocstata.core.roc.placements import Marker, Placements
from rocstata.core.sampling.intervals import summarize
from rocstata.render.roc.roccomp import ungrouped_note
from rocstata.render.text import paragraph
from tests.running import Lab, dataset


def test_bonferronis_p_value_stops_at_one():
    lab = Lab()
    lab("generate near = y1 + (mod(_n, 3) - 1) / 10", "rocgold d y1 near y2 y3 r2")
    p, adjusted = (lab.context.r.matrices[name].values[0] for name in ("p", "p_adj"))
    assert 4 * p[0] > 1
    assert adjusted.tolist() == [min(4 * each, 1) for each in p]


@pytest.mark.parametrize(("cases", "successes"), [([4, 6, 7], 6), ([4, 4.5, 7], 6), ([2.5, 4, 4.5], 5)])
def test_the_exact_interval_rounds_its_successes_to_the_nearest_whole_number(cases, successes):
    """The areas are 11/12, 10/12 and 8/12, which in 7 trials are 6.4, 5.8 and 4.7 successes."""
    lab = Lab(dataset(d=[0, 0, 0, 0, 1, 1, 1], y=[1, 2, 3, 5, *cases]))
    lab("roctab d y, binomial")
    limits = stats.binomtest(successes, 7).proportion_ci()
    assert [lab.context.r.scalars[name] for name in ("lb", "ub")] == pytest.approx(list(limits))


@pytest.mark.parametrize(
    "line", ["roctab d y{}, detail table", "rocfit d y{}", "rocreg d y{}, probit ml nolog"]
)
def test_a_row_of_weight_zero_is_as_good_as_absent(line):
    data = dataset(d=[0, 0, 0, 1, 1, 1, 0, 2], y=[1, 2, 3, 1, 2, 3, 9, 4], n=[7, 4, 2, 2, 5, 9, 0, 0])
    assert Lab(data)(line.format(" [fw=n]")) == Lab(data)(line.format(" if n [fw=n]"))


def test_sidaks_adjustment_of_a_p_value_of_one():
    assert [sidak(p, 3) for p in (0, 0.5, 1)] == pytest.approx([0, 0.875, 1])


@pytest.mark.parametrize("error", [-1e-15, 1e-15])
def test_a_difference_whose_variance_is_only_rounding_error_has_none(error):
    covariance = np.array([[1, 1 + error], [1 + error, 1]]) / 300
    assert pairwise_differences(np.array([0.7, 0.7]), covariance)[2].tolist() == [0]


@pytest.mark.parametrize("method", ["hanley", "bamber"])
def test_a_perfect_marker_has_no_error_although_rounding_makes_its_variance_negative(method):
    for cases in range(2, 30):
        lab = Lab(dataset(d=[0] * 7 + [1] * cases, y=range(7 + cases)))
        lab(f"quietly roctab d y, {method}")
        assert lab.context.r.scalars["se"] == pytest.approx(0, abs=1e-4)
        lab("replace d = !d", "replace y = -y / 3", f"quietly roctab d y [fw=3001], {method}")
        assert lab.context.r.scalars["se"] == pytest.approx(0, abs=1e-4)


def test_areas_that_differ_only_by_rounding_error_are_not_tested():
    covariance = np.array([[1, 1 - 1e-15], [1 - 1e-15, 1]]) / 300
    assert equality_test(np.array([0.7, 0.7 + 1e-9]), covariance).df == 0


def test_z0_can_count_the_failed_replicates():
    replicates = np.array([[1], [2], [3], [4], [np.nan]])
    found = [summarize(np.array([2.0]), replicates, 95, out_of).z0[0] for out_of in (None, 5)]
    assert found == pytest.approx(stats.norm.ppf([2 / 4, 2 / 5]))


def test_a_collinear_covariate_costs_the_controls_model_no_degree_of_freedom():
    y, x, is_case = np.array([1.0, 3, 2, 6, 4, 5, 9]), np.arange(7.0), np.arange(7) > 4
    alone, doubled = (
        Placements(Marker(y, is_case, np.arange(7), normal=True, covariates=covariates)).sample_rates()
        for covariates in (x[:, None], np.column_stack([x, 2 * x]))
    )
    np.testing.assert_allclose(doubled[is_case], alone[is_case])


def test_a_string_range_has_both_ends():
    lab = Lab(dataset(s=["a", "b", "c", "d", "e"]))
    lab('generate inside = inrange(s, "b", "d")')
    assert lab.context.data["inside"].values.tolist() == [0, 1, 1, 1, 0]
    assert lab('display inrange("a", "b", "d") inrange("d", "b", "d") inrange("e", "b", "d")') == "010\n"


def test_a_paragraph_ends_two_short_of_the_line_size():
    assert paragraph("a" * 36 + " b", 40) == "a" * 36 + " b"
    assert paragraph("a" * 37 + " b", 40) == "a" * 37 + "\n    b"


@pytest.mark.parametrize(("name", "last_word"), [("y" * 25, "rocfit's"), ("y" * 26, "values;")])
def test_roccomps_note_fills_the_line(name, last_word):
    first = ungrouped_note(name, Lab(linesize=79).context.style)[0]
    assert first.endswith(last_word)
