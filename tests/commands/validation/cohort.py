"""A simulated cohort for the tests of validation, and the figures that other programs give for it."""

import json
from functools import cache
from pathlib import Path

import numpy as np
from scipy.special import expit

from tests.running import Lab, dataset

MODEL = "y x1 x2 x3 x4 smoker"


def cohort_columns(rows=240, seed=20):
    """x1, x2 and smoker bear on y. `old` and `new` are risks from two miscalibrated models, and `coarse` has ties."""
    random = np.random.RandomState(seed)  # its stream never changes between releases of NumPy
    x1, x2, x3, x4 = random.normal(size=(4, rows))
    smoker = random.random_sample(rows) < 0.35
    y = random.random_sample(rows) < expit(-1.2 + 0.9 * x1 - 0.5 * x2 + 0.6 * smoker)
    new = expit(-0.9 + 1.2 * x1 - 0.6 * x2 + 0.3 * x3)
    return {
        "y": y,
        "x1": x1,
        "x2": x2,
        "x3": x3,
        "x4": x4,
        "smoker": smoker,
        "old": expit(-1.5 + 0.6 * x1 + 0.4 * x4),
        "new": new,
        "coarse": np.clip(new.round(1), 0.05, 0.95),
        "site": random.randint(1, 5, rows),
        "family": np.arange(rows) // 3,
        "count": random.randint(1, 4, rows),
        "weight": random.uniform(0.5, 3, rows),
    }


def cohort(**settings):
    return Lab(dataset(**cohort_columns()), **settings)


@cache
def authority(name):
    """Figures stored by authorities/make_figures.py."""
    return json.loads((Path(__file__).parent / "authorities" / f"{name}.json").read_text(encoding="utf-8"))
