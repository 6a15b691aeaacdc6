"""Each fast sum against its definition, written out pair by pair, on small samples that are full of ties."""

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from rocstata.core.grouping import group_codes
from rocstata.core.survival.baseline import baseline_cumulative_hazard, baseline_survival
from rocstata.core.survival.censoring import CensoredOutcome
from rocstata.core.survival.concordance import Ranking, count_pairs, harrell_c, somers_d, somers_d_of_counts
from rocstata.core.survival.cox import CoxLikelihood
from rocstata.core.survival.cox_fit import fit_cox
from rocstata.core.survival.kaplan_meier import survival_at_exits
from rocstata.core.survival.risk_sets import FollowUp
from rocstata.core.survival.timed_area import RankedMarker

quickly = settings(max_examples=40)


@st.composite
def cohorts(draw, plain=False):
    """A follow-up with a failure in it, and a generator for whatever else a test needs."""
    size, random = draw(st.integers(3, 35)), np.random.default_rng(draw(st.integers(0, 2**32)))
    exits = random.integers(1, draw(st.sampled_from([3, 8, 1000])), size) / 2
    failed = np.append(True, random.random(size - 1) < 0.6)
    extras = [
        np.floor(random.random(size) * exits * 2) / 2,
        random.integers(1, 9, size) / 4,
        group_codes([random.integers(0, 4, size)], size),
    ]
    chosen = [None if plain or draw(st.booleans()) else extra for extra in extras]
    return FollowUp(exits, failed, *chosen), random


def risk_sets(follow_up):
    """For each time of failure in each stratum: who is at risk, who fails, and who in the stratum gets that far."""
    exits, failed = follow_up.exits, follow_up.failed
    strata = np.zeros(len(exits)) if follow_up.strata is None else follow_up.strata
    entries = -1 if follow_up.entries is None else follow_up.entries
    for stratum, time in sorted(set(zip(strata[failed], exits[failed], strict=True))):
        reaching = (strata == stratum) & (exits >= time)
        yield reaching & (entries < time), reaching & failed & (exits == time), reaching


def log_likelihood(follow_up, index, weights, efron):
    total, risks = 0.0, weights * np.exp(index)
    for at_risk, failing, _ in risk_sets(follow_up):
        tied = failing.sum()
        sums = risks[at_risk].sum() - efron * np.arange(tied) / tied * risks[failing].sum()
        total += weights[failing] @ index[failing] - weights[failing].mean() * np.log(sums).sum()
    return total


def slopes(function, at, step=1e-5):
    return np.array([function(at + move) - function(at - move) for move in step * np.eye(len(at))]) / (
        2 * step
    )


@quickly
@given(cohorts())
def test_kaplan_meier_is_the_product_over_risk_sets(cohort):
    follow_up, _ = cohort
    weights, expected = follow_up.row_weights, np.ones(len(follow_up.exits))
    for at_risk, failing, reaching in risk_sets(follow_up):
        expected[reaching] *= 1 - weights[failing].sum() / weights[at_risk].sum()
    assert survival_at_exits(follow_up) == approx(expected, abs=1e-13)


@quickly
@given(cohorts(), st.booleans())
def test_cox_likelihood_and_its_derivatives(cohort, efron):
    follow_up, random = cohort
    size, weights = len(follow_up.exits), follow_up.row_weights
    x, offset, b = random.normal(3, 1, (size, 2)), random.normal(size=size), random.normal(size=2)
    likelihood = CoxLikelihood(x, follow_up, offset, efron)
    point = likelihood.at(b)
    assert point.log_likelihood == approx(log_likelihood(follow_up, x @ b + offset, weights, efron), abs=1e-9)
    assert point.gradient == approx(slopes(lambda b: likelihood.at(b).log_likelihood, b), abs=1e-6)
    assert point.information == approx(-slopes(lambda b: likelihood.at(b).gradient, b), abs=1e-6)
    assert likelihood.scores(b).sum(axis=0) == approx(point.gradient, abs=1e-9)


