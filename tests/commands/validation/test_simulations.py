"""By simulation: corrected figures come near what new data give, and intervals cover the truth."""

import numpy as np
import pytest
from scipy.special import expit

from tests.commands.samples import returned
from tests.running import Lab, dataset

pytestmark = pytest.mark.slow


def patients(random, rows, coefficients):
    x = random.normal(size=(len(coefficients), rows))
    y = random.random(rows) < expit(np.dot(coefficients, x) - 0.8)
    return dataset(y=y, **{f"x{number}": values for number, values in enumerate(x)})


def developed_and_tried(fit, rows, coefficients, methods, studies):
    """For each study, r() of each method of validation, and then that of the same model in 20,000 new patients."""
    random = np.random.default_rng(len(coefficients))
    new_patients = patients(random, 20_000, coefficients)
    for _ in range(studies):
        lab = Lab(patients(random, rows, coefficients), threads=1)
        lab(f"quietly {fit}")
        found = [returned(lab, f"quietly rocvalidate, {options}") for options in methods]
        lab.context.data = new_patients.copy()
        yield *found, returned(lab, "quietly rocvalidate")


@pytest.mark.parametrize(
    ("coefficients", "bootstrap_within"),
    [([0] * 10, 0.03), ([0.8, -0.5] + [0] * 8, 0.02)],
    ids=["noise", "signal"],
)
def test_after_stepwise_the_corrected_area_is_near_that_in_new_data(coefficients, bootstrap_within):
    methods = "reps(40)", "folds(10) repeats(2)"
    studies = list(developed_and_tried("stepwise, pr(.2): logit y x*", 200, coefficients, methods, 60))
    apparent, by_bootstrap, by_folds, new = np.mean(
        [
            [first["area"], first["area_corrected"], second["area_corrected"], tried["area"]]
            for first, second, tried in studies
        ],
        axis=0,
    )
    print(f"apparent {apparent:.3f}, bootstrap {by_bootstrap:.3f}, folds {by_folds:.3f}, new data {new:.3f}")
    assert abs(by_bootstrap - new) < min(bootstrap_within, (apparent - new) / 2)
    assert abs(by_folds - new) < 0.02


@pytest.fixture(scope="module")
def corrected_studies():
    return list(developed_and_tried("logit y x*", 400, [0.8, -0.5, 0.3, 0, 0, 0], ["reps(50)"], 300))


FALLS_SHORT = pytest.mark.xfail(
    strict=True, reason="it covers 91.0%: the interval ignores the optimism's error"
)


@pytest.mark.parametrize(
    "name", ["area", "slope", "citl", "oe", "brier", pytest.param("brier_scaled", marks=FALLS_SHORT)]
)
def test_the_intervals_of_corrected_figures_nearly_cover_the_models_true_performance(name, corrected_studies):
    covered = np.mean(
        [r[f"{name}_corrected_lb"] < new[name] < r[f"{name}_corrected_ub"] for r, new in corrected_studies]
    )
    print(f"{name} {covered:.3f}")
    assert covered > 0.91
