import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rocstata.core.distributions import chi2_tail, normal_cdfs, normal_quantiles
from rocstata.core.sampling.intervals import quantile, summarize
from rocstata.errors import StataError


@given(st.integers(2, 400), st.integers(1, 999))
def test_quantile_rule_against_exact_arithmetic(count, thousandths):
    whole, part = divmod(count * thousandths, 1000)
    assert quantile(np.arange(1.0, count + 1), thousandths / 1000) == (whole + 1 if part else whole + 0.5)


def test_summary_against_theory_leaves_incomplete_replicates_out():
    replicates = np.random.default_rng(1).normal(size=(201, 2))
    replicates[7, 1] = np.nan
    complete = np.delete(replicates, 7, axis=0)
    summary = summarize(np.array([0.2, 9.0]), replicates, 90)
    assert (summary.complete, summary.failed) == (200, 1)
    np.testing.assert_allclose(summary.bias, complete.mean(axis=0) - [0.2, 9])
    np.testing.assert_allclose(summary.covariance, np.cov(complete.T))
    np.testing.assert_allclose(
        summary.percentile, np.percentile(complete, [5, 95], 0, method="averaged_inverted_cdf")
    )
    z0 = stats.norm.ppf((complete[:, 0] <= 0.2).mean())
    shares = stats.norm.cdf(2 * z0 + stats.norm.ppf([0.05, 0.95]))
    np.testing.assert_allclose(
        summary.bias_corrected[:, 0], np.quantile(complete[:, 0], shares, method="inverted_cdf")
    )
    assert np.isnan(summary.bias_corrected[:, 1]).all()


def test_equal_replicates_have_no_spread_at_all():
    assert summarize(np.array([0.1]), np.full((1000, 1), 0.1), 95).standard_errors[0] == 0


def test_one_replicate_is_too_few():
    with pytest.raises(StataError, match="insufficient observations to compute bootstrap"):
        summarize(np.zeros(1), np.array([[1.0], [math.nan]]), 95)


@given(st.floats(0, 300), st.integers(1, 60))
def test_chi2_tail_against_scipy(statistic, df):
    assert chi2_tail(statistic, df) == pytest.approx(stats.chi2.sf(statistic, df), rel=1e-11)


@pytest.mark.parametrize("size", [9, 999])
def test_normal_functions_against_scipy_for_short_and_long_arrays(size):
    z, p = np.linspace(-30, 8, size), np.linspace(0, 1, size)
    np.testing.assert_allclose(normal_cdfs(z), stats.norm.cdf(z), rtol=1e-12)
    np.testing.assert_allclose(normal_quantiles(p), stats.norm.ppf(p), rtol=1e-14)
