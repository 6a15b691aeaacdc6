"""Fits whose regressor is never positive, and log odds that put every case above every control."""

import numpy as np
import pytest
from pytest import approx

from rocstata.core.categories import tabulate
from rocstata.core.validation.recalibration import calibration_slope
from tests.running import Lab, dataset


def test_without_a_constant_a_regressor_that_ends_at_zero_is_fitted():
    """Three of the four rows at −1 succeed, so −b is the log of the odds 3."""
    lab = Lab(dataset(y=[1, 1, 1, 0, 0, 1], x=[-1, -1, -1, -1, 0, 0]))
    lab("logit y x, noconstant")
    assert lab.context.e.matrices["b"].values[0, 0] == approx(-np.log(3), rel=1e-5)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("lowest_case", [0.0, 0.5])
def test_there_is_no_calibration_slope_unless_cases_and_controls_overlap(sign, lowest_case):
    is_case, log_odds = np.array([False, False, True, True]), np.array([-1, 0, lowest_case, 1])
    assert calibration_slope(tabulate(is_case, sign * log_odds)) is None