@quickly
@given(cohorts())
def test_a_score_residual_is_what_a_row_s_weight_does_to_the_gradient(cohort):
    follow_up, random = cohort
    x, b = random.normal(size=(len(follow_up.exits), 2)), random.normal(size=2)

    def gradient(scales):
        weights = follow_up.row_weights * scales
        scaled = FollowUp(follow_up.exits, follow_up.failed, follow_up.entries, weights, follow_up.strata)
        return CoxLikelihood(x, scaled).at(b).gradient

    assert CoxLikelihood(x, follow_up).scores(b) == approx(slopes(gradient, np.ones(len(x))), abs=1e-6)


@quickly
@given(cohorts())
def test_baselines_solve_their_equations(cohort):
    follow_up, random = cohort
    weights, index = follow_up.row_weights, random.normal(1, 0.7, len(follow_up.exits))
    risks, hazard, survival = np.exp(index), np.zeros(len(index)), np.ones(len(index))
    for at_risk, failing, reaching in risk_sets(follow_up):
        total, low, high = (weights * risks)[at_risk].sum(), 0.0, 1.0
        hazard[reaching] += weights[failing].sum() / total
        for _ in range(45 * (at_risk != failing).any()):
            middle = (low + high) / 2
            is_high = (weights * risks / (1 - middle**risks))[failing].sum() > total
            low, high = (low, middle) if is_high else (middle, high)
        survival[reaching] *= low
    assert baseline_cumulative_hazard(follow_up, index) == approx(hazard, rel=1e-10)
    assert baseline_survival(follow_up, index) == approx(survival, abs=1e-10)


def test_a_stratum_of_tiny_risks_is_not_lost_beside_another():
    follow_up = FollowUp(np.tile([1.0, 2, 3], 2), np.ones(6, dtype=bool), strata=np.repeat([0, 1], 3))
    offset = np.repeat([0.0, 80], 3)
    assert CoxLikelihood(np.empty((6, 0)), follow_up, offset).at(np.empty(0)).log_likelihood == approx(
        -np.log(36)
    )


def test_a_fit_tells_infinite_and_inestimable_coefficients_from_the_others():
    random = np.random.default_rng(1)
    exits, strata = np.arange(1.0, 41), np.arange(40) % 2
    x = np.column_stack([exits < 9, random.normal(size=40), strata * 0.1])
    fit = fit_cox(CoxLikelihood(x, FollowUp(exits, np.ones(40, dtype=bool), strata=strata)))
    assert (fit.infinite.tolist(), fit.estimable.tolist()) == ([True, False, False], [True, True, False])
    assert fit.walk.converged and fit.coefficients[2] == fit.covariance[2, 2] == 0


def test_a_step_that_overshoots_is_halved():
    x = np.append([1.0, 1], np.zeros(198))[:, None]
    likelihood = CoxLikelihood(
        x, FollowUp(np.append([1.0, 3, 2], np.arange(4, 201)), np.ones(200, dtype=bool))
    )
    fit = fit_cox(likelihood)
    assert (
        np.diff([each.log_likelihood for each in fit.walk.iterations]) > 0
    ).all() and not fit.infinite.any()
    assert likelihood.at(fit.coefficients).gradient == approx(0, abs=1e-12)


@quickly
@given(cohorts())
def test_harrell_s_pairs(cohort):
    follow_up, random = cohort
    exits, failed, risks = follow_up.exits, follow_up.failed, random.integers(0, 6, len(follow_up.exits)) / 3
    first = failed[:, None] & ((exits[:, None] < exits) | (exits[:, None] == exits) & ~failed)
    if follow_up.strata is not None:
        first &= follow_up.strata[:, None] == follow_up.strata
    higher, tied = first & (risks[:, None] > risks), first & (risks[:, None] == risks)
    assert count_pairs(follow_up, risks) == (first.sum(), higher.sum(), tied.sum())
    assume(first.any())

    def c(scales):
        weights = follow_up.row_weights * scales
        return weights @ (higher + tied / 2) @ weights / (weights @ first @ weights)

    estimate, influence = harrell_c(follow_up, risks)
    assert estimate == approx(c(1), abs=1e-13)
    assert influence * follow_up.row_weights == approx(slopes(c, np.ones(len(risks))), abs=1e-8)


