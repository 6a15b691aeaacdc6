"""The fast statistics on count vectors, against brute force on the expanded samples."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from rocstata.core.grouping import group_codes
from rocstata.core.models.maximizer import Convergence
from rocstata.core.roc.pepe_statistics import comproc_statistic, curve_point_statistic
from rocstata.core.roc.placements import Marker, Placements, Shortcuts
from rocstata.core.roc.roc_glm import ControlPoints, CurveRegression, FixedPoints, evenly_spaced
from rocstata.core.roc.roc_summaries import RocregSummaries, Summary, rocreg_statistic
from tests.core.roc import placement_oracle as oracle

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
RATES = st.sampled_from([0.1, 0.25, 0.3, 0.5, 0.7, 0.9])


@st.composite
def samples(draw, fewest=8, most=30):
    """Tied values in two strata and some clusters, and three replicates of the clusters."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    rows = draw(st.integers(fewest, most))
    is_case = np.concatenate([[False] * 4, [True] * 2, random.random(rows - 6) < 0.45])
    strata = np.concatenate([[0, 0, 1, 1, 0, 1], random.integers(0, 2, rows - 6)])
    y = np.round((random.normal(size=rows) + is_case) * draw(st.sampled_from([1, 3, 1000])))
    unit = group_codes([random.integers(0, rows, rows)], rows) if draw(st.booleans()) else np.arange(rows)
    return y, is_case, strata, unit, random.poisson(1, (3, unit.max() + 1))


def expanded(counts, unit):
    return np.repeat(np.arange(len(unit)), counts[unit])


@given(
    samples(),
    st.sampled_from(["plain", "ties", "normal"]),
    st.sampled_from(["none", "own", "fixed"]),
    RATES,
    RATES,
)
def test_rocreg_summaries(sample, method, stratification, f, t):
    y, is_case, strata, unit, counts = sample
    normal, ties, fixed = method == "normal", method == "ties", stratification == "fixed"
    codes = None if stratification == "none" else strata
    marker = Marker(y, is_case, unit, normal, ties, codes, shortcuts=Shortcuts(fixed_stratum_counts=fixed))
    statistic = rocreg_statistic(
        [Placements(marker)], RocregSummaries((f,), (t,), (f,), True), zero_roc_fails=False
    )
    for replicate, fast in zip(counts, statistic.compute(counts), strict=True):
        rows = expanded(replicate, unit)
        p = oracle.percentile_values(
            y[rows],
            is_case[rows],
            normal=normal,
            ties=ties,
            strata=None if codes is None else strata[rows],
            divisors=np.bincount(strata[~is_case]) if fixed else None,
        )
        # A case at its controls' mean has the rate .5 give or take the last bit.
        assume(not (normal and np.isclose(1 - p, f).any()))
        np.testing.assert_allclose(fast, oracle.summaries(p[is_case[rows]], f, t, f), atol=1e-12)


@given(samples(fewest=25, most=60), st.sampled_from(["plain", "ties", "normal"]))
def test_linear_adjustment_is_refitted_in_each_replicate(sample, method):
    y, is_case, strata, unit, counts = sample
    x = np.column_stack([strata, np.sqrt(np.arange(len(y)) % 3 + 2)])
    y = y + np.log(2 + y - y.min())
    marker = Marker(y, is_case, unit, method == "normal", method == "ties", covariates=x)
    placements = Placements(marker, with_controls=True)
    for replicate, fast in zip(counts, placements(counts).percentiles, strict=True):
        rows = expanded(replicate, unit)
        controls = np.column_stack([np.ones(len(rows)), x[rows], y[rows]])[~is_case[rows]]
        if len(np.unique(controls, axis=0)) < 7 or np.linalg.matrix_rank(controls) < 4:
            continue
        slow = oracle.percentile_values(
            y[rows], is_case[rows], normal=marker.normal, ties=marker.tie_corrected, x=x[rows]
        )
        np.testing.assert_allclose(fast[np.argsort(placements.rows)][rows], slow, atol=1e-9)


