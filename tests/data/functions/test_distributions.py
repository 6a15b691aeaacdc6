"""Each distribution function against scipy.stats, inside and outside its support and its parameters' domain."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from tests.data.functions.evaluating import results

# SciPy warns of a scale of 0 on its way to NaN.
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy.stats.*")

POINTS = [-1.5, 0.3, 0.8, 2.5]
CHANCES = [-0.2, 0.03, 0.5, 0.8, 1.2]
SIZES = [-1, 0, 0.6, 5]
SIZE_PAIRS = [(0.6, 5), (7, 0.7), (0, 3), (3, 0), (-1, 3), (3, -1)]
PLACED = [(-1, 0.6), (2, 3), (1, 0), (1, -1)]
# Stata's names of the cdf, the upper tail, the density, the quantile and the upper quantile.
FAMILIES = [
    ("chi2 chi2tail chi2den invchi2 invchi2tail", stats.chi2, SIZES),
    ("t ttail tden invt invttail", stats.t, SIZES),
    ("F Ftail Fden invF invFtail", stats.f, SIZE_PAIRS),
    ("ibeta ibetatail betaden invibeta invibetatail", stats.beta, SIZE_PAIRS),
    ("gammap gammaptail - invgammap invgammaptail", stats.gamma, SIZES),
    ("exponential exponentialtail exponentialden invexponential -", stats.expon, SIZES),
    ("logistic logistictail logisticden invlogistic -", stats.logistic, [(), *SIZES, *PLACED]),
    ("normal - normalden invnormal -", stats.norm, [()]),
]


def assert_agrees(function, rows, expected):
    np.testing.assert_allclose(results(function, rows), expected, rtol=1e-10, atol=1e-300)


@pytest.mark.parametrize(
    ("function", "method", "family", "choices"),
    [
        pytest.param(function, method, family, choices, id=function)
        for names, family, choices in FAMILIES
        for function, method in zip(names.split(), ("cdf", "sf", "pdf", "ppf", "isf"), strict=True)
        if function != "-"
    ],
)
def test_continuous(function, method, family, choices):
    points = CHANCES if function.startswith("inv") else POINTS
    for parameters in map(np.atleast_1d, choices):
        given = (0, *parameters) if len(parameters) == 1 and not family.numargs else parameters
        expected = getattr(family, method)(points, *given)
        if function in ("invt", "invttail"):  # SciPy 1.13 has 8e-17 for the median, which is 0
            expected[points.index(0.5)] *= 0
        assert_agrees(function, [(*parameters, point) for point in points], expected)


@pytest.mark.parametrize(("function", "method"), [("normalden", "pdf"), ("lnnormalden", "logpdf")])
def test_the_normal_density_takes_its_parameters_last(function, method):
    density = getattr(stats.norm, method)
    rows = [(x, *parameters) for x, parameters in product(POINTS, PLACED)]
    assert_agrees(function, rows, density(*np.transpose(rows)))
    assert_agrees(function, [(x, 3) for x in POINTS], density(POINTS, 0, 3))


def test_the_gamma_density_has_a_scale_and_a_location():
    rows = [(*pair, location, x) for pair, location, x in product(SIZE_PAIRS, (-2, 0.5), POINTS)]
    shape, scale, location, x = np.transpose(rows)
    assert_agrees("gammaden", rows, stats.gamma.pdf(x, shape, location, scale))


@pytest.mark.parametrize(
    ("function", "oracle"), [("nt", stats.nct.cdf), ("nttail", stats.nct.sf), ("nchi2", stats.ncx2.cdf)]
)
def test_noncentral(function, oracle):
    rows = list(product((0.6, 9), (0.4, 2), POINTS))
    df, centre, x = np.transpose(rows)
    assert_agrees(function, rows, oracle(x, df, centre))


def test_binomial():
    rows = list(product((1, 4, 4.5), (-1, 0, 1, 2.5, 4, 5), (-0.1, 0, 0.3, 1, 1.1)))
    n, k, p = np.transpose(rows)
    n, k = np.floor(n), np.floor(k)
    assert_agrees("binomial", rows, stats.binom.cdf(k, n, p))
    assert_agrees("binomialtail", rows, stats.binom.sf(k - 1, n, p))
    assert_agrees("binomialp", rows, stats.binom.pmf(k, n, p))


def test_poisson():
    rows = list(product((-1, 0, 0.4, 3), (-1, 0, 0.5, 1, 2.5, 6)))
    mean, k = np.transpose(rows)
    k = np.where((mean > 0) & (k >= 0), np.floor(k), np.nan)
    assert_agrees("poisson", rows, stats.poisson.cdf(k, mean))
    assert_agrees("poissontail", rows, stats.poisson.sf(k - 1, mean))
    assert_agrees("poissonp", rows, stats.poisson.pmf(k, mean))


def test_the_inverses_of_counts_give_the_exact_limits():
    exact = stats.binomtest(3, 11).proportion_ci(0.9)
    assert_agrees("invbinomialtail", [(11, 3, 0.05)], exact.low)
    assert_agrees("invbinomial", [(11, 3, 0.05)], exact.high)
    assert_agrees("invpoissontail", [(3, 0.05)], stats.chi2.ppf(0.05, 6) / 2)
    assert_agrees("invpoisson", [(3, 0.05)], stats.chi2.isf(0.05, 8) / 2)


def test_hypergeometric():
    rows = [(20, 7, 5, k) for k in (0, 2, 5, 1.5)]
    chances = stats.hypergeom(20, 7, 5)
    assert_agrees("hypergeometric", rows, [*chances.cdf([0, 2, 5]), np.nan])
    assert_agrees("hypergeometricp", rows, [*chances.pmf([0, 2, 5]), np.nan])
