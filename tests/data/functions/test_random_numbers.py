"""Each random function turns a uniform draw into a quantile of its distribution, and is missing for bad parameters."""

import numpy as np
import pytest
from scipy import stats

from tests.interpreter.running import DoFile
from tests.running import dataset


def drawn(expression):
    do = DoFile(dataset(id=range(8)))
    do(f"set seed 3\ngenerate double x = {expression}")
    return do.column("x")


@pytest.mark.parametrize(
    ("expression", "quantile"),
    [
        ("runiform(3, 7)", stats.uniform(3, 4).ppf),
        ("rbeta(.6, 3)", stats.beta(0.6, 3).ppf),
        ("rcauchy(3, .5)", stats.cauchy(3, 0.5).ppf),
        ("rchi2(.7)", stats.chi2(0.7).ppf),
        ("rexponential(3)", stats.expon(0, 3).isf),
        ("rgamma(.6, 3)", stats.gamma(0.6, 0, 3).ppf),
        ("rhypergeometric(20, 7, 9)", stats.hypergeom(20, 7, 9).ppf),
        ("rlaplace(3, .5)", stats.laplace(3, 0.5).ppf),
        ("rlogistic()", stats.logistic.ppf),
        ("rlogistic(-3, .5)", stats.logistic(-3, 0.5).ppf),
        ("rnbinomial(.5, .1)", stats.nbinom(0.5, 0.1).ppf),
        ("rpoisson(.9)", stats.poisson(0.9).ppf),
        ("rt(3)", stats.t(3).ppf),
        ("rweibull(3, 5)", stats.weibull_min(3, 0, 5).isf),
        ("rweibull(3, 5, -7)", stats.weibull_min(3, -7, 5).isf),
        ("rweibullph(3, 8)", stats.weibull_min(3, 0, 0.5).isf),
        ("rweibullph(3, 8, -7)", stats.weibull_min(3, -7, 0.5).isf),
    ],
)
def test_a_draw_is_the_quantile_of_a_uniform(expression, quantile):
    np.testing.assert_allclose(drawn(expression), quantile(drawn("runiform()")), rtol=1e-9)


def test_a_normal_draw_is_scaled_and_then_moved():
    standard = np.array(drawn("rnormal()"))
    assert drawn("rnormal(3)") == pytest.approx(3 + standard)
    assert drawn("rnormal(3, .5)") == pytest.approx(3 + standard / 2)


@pytest.mark.parametrize(
    ("function", "allowed", "refused"),
    [
        ("runiformint", ["3, 3", "1, 2^53"], ["4, 3", "3.5, 9", "3, 9.5", "0, 2^53"]),
        ("rnormal", ["1, 0"], ["1, -.5"]),
        (
            "rbinomial",
            ["1, 0", "1, 1", "1e11, 1e-11"],
            ["0, .5", "1.5, .5", "2, -.1", "2, 1.1", "1e11 + 1, 0"],
        ),
        ("rcauchy", ["0, .5"], ["1, 0", "1, -1"]),
        ("rlaplace", ["0, .5"], ["1, 0", "1, -1"]),
        ("rlogistic", [".5"], ["0", "1, 0", "1, -1"]),
        ("rweibull", [".5, .5"], ["1, 0", "-1, 1"]),
        ("rhypergeometric", ["2, 1, 1", "1e6, 1, 1"], ["5, 5, 1", "5, 1, 5", "5, 0, 1", "1e6 + 1, 1, 1"]),
        ("rnbinomial", ["1e5, 1 - 1e-4", ".5, 1e-4"], ["0, .5", "1e5 + 1, .5", "1, 9e-5", "1, .99995"]),
        ("rpoisson", ["1e-9"], ["0", "1e11 + 1"]),
    ],
)
def test_the_domain_of_the_parameters(function, allowed, refused):
    assert [each for each in allowed + refused if None not in drawn(f"{function}({each})")] == allowed