def test_a_replicate_with_no_case_at_or_under_f_fails_only_when_following_stata():
    placements = Placements(
        Marker(np.array([1.0, 2, 3, 0]), np.array([0, 0, 1, 1], dtype=bool), np.arange(4))
    )
    counts = np.array([[1, 1, 1, 1], [1, 1, 0, 2]])
    for fails, second in ((True, np.nan), (False, 0)):
        values = rocreg_statistic([placements], RocregSummaries(roc=(0.2,)), zero_roc_fails=fails).compute(
            counts
        )
        np.testing.assert_array_equal(values[:, 0], [0.5, second])


@given(samples(), st.booleans(), RATES)
def test_2009_summaries(sample, stratified, rate):
    y, is_case, strata, unit, counts = sample
    marker = Marker(
        y, is_case, unit, strata=strata if stratified else None, shortcuts=Shortcuts(in_float=True)
    )
    summaries = [Summary(stem, rate) for stem in ("auc", "pauc", "roc", "rocinv")]
    comproc = comproc_statistic([Placements(marker, with_controls=True)], summaries).compute(counts)
    curve = np.hstack(
        [curve_point_statistic(Placements(marker), each).compute(counts) for each in summaries[2:]]
    )

    def single(values):
        return np.float32(values).astype(float)

    for replicate, fast in zip(counts, np.hstack([comproc, curve]), strict=True):
        rows = expanded(replicate, unit)
        every_p = single(oracle.percentile_values(y[rows], is_case[rows], strata=strata[rows] * stratified))
        p = every_p[is_case[rows]]
        placed = p[~np.isnan(p)]
        if not len(placed):
            assert np.isnan(fast[0])
            continue
        q, every_q = single(1 - placed), single(1 - every_p[~np.isnan(every_p)])

        def share(limit, q=q):
            return single((q <= limit).mean())

        slow = [
            placed.mean(),
            single(np.maximum(placed - (1 - rate), 0)).sum() / len(p),
            ((placed >= 1 - rate).sum() + np.isnan(p).sum()) / len(p),
            max([each for each in every_q if share(each) <= rate], default=0),
            share(rate),
            min(each for each in q if share(each) >= rate),
        ]
        np.testing.assert_allclose(fast, slow, atol=1e-12)


@given(samples(fewest=70, most=90), st.booleans(), st.sampled_from(["probit", "logit"]))
def test_collapsed_records_against_one_record_per_case_and_point(sample, at_control_rates, link):
    y, is_case, strata, unit, counts = sample
    covariate = (np.arange(len(y)) % 5).astype(float)
    placements = Placements(Marker(y, is_case, unit, strata=strata), with_controls=at_control_rates)
    points = (
        ControlPoints(strata, placements)
        if at_control_rates
        else FixedPoints(evenly_spaced(10, Shortcuts()), placements)
    )
    fits = CurveRegression(
        placements, points, covariate[:, None], np.empty((len(y), 0)), link, Convergence()
    )(counts)
    for replicate, coefficients, whole in zip(counts, fits.coefficients, fits.kept.all(axis=1), strict=True):
        rows = expanded(replicate, unit)
        f = 1 - oracle.percentile_values(y[rows], is_case[rows], strata=strata[rows])
        if not whole or np.isnan(f).any() or not np.abs(coefficients).max() < 3:
            continue
        cases, inside = is_case[rows], ~is_case[rows] & (f > 0) & (f < 1)
        own = [set(f[inside & (strata[rows] == each)]) for each in strata[rows][cases]]
        slow = oracle.curve_regression(
            f[cases],
            own if at_control_rates else [evenly_spaced(10, Shortcuts())] * cases.sum(),
            covariate[rows][cases],
            stats.norm if link == "probit" else stats.logistic,
        )
        np.testing.assert_allclose(coefficients, slow, atol=2e-5)
