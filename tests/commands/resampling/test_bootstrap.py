"""The figures of the bootstrap prefix, against replicates that are drawn and summarized one by one."""

import shutil

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special, stats

from rocstata.core.sampling.generators import MersenneTwister64
from rocstata.errors import StataError
from tests.core.roc.placement_oracle import bsample
from tests.running import EXAMPLES, STUDY, Lab, dataset, shell

FRAME = pd.read_stata(STUDY, convert_categoricals=False)


def replicates(lab):
    return lab.context.fit.estimates.replicates


def matrix(lab, name):
    return lab.context.e.matrices[name].values


def drawn_frames(frame, count, seed, strata=None, cluster=None):
    stream = MersenneTwister64(seed)
    for _ in range(count):
        groups = frame[strata].tolist() if strata else [0] * len(frame)
        counts = bsample(stream, groups, frame[cluster].tolist() if cluster else None)
        stream.uniforms(len(frame) if strata and not cluster else 0)
        yield frame.loc[frame.index.repeat(counts)]


def area(status, score):
    cases, controls = score[status == 1], score[status == 0]
    return stats.mannwhitneyu(cases, controls, method="asymptotic").statistic / len(cases) / len(controls)


@pytest.mark.parametrize(
    "design", [{}, {"strata": "d"}, {"cluster": "id"}, {"strata": "male", "cluster": "id"}]
)
def test_replicates_against_rows_drawn_one_by_one(design):
    lab, options = Lab(), " ".join(f"{option}({name})" for option, name in design.items())
    lab(f"bootstrap r(mean) r(N), reps(4) seed(3) {options}: summarize age if y1 > 12")
    frames = drawn_frames(FRAME[FRAME.y1 > 12], 4, 3, **design)
    assert replicates(lab).tolist() == [[np.float32(each.age.mean()), len(each)] for each in frames]


@settings(max_examples=30)
@given(
    rows=st.lists(
        st.tuples(
            st.sampled_from([0, 1, 0, 1, np.nan]), st.sampled_from([*range(9), np.nan]), st.integers(0, 5)
        ),
        max_size=25,
    ),
    options=st.sampled_from(["", "strata(d)", "cluster(id)", "bca", "cluster(id) bca"]),
    textbook=st.booleans(),
    seed=st.integers(0, 99),
)
def test_areas_from_counts_are_those_of_running_roctab(rows, options, textbook, seed):
    d, y, unit = np.array([(0, 3, 0), (1, 4, 1), (0, 5, 2), (1, 2, 3), *rows], dtype=float).T
    found = []
    for expression in ("r(area)", "(r(area) + 0)"):
        lab = Lab(dataset(d=d, y=y, id=unit), textbook=textbook)
        lab(f"bootstrap {expression}, reps(12) seed({seed}) {options} saving(r, replace double): roctab d y")
        acceleration = matrix(lab, "accel")[0] if "bca" in options else []
        found.append([*replicates(lab)[:, 0], *acceleration, lab.context.generators.stream.next_uniform()])
    assert found[0] == pytest.approx(found[1], abs=1e-13, nan_ok=True)


@pytest.mark.parametrize("shift", [-1, 0, 1])
def test_areas_from_counts_print_the_same_digits_on_many_rows(shift):
    random = np.random.default_rng(1)
    d = random.integers(0, 2, 9000)
    lab = Lab(dataset(d=d, y=shift * d + random.normal(size=9000)))
    printed = [
        lab(
            f"quietly bootstrap {each}, reps(20) seed(1) strata(d): roctab d y",
            "estat bootstrap, all noheader",
        )
        for each in ("r(area)", "(r(area) + 0)")
    ]
    assert printed[0] == printed[1]


@pytest.mark.parametrize("ties", ["", "ties"])
@pytest.mark.parametrize("seed", range(4))
def test_under_textbook_an_area_from_counts_that_equals_the_estimate_ties_with_it(seed, ties):
    d = np.repeat([0, 1], [7, 5])
    y, biases = d + np.random.default_rng(seed).normal(size=12), []
    for expression in ("r(area)", "(r(area) + 0)"):
        lab = Lab(dataset(d=d, y=y), textbook=True)
        lab(f"quietly bootstrap {expression}, reps(100) seed(1) strata(d) {ties}: roctab d y")
        biases.append(matrix(lab, "z0"))
    np.testing.assert_array_equal(*biases)


