"""A survey's design: its counts, its population corrections and its strata of one unit, worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from rocstata.core.linear_algebra import WaldTest
from rocstata.core.survey import SamplingStage, SurveyCounts, SurveyDesign, adjusted_test
from rocstata.errors import StataError


def variance_of_total(scores, strata=None, fpc=None, single_unit="missing"):
    stage = SamplingStage(None, strata and np.array(strata), fpc and np.array(fpc, dtype=float))
    design = SurveyDesign((stage,), np.ones(len(scores)), np.ones(len(scores), dtype=bool), None, single_unit)
    return design.covariance(np.array(scores, dtype=float)[:, None])[0, 0]


@pytest.mark.parametrize(("fpc", "rate"), [(0, 0), (0.25, 0.25), (1, 1), (2, 1), (2.5, 0.8), (20, 0.1)])
def test_a_population_correction_is_a_rate_up_to_1_and_a_count_above_it(fpc, rate):
    assert variance_of_total([1, 4], fpc=[fpc, fpc]) == approx(9 * (1 - rate))


@pytest.mark.parametrize(
    ("fpc", "code"), [([5, 6], 461), ([6, 5], 461), ([-0.5, -0.5], 462), ([1.5, 1.5], 462)]
)
def test_a_population_correction_that_varies_or_is_impossible_is_refused(fpc, code):
    with pytest.raises(StataError) as refusal:
        variance_of_total([1, 4], fpc=fpc)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("method", "expected"), [("missing", math.nan), ("scaled", math.nan), ("certainty", 0), ("centered", 14)]
)
def test_every_stratum_has_one_unit(method, expected):
    assert variance_of_total([1, 2, 6], [1, 2, 3], single_unit=method) == approx(expected, nan_ok=True)


def test_a_centered_single_unit_takes_its_population_correction():
    found = variance_of_total([1, 2, 6], [1, 1, 2], [0, 0, 1.5], "centered")
    assert found == approx(1 + 9 * (1 - 1 / 1.5))


def test_the_counts_of_a_design_in_two_stages_are_those_of_the_first():
    first = SamplingStage(np.repeat([1, 2, 1, 2], 4), np.repeat([7, 9], 8))
    second = SamplingStage(None, np.tile([1, 1, 2, 2], 4))
    members = np.isin(np.arange(16), [0, 1, 5])
    design = SurveyDesign((first, second), np.full(16, 2.0), np.ones(16, dtype=bool), members)
    assert design.counts == SurveyCounts(1, 2, 8, 16, 3, 6, omitted_strata=1, single_unit="")
    assert (design.psu_of_row.tolist(), design.stratum_of_psu.tolist()) == ([0, 0, 1], [0, 0])


def test_without_strata_a_subpopulation_leaves_every_row_counted_and_negative_weights_are_scored():
    members = np.array([True, True, True, False])
    design = SurveyDesign((SamplingStage(),), np.array([3.0, -1, 0, 5]), np.ones(4, dtype=bool), members)
    assert design.counts == SurveyCounts(1, 4, 4, 7, 3, 2, omitted_strata=0, single_unit="")
    assert design.scored.tolist() == [True, True, False, False]


def test_a_test_of_nothing_keeps_the_design_s_degrees_of_freedom():
    test = adjusted_test(WaldTest(0, 0, math.nan), 12)
    assert tuple(test) == approx((math.nan, 0, 12, math.nan), nan_ok=True)
