"""Random functions, sample and bsample. Figures marked as Stata's were printed by Stata 14 or later."""

import numpy as np
import pytest
from scipy import stats

from rocstata.core.sampling.draws import NORMAL, UNIFORM, WHOLE_NUMBER, draws_in_turn
from rocstata.core.sampling.generators import Kiss32, MersenneTwister64, stream_at
from rocstata.core.sampling.resampling import resampling_design
from tests.interpreter.running import DoFile
from tests.running import dataset


def drawn(expression, seed, rows):
    do = DoFile()
    do(f"set seed {seed}\nset obs {rows}\ngen double x = {expression}")
    return do


def test_draws_against_stata():
    assert drawn("rnormal()", 123, 3).column("x") == pytest.approx(
        [0.49076766, -1.405082, -0.20405061], abs=5e-9
    )
    assert sum(drawn("rnormal()", 20260806, 600).column("x")) == pytest.approx(31.98114, abs=5e-6)
    assert drawn("runiformint(1, 6)", 123, 8).column("x") == [3, 5, 6, 2, 2, 3, 4, 3]
    assert sum(drawn("rbinomial(1, .75)", 3846, 1000).column("x")) == 756


def test_a_normal_from_the_tail_against_stata():
    stream = MersenneTwister64(123)
    stream.uniforms(26_330)
    assert draws_in_turn(stream, [NORMAL], np.ones((1768, 1)))[-1, 0] == pytest.approx(-4.665894, abs=5e-7)


def test_a_uniform_has_52_bits_and_half_a_step():
    # The 10,000th word of the reference implementation.
    assert drawn("runiform()", 5489, 10_000).column("x")[-1] == ((9981545732273789042 >> 12) + 0.5) / 2**52


@pytest.mark.parametrize("generator", [MersenneTwister64, Kiss32])
@pytest.mark.parametrize("methods", [[NORMAL, WHOLE_NUMBER, UNIFORM], [NORMAL] * 3, [WHOLE_NUMBER] * 3])
def test_draws_in_bulk_are_those_made_one_by_one(generator, methods, monkeypatch):
    monkeypatch.setattr("rocstata.core.sampling.draws._BLOCK", 50)
    sizes = np.random.default_rng(1).choice([0.0, 5, 5, 5 if len(set(methods)) == 1 else 9], (400, 3))
    bulk, single = generator(7), generator(7)
    expected = [
        [
            method.draw(single.next_uniform, size) if size else np.nan
            for method, size in zip(methods, row, strict=True)
        ]
        for row in sizes
    ]
    np.testing.assert_array_equal(draws_in_turn(bulk, methods, sizes), expected)
    assert stream_at(bulk.state_text()).next_uniform() == single.next_uniform()


@pytest.mark.parametrize(
    "expression",
    [
        "rnormal() + runiformint(1, 5) * runiform()",
        "rbinomial(3, runiform())",
        "rnormal(cond(_n > 1, 1, .), 2)",
    ],
)
def test_each_row_draws_what_a_line_of_its_own_would(expression):
    do = DoFile()
    do("set seed 5\nset obs 20\ngen double x = .")
    for row in range(1, 21):
        do(f"replace x = `={expression.replace('_n', str(row))}' in {row}")
    values = drawn(expression, 5, 20).context.data["x"].values
    np.testing.assert_allclose(values, do.context.data["x"].values, rtol=1e-14, atol=1e-15)


@pytest.mark.parametrize(
    ("expression", "distribution", "noted"),
    [
        ("rnormal(1, 2)", stats.norm(1, 2), False),
        ("rbinomial(20, .7)", stats.binom(20, 0.7), False),
        ("rbinomial(500, .7)", stats.binom(500, 0.7), True),
        ("rbeta(2, 5)", stats.beta(2, 5), True),
        ("rcauchy(1, 2)", stats.cauchy(1, 2), True),
        ("rchi2(3)", stats.chi2(3), True),
        ("rexponential(2)", stats.expon(0, 2), True),
        ("rgamma(2, 3)", stats.gamma(2, 0, 3), True),
        ("rhypergeometric(20, 7, 5)", stats.hypergeom(20, 7, 5), True),
        ("rlaplace(1, 2)", stats.laplace(1, 2), True),
        ("rlogistic(1, 2)", stats.logistic(1, 2), True),
        ("rnbinomial(3, .4)", stats.nbinom(3, 0.4), True),
        ("rpoisson(4)", stats.poisson(4), True),
        ("rt(5)", stats.t(5), True),
        ("rweibull(2, 3)", stats.weibull_min(2, 0, 3), True),
        ("rweibullph(2, 4)", stats.weibull_min(2, 0, 0.5), True),
    ],
)
def test_draws_have_their_distribution(expression, distribution, noted):
    do = drawn(expression, 1, 2000)
    quartiles = distribution.ppf([0.1, 0.25, 0.5, 0.75, 0.9])
    shares = (np.array(do.column("x"))[:, None] <= quartiles).mean(axis=0)
    assert shares == pytest.approx(distribution.cdf(quartiles), abs=0.035)
    assert bool(do.notes) == noted


@pytest.fixture
def forty():
    return DoFile(dataset(id=np.arange(1, 41), g=np.arange(1, 41) % 3, family=np.arange(40) // 4))


def test_sample_against_stata(forty):
    assert forty("set seed 310\nsample 25\ndisplay runiform()") == "(30 observations deleted)\n.33797164\n"
    assert forty.column("id") == [16, 40, 7, 30, 22, 6, 17, 34, 36, 12]


def test_sample_keeps_the_rows_that_are_not_eligible(forty):
    forty("sample 2 if id > 6, count by(g)")
    assert forty.column("g") == [0] * 4 + [1] * 4 + [2] * 4
    assert {1, 2, 3, 4, 5, 6} < set(forty.column("id"))


@pytest.mark.parametrize("options", ["", "strata(g)", "cluster(family)"])
def test_bsample_takes_the_counts_of_a_bootstrap_replicate(options, forty):
    strata = np.arange(1, 41) % 3 if "strata" in options else None
    design = resampling_design(40, strata, np.arange(40) // 4 if "cluster" in options else None)
    stream = MersenneTwister64(9)
    counts = design.counts(design.draw(stream, 1))[0, design.unit_of_row].tolist()
    forty(f"gen w = .\nset seed 9\nbsample, weight(w) {options}")
    assert forty.column("w") == counts
    forty(f"set seed 9\nbsample, {options}")
    assert [forty.column("id").count(each) for each in range(1, 41)] == counts
    assert forty.context.generators.stream.uniforms(1) == stream.uniforms(1)


def test_bsample_of_a_size_and_of_numbered_clusters(forty):
    forty("preserve\nbsample round(_N / 4) if id <= 36, strata(g)")
    assert forty.column("g") == [0] * 3 + [1] * 3 + [2] * 3
    forty("restore\nbsample 3, cluster(family) idcluster(copy)")
    assert forty.column("copy") == [1] * 4 + [2] * 4 + [3] * 4
    assert forty("by copy: assert family == family[1] & id == id[1] + _n - 1") == ""
    assert forty.error("bsample 13").code == 498