def test_bca_limits_against_their_definition():
    values = np.random.default_rng(2).lognormal(size=30)
    lab = Lab(dataset(x=values))
    lab("bootstrap r(sd), reps(199) seed(1) bca saving(r, double): summarize x")
    drawn, observed = replicates(lab)[:, 0], values.std(ddof=1)
    without = np.array([np.delete(values, row).std(ddof=1) for row in range(30)])
    acceleration = -stats.skew(without) / 6 / np.sqrt(30)
    z0 = stats.norm.ppf((drawn <= observed).mean())
    w = z0 + stats.norm.ppf([0.025, 0.975])
    limits = np.quantile(drawn, stats.norm.cdf(z0 + w / (1 - acceleration * w)), method="inverted_cdf")
    assert matrix(lab, "accel")[0, 0] == pytest.approx(acceleration)
    assert matrix(lab, "ci_bca")[:, 0].tolist() == limits.tolist() != matrix(lab, "ci_bc")[:, 0].tolist()


def test_ties_count_a_half_and_mse_is_around_the_estimate():
    lab = Lab()
    assert "Bstrap *" in lab("bootstrap r(p50), reps(40) seed(1) ties mse: summarize age, detail")
    drawn, observed = replicates(lab)[:, 0], FRAME.age.median()
    assert (drawn == observed).any()
    share = (drawn < observed).mean() + (drawn == observed).mean() / 2
    assert matrix(lab, "z0")[0, 0] == pytest.approx(stats.norm.ppf(share))
    assert matrix(lab, "V")[0, 0] == pytest.approx(np.mean((drawn - observed) ** 2))


def test_size_is_drawn_from_each_stratum():
    lab = Lab()
    lab("bootstrap r(N) r(sum), reps(3) size(20) strata(d): summarize d")
    assert replicates(lab).tolist() == [[40, 20]] * 3


def test_idcluster_tells_the_copies_of_a_cluster_apart():
    lab = Lab()
    lab("bootstrap r(max), reps(3) cluster(id) idcluster(copy) size(10): summarize copy")
    assert (matrix(lab, "b")[0, 0], replicates(lab).tolist()) == (150, [[10]] * 3)
    assert "copy" not in lab.context.data


def test_a_rejected_replicate_fails_and_is_left_out():
    lab = Lab()
    lab("bootstrap r(mean), reps(20) seed(1): summarize age")
    drawn, limit = replicates(lab)[:, 0], FRAME.age.mean() + 0.2
    printed = lab(f"bootstrap r(mean), reps(20) seed(1) reject(r(mean) > {limit}): summarize age")
    failed = np.count_nonzero(drawn > limit)
    assert f"could not be estimated in {failed} bootstrap replicates" in printed
    assert lab.context.e.scalars["N_misreps"] == failed > 0
    assert matrix(lab, "se")[0, 0] == pytest.approx(drawn[drawn <= limit].std(ddof=1))


@pytest.mark.parametrize("statistics", ["", "_b[rare]"])
def test_a_replicate_that_omits_a_term_fails_rather_than_count_as_zero(statistics):
    lab = Lab()
    lab("generate rare = _n == 7", f"bootstrap {statistics}, reps(20) seed(1): regress y1 rare")
    assert np.isnan(replicates(lab)[:, 0]).tolist() == [
        not each.index.isin([6]).any() for each in drawn_frames(FRAME, 20, 1)
    ]