def signs(values, censoring):
    below = (values[:, None] < values) & (censoring[:, None] <= 0) & (censoring >= 0)
    return below.astype(float) - below.T


@quickly
@given(cohorts())
def test_somers_d_with_weights_clusters_and_censoring_on_both_sides(cohort):
    follow_up, random = cohort
    size, weights = len(follow_up.exits), follow_up.row_weights
    variables = [(random.integers(0, 7, size) / 2, random.choice([-1.0, 0, 0, 0, 2], size)) for _ in range(3)]
    clusters = np.arange(size) if follow_up.strata is None else follow_up.strata
    x, *ys = (signs(*each) for each in variables)
    pairs, count = np.outer(weights, weights) * (clusters[:, None] != clusters), clusters.max() + 1
    b, *a = (np.bincount(clusters, (pairs * x * y).sum(axis=1)) for y in (x, *ys))
    assume(b.sum() > 0 and count > 2)
    d = np.sum(a, axis=1) / b.sum()
    e = a - np.outer(d, b)
    x, *ys = (Ranking.of(*each) for each in variables)
    found = somers_d(x, ys, weights, follow_up.strata)
    assert found.estimates == approx(d, abs=1e-12)
    assert found.covariance == approx(
        4 * count * (count - 1) / (count - 2) ** 2 * e @ e.T / b.sum() ** 2, abs=1e-12
    )
    assert found.ordered_share == approx(b.sum() / count / (count - 1))


def test_somers_d_of_counts_is_that_of_the_repeated_rows():
    random = np.random.default_rng(2)
    columns, counts = random.integers(0, 5, (3, 20)).astype(float), random.integers(1, 4, 20)
    x, *ys = map(Ranking.of, columns)
    long_x, *long_ys = map(Ranking.of, columns.repeat(counts, axis=1))
    expected = somers_d(long_x, long_ys, np.ones(counts.sum()))
    for found, wanted in zip(somers_d_of_counts(x, ys, counts.astype(float)), expected, strict=True):
        assert found == approx(wanted, rel=1e-12)


@quickly
@given(cohorts(plain=True))
def test_area_at_a_time_and_its_influence(cohort):
    follow_up, random = cohort
    times, failed, size = follow_up.exits, follow_up.failed, len(follow_up.exits)
    competing, marker, horizon = ~failed & (random.random(size) < 0.3), random.integers(0, 6, size), times[0]
    assume(horizon < times.max())
    censored = ~failed & ~competing
    losses = [(s, censored & (times == s)) for s in np.unique(times[censored & (times <= horizon)])]
    weights = np.where(censored & (times <= horizon), 0.0, 1.0)
    for s, lost in losses:
        weights[times > s] /= 1 - lost.sum() / (lost | (times > s)).sum()
    is_case = failed & (times <= horizon)
    a, b = weights * is_case, weights * ~is_case
    wins = (marker[:, None] > marker) + (marker[:, None] == marker) / 2
    area = a @ wins @ b / (a.sum() * b.sum())
    direct = (a * ((wins - area) @ b) + b * (a @ (wins - area))) / (a.sum() * b.sum())
    influence = direct.copy()
    for s, lost in losses:
        followed = times >= s
        influence += (
            direct[times > s].sum() / followed.sum() * (lost - followed * lost.sum() / followed.sum())
        )

    status = CensoredOutcome.of(times, failed, competing).at(horizon)
    found = RankedMarker(marker.astype(float)).area(status)
    assert status.weights == approx(weights) and weights.sum() == approx(size)
    assert found[0] == approx(area, abs=1e-13)
    assert found[1] == approx(influence, abs=1e-13)
