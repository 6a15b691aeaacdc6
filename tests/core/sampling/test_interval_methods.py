"""The options that change how replicates are summarized, worked by hand."""

import math

import numpy as np
import pytest
from scipy import stats

from rocstata.core.distributions import critical_value
from rocstata.core.sampling.intervals import (
    Method,
    acceleration_of,
    corrected_limits,
    median_bias,
    summarize,
    without_replicates,
)

REPLICATES = np.arange(1.0, 1001)


def test_under_mse_deviations_are_from_the_estimate_and_the_divisor_is_the_replicates():
    summary = summarize(np.array([3.0]), np.array([[1.0], [4], [7]]), 95, method=Method(mse=True))
    assert summary.covariance.tolist() == [[7]]


def test_only_the_bca_interval_is_accelerated():
    summary = summarize(
        np.array([500.5]), REPLICATES[:, None], 91.1, method=Method(acceleration=np.array([0.1]))
    )
    z = np.array(stats.norm.interval(0.911))
    assert summary.limits("bca")[:, 0].tolist() == np.ceil(1000 * stats.norm.cdf(z / (1 - 0.1 * z))).tolist()
    assert summary.limits("bc")[:, 0].tolist() == summary.limits("p")[:, 0].tolist() == [45, 956]
    assert corrected_limits(REPLICATES, 0, 91.1) == (45, 956)


def test_there_is_no_limit_where_the_acceleration_just_reaches_one_over_z():
    z = critical_value(95)
    assert math.isnan(corrected_limits(REPLICATES, 2 - z, 95, 0.5)[1])


def test_one_replicate_that_ties_with_the_estimate_counts_a_half():
    assert median_bias(REPLICATES, 300, 1000, halves_ties=True) == pytest.approx(stats.norm.ppf(0.2995))


def test_the_acceleration_of_negative_statistics_and_of_one_complete_row():
    values = np.array([[-1.0], [0], [5]])
    assert acceleration_of(values) == pytest.approx(-stats.skew(values) / 6 / 3**0.5)
    assert np.isnan(acceleration_of(values[:1])).all()


def test_estimates_without_replicates_have_none_complete_and_none_failed():
    summary = without_replicates(np.array([0.7]), 95)
    assert (summary.complete, summary.failed) == (0, 0)
    assert np.isnan([summary.limits(kind) for kind in ("n", "p", "bc")]).all()
