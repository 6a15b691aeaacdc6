"""Subjects in very few clusters or strata: what can still be estimated, and what is left missing."""

import numpy as np
import pytest

from rocstata.core.roc.sampled_subjects import SampledSubjects
from rocstata.core.roc.subjects import Subjects
from rocstata.core.survey import SamplingStage, SurveyDesign

IS_CASE = np.arange(8) >= 4
MARKER = np.array([1.0, 2, 3, 6, 2.5, 5, 7, 8])
WEIGHTS = np.array([0.1, 0.7, 0.3, 1.3, 0.9, 0.2, 1.1, 0.6])


def subjects_in(clusters, strata=None, *, weighted=True, single_unit="missing", is_case=IS_CASE):
    weights = WEIGHTS if weighted else np.ones(8)
    stage = SamplingStage(np.array(clusters), strata and np.array(strata))
    design = SurveyDesign((stage,), weights, np.ones(8, dtype=bool), single_unit=single_unit)
    return SampledSubjects(is_case, weights, design, weighted)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    ("clusters", "can_vary"),
    [([0, 0, 1, 1, 0, 0, 1, 1], True), ([0, 1, 2, 2, 2, 2, 2, 2], False), ([0, 0, 0, 0, 1, 2, 3, 4], False)],
)
def test_an_error_needs_cases_in_two_clusters_and_controls_in_two(clusters, can_vary, weighted):
    subjects = subjects_in(clusters, weighted=weighted)
    assert subjects.can_vary is can_vary
    assert np.isfinite(subjects.paired_areas([MARKER], 95).estimates[0][2:]).tolist() == [can_vary] * 3


def test_subjects_without_a_case_cannot_vary():
    assert not subjects_in(range(8), is_case=np.zeros(8, dtype=bool)).can_vary


@pytest.mark.parametrize(
    ("controls", "cases", "can_vary"), [(2, 2, True), (1, 5, False), (5, 1, False), (0, 3, False)]
)
def test_independent_subjects_need_two_of_each_kind(controls, cases, can_vary):
    subjects = Subjects(np.array([False, True]), np.array([controls, cases], dtype=float))
    assert (subjects.count(), subjects.can_vary) == ((cases, controls), can_vary)


@pytest.mark.parametrize("method", ["missing", "certainty", "scaled", "centered"])
def test_a_stratum_of_one_cluster_needs_a_method(method):
    assert subjects_in(range(8), [0] * 7 + [1], single_unit=method).can_vary == (method != "missing")


def test_a_perfect_marker_has_an_area_of_one_and_no_error_whatever_its_weights_add_up_to():
    for seed in range(30):
        weights = np.random.default_rng(seed).random(8)
        subjects = SampledSubjects(IS_CASE, weights, SurveyDesign.of_weights(weights), True)
        _, area, error, lower, upper = subjects.paired_areas([np.arange(8.0)], 95).estimates[0]
        assert 1 - 1e-15 < area <= 1 and (error, lower, upper) == (0, area, area)


def test_a_tiny_error_that_is_more_than_rounding_is_kept():
    weights = np.array([1, 1, 1, 1e-8, 1, 1, 1, 1])
    subjects = SampledSubjects(IS_CASE, weights, SurveyDesign.of_weights(weights), True)
    error = subjects.paired_areas([np.array([1.0, 2, 3, 9, 4, 5, 6, 7])], 95).estimates[0].standard_error
    # The light control scores -1e-8/3, and each of the three others a third of that the other way.
    assert error == pytest.approx((8 / 7 * (1 + 3 / 9)) ** 0.5 * 1e-8 / 3, rel=1e-6, abs=0)


def test_a_proportion_that_every_cluster_shares_or_that_is_zero_or_one_has_no_limits():
    weights = np.array([0.1, 0.2, 0.3, 0.6, 0.1, 0.2, 0.7, 1.4])
    design = SurveyDesign.of_weights(weights, np.array([0, 0, 1, 1, 0, 0, 1, 1]))
    subjects, marker = SampledSubjects(IS_CASE, weights, design, True), np.arange(8.0) % 2
    for cutpoint, sensitivity in ((0, 1), (1, 2 / 3), (2, 0)):
        found = subjects.accuracy(marker, subjects.table(marker), cutpoint, None, 95)
        np.testing.assert_allclose(found.sensitivity, [sensitivity, np.nan, np.nan])
        np.testing.assert_allclose(found.specificity, [1 - sensitivity, np.nan, np.nan])


def test_a_replicate_makes_up_for_the_cluster_that_each_stratum_does_not_draw():
    subjects = subjects_in([0, 1, 2, 3, 0, 2, 3, 4], [0, 0, 1, 1, 0, 1, 1, 1], weighted=False)
    statistic, _ = subjects.optimism_bootstrap(MARKER, "specificity", 1.0)
    # Clusters 0, 3 and 4 are drawn, and count 2, 1.5 and 1.5 times. Cutpoint 7 then finds 3 of 5 cases, not 2 of 4.
    assert statistic.compute(np.array([[1, 0, 0, 1, 1]]))[0] == pytest.approx([3 / 5 - 2 / 4, 0])
