"""The default knots of a restricted cubic spline."""

import numpy as np
import pytest

from rocstata.core.splines import harrell_knots


@pytest.mark.parametrize(
    "percentiles",
    [
        (10, 50, 90),
        (5, 35, 65, 95),
        (5, 27.5, 50, 72.5, 95),
        (5, 23, 41, 59, 77, 95),
        (2.5, 18.33, 34.17, 50, 65.83, 81.67, 97.5),
    ],
)
def test_knots_lie_at_harrell_s_percentiles(percentiles):
    x = np.arange(1, 1000) / 10  # each of which is its own percentile
    assert harrell_knots(x, len(percentiles), len(x)) == pytest.approx(percentiles, rel=1e-12)


def test_the_outer_knots_are_no_further_out_than_the_fifth_value_from_each_end():
    assert harrell_knots(np.arange(1.0, 22), 3, 21) == pytest.approx([5, 11, 17], rel=1e-12)
