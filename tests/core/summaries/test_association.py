"""Measures of association and Fisher's test, against SciPy, the delta method and exact fractions."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from rocstata.core.summaries.contingency import cramers_v, gamma, likelihood_ratio_chi2, tau_b
from rocstata.core.summaries.correlations import covariances, pairwise_correlations
from rocstata.core.summaries.fisher_exact import TooMuchWork, any_table

TABLE = np.array([[9.0, 4, 2, 1], [3, 8, 5, 0], [2, 3, 7, 6]])


def test_cramers_v_of_a_two_by_two_table_is_the_correlation_of_its_row_and_column():
    for cells in itertools.permutations((2, 3, 5, 7)):
        rows, columns = np.repeat([0, 0, 1, 1], cells), np.repeat([0, 1, 0, 1], cells)
        assert cramers_v(np.reshape(cells, (2, 2))) == pytest.approx(np.corrcoef(rows, columns)[0, 1])
    assert math.copysign(1, cramers_v(np.array([[2.0, 4], [3, 6]]))) == 1


@pytest.mark.parametrize("shape", [(2, 3), (3, 2), (3, 4)])
def test_cramers_v_of_a_larger_table_has_no_sign(shape):
    counts = TABLE[::-1][: shape[0], : shape[1]] + np.eye(*shape)[::-1] * 20
    assert cramers_v(counts) == pytest.approx(stats.contingency.association(counts.astype(int)))


def test_the_likelihood_ratio_of_an_independent_table_is_never_negative():
    found = [likelihood_ratio_chi2(np.outer([0.1, 0.7], [0.3, step / 7])) for step in range(1, 40)]
    assert min(found) == 0 and max(found) < 1e-14


def by_pairs(counts):
    """Gamma and tau-b, from every pair of cells."""
    across, down = (
        np.sign(np.subtract.outer(each.ravel(), each.ravel())) for each in np.indices(counts.shape)
    )
    balance, untied, one, other = (
        counts.ravel() @ each @ counts.ravel()
        for each in (across * down, abs(across * down), abs(across), abs(down))
    )
    return np.array([balance / untied, balance / math.sqrt(one * other)])


def test_gamma_and_tau_b_have_the_errors_of_the_delta_method():
    moves = 1e-4 * np.eye(TABLE.size).reshape(-1, *TABLE.shape)
    slopes = np.array([by_pairs(TABLE + move) - by_pairs(TABLE - move) for move in moves]) / 2e-4
    expected = np.column_stack([by_pairs(TABLE), np.sqrt(TABLE.ravel() @ slopes**2)])
    np.testing.assert_allclose([gamma(TABLE), tau_b(TABLE)], expected, rtol=1e-7)


def test_perfect_agreement_has_no_error_whatever_rounding_leaves():
    for step in range(1, 30):
        assert tau_b(np.diag([0.1, 0.7, step / 7])) == pytest.approx((1, 0), abs=1e-6)


def test_fishers_p_value_of_the_likeliest_table_is_never_above_one():
    found = [any_table(np.full((2, columns), count), 10**6) for columns in (3, 4) for count in range(1, 7)]
    assert max(found) == 1 and min(found) > 1 - 1e-12


@pytest.mark.parametrize(
    ("counts", "steps"), [([[2, 0, 1], [0, 2, 1]], 14), ([[9, 4, 2, 7, 5, 3], [3, 8, 5, 2, 6, 9]], 1246)]
)
def test_fishers_test_does_the_same_bounded_work_whichever_way_the_table_lies(counts, steps):
    # The counts of steps are our own. They decide which tables are refused as too large.
    for table in (np.array(counts), np.transpose(counts)):
        assert any_table(table, steps) == any_table(table, 10**9)
        with pytest.raises(TooMuchWork):
            any_table(table, steps - 1)


X, Y, WEIGHTS = np.array([1.0, 4, 6]), np.array([2.0, 9, 5]), np.array([3, 1, 2])


def test_weighted_covariances_against_numpy():
    columns = np.column_stack([X, Y])
    found = covariances(columns, np.average(columns, 0, WEIGHTS), WEIGHTS, 6)
    np.testing.assert_allclose(found, np.cov(X, Y, fweights=WEIGHTS))


@pytest.mark.parametrize(("analytic", "size"), [(False, 6), (True, 3)])
def test_a_correlations_test_counts_rows_under_analytic_weights_and_otherwise_subjects(analytic, size):
    rho = stats.pearsonr(X.repeat(WEIGHTS), Y.repeat(WEIGHTS)).statistic
    p = 2 * stats.beta(size / 2 - 1, size / 2 - 1, -1, 2).sf(rho)
    expected = [[[1, rho], [rho, 1]], np.full((2, 2), size), [[np.nan, p], [p, np.nan]]]
    np.testing.assert_allclose(pairwise_correlations([X, Y], WEIGHTS, analytic), expected)


def test_rounding_never_takes_a_correlation_beyond_one():
    lines = [X * step / 7 + 0.1 for step in range(-8, 9) if step]
    rho, _, p = pairwise_correlations(lines, WEIGHTS, False)
    assert (rho.min(), rho.max()) == (-1, 1)
    assert np.nanmax(p) < 1e-20
