"""A fit by maximum likelihood is the same in any units of its weights, marker and covariates."""

import numpy as np
import pytest

from rocstata.core.models.binary_block import BinaryRecords, fit_binary_block
from rocstata.core.models.maximizer import Convergence
from tests.running import Lab, dataset

RANDOM = np.random.default_rng(11)
D, X, W = np.arange(200) % 2, RANDOM.integers(1, 32, 200), RANDOM.uniform(0.5, 2, 200)
Y = (1 + 0.02 * X) * D + 0.05 * X + RANDOM.normal(size=200)


def fitted(y=Y, x=X, w=W, weights="[pw=w]", options=""):
    lab = Lab(dataset(d=D, y=y, x=x, w=w))
    lab(f"rocreg d y {weights}, probit ml ctrlcov(x) roccov(x) {options}")
    matrices = lab.context.e.matrices
    return matrices["b"].values[0], np.sqrt(np.diag(matrices["V"].values))


@pytest.mark.parametrize(
    "change",
    [{"w": W * 1e-9}, {"w": W * 1e-100}, {"w": W * 1e9}, {"y": Y * 1e-9}, {"y": Y * 1e9}, {"y": Y + 1e8}],
)
def test_the_units_of_the_weights_and_the_marker_do_not_matter(change):
    np.testing.assert_allclose(fitted(**change), fitted(), rtol=2e-6)


@pytest.mark.parametrize("weights", ["", "[pw=w]"])
def test_a_date_as_covariate_moves_only_the_intercept(weights):
    (near, near_errors), (far, far_errors) = (fitted(x=x, weights=weights) for x in (X, X + 20240100))
    np.testing.assert_allclose([far[1:], far_errors[1:]], [near[1:], near_errors[1:]], rtol=2e-6)
    assert far[0] + 20240100 * far[1] == pytest.approx(near[0], rel=2e-6)


def test_starting_values_and_the_markers_own_table_are_in_the_users_units():
    lab = Lab(dataset(d=D, y=Y + 1e6, x=X + 20240100))
    lab("rocreg d y, probit ml ctrlcov(x) roccov(x)")
    model = lab.context.fit.models[0]
    controls = np.polyfit(X[D == 0], Y[D == 0], 1)
    slope, constant = model.coefficients.estimates[3:5]
    assert [slope, constant - 1e6 + 20240100 * slope] == pytest.approx(controls, rel=1e-5)
    start = " ".join(map(repr, model.coefficients.estimates.tolist()))
    lab(f"rocreg d y, probit ml ctrlcov(x) roccov(x) from({start}, copy)")
    again = lab.context.fit.models[0].maximum.iterations[0].log_likelihood
    assert again == pytest.approx(model.maximum.log_likelihood)


@pytest.mark.parametrize("link", ["logit", "probit"])
def test_tiny_weights_do_not_stop_a_binary_regression_early(link):
    usual, tiny = (
        fit_binary_block(
            BinaryRecords(np.array([[Y, X]]), D[None] == 1, W[None] * scale), link, Convergence()
        ).coefficients
        for scale in (1, 1e-9)
    )
    np.testing.assert_allclose(tiny, usual, rtol=2e-6)


@pytest.mark.parametrize("command", ["logit", "probit"])
def test_tiny_sampling_weights_do_not_stop_the_commands_early(command):
    lab, found = Lab(dataset(d=D, y=Y, x=X + 20240100, w=W)), []
    for scale in (1, 1e-9):
        lab(f"{command} d y x [pw=w*{scale}]")
        found.append(lab.context.e.matrices["b"].values)
    np.testing.assert_allclose(*found, rtol=2e-6)


def test_the_reported_weights(shared):
    lab = Lab(shared / "inputs" / "pweights.csv")
    lab("rocreg d y [pw=w*1e-9], probit ml ctrlcov(x) roccov(x)")
    assert round(lab.context.e.matrices["b"].values[0, 0], 4) == 1.4275
