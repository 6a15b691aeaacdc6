"""Logit and probit on awkward data: absent records, odd units, perfect predictors and offsets."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.special import logit

from rocstata.core.models.binary_block import BinaryRecords, fit_binary_block
from rocstata.core.models.binary_diagnostics import Groups, classification_counts, pattern_diagnostics
from rocstata.core.models.binary_fit import fit_binary
from rocstata.core.models.binary_separation import Separation, screen
from rocstata.core.models.estimate import ModelData
from rocstata.core.models.firth import fit_firth
from rocstata.core.models.index_model import scaled_design
from rocstata.core.models.maximizer import Convergence

# A table with odds of 1/3 at the lower value of x and 2 at the higher.
X, Y = np.array([0.0, 0, 1, 1]), np.array([0.0, 1, 0, 1])
TABLE = ModelData(X[None], np.zeros(1, dtype=bool), Y, np.array([3.0, 1, 2, 4]))
SLOPE, CONSTANT = math.log(6), math.log(1 / 3)


def block_fit(regressors, success, weights):
    """Fit one set of regressors (k, n) and outcomes under each row of weights."""
    weights = np.array(weights, dtype=float)
    shared = (np.array([regressors] * len(weights), dtype=float), np.array([success] * len(weights)) != 0)
    return fit_binary_block(BinaryRecords(*shared, weights), "logit", Convergence())


@pytest.mark.parametrize(
    ("low", "high"), [(1, 2), (-2, -1), (2, 3), (-3, -2), (1e9, 1e9 + 1), (1e200, 3e200), (-1e308, 1e308)]
)
def test_the_origin_and_unit_of_a_regressor_do_not_matter(low, high):
    x = np.where(X, high, low).astype(float)
    slope = block_fit([x], Y, [TABLE.weights]).coefficients[0, 0]
    assert slope * (high / 2 - low / 2) == approx(SLOPE / 2)
    assert scaled_design(TABLE._replace(regressors=x[None])).matrix[0] == approx([-1, -1, 1, 1])


def test_a_constant_regressor_is_left_out_of_the_design():
    data = TABLE._replace(regressors=np.array([0 * X + 7, X]), is_base=np.zeros(2, dtype=bool))
    assert scaled_design(data).kept.tolist() == [False, True, True]


def test_in_a_block_a_collinear_regressor_has_a_coefficient_of_0():
    fits = block_fit([X, 2 * X + 1], Y, [TABLE.weights])
    assert fits.coefficients[0] == approx([SLOPE, 0, CONSTANT])


def test_in_a_block_absent_records_play_no_part_however_far_out_they_lie():
    x, z, y = [*X, 1e12, 1e12, -3e12, -3e12, 0], [0, 0, 0, 0, 1, 1, 1, 1, 1], [*Y, 0, 1, 0, 1, 1]
    fits = block_fit([x, z], y, [[3, 1, 2, 4, 0, 0, 0, 0, last] for last in (0, 0, 1)])
    assert fits.coefficients == approx(np.tile([SLOPE, 0, CONSTANT], (3, 1)))
    assert fits.separates.tolist() == [[False, False], [False, False], [False, True]]


def test_in_a_block_an_outcome_that_only_absent_records_have_leaves_no_fit():
    fits = block_fit([X], Y, [[1, 0, 1, 0], [0, 1, 0, 1], [3, 1, 2, 4]])
    assert fits.estimable.tolist() == [False, False, True]


def test_any_outcome_but_0_is_a_success():
    signed = TABLE._replace(outcome=np.array([0.0, -1, 0, 2]))
    fit = fit_binary(signed, "logit", Convergence())
    assert fit.coefficients == approx([SLOPE, CONSTANT])
    assert fit.null_log_likelihood == approx(10 * math.log(0.5))
    # Firth's fit of a saturated model adds a half to each cell.
    expected = [math.log(4.5 / 2.5 / (1.5 / 3.5)), math.log(1.5 / 3.5)]
    assert fit_firth(signed, Convergence()).coefficients == approx(expected, rel=1e-5)


def test_the_start_takes_the_mean_offset_from_the_constant_and_is_then_no_null_model():
    data = TABLE._replace(weights=np.array([3.0, 1, 2, 2]), offset=np.array([1.0, 0, 2, -1]))
    fit = fit_binary(data, "logit", Convergence())
    assert fit.walk.iterations[0].theta == approx([0, logit(3 / 8) - 5 / 8])
    assert fit.null_log_likelihood is None
    assert fit_binary(TABLE._replace(has_constant=False), "logit", Convergence()).null_log_likelihood is None


def test_an_outcome_is_completely_determined_beyond_a_logit_of_18():
    offset = np.array([0, 0, 17.9, 18.1, 18.2, -17.9, -18.1])
    outcome, ones = np.array([0.0, 1, 1, 1, 1, 0, 0]), np.ones(7)
    data = ModelData(np.empty((0, 7)), np.zeros(0, dtype=bool), outcome, ones, offset)
    assert fit_binary(data, "logit", Convergence()).figures == {"N_cdf": 1, "N_cds": 2}


@pytest.mark.parametrize(("x", "above"), [([1, 2, 4, 5], True), ([4, 5, 1, 2], False)])
def test_complete_separation_names_the_highest_value_of_the_lower_side(x, above):
    found = screen(np.array([x], dtype=float), np.array([False, False, True, True]))
    assert found.complete == Separation(0, 2, above, None, 3)


@pytest.mark.parametrize("present", [Y == 0, Y == 1])
def test_rows_with_one_outcome_have_no_perfect_predictor(present):
    found = screen(X[None], Y == 1, present=present)
    assert (found.separations, found.complete) == ((), None)


@pytest.mark.parametrize(
    ("x", "is_base", "left"),
    [
        ([0, 0, 1], True, [1, 1, 0]),
        ([1, 1, 0], True, [1, 1, 1]),
        ([1, 1, 0], False, [1, 1, 0]),
        ([0, 0, 1], False, [1, 1, 0]),
    ],
)
def test_the_indicator_of_a_base_sets_aside_only_its_own_level(x, is_base, left):
    found = screen(np.array([x], dtype=float), np.array([False, True, True]), np.array([is_base]))
    assert found.rows.tolist() == left


def test_the_diagnostics_of_covariate_patterns_by_hand():
    found = pattern_diagnostics(Groups(np.array([4.0]), np.array([3.0]), np.array([2.0])), np.array([0.2]))
    squared = 2 * (3 * math.log(3 / 2) + math.log(1 / 2))
    assert found["ddeviance"] == approx([squared / 0.8])
    assert found["number"].tolist() == [1]


def test_a_pattern_that_is_fitted_exactly_or_nearly_so_has_residuals_of_0():
    observed = np.arange(1.0, 50)
    assert not Groups(observed + 7, observed, observed).pearson_residuals.any()
    assert Groups(observed + 7, observed, observed + 1e-11).deviance_residuals == approx(0, abs=1e-6)


def test_a_classification_table_in_which_everyone_is_positive():
    table = classification_counts(Y == 1, np.full(4, 0.5), np.array([3.0, 1, 2, 6]), 0.5)
    assert table.tolist() == [[7, 5, 12], [0, 0, 0], [7, 5, 12]]