@pytest.mark.parametrize(
    ("line", "rows", "warns"),
    [
        ("bootstrap r(mean), reps(2): summarize gappy", 300, True),
        ("bootstrap r(mean), reps(2): summarize gappy in 101/150", 50, True),
        ("bootstrap r(mean), reps(2): quietly summarize gappy if _n > 200", 100, True),
        ("bootstrap, reps(2): regress gappy age", 270, False),
        ("bootstrap, reps(2) nodrop: regress gappy age if male", 300, False),
        ("bootstrap e(cutpoint), seed(1): cutpt d gappy", 270, False),
        ("bootstrap r(mean), reps(2) nowarn cluster(gappy): summarize age", 270, False),
    ],
)
def test_which_rows_are_resampled(line, rows, warns):
    lab = Lab()
    lab("generate gappy = y1 if _n > 30", "regress y1 age in 1/9")
    assert ("does not set e(sample)" in lab(line)) == warns
    assert lab.context.e.scalars["N"] == lab.context.data.estimation_sample.sum() == rows


def test_saved_replicates_give_bstat_the_same_table():
    lab = Lab()
    lab("bootstrap m=r(mean) (spread: r(sd)), reps(30) bca saving(kept, every(5)): summarize y2 in 1/40")
    table, saved = lab("estat bootstrap, all"), pd.read_stata("kept.dta")
    assert (list(saved), saved.m.dtype) == (["m", "_bs_2"], np.float32)
    assert saved.to_numpy().tolist() == replicates(lab).tolist()
    assert Lab()("quietly bstat using kept", "estat bootstrap, all") == table
    with pytest.raises(StataError, match="already exists"):
        lab("bootstrap r(mean), saving(kept): summarize y2")


def test_bootstrapped_coefficients_are_a_fit_like_any_other():
    lab = Lab()
    curve = lab("quietly logit d y1 i.male", "lroc, nograph")
    shown = lab("logit d y1 i.male, vce(bootstrap, reps(10) seed(1) nodots)")
    assert lab("bootstrap, reps(10) seed(1) nodots: logit d y1 i.male") == shown
    covariance = matrix(lab, "V")
    lab("estimates store kept", "regress y1 age", "estimates restore kept")
    assert (lab("bootstrap"), lab("logit"), lab("lroc, nograph")) == (shown, shown, curve)
    assert "Odds ratio" in lab("logistic") and "[90% conf" in lab("bootstrap, level(90)")
    lab("test y1 1.male", "predict double error, stdp")
    assert lab.context.r.scalars["chi2"] == pytest.approx(lab.context.e.scalars["chi2"])
    first = np.array([FRAME.y1[0], 0, FRAME.male[0], 1])
    assert lab.context.data["error"].values[0] == pytest.approx(np.sqrt(first @ covariance @ first))


def test_a_cluster_option_beside_vce_bootstrap_is_the_prefixs():
    lab = Lab()
    beside = lab("probit d y1, vce(bootstrap, reps(4) seed(1) dots) cluster(id)")
    assert beside == lab("bootstrap, reps(4) seed(1) cluster(id): probit d y1")
    with pytest.raises(StataError, match="only one of"):
        lab("probit d y1, vce(oim) cluster(id)")


def test_vce_bootstrap_after_by_resamples_each_group():
    lab, fit = Lab(), "regress y1 age{}, vce(bootstrap, reps(5) seed(1) nodots)"
    assert lab("sort male", fit.format(" if male == 1")) in lab(f"by male: {fit.format('')}")


def test_the_optimism_example_against_scipy():
    def terms(frame):
        levels = pd.get_dummies(pd.Categorical(frame.r1, range(1, 6)), drop_first=True)
        return np.column_stack(
            [frame.y1 - 12, frame.y2 / 10, frame.age / 10, frame.male, levels, frame.d * 0 + 1]
        )

    def areas(frame):
        x, d = terms(frame), frame.d.to_numpy()
        b = optimize.root(lambda b: x.T @ (d - special.expit(x @ b)), np.zeros(x.shape[1])).x
        return area(d, (x * b).sum(axis=1)), area(FRAME.d, (terms(FRAME) * b).sum(axis=1))

    shutil.copytree(EXAMPLES, "examples")
    done = shell("rocstata", "do", "examples/optimism.do")
    optimism = np.mean([np.subtract(*areas(each)) for each in drawn_frames(FRAME, 200, 2026, cluster="id")])
    assert (done.status, done.errors) == (0, "")
    assert f"\noptimism       {optimism:.4f}\n" in done.output
    assert f"\ncorrected area {areas(FRAME)[0] - optimism:.4f}\n" in done.output
