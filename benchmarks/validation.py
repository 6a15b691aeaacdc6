"""rocvalidate beside rms::validate, and on a million rows."""

import sys

import numpy as np
import pandas as pd

from benchmarks.against_peers import compared, peer
from benchmarks.datasets import saved
from benchmarks.timing import once, ours

# The two sides draw different samples, so their corrected figures agree only to the bootstrap's own noise.
_TOLERANCES = np.array([1e-4, 3e-3, 2e-2, 1e-3])
_ANSWER = 'display "answer " r(area) " " r(area_corrected) " " r(slope_corrected) " " r(brier_corrected)'


def _patients(rows):
    """Eight predictors, five of which bear on the outcome d, and the risks p and q of two imperfect models."""
    random = np.random.default_rng(rows)
    x = random.normal(size=(rows, 8)).astype(np.float32)
    index = x @ [0.8, -0.5, 0.4, 0.3, 0.2, 0, 0, 0] - 1
    frame = pd.DataFrame(x, columns=[f"x{number + 1}" for number in range(8)])
    p, q = (1 / (1 + np.exp(-each)) for each in (1.2 * index, x[:, 0] - 1.0))
    return frame.assign(d=(random.logistic(size=rows) < index).astype(np.int8), p=p, q=q)


def _beside_rms(prefix="", selection="none"):
    dta, csv = (saved(_patients(2_000), name) for name in ("data.dta", "data.csv"))
    call = ours(
        "rocvalidate", dta, ", seed(1)", "--first", f"quietly {prefix} logit d x1-x8", "--then", _ANSWER
    )
    if once([*call, "--threads", "1"]).output != once([*call, "--threads", "4"]).output:
        sys.exit("rocvalidate's digits depend on the number of threads")
    return compared(call, peer("validate.R", csv, selection), _TOLERANCES)


def _external(rows):
    data = saved(_patients(rows)[["d", "p", "q"]], "data.dta")
    return [once(ours("rocvalidate", data, "d p q", "--graph", "panels.png"))]


JOBS = {
    "validate": _beside_rms,
    "validate_stepwise": lambda: _beside_rms("stepwise, pr(.1):", "backward"),
}
LARGE_JOBS = {
    "rocvalidate_100_thousand": lambda: _external(10**5),
    "rocvalidate_million": lambda: _external(10**6),
}
