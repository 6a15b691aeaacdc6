"""`centile`, against NumPy and the binomial law of the ranks."""

import numpy as np
import pytest
from scipy.stats import binom

from tests.running import Lab, dataset

VALUES = np.sort(np.random.default_rng(3).normal(size=60))


@pytest.mark.parametrize("percent", [10, 50, 72.5])
def test_the_centile_and_its_limits(percent):
    lab = Lab(dataset(x=[*VALUES[::-1], np.nan]))
    lab(f"centile x, centile({percent}) cci level(90)")
    outer = dict(lab.context.r.scalars)
    assert outer["c_1"] == pytest.approx(np.percentile(VALUES, percent, method="weibull"))
    low, high = (VALUES.tolist().index(outer[name]) for name in ("lb_1", "ub_1"))
    law = binom(60, percent / 100)
    assert law.cdf(low) <= 0.05 < law.cdf(low + 1)
    assert law.sf(high) <= 0.05 < law.sf(high - 1)
    lab(f"centile x, centile({percent}) level(90)")
    inner = lab.context.r.scalars
    assert VALUES[low] < inner["lb_1"] < VALUES[low + 1]
    assert VALUES[high - 1] < inner["ub_1"] < VALUES[high]


def test_a_limit_beyond_the_sample_is_held_and_starred():
    lab = Lab(dataset(x=[1, 2, 3], s=["a", "b", "c"]))
    lines = lab("centile s x").splitlines()
    assert lines[4:6] == [
        "           s |         0",
        "           x |         3         50           2               1           3*",
    ]
    assert lines[-1].startswith("* Lower (upper)")
